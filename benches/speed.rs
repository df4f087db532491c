//! Time and memory for docs/speed.md, as ratios within one run: `cargo bench --bench speed`.

mod common;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use common::{Variant, repository};

/// Each time is the best of this many, since other work on the machine only ever adds to it.
const REPEATS: usize = 3;
/// The commit to compare with, unless `ORTHOCUT_EARLIER` names another, or a built program.
const EARLIER: &str = "b9a44da";

fn main() {
    let name = std::env::var("ORTHOCUT_EARLIER").unwrap_or(EARLIER.into());
    let earlier = fs::canonicalize(&name).ok().filter(|at| at.is_file()).or_else(|| build(&name));
    if earlier.is_none() {
        println!("No comparison: {name} is neither a program nor in this folder's git history.");
    }
    // That commit has no key `family`.
    let gh536 = Variant::new("gh536", &[("family = \"nickel\"", "")]);
    let gh536_file = gh536.path("c.toml").display().to_string();
    for (label, command, campaign) in [
        ("Twelve cuts of Ti6Al4V on one thread", "run --jobs 1 --out o", "campaigns/ti6al4v.toml"),
        ("The GH536 campaign without ageing, on two cores", "run --jobs 2 --out o", &gh536_file),
        ("Nine cuts of AISI 1045 on two cores", "run --jobs 2 --out o", "campaigns/aisi1045.toml"),
        ("The turning campaign on two cores", "run --jobs 2 --out o", "campaigns/turning.toml"),
        ("Checking 10,000 built-in runs", "check", "benches/campaigns/builtin.toml"),
        ("Checking 10,000 runs of a command", "check", "benches/campaigns/command.toml"),
    ] {
        // In turns, so that both meet the same machine.
        let (mut now, mut then) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..REPEATS {
            now = now.min(time_of(env!("CARGO_BIN_EXE_orthocut").as_ref(), command, campaign));
            then = earlier.as_ref().map_or(then, |old| then.min(time_of(old, command, campaign)));
        }
        match earlier {
            Some(_) => {
                println!("{label}: {now:.2} s, or {:.2} of {then:.2} s by {name}", now / then)
            }
            None => println!("{label}: {now:.2} s"),
        }
    }
    let [one, three] = ["ap = [1]", "ap = [1, 2, 3]"].map(|depths| best(|| turning_time(depths)));
    println!("Three depths of cut against one: {:.2} times the time", three / one);
    let [plain, stressed] = ["", "[output]\nresidual_stress = true"].map(|output| {
        best(|| {
            let variant = Variant::new("ti6al4v", &[("", output)]);
            timed(|| drop(variant.json("run c.toml --jobs 1")))
        })
    });
    println!("The cuts of Ti6Al4V with residual stress: {:.1} times the time", stressed / plain);
    corners();
    reports();
    let [short, long] = [2, 20].map(|length| single_cut(&format!("length = {length}")));
    println!(
        "A cut of {:.2} s, ten times as long: {:.1} times the time",
        short.0,
        long.0 / short.0
    );
    let heaviest = single_cut("resolution = \"fine\"\n[output]\nfields = true\nanimation = true");
    if let (Some(short), Some(long), Some(heaviest)) = (short.1, long.1, heaviest.1) {
        println!(
            "Their memory: {short} and {long} MB. At `fine`, with fields and animation: {heaviest} MB"
        );
    }
}

/// What the analysis, the report and its figures add to nine cuts, and what Word and PNG add to that.
fn reports() {
    for name in ["gh536", "insert"] {
        let variant = Variant::new(name, &[]);
        let whole = timed(|| drop(variant.json("run c.toml --jobs 2")));
        let [report, word, png] = ["", " --save c.docx", " --png"].map(|flags| {
            best(|| {
                fs::remove_dir_all(variant.path("c.out/figures")).unwrap();
                timed(|| drop(variant.json(&format!("report c.toml{flags}"))))
            })
        });
        let megabytes = fs::metadata(variant.path("c.out/report.html")).unwrap().len() as f64 / 1e6;
        println!(
            "The report of {name}: {report:.2} s, or {:.3} of the run, and {megabytes:.1} MB. With Word {word:.1} s, with PNG {png:.1} s",
            report / whole
        );
    }
}

/// All of `mill`, with the feed's proposal, the tables and the report.
fn corners() {
    let hard = [
        ("teeth = 2", "teeth = 4\nrunout = 0.005"),
        ("corner_radius = 2.5", "corner_radius = 4"),
        ("ae = 0.5", "ae = 3"),
        ("force_limit = 210", "force_limit = 300"),
    ];
    for (name, changes) in
        [("The J01 corner", &[][..]), ("With a ball of four teeth, run-out and ae 3", &hard)]
    {
        let (variant, mut machining) = (Variant::new("j01", changes), 0.0);
        let seconds = best(|| {
            timed(|| machining = variant.json("mill c.toml")["feed"]["time"].as_f64().unwrap())
        });
        println!(
            "{name}: {seconds:.2} s, or {:.3} of the time that the machine takes",
            seconds / machining
        );
    }
}

/// The program of a commit, if git has it. All commits use one folder, so polars is built once.
fn build(commit: &str) -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("earlier");
    fs::create_dir_all(&folder).unwrap();
    // With an index of its own, git leaves the checkout alone.
    let mut git = Command::new("git");
    git.env("GIT_DIR", repository(".git")).env("GIT_INDEX_FILE", folder.join("index"));
    git.args(["--work-tree=.", "read-tree", "--reset", "-u", commit]).current_dir(&folder);
    git.status().ok().filter(|status| status.success())?;
    let build = ["build", "--release", "--locked", "--target-dir", "target"];
    assert!(
        Command::new(env!("CARGO")).args(build).current_dir(&folder).status().unwrap().success()
    );
    Some(folder.join("target/release/orthocut"))
}

/// The seconds of a command on a campaign of the repository, started in a new folder.
fn time_of(program: &Path, arguments: &str, campaign: &str) -> f64 {
    let (folder, mut command) = (tempfile::tempdir().unwrap(), Command::new(program));
    command.args(arguments.split(' ')).arg(repository(campaign)).current_dir(&folder);
    timed(|| {
        let output = command.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    })
}

fn turning_time(depths: &str) -> f64 {
    let variant = Variant::new("turning", &[("ap = [1, 2, 3]", depths)]);
    timed(|| drop(variant.json("run c.toml --jobs 1")))
}

/// The seconds and, on Linux, the peak memory in MB of one solver process with these `[solver]` keys.
fn single_cut(keys: &str) -> (f64, Option<u64>) {
    let variant = Variant::new("quick", &[("resolution = \"normal\"", keys)]);
    let folder = variant.json("plan c.toml")["runs"][4]["folder"].as_str().unwrap().to_string();
    let mut peak = None;
    let seconds = best(|| {
        timed(|| {
            let mut command = variant.command(&format!("solve c.out/{folder}/deck.toml"));
            let mut child = command.stdout(Stdio::null()).spawn().unwrap();
            while child.try_wait().unwrap().is_none() {
                peak = peak.max(peak_megabytes(child.id()));
                std::thread::sleep(Duration::from_millis(2));
            }
            assert!(child.wait().unwrap().success());
        })
    });
    (seconds, peak)
}

fn peak_megabytes(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes = status.split("VmHWM:").nth(1)?.split_whitespace().next()?;
    Some(kilobytes.parse::<u64>().ok()?.div_ceil(1024))
}

fn timed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn best(time: impl FnMut() -> f64) -> f64 {
    std::iter::repeat_with(time).take(REPEATS).fold(f64::INFINITY, f64::min)
}
