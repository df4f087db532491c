//! The residual stress of the machined surface.

use std::fs;

use crate::harness::{MILL, SMALL, Sandbox, number, repository};
use crate::heat_and_wear::run_file;

const ASKED: &str = "[output]\nresidual_stress = true\n";

/// The seven cuts, which are also the experiments.
fn outeiro(solver: &str) -> Sandbox {
    let sandbox = Sandbox::with_campaign(&format!(
        "material.name = 'Ti6Al4V'\ntool.clearance = 7\nprocess.kind = 'orthogonal'
design.table = 'm.csv'\nexperiments.file = 'm.csv'\n{solver}\n{ASKED}"
    ));
    let table = fs::read_to_string(repository("tests/measured/residual-stress.csv")).unwrap();
    let lines = table.lines().map(|line| line.split(',').collect::<Vec<&str>>()[2..7].join(","));
    let table = lines.collect::<Vec<String>>().join("\n");
    sandbox.write("m.csv", &table.replace("surface_stress_L", "residual_stress_surface"));
    sandbox
}

/// The measured stress at the surface also grows with the edge radius. The simulated one does not.
#[test]
fn titanium_is_left_in_compression_and_a_blunter_edge_presses_more_of_it() {
    let sandbox = outeiro("solver.convergence_check = [4, 6]");
    let summary = sandbox.json("run c.toml");
    let column = |name: &str| sandbox.column("c.out/results.csv", name);
    let (surface, least) = (column("residual_stress_surface"), column("residual_stress_min"));
    let measured = sandbox.column("m.csv", "residual_stress_surface");
    for run in 0..7 {
        let ratio = surface[run] / measured[run];
        assert!((0.8..3.0).contains(&ratio) && least[run] <= surface[run], "{surface:?}");
    }
    let compression = |run: usize| {
        let file = run_file(&summary, run, "residual-stress.csv");
        let slices =
            sandbox.column(&file, "along").into_iter().zip(sandbox.column(&file, "thickness"));
        let forces: Vec<f64> = slices.map(|(stress, thickness)| stress * thickness).collect();
        let compression: f64 = forces.iter().map(|force| -force.min(0.0)).sum();
        assert!(forces.iter().sum::<f64>().abs() < 1e-6 * compression);
        compression
    };
    let depth = column("residual_stress_depth");
    for (sharp, blunt) in [(2, 3), (5, 6)] {
        assert!(compression(blunt) > 1.2 * compression(sharp) && depth[blunt] > 1.2 * depth[sharp]);
    }
    let checks = summary["convergence"].as_array().unwrap();
    let change =
        |check: &serde_json::Value| number(&check["change_percent"]["residual_stress_min"]);
    assert!(
        checks.len() == 2 && checks.iter().all(|check| change(check).abs() < 20.0),
        "{checks:?}"
    );
    let rows = &summary["responses"]["residual_stress_surface"]["direct_validation"]["rows"];
    assert_eq!(rows.as_array().unwrap().len(), 7);
}

#[test]
fn asking_for_it_changes_no_force_and_its_signed_formula_predicts() {
    let [plain, asked] = ["", ASKED].map(|output| {
        let sandbox = Sandbox::with_campaign(&format!("{SMALL}{output}"));
        sandbox.json("run c.toml");
        sandbox
    });
    for name in ["Fc", "Ff", "interface_temperature"] {
        assert_eq!(
            plain.column("c.out/results.csv", name),
            asked.column("c.out/results.csv", name)
        );
    }
    assert!(!plain.read("c.out/results.csv").contains("residual"));
    let forecast = asked.json("predict c.out h=0.06 vc=20");
    let simulated = asked.column("c.out/results.csv", "residual_stress_min")[4];
    let predicted = number(&forecast["responses"]["residual_stress_min"]["value"]);
    assert!(
        simulated < 0.0 && (predicted / simulated - 1.0).abs() < 0.3,
        "{predicted} {simulated}"
    );
    assert!(!forecast.to_string().contains("negative"));
    assert!(
        asked
            .shell("orthocut export c.out --out m.py; cat m.py")
            .contains("residual_stress_surface")
    );
}

