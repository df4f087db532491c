//! The report, and the forces along a path.

use std::fs;

use crate::common::Variant;
use crate::{best, timed};

pub fn print() {
    corners();
    reports();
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
