//! This commit against an earlier one. Campaigns run on one core.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::{Variant, repository};
use crate::{REPEATS, timed};

/// The commit to compare with, unless `ORTHOCUT_EARLIER` names another, or a built program.
const EARLIER: &str = "b9a44da";

/// Four cuts from a quarter of the edge radius to a half.
const THIN: &str = "material.name = 'AISI 1045'
tool = { rake = 0, clearance = 7, edge_radius = 0.04 }
process.kind = 'orthogonal'
factors = { h = [0.01, 0.02], vc = [100, 300] }";

pub fn print() {
    let name = std::env::var("ORTHOCUT_EARLIER").unwrap_or(EARLIER.into());
    let earlier = fs::canonicalize(&name).ok().filter(|at| at.is_file()).or_else(|| build(&name));
    let Some(earlier) = earlier else {
        return println!(
            "No comparison: {name} is neither a program nor in this folder's git history."
        );
    };
    let compare = |label: &str, command: &str, campaign: &Path| {
        // In turns, so that both meet the same machine.
        let (mut now, mut then) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..REPEATS {
            now = now.min(time_of(env!("CARGO_BIN_EXE_orthocut").as_ref(), command, campaign));
            then = then.min(time_of(&earlier, command, campaign));
        }
        println!("{label}: {now:.2} s, or {:.2} of {then:.2} s by {name}", now / then);
        now / then
    };
    let run = "run --jobs 1 --out o";
    // That commit has no key `family`.
    let gh536 = Variant::new("gh536", &[("family = \"nickel\"", "")]);
    let ratios = [
        compare("Twelve cuts of Ti6Al4V", run, &repository("campaigns/ti6al4v.toml")),
        compare("Nine cuts of AISI 1045", run, &repository("campaigns/aisi1045.toml")),
        compare("The turning campaign", run, &repository("campaigns/turning.toml")),
        compare("The GH536 campaign without ageing", run, &gh536.path("c.toml")),
    ];
    println!("The geometric mean of those four: {:.2}", ratios.iter().product::<f64>().powf(0.25));
    compare("Four thin cuts of AISI 1045", run, &Variant::of(&[("c.toml", THIN)]).path("c.toml"));
    for (label, name) in [("built-in runs", "builtin"), ("runs of a command", "command")] {
        let campaign = repository(&format!("benches/campaigns/{name}.toml"));
        compare(&format!("Checking 10,000 {label}"), "check", &campaign);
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
fn time_of(program: &Path, arguments: &str, campaign: &Path) -> f64 {
    let (folder, mut command) = (tempfile::tempdir().unwrap(), Command::new(program));
    command.args(arguments.split(' ')).arg(campaign).current_dir(&folder);
    if arguments.contains("--jobs 1") {
        // The analysis and the report would take all cores.
        command.env("RAYON_NUM_THREADS", "1");
    }
    timed(|| {
        let output = command.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    })
}
