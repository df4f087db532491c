//! `signal` on ten million rows, against `pandas.read_csv` on the same file, and on the same rows
//! as TDMS.
//!
//!     cargo bench --bench signal
//!
//! It needs Unix, and pandas in `python3` or in the interpreter that `PYTHON` names.

use std::f64::consts::PI;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

const ROWS: u32 = 10_000_000;
const RATE: f64 = 50_000.0;
/// N.
const PEAKS: [f64; 3] = [300.0, -200.0, 80.0];
const ROUNDS: usize = 3;

/// Prints the wall time, CPU time and peak memory of the command in its arguments.
const TIME_COMMAND: &str = "
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, capture_output=True)
wall, used = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
print(wall, used.ru_utime + used.ru_stime, used.ru_maxrss * (1 if sys.platform == 'darwin' else 1024))";

/// The same for the one call, without starting Python or importing pandas.
const TIME_PANDAS: &str = "
import pandas, resource, sys, time
wall, cpu = time.perf_counter(), time.process_time()
pandas.read_csv(sys.argv[1])
wall, cpu, used = time.perf_counter() - wall, time.process_time() - cpu, resource.getrusage(resource.RUSAGE_SELF)
print(wall, cpu, used.ru_maxrss * (1 if sys.platform == 'darwin' else 1024))";

fn main() {
    let folder = tempfile::tempdir().unwrap();
    write_recording(&folder.path().join("long.csv"));
    write_tdms(&folder.path().join("one.tdms"), ROWS);
    write_tdms(&folder.path().join("many.tdms"), 1000);
    let signal = |file: &str| format!("{}\nsignal\n{file}", env!("CARGO_BIN_EXE_orthocut"));
    let everything = "--zero drift --lowpass 2000 --rpm 3000 --teeth 4 --plot long.svg";
    let cases = [
        ("pandas.read_csv", TIME_PANDAS, "long.csv".into()),
        ("signal", TIME_COMMAND, signal("long.csv")),
        (
            "signal, every step",
            TIME_COMMAND,
            format!("{}\n{}", signal("long.csv"), everything.replace(' ', "\n")),
        ),
        ("TDMS, 1 segment", TIME_COMMAND, signal("one.tdms")),
        ("TDMS, 10000 segments", TIME_COMMAND, signal("many.tdms")),
    ];
    // In turns, and the best of each, since other work on the machine only ever adds time.
    let mut best = cases.each_ref().map(|_| [f64::MAX; 3]);
    for _ in 0..ROUNDS {
        for ((_, script, arguments), best) in cases.iter().zip(&mut best) {
            let figures = python(script, arguments, folder.path());
            best.iter_mut().zip(figures).for_each(|(best, figure)| *best = best.min(figure));
        }
    }
    println!("{ROWS} rows of time and three forces, best of {ROUNDS}");
    println!("{:20}{:>8}{:>7}{:>8}{:>7}{:>9}", "", "wall s", "ratio", "CPU s", "ratio", "peak MB");
    for ((name, ..), [wall, cpu, memory]) in cases.iter().zip(best) {
        let (of_wall, of_cpu, megabytes) = (wall / best[0][0], cpu / best[0][1], memory / 1e6);
        println!("{name:20}{wall:8.2}{of_wall:7.2}{cpu:8.2}{of_cpu:7.2}{megabytes:9.0}");
    }
}

/// Four teeth at 3000 r/min between two air cuts, with drift and noise.
fn force(row: u32, peak: f64, random: &mut fastrand::Rng) -> f64 {
    let time = f64::from(row) / RATE;
    let load = (time - 20.0).min(180.0 - time).clamp(0.0, 1.0) * (PI * 200.0 * time).sin().abs();
    peak * load + 0.05 * time + 4.0 * random.f64()
}

fn write_recording(file: &Path) {
    let mut out = BufWriter::new(File::create(file).unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    writeln!(out, "time,Fx,Fy,Fz").unwrap();
    for row in 0..ROWS {
        let [x, y, z] = PEAKS.map(|peak| force(row, peak, &mut random));
        writeln!(out, "{:.5},{x:.4},{y:.4},{z:.4}", f64::from(row) / RATE).unwrap();
    }
    out.flush().unwrap();
}

/// Three waveforms of doubles, in segments of `rows` samples that each repeat the metadata.
fn write_tdms(file: &Path, rows: u32) {
    let words =
        |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>();
    let string = |text: &str| [words(&[text.len() as u32]), text.into()].concat();
    let mut metadata = words(&[3]);
    for name in ["Fx", "Fy", "Fz"] {
        metadata.extend(string(&format!("/'cut'/'{name}'")));
        // An index of 20 bytes: doubles, one dimension, and a count of 64 bits. One property follows.
        metadata.extend(words(&[20, 10, 1, rows, 0, 1]));
        metadata.extend(
            [string("wf_increment"), words(&[10]), RATE.recip().to_le_bytes().into()].concat(),
        );
    }
    let length = metadata.len() as u32;
    let lead_in = words(&[0b1110, 4713, length + 24 * rows, 0, length, 0]);
    let mut out = BufWriter::new(File::create(file).unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    for first in (0..ROWS).step_by(rows as usize) {
        out.write_all(&[&b"TDSm"[..], &lead_in, &metadata].concat()).unwrap();
        for peak in PEAKS {
            for row in first..first + rows {
                out.write_all(&force(row, peak, &mut random).to_le_bytes()).unwrap();
            }
        }
    }
    out.flush().unwrap();
}

/// The numbers that a script prints. Each line of `arguments` is one.
fn python(script: &str, arguments: &str, folder: &Path) -> Vec<f64> {
    let mut command = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    let output =
        command.args(["-c", script]).args(arguments.lines()).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout)
        .split_whitespace()
        .map(|word| word.parse().unwrap())
        .collect()
}
