//! The built-in solver against `orthogonal.csv`, and the error that it states.

use std::collections::HashMap;

use orthocut_model::residuals::Residuals;

use crate::failure::{AISI_304, cut};
use crate::harness::{Sandbox, number, repository};

type Row = HashMap<String, String>;

/// Simulates each cut of a material from 0.02 mm, and gives the mean errors of Fc and Ff.
fn mean_errors(material: &str) -> [f64; 2] {
    const INPUTS: [&str; 5] = ["vc", "h", "rake", "clearance", "edge_radius"];
    let mut table = csv::Reader::from_path(repository("tests/measured/orthogonal.csv")).unwrap();
    let value = |row: &Row, name: &str| row[name].parse::<f64>().ok();
    let mut rows: Vec<(usize, Row)> = (1..).zip(table.deserialize().map(Result::unwrap)).collect();
    rows.retain(|(_, row)| {
        row["material"] == material && value(row, "h") >= Some(0.02) && !row["Fc"].is_empty()
    });
    let sandbox = Sandbox::with_campaign(&format!(
        "material.name = '{material}'\nprocess.kind = 'orthogonal'\ndesign.table = 'cuts.csv'"
    ));
    let lines = rows.iter().map(|(_, row)| INPUTS.map(|name| &*row[name]).join(",") + "\n");
    sandbox.write("cuts.csv", &format!("{}\n{}", INPUTS.join(","), lines.collect::<String>()));
    let summary = sandbox.json("run c.toml");
    assert_eq!(summary["solver"], Residuals::stored().solver);
    assert!(number(&summary["responses"]["Fc"]["expected_error_percent"]) <= 30.0);
    ["Fc", "Ff"].map(|name| {
        let (mut errors, mut staleness) = (Vec::new(), 0.0);
        for ((number, row), found) in rows.iter().zip(sandbox.column("c.out/results.csv", name)) {
            let Some(measured) = value(row, name) else { continue };
            let mut stored = Residuals::stored().cuts.iter();
            let stored =
                stored.find(|cut| cut.study == row["study"] && cut.row == *number).unwrap();
            let error = 100.0 * (found / measured - 1.0);
            staleness += (error - stored.errors[name]).abs();
            errors.push(error.abs());
        }
        // Another system's mathematical library moves single cuts.
        assert!(
            staleness < 2.5 * errors.len() as f64,
            "run `cargo bench --bench validation -- store`"
        );
        errors.iter().sum::<f64>() / errors.len() as f64
    })
}

#[test]
fn titanium_and_inconel_meet_the_wider_table() {
    let [titanium, inconel] = ["Ti6Al4V", "Inconel 718"].map(mean_errors);
    assert!(titanium[0] <= 10.0 && titanium[1] <= 20.0, "{titanium:?}");
    assert!(inconel[0] <= 12.0 && inconel[1] <= 25.0, "{inconel:?}");
}

#[test]
fn steel_meets_the_wider_table() {
    let [cutting, feed] = mean_errors("AISI 1045");
    assert!(cutting <= 10.0 && feed <= 20.0, "{cutting} {feed}");
}

#[test]
fn the_stated_error_holds_nine_in_ten_of_the_cuts_that_were_not_calibrated_on() {
    let residuals = Residuals::stored();
    for name in ["Fc", "Ff"] {
        let held_out = residuals.cuts.iter().filter(|cut| !cut.is_calibrated);
        let holds: Vec<bool> = held_out
            .filter_map(|cut| {
                Some(cut.errors.get(name)?.abs() <= residuals.bound(&cut.likeness(), name)?.percent)
            })
            .collect();
        let share = holds.iter().filter(|&&holds| holds).count() as f64 / holds.len() as f64;
        assert!(holds.len() > 150 && (0.85..=0.95).contains(&share), "{name}: {share}");
    }
}

