//! What the built-in solver's time depends on, and its memory.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::common::Variant;
use crate::{best, processor, timed};

/// The arithmetic of one triangle in one time step, counted in `kernel/`: 78 operations for the
/// stress, 34 for the forces, and 18 for its share of the nodes.
const OPERATIONS: f64 = 130.0;

pub fn print() {
    let turning =
        |changes: &[(&str, &str)], jobs: u8| run_time(|| Variant::new("turning", changes), jobs);
    let (one_depth, one_feed) = (("ap = [1, 2, 3]", "ap = [2]"), "f = [0.12, 0.2, 0.3]");
    for feed in [0.12, 0.2, 0.3] {
        let changes = [one_depth, (one_feed, &format!("f = [{feed}]"))];
        let [one, two] = [1, 2].map(|jobs| turning(&changes, jobs));
        println!(
            "One turning run at f {feed}: {one:.2} s, and {:.2} times as fast on two cores",
            one / two
        );
    }
    let ratio = turning(&[], 1) / turning(&[one_depth], 1);
    println!("Three depths of cut against one: {ratio:.2} times the time");
    let [plain, stressed] = ["", "[output]\nresidual_stress = true"]
        .map(|output| run_time(|| Variant::new("ti6al4v", &[("", output)]), 1));
    println!("The cuts of Ti6Al4V with residual stress: {:.1} times the time", stressed / plain);
    lengths();
    openradioss();
}

fn lengths() {
    let [short, long] = [2, 20].map(|length| single_cut(&format!("length = {length}")));
    let ratio = long.seconds / short.seconds;
    println!("A cut of {:.2} s, ten times as long: {ratio:.1} times the time", short.seconds);
    let heaviest = single_cut("resolution = \"fine\"\n[output]\nfields = true\nanimation = true");
    if let [Some(short), Some(long), Some(heaviest)] =
        [&short, &long, &heaviest].map(|cut| cut.megabytes)
    {
        println!(
            "Their memory: {short} and {long} MB. At `fine`, with fields and animation: {heaviest} MB"
        );
    }
    let (found, limit) =
        (long.seconds / long.element_steps, OPERATIONS / processor::operations_per_second());
    println!(
        "One element-step, with heat and remeshing: {:.1} ns, or {:.1} times the processor's limit of {:.2} ns",
        1e9 * found,
        found / limit,
        1e9 * limit
    );
}

/// One of Ducobu's cuts in both solvers, each with its own coarse mesh.
fn openradioss() {
    if Command::new("th_to_csv_linux64_gf").output().is_err() {
        return println!("No comparison with OpenRadioss: it is not on the search path.");
    }
    let campaign = |kind: &str| {
        let text = format!(
            "material.name = 'Ti6Al4V'
            tool = {{ rake = 15, clearance = 2, edge_radius = 0.02 }}
            process = {{ kind = 'orthogonal', vc = 30, h = 0.08 }}
            solver = {{ kind = '{kind}', resolution = 'coarse' }}"
        );
        Variant::of(&[("c.toml", &text)])
    };
    let [ours, theirs] = ["builtin", "radioss"].map(|kind| run_time(|| campaign(kind), 1));
    println!(
        "One cut of Ti6Al4V: {ours:.2} s, or {:.4} of {theirs:.1} s by OpenRadioss",
        ours / theirs
    );
}

/// The seconds of `run`, each time in a new folder.
fn run_time(campaign: impl Fn() -> Variant, jobs: u8) -> f64 {
    best(|| {
        let campaign = campaign();
        let mut command = campaign.command(&format!("run c.toml --jobs {jobs}"));
        command.env("RAYON_NUM_THREADS", jobs.to_string());
        timed(|| {
            let output = command.output().unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        })
    })
}

/// What one solver process has taken.
struct Cost {
    seconds: f64,
    /// Known on Linux only.
    megabytes: Option<u64>,
    element_steps: f64,
}

/// With these `[solver]` keys.
fn single_cut(keys: &str) -> Cost {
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
    let outcome = fs::read(variant.path(&format!("c.out/{folder}/outcome.json"))).unwrap();
    let outcome: serde_json::Value = serde_json::from_slice(&outcome).unwrap();
    let element_steps = ["steps", "triangles"].map(|name| outcome[name].as_f64().unwrap());
    Cost { seconds, megabytes: peak, element_steps: element_steps.iter().product() }
}

fn peak_megabytes(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes = status.split("VmHWM:").nth(1)?.split_whitespace().next()?;
    Some(kilobytes.parse::<u64>().ok()?.div_ceil(1024))
}
