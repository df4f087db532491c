//! Awkward files with their right answers, which `tests/fixtures/cases/cases.json` lists.

use serde_json::Value;

use crate::harness::{Sandbox, number, repository};

/// What is wrong with the answer to a case, if anything. A case with values and a refusal allows either.
fn fault(sandbox: &Sandbox, case: &Value) -> Option<String> {
    let answer = sandbox.run(&format!("{} --json", case["command"].as_str().unwrap()));
    if answer.status != 0 {
        let (file, wanted) = (case["file"].as_str().unwrap(), case["refusal"].as_str());
        let message = if wanted == Some(file) {
            answer.stderr.clone()
        } else {
            answer.stderr.replace(file, "")
        };
        let is_named = wanted.is_some_and(|wanted| message.contains(wanted));
        return (answer.status != 2 || !is_named).then_some(answer.stderr);
    }
    let answer: Value = serde_json::from_str(&answer.stdout).unwrap();
    let (found, right): (Vec<Option<f64>>, Vec<f64>) =
        match (case["means"].as_array(), case["right"].as_object()) {
            (Some(means), _) => {
                let channels = answer["channels"].as_object().unwrap().values();
                (
                    channels.map(|channel| channel["mean"].as_f64()).collect(),
                    means.iter().map(number).collect(),
                )
            }
            (_, Some(right)) => {
                let found =
                    |path: &str| answer.pointer(&format!("/{path}")).and_then(Value::as_f64);
                right.iter().map(|(path, value)| (found(path), number(value))).unzip()
            }
            _ => return Some("accepted, and should be refused".into()),
        };
    let share = case["tolerance"].as_f64().unwrap_or(1e-3);
    let is_close = |(found, right): (&Option<f64>, &f64)| {
        found.is_some_and(|found| (found - right).abs() <= share * right.abs() + 1e-4)
    };
    (found.len() != right.len() || !found.iter().zip(&right).all(is_close))
        .then(|| format!("{found:?} for {right:?}"))
}

#[test]
fn every_case_gives_its_right_answer() {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&repository("tests/fixtures/cases"), ".");
    let cases: Vec<Value> = serde_json::from_str(&sandbox.read("cases.json")).unwrap();
    let faults = cases
        .iter()
        .filter_map(|case| Some(format!("{}: {}", case["file"], fault(&sandbox, case)?)));
    assert_eq!(faults.collect::<Vec<String>>(), [""; 0]);
    assert_eq!(cases.len(), 46);
}
