//! External solvers: their decks, their launch, and the reading of what they leave.

mod calculix;
mod comparison;
mod decks;
mod deform_runs;
mod extraction;
mod offline;
mod openradioss;
mod outcomes;
mod own_decks;
mod own_results;
mod parameters;
mod patching;
mod samples;
mod stand_in;
mod symptoms;

use serde_json::Value;

use crate::harness::Sandbox;

/// Every constant differs from the others, so that one in the wrong field shows.
const STEEL: &str = "[material]
johnson_cook = { A = 553.1, B = 600.8, n = 0.234, C = 0.0134, m = 1.03, reference_rate = 0.5, reference_temperature = 25 }
damage = { D1 = 0.05, D2 = 3.44, D3 = -2.12, D4 = 0.002, D5 = 0.61 }
cockcroft_latham = 0.7
density = 7850
young = 210000
poisson = 0.3
specific_heat = 486
conductivity = 49.8
melting = 1460
heat_fraction = 0.85
";

/// Johnson and Cook's law for [`STEEL`], in MPa.
fn flow_stress(strain: f64, rate: f64, celsius: f64) -> f64 {
    (553.1 + 600.8 * strain.powf(0.234))
        * (1.0 + 0.0134 * (rate / 0.5).ln())
        * (1.0 - ((celsius - 25.0) / 1435.0).powf(1.03))
}

/// A cut of 1 ms at 2000 mm/s. It ends in `[solver]`, so that keys can be added.
fn cut(kind: &str) -> String {
    format!(
        "{STEEL}[tool]\nrake = 10\nclearance = 7\nedge_radius = 0.02
[process]\nkind = \"orthogonal\"\nvc = 120\nh = 0.1\nwidth = 2\ntemperature = 40
[friction]\ncoulomb = 0.35
[solver]\nkind = \"{kind}\"\nresolution = \"coarse\"\nlength = 2\n"
    )
}

fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected.abs(), "{found} is not {expected}");
}

impl Sandbox {
    /// Plans `c.toml`, and gives each run's folder.
    fn planned(&self) -> Vec<String> {
        let folder = |run: &Value| format!("c.out/{}", run["folder"].as_str().unwrap());
        self.json("plan c.toml")["runs"].as_array().unwrap().iter().map(folder).collect()
    }

    /// Of the first run.
    fn result(&self, name: &str) -> f64 {
        self.column("c.out/results.csv", name)[0]
    }

    /// Runs a command after which the first run must have failed, for a reason that holds `cause`.
    fn fails(&self, arguments: &str, cause: &str) -> Value {
        let answer = self.run(&format!("{arguments} --json"));
        assert_eq!(answer.status, 1, "{cause}: {}", answer.stderr);
        let summary: Value = serde_json::from_str(&answer.stdout).unwrap();
        let reason = summary["runs"][0]["reason"].as_str().unwrap();
        assert!(reason.contains(cause), "{cause} in {reason}");
        summary
    }
}
