//! A user's own deck of a coating, with two parameters, a temperature and a compressive stress.

use crate::harness::Sandbox;

pub const CAMPAIGN: &str = r#"[parameters]
coating_thickness = { value = 4, unit = "µm" }
mesh_size = 0.02
[factors]
coating_thickness = [2, 4, 8]
mesh_size = [0.01, 0.02, 0.04]
[solver]
kind = "command"
template = "coating.inp"
command = ["sh", "{{ campaign_dir }}/solve.sh"]
results = "results.json"
"#;

pub const SOLVE: &str = r#"awk '{ printf "{\"temperature [°C]\": %.12g, \"residual_stress [MPa]\": %.12g}\n",
    300 * sqrt($1) * $2 ^ -0.1, -100 - 40 * $1 + 500 * $1 * $2 }' coating.inp > results.json"#;

pub fn temperature(thickness: f64, mesh: f64) -> f64 {
    300.0 * thickness.sqrt() * mesh.powf(-0.1)
}

pub fn stress(thickness: f64, mesh: f64) -> f64 {
    -100.0 - 40.0 * thickness + 500.0 * thickness * mesh
}

impl Sandbox {
    /// `more` follows the keys of `[solver]`.
    pub fn with_coating(more: &str) -> Self {
        let sandbox = Self::with_campaign(&format!("{CAMPAIGN}{more}"));
        sandbox.write("coating.inp", "{{ coating_thickness }} {{ mesh_size }}\n");
        sandbox.write("solve.sh", SOLVE);
        sandbox
    }

    /// Holds each run's results, and the formulas between the runs, to the closed forms.
    pub fn assert_coating(&self) {
        let [thickness, mesh] =
            ["coating_thickness", "mesh_size"].map(|name| self.column("c.out/results.csv", name));
        assert_eq!(thickness.len(), 9);
        let forecast = self.json("predict c.out coating_thickness=5 mesh_size=0.03");
        let laws = [
            ("temperature", "°C", temperature as fn(f64, f64) -> f64),
            ("residual_stress", "MPa", stress),
        ];
        for (name, unit, law) in laws {
            let is_near = |found: f64, expected: f64| (found / expected - 1.0).abs() < 1e-9;
            for (run, found) in self.column("c.out/results.csv", name).into_iter().enumerate() {
                assert!(is_near(found, law(thickness[run], mesh[run])), "{name} {found}");
            }
            let predicted = &forecast["responses"][name];
            assert!(is_near(predicted["value"].as_f64().unwrap(), law(5.0, 0.03)), "{predicted}");
            assert_eq!(predicted["unit"], unit);
        }
    }
}
