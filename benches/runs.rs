//! What `run` adds to many trivial commands, against `xargs -P` on the same commands.
//!
//!     cargo bench --bench runs
//!
//! It needs GNU `time`, `xargs` and `env`.

use std::fs;
use std::path::Path;
use std::process::Command;

const SIZES: [usize; 2] = [1000, 10_000];
const ROUNDS: usize = 3;

const CUT: &str = include_str!("campaigns/cut.sh");
const CAMPAIGN: &str = include_str!("campaigns/command.toml");

fn main() {
    let jobs = std::thread::available_parallelism().unwrap();
    // Nothing is deleted before the end, since ext4 makes files slowly just after it has freed many.
    let top = tempfile::tempdir().unwrap();
    println!("{jobs} at once, best of {ROUNDS}");
    println!(
        "{:>6}{:>9}{:>7}{:>7}{:>8}{:>9}{:>10}{:>11}{:>11}",
        "runs",
        "xargs s",
        "run s",
        "ratio",
        "ms/run",
        "run MB",
        "status s",
        "status MB",
        "report kB"
    );
    for runs in SIZES {
        let lines = [
            format!(
                "mkdir x && cd x && seq {runs} | xargs mkdir && seq {runs} | xargs -P {jobs} -I @ env -C @ ../../cut.sh @ 2"
            ),
            format!("\"$ORTHOCUT\" run c.toml --jobs {jobs}"),
            "\"$ORTHOCUT\" status c.toml".into(),
        ];
        // In turns, and the best of each, since other work on the machine only ever adds time.
        let (mut best, mut report) = ([[f64::MAX; 2]; 3], 0);
        for round in 0..ROUNDS {
            let folder = top.path().join(format!("{runs}-{round}"));
            fs::create_dir(&folder).unwrap();
            fs::write(folder.join("cut.sh"), CUT).unwrap();
            fs::write(folder.join("c.toml"), CAMPAIGN.replace("10000", &runs.to_string())).unwrap();
            measure("chmod +x cut.sh", &folder);
            for (line, best) in lines.iter().zip(&mut best) {
                best.iter_mut()
                    .zip(measure(line, &folder))
                    .for_each(|(best, figure)| *best = best.min(figure));
            }
            report = fs::metadata(folder.join("c.out/report.html")).unwrap().len() / 1000;
        }
        let [[xargs, _], [run, memory], [status, status_memory]] = best;
        let (ratio, each) = (run / xargs, 1000.0 * run / runs as f64);
        println!(
            "{runs:6}{xargs:9.2}{run:7.2}{ratio:7.2}{each:8.2}{memory:9.0}{status:10.2}{status_memory:11.0}{report:11}"
        );
    }
}

/// The wall time in s and the peak memory in MB of a line for `sh`, which must succeed.
fn measure(line: &str, folder: &Path) -> [f64; 2] {
    let mut command = Command::new("time");
    command.args(["-f", "%e %M", "-o", "measured", "sh", "-c", line]).current_dir(folder);
    let output = command.env("ORTHOCUT", env!("CARGO_BIN_EXE_orthocut")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let measured = fs::read_to_string(folder.join("measured")).unwrap();
    let (seconds, kibibytes) = measured.trim().split_once(' ').unwrap();
    [seconds.parse().unwrap(), kibibytes.parse::<f64>().unwrap() * 1024.0 / 1e6]
}
