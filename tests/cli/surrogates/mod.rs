//! What is done with a fitted model.

mod calculator;
mod correction;
mod exports;
mod optimize;
mod predict;

use crate::harness::Sandbox;

/// They would end a comment or a string, are no identifiers, or become the same one.
const FACTORS: [&str; 4] = ["ap", "end", "转速*/'\"\\", "<b>tool</script>"];
const RESPONSES: [&str; 3] = ["Fx", "=F.y", "F_y"];
const LEVELS: [&str; 3] = ["PM */ 'a'", "pm \"&<b>", "涂层??/"];
/// The files of [`fitted`]'s models, and the kind of each.
const MODELS: [(&str, &str); 7] = [
    ("power/model.json", "power"),
    ("exponential/model.json", "exponential"),
    ("linear/model.json", "linear"),
    ("quadratic/model.json", "quadratic"),
    ("gp/model.json", "gp"),
    ("quadratic/model-corrected.json", "quadratic"),
    ("gp/model-corrected.json", "gp"),
];

/// A seeded table of the awkward factors and responses. `reach` widens the factors' ranges.
fn table(rows: usize, seed: u64, reach: f64) -> String {
    let (mut random, mut writer) =
        (fastrand::Rng::with_seed(seed), csv::Writer::from_writer(Vec::new()));
    let header = ["ap (mm)"].iter().chain(&FACTORS[1..]).chain(&["Fx (N)"]).chain(&RESPONSES[1..]);
    writer.write_record(header).unwrap();
    for row in 0..rows {
        let [a, b, c] =
            [0.5, 0.05, 4000.0].map(|middle: f64| middle * reach.powf(2.0 * random.f64() - 1.0));
        let by = 1.0 + 0.2 * (row % 3) as f64;
        let responses = [
            700.0 * a * b.powf(0.7) * by * (1.0 + 0.1 * (6.0 * a).sin()),
            30.0 + 20.0 * (5.0 * a).cos() + 100.0 * b * by + 1e-3 * c,
            a * c.powf(-0.2) * (by + 0.02 * random.f64()),
        ];
        let cells =
            [a, b, c].map(|value| value.to_string()).into_iter().chain([LEVELS[row % 3].into()]);
        writer.write_record(cells.chain(responses.map(|value| value.to_string()))).unwrap();
    }
    String::from_utf8(writer.into_inner().unwrap()).unwrap()
}

/// With each of [`MODELS`], and 20 points in `points.csv`, of which some lie outside the fitted range.
fn fitted() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", &table(42, 1, 2.0));
    sandbox.write("e.csv", &table(9, 2, 1.8));
    sandbox.write("points.csv", &table(20, 3, 2.4));
    let (factors, responses) = (FACTORS.join(","), RESPONSES.join(","));
    let by = format!("--correct-by ap,{}", FACTORS[3]);
    for (kind, correction) in
        [("power", &by[..]), ("linear", "--correct"), ("quadratic", "--correct"), ("gp", &by)]
    {
        sandbox.json(&format!(
            "fit t.csv --factors {factors} --responses {responses} --model {kind} --validate e.csv {correction} --out {kind}"
        ));
    }
    // One more row, in which a factor has no logarithm.
    sandbox
        .write("zero.csv", &format!("{}0.5,0,4000,{},30,40,0.1\n", table(42, 1, 2.0), LEVELS[0]));
    sandbox.json(&format!("fit zero.csv --factors {factors} --responses {responses} --validate e.csv --out exponential"));
    sandbox
}
