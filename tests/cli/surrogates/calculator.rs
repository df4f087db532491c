//! The report in a real browser, and its contours.

use super::{FACTORS, LEVELS, RESPONSES, fitted};
use crate::harness::{Sandbox, has_program, has_python_module, number};

#[test]
fn a_slider_gives_the_value_of_predict_without_an_error_or_a_request() {
    if !(has_program("chromium") && has_python_module("playwright")) {
        return;
    }
    let sandbox = fitted();
    let seen = sandbox.python(".", include_str!("use_calculator.py"));
    for kind in ["power", "quadratic", "gp"] {
        let page = &seen[kind];
        assert_eq!(page["complaints"], serde_json::json!([]), "{kind}");
        assert_eq!(page["requests"], serde_json::json!(["report.html"]), "{kind}");
        let states = page["states"].as_array().unwrap();
        for (step, state) in states.iter().enumerate() {
            let settings = FACTORS.iter().enumerate().map(|(place, name)| {
                format!("{name}={}", state["fields"][place].as_str().unwrap())
            });
            let settings: Vec<String> = settings.collect();
            for (column, model) in ["model.json", "model-corrected.json"].iter().enumerate() {
                let predict = |json: &[&str]| {
                    let output = sandbox
                        .command(&format!("predict {kind}/{model}"))
                        .args(&settings)
                        .args(json)
                        .output();
                    String::from_utf8(output.unwrap().stdout).unwrap()
                };
                let (forecast, printed) = (
                    serde_json::from_str::<serde_json::Value>(&predict(&["--json"])).unwrap(),
                    predict(&[]),
                );
                for (place, name) in RESPONSES.iter().enumerate() {
                    let output = &state["outputs"][2 * place + column];
                    assert!(
                        (number(&output["value"]) / number(&forecast["responses"][name]["value"])
                            - 1.0)
                            .abs()
                            < 1e-9
                    );
                    let line = printed.lines().nth(1 + place).unwrap();
                    assert!(
                        line.contains(&format!("  {}  ", output["text"].as_str().unwrap())),
                        "{output} in {line}"
                    );
                }
                assert_eq!(
                    state["warns"] == true,
                    forecast["in_range"] == false,
                    "{kind}, step {step}"
                );
            }
            assert!(step == 0 || state["outputs"] != states[step - 1]["outputs"]);
        }
        assert!(
            states.len() == 5 && states[4]["warns"] == true && states[3]["fields"][3] == LEVELS[1]
        );
    }
}

/// For y = a b, the contour of a level is the hyperbola a b = level.
#[test]
fn a_contour_lies_where_the_law_has_its_level() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "a,b,y\n1,1,1\n1,5,5\n3,1,3\n3,5,15\n2,2,4\n");
    sandbox.json("fit t.csv --factors a,b --responses y --out m");
    let report = sandbox.read("m/report.html");
    let outlines: Vec<&str> = report
        .split("class=\"contour\" d=\"M")
        .skip(1)
        .map(|rest| rest.split('Z').next().unwrap())
        .collect();
    assert_eq!(outlines.len(), 7);
    for (outline, level) in outlines.iter().zip((2..).step_by(2)) {
        let pixels: Vec<f64> = outline.split(' ').map(|number| number.parse().unwrap()).collect();
        let points = pixels
            .chunks(2)
            .map(|at| [1.0 + 2.0 * (at[0] - 40.0) / 236.0, 5.0 - 4.0 * (at[1] - 22.0) / 174.0]);
        let (inner, on_frame): (Vec<[f64; 2]>, Vec<_>) =
            points.partition(|&[a, b]| 1.0 < a && a < 3.0 && 1.0 < b && b < 5.0);
        assert!(
            inner.len() > 2 && inner.iter().all(|[a, b]| (a * b - f64::from(level)).abs() < 0.01)
        );
        assert!(
            on_frame.contains(&[3.0, 5.0])
                && on_frame.iter().all(|[a, b]| a * b > f64::from(level) - 0.01)
        );
    }
}