#[test]
fn the_terminal_the_report_and_predict_show_the_expected_error() {
    let sandbox = Sandbox::with_campaign(
        "material.name = 'Ti6Al4V'\ntool = { rake = 0, clearance = 7, edge_radius = 0.035 }
process.kind = 'orthogonal'\nfactors = { vc = [20, 200, 800], h = [0.1, 0.15] }",
    );
    let summary = sandbox.json("run c.toml");
    let of_run = |run: usize| number(&summary["runs"][run]["expected_error_percent"]["Fc"]);
    let percent = number(&summary["responses"]["Fc"]["expected_error_percent"]);
    assert!(of_run(0) < percent && percent < of_run(5));
    assert_eq!(summary["responses"]["P"]["expected_error_percent"], percent);
    assert_eq!(
        summary["responses"]["peak_temperature"].get("expected_error_percent"),
        Some(&().into())
    );

    let (shown, beyond) =
        (format!("±{percent} %"), "`vc` = 800 m/min is outside the measured cuts");
    let answer = sandbox.run("report c.toml");
    assert!(
        answer.stdout.contains(&format!("expected error {shown}"))
            && answer.stderr.contains(beyond)
    );
    let report = sandbox.report("c.out");
    assert!(
        report.contains(&format!("<td>±{percent}</td>"))
            && report.contains("Expected error of each run")
    );

    let [inside, outside] =
        [100, 800].map(|vc| sandbox.run(&format!("predict c.out vc={vc} h=0.1")));
    assert!(inside.stdout.contains(&shown) && inside.stdout.contains("unknown"));
    assert!(!inside.stderr.contains("measured cuts") && outside.stderr.contains(beyond));
    assert_eq!(
        sandbox.json("predict c.out vc=100 h=0.1")["responses"]["Fc"]["expected_error_percent"],
        percent
    );
    sandbox.write("points.csv", "vc,h\n100,0.1");
    sandbox.json("predict c.out --table points.csv --out found.csv");
    assert_eq!(sandbox.column("found.csv", "Fc_expected_error_percent"), [percent]);
}

#[test]
fn constants_that_no_cut_has_checked_get_a_wider_error_or_none() {
    let stated = |material: &str| {
        let sandbox = cut(&format!("{material}\n[solver]\nresolution = 'coarse'"), 40.0, 0.1);
        let percent =
            sandbox.json("run c.toml")["responses"]["Fc"]["expected_error_percent"].as_f64();
        let said = sandbox.run("report c.toml").stdout;
        assert_eq!(
            said.lines().nth(1).unwrap().contains("unknown: no measured cut"),
            percent.is_none(),
            "{said}"
        );
        percent
    };
    let library = stated("name = 'Ti6Al4V'").unwrap();
    assert!(stated("name = 'Ti6Al4V'\njohnson_cook.A = 900").unwrap() > 2.0 * library);
    for unchecked in ["name = 'OFHC copper'", "name = 'Ti6Al4V'\nhardening_limit = 0.3", AISI_304] {
        assert_eq!(stated(unchecked), None, "{unchecked}");
    }
}

#[test]
fn each_input_beyond_the_measured_cuts_is_named() {
    let sandbox = cut("name = 'Ti6Al4V'", 100.0, 0.1);
    let campaign = sandbox.read("c.toml");
    assert!(!sandbox.run("check c.toml").stderr.contains("warning"));
    for (old, new, named) in [
        ("h = 0.1", "h = 0.8", "`h` = 0.8 mm"),
        ("vc = 100", "vc = 1", "`vc` = 1 m/min"),
        ("rake = 0", "rake = -20", "`rake` = -20°"),
        ("rake = 0", "rake = 0, flank_wear = 0.1", "`flank_wear` = 0.1 mm"),
        ("h = 0.1", "h = 0.1, temperature = 400", "`temperature` = 400 °C"),
    ] {
        sandbox.write("c.toml", &campaign.replace(old, new));
        let warnings = sandbox.run("check c.toml").stderr;
        assert!(
            warnings.contains(named) && warnings.matches("is outside").count() == 1,
            "{warnings}"
        );
    }
}
