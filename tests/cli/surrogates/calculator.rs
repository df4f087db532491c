//! The report's calculator in a real browser.

use super::{FACTORS, LEVELS, RESPONSES, fitted};
use crate::harness::{has_program, has_python_module, number};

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