/// Turned steel is known to be in tension at the surface, with compression beneath.
#[test]
fn heat_leaves_turned_steel_in_tension() {
    let sandbox = Sandbox::new();
    let cut = "cut turning material=1045 vc=250 f=0.3 ap=2 nose_radius=0.8 resolution=coarse residual_stress=true";
    let [usual, no_heat] = ["", " material.expansion=0.1"].map(|expansion| {
        let found = &sandbox.json(&format!("{cut}{expansion}"))["responses"];
        ["residual_stress_surface", "residual_stress_min"].map(|name| number(&found[name]["value"]))
    });
    assert!(usual[0] > 200.0 && usual[1] < 0.0 && no_heat[0] < 0.0, "{usual:?} {no_heat:?}");
}

#[test]
fn a_stress_that_rests_on_extreme_hardening_is_doubtful() {
    let sandbox = Sandbox::new();
    let [stainless, titanium] = ["316L", "Ti6Al4V"].map(|material| {
        let cut = "cut orthogonal h=0.1 vc=60 resolution=coarse residual_stress=true";
        sandbox.json(&format!("{cut} material={material}"))["warnings"].to_string()
    });
    assert!(stainless.contains("2 times the yield stress") && !titanium.contains("yield stress"));
}

#[test]
fn a_second_pass_keeps_the_profile_of_the_first_and_gives_its_own_as_the_result() {
    let [one, two] = [false, true].map(|second_pass| {
        let sandbox = Sandbox::with_campaign(&format!(
            "material.name = 'Ti6Al4V'\nprocess = {{ kind = 'orthogonal', h = 0.03, vc = 20 }}\n{ASKED}second_pass = {second_pass}"
        ));
        let summary = sandbox.json("run c.toml");
        let surface = number(&summary["responses"]["residual_stress_surface"]["value"]);
        (sandbox.read(&run_file(&summary, 0, "residual-stress.csv")), surface)
    });
    let second = two.0.strip_prefix(&one.0).unwrap();
    assert!(second.lines().count() > 10 && second.lines().all(|line| line.starts_with("2,")));
    assert!(two.1 != one.1 && two.1.max(one.1) < 0.0, "{} {}", one.1, two.1);
}

#[test]
fn what_cannot_be_found_is_refused_with_its_cure() {
    let magnesium = "johnson_cook = { A = 170, B = 280, n = 0.3, C = 0.01, m = 1.5, reference_rate = 1 }
density = 1780\nyoung = 45000\npoisson = 0.35\nspecific_heat = 1000\nconductivity = 96\nmelting = 630";
    for (campaign, parts) in [
        (format!("{MILL}{ASKED}"), ["`residual_stress`", "milling"]),
        (format!("{SMALL}[output]\nsecond_pass = true"), ["line 18", "residual_stress = true"]),
        (
            format!("{}{ASKED}", SMALL.replace("name = \"Ti6Al4V\"", magnesium)),
            ["`expansion` is missing", "µm/(m K)"],
        ),
        (
            format!("{}{ASKED}", SMALL.replace("[tool]", "expansion = 9e-6\n[tool]")),
            ["line 4", "µm/(m K)"],
        ),
    ] {
        Sandbox::with_campaign(&campaign).refuses("check c.toml", &parts);
    }
    let sandbox = Sandbox::with_campaign(&format!(
        "{}{ASKED}",
        SMALL.replace("[solver]", "[solver]\ntemplate = 'old.j2'")
    ));
    sandbox.copy_in(&repository("crates/adapters/first-release/builtin.toml.j2"), "old.j2");
    sandbox.refuses("check c.toml", &["old.j2", "leaves out the residual stress"]);
}
