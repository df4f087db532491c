//! The page in a real browser.

use serde_json::json;

use crate::harness::{SMALL, Sandbox, has_program, has_python_module, number};

#[test]
fn the_gh536_report_opens_short_with_its_answers_and_prints_whole() {
    if !(has_program("chromium") && has_program("pdftotext") && has_python_module("playwright")) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.json("new c --example gh536");
    let summary = sandbox.json("run c.toml");
    assert!(sandbox.read("c.out/report.html").len() < 3_000_000);
    let seen = sandbox.python("c.out", include_str!("look_at_page.py"));
    assert_eq!((&seen["requests"], &seen["complaints"]), (&json!(["report.html"]), &json!([])));
    assert!(number(&seen["height"]) <= 4000.0, "{}", seen["height"]);
    assert_eq!((&seen["pictures_on_first_screen"], &seen["phone_width"]), (&json!(1), &json!(360)));

    let (first, printed) =
        (seen["first_screen"].as_str().unwrap(), seen["printed"].as_str().unwrap());
    for force in ["Fx", "Fy", "Fz"] {
        let law = &summary["responses"][force];
        let figures = [
            &law["constant"],
            &law["leave_one_out_percent"],
            &law["validation"]["mean_error_percent"],
        ];
        let results = sandbox.column("c.out/results.csv", force);
        for figure in figures.map(number).into_iter().chain(results) {
            assert!(first.contains(&format!("{figure:.2}")), "{force}: {figure} in {first}");
        }
    }
    assert!(first.contains("Strongest factors") && first.contains("Lowest at"));
    for folded in [
        "Plastic strain rate in run 9",
        "Lee and Shaffer",
        "A draft for your paper",
        "gh536-measured.csv",
    ] {
        assert!(
            printed.contains(folded) && !seen["visible"].as_str().unwrap().contains(folded),
            "{folded}"
        );
    }
    let report = sandbox.report("c.out");
    for once in
        ["45 m/min is outside the measured cuts", "The design is saturated", "has not been checked"]
    {
        assert_eq!(report.matches(once).count(), 1, "{once}");
    }
}

#[test]
fn a_warning_of_many_runs_stands_once_and_the_table_of_health_has_its_reason() {
    let sandbox = Sandbox::with_campaign(&SMALL.replace("clearance = 7", "clearance = 0.5"));
    let warned = sandbox.run("run c.toml").stderr;
    assert!(warned.contains("Each of runs 1 to 9 has under 1° of clearance"), "{warned}");
    let report = sandbox.report("c.out");
    assert_eq!(report.matches("of clearance, so its flank").count(), 1);
    assert_eq!(report.matches("too little clearance</td>").count(), 9);
}
