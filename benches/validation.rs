//! Prints the tables of docs/validation.md: `cargo bench --bench validation`.

mod common;

use common::Variant;
use serde_json::Value;

type Change<'a> = (&'a str, &'a str);

const COARSE: Change = ("", "[solver]\nresolution = \"coarse\"");
const FINE: Change = ("", "[solver]\nresolution = \"fine\"");
const LIGHT: Change = ("", "[solver]\nmass_scale = 0.25");

fn main() {
    let unbounded = ("[tool]", "hardening_limit = 1000\n[tool]");
    orthogonal(
        "ti6al4v",
        &[
            ("Coulomb 0.2, so a hardening limit of 0.62", &[("", "[friction]\ncoulomb = 0.2")]),
            ("Coulomb 0.2 and no hardening limit", &[("", "[friction]\ncoulomb = 0.2"), unbounded]),
        ],
    );
    let undamaged = ("[tool]", "softening.onset = 1e9\n[tool]");
    orthogonal(
        "aisi1045",
        &[
            ("No end of hardening", &[undamaged]),
            (
                "That, with Coulomb 0.78 and shear 1",
                &[undamaged, ("", "[friction]\ncoulomb = 0.78\nshear = 1")],
            ),
        ],
    );
    ideal();
    gh536();
    corrected();
    calibrated();
}

fn orthogonal(example: &str, variants: &[(&str, &[Change])]) {
    println!("\n{example}\n\n| Campaign | Fc | Ff | Chip |\n|---|---|---|---|");
    let checked = ("", "[solver]\nconvergence_check = true");
    let common: [(&str, &[Change]); 5] = [
        ("As it stands", &[checked]),
        ("`coarse`", &[COARSE]),
        ("`fine`", &[FINE]),
        ("`mass_scale = 0.25`", &[LIGHT]),
        ("A tool that does not conduct", &[("[tool]", "[tool]\nconductivity = 0")]),
    ];
    let mut moves = Vec::new();
    for (label, changes) in common.iter().chain(variants) {
        let summary = Variant::new(example, changes).json("run c.toml");
        row(label, &errors(&summary, ["Fc", "Ff", "chip_thickness"], "direct_validation"));
        let checks = summary["convergence"].as_array().into_iter().flatten();
        moves.extend(checks.map(|check| number(&check["change_percent"]["Fc"]).abs()));
    }
    let (mean, most) =
        (moves.iter().sum::<f64>() / moves.len() as f64, moves.iter().copied().fold(0.0, f64::max));
    println!(
        "\nFrom `normal` to `fine`, Fc moves by {mean:.1} % on average and {most:.1} % at most."
    );
}

fn ideal() {
    println!("\nideal\n\n| Resolution | Fc, N/mm | Chip, mm |\n|---|---|---|");
    for (label, change) in [("coarse", COARSE), ("normal", ("", "")), ("fine", FINE)] {
        let summary = Variant::new("ideal", &[change]).json("run c.toml");
        let [force, chip] =
            ["Fc", "chip_thickness"].map(|name| number(&summary["responses"][name]["value"]));
        println!("| `{label}` | {force:.1} | {chip:.3} |");
    }
}

fn gh536() {
    println!("\ngh536\n\n| Campaign | Fx | Fy | Fz | Mean |\n|---|---|---|---|---|");
    let settings: [(&str, &[&str]); 6] = [
        ("resolution = \"normal\"", &["\"normal\"", "\"coarse\"", "\"fine\""]),
        ("edge_radius = 0.005", &["0.0025", "0.01"]),
        ("cockcroft_latham = 0.92", &["0.6", "1.2"]),
        ("softening.strength = 0.4313", &["0.1", "0.7", "1"]),
        ("end_edge = true", &["false"]),
        ("flank_wear = 0", &["0.02"]),
    ];
    for (old, values) in settings {
        for value in values {
            let new = format!("{} = {value}", old.split(' ').next().unwrap());
            let summary = Variant::new("gh536", &[(old, &new)]).json("run c.toml");
            let [x, y, z] = errors(&summary, ["Fx", "Fy", "Fz"], "validation");
            row(&format!("`{new}`"), &[x, y, z, (x + y + z) / 3.0]);
        }
    }
}

fn corrected() {
    println!("\ncorrected\n\n| Laws | Fx | Fy | Fz | Mean |\n|---|---|---|---|---|");
    let table = "fit gh536-deform.csv --factors ap,fz,vc,ae --responses Fx,Fy,Fz --validate gh536-measured.csv --correct";
    for (label, command) in [("The built-in solver's", "run c.toml"), ("The paper's", table)] {
        let summary = Variant::new("gh536", &[]).json(command);
        let [x, y, z] = ["Fx", "Fy", "Fz"]
            .map(|name| number(&summary["responses"][name]["correction"]["leave_one_out_percent"]));
        row(label, &[x, y, z, (x + y + z) / 3.0]);
    }
}

fn calibrated() {
    println!("\ncalibrate\n\n| Constants | Fc | Ff | Chip |\n|---|---|---|---|");
    let campaign = Variant::new("calibrate", &[]);
    for constants in ["coulomb,A,B", "coulomb", "coulomb,A", "coulomb,hardening_limit"] {
        let found = campaign.json(&format!("calibrate c.toml --constants {constants}"));
        let errors = |field: &str| {
            ["Fc", "Ff", "chip_thickness"].map(|name| number(&found["check"][name][field]))
        };
        if constants == "coulomb,A,B" {
            row("The start", &errors("start_error_percent"));
        }
        let value = |name: &str| format!("`{name}` {}", found["constants"][name]["value"]);
        let values: Vec<String> = constants.split(',').map(value).collect();
        row(
            &format!("{}; confounded: {}", values.join(", "), found["confounded"]),
            &errors("mean_error_percent"),
        );
    }
}

fn errors(summary: &Value, names: [&str; 3], kind: &str) -> [f64; 3] {
    names.map(|name| number(&summary["responses"][name][kind]["mean_error_percent"]))
}

fn row(label: &str, percents: &[f64]) {
    let cells: Vec<String> = percents.iter().map(|percent| format!("{percent:.1} %")).collect();
    println!("| {label} | {} |", cells.join(" | "));
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}
