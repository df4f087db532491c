//! ANOVA, intervals, outliers, leave-one-out errors and predictions against statsmodels and NumPy.

use serde_json::Value;

use crate::harness::{Sandbox, has_python_module, number, repository};

/// `factors` and `interactions` are separated by commas.
fn compare(table: &str, model: &str, response: &str, factors: &str, interactions: &str) -> Value {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", table);
    let more = if interactions.is_empty() {
        String::new()
    } else {
        format!(" --interactions {interactions}")
    };
    let fit = format!(
        "fit t.csv --factors {factors} --responses {response} --model {model} --out out{more}"
    );
    let mut ours = sandbox.json(&fit)["responses"][response].take();
    let theirs = sandbox.python(
        ".",
        &format!(
            "model, response, factors, interactions = {model:?}, {response:?}, {factors:?}.split(','), {interactions:?}.replace(',', ' ').split()\n{}",
            include_str!("statistics_oracle.py")
        ),
    );
    ours["prediction"] = sandbox
        .json(&format!("predict out {}", theirs["settings"].as_str().unwrap()))["responses"]
        [response]
        .take();
    let rows = ours["coefficient_table"].as_array().cloned().unwrap_or_default();
    ours["coefficients"] =
        rows.into_iter().map(|row| (row["term"].as_str().unwrap().to_string(), row)).collect();

    let expected = theirs["expected"].as_object().unwrap();
    assert!(expected.len() > 12);
    for (pointer, expected) in expected {
        let found = ours.pointer(&format!("/{pointer}")).unwrap_or(&Value::Null);
        let error = found.as_f64().map(|found| (found - number(expected)).abs());
        assert!(
            error.is_some_and(|error| error <= 1e-6 * number(expected).abs() + 1e-12),
            "{model} {pointer}: {found}, not {expected}"
        );
    }
    for kind in ["outliers", "gross_outliers"] {
        let count = expected.keys().filter(|pointer| pointer.starts_with(kind)).count();
        assert_eq!(ours[kind].as_array().map_or(0, Vec::len), count);
    }
    ours
}

fn turning() -> Option<&'static str> {
    has_python_module("statsmodels").then_some(include_str!("../measured/aisi1045-turning.csv"))
}

const TURNING_FACTORS: &str = "chip_breaker,f_mm_rev,vc_m_min";
const TURNING_PAIRS: &str = "chip_breaker:f_mm_rev,chip_breaker:vc_m_min,f_mm_rev:vc_m_min";

#[test]
fn a_replicated_factorial_with_a_categorical_factor() {
    let Some(table) = turning() else { return };
    for (model, interactions) in
        [("power", ""), ("linear", ""), ("quadratic", TURNING_PAIRS), ("gp", "")]
    {
        compare(table, model, "Fc_N", TURNING_FACTORS, interactions);
    }
}

#[test]
fn the_same_with_runs_missing() {
    let Some(table) = turning() else { return };
    let kept = table.lines().enumerate().filter(|(line, _)| line % 7 != 3).map(|line| line.1);
    compare(
        &kept.collect::<Vec<&str>>().join("\n"),
        "power",
        "Fc_N",
        TURNING_FACTORS,
        TURNING_PAIRS,
    );
}

#[test]
fn the_papers_arrays() {
    if has_python_module("statsmodels") {
        let table = |name: &str| {
            std::fs::read_to_string(repository(&format!("campaigns/{name}-measured.csv"))).unwrap()
        };
        compare(&table("42crmo"), "power", "Fx", "f,ae,ap", "");
        compare(&table("ht250"), "gp", "P", "n,fz,ap,ae", "");
        // The last run is read half too high.
        let mut lines: Vec<String> = table("ht250").lines().map(String::from).collect();
        let last = lines.last_mut().unwrap();
        let (settings, power) = last.rsplit_once(',').unwrap();
        *last = format!("{settings},{}", 1.5 * power.parse::<f64>().unwrap());
        let found = compare(&lines.join("\n"), "power", "P", "n,fz,ap,ae", "");
        assert!(found["gross_outliers"][0] == 16 && found["in_logarithms"].is_object());
    }
}
