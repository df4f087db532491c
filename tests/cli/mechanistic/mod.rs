//! The mechanistic model: as a solver, from mean forces, and along a path.

mod campaigns;
mod identify;
mod paths;

use std::f64::consts::{PI, TAU};

/// Ktc, Krc, Kac, Kte, Kre and Kae.
const K: [f64; 6] = [800.0, 240.0, 150.0, 20.0, 25.0, 2.0];

/// A slot whose campaign gives only what the model needs.
const SLOT: &str = r#"[tool]
diameter = 10
teeth = 3
helix = 30
[process]
kind = "milling"
ap = 2
ae = 10
fz = 0.1
n = 3000
[responses]
statistic = "mean"
[solver]
kind = "mechanistic"
coefficients = { Ktc = 800, Krc = 240, Kac = 150, Kte = 20, Kre = 25, Kae = 2 }
"#;

/// The textbook means of three teeth in a slot, on the tool and with z towards the spindle.
fn slot_means(ap: f64, fz: f64) -> [f64; 3] {
    let [ktc, krc, kac, kte, kre, kae] = K.map(|value| 3.0 * ap * value);
    [-krc * fz / 4.0 - kre / PI, ktc * fz / 4.0 + kte / PI, -kac * fz / PI - kae / 2.0]
}

/// The corner-milling paper's tool in down milling at ae 3, by a plain sum over height and angle.
/// `growth` multiplies [`K`] at each height. Gives each mean force's slope over the feed and its intercept.
fn bull_nose_lines(ap: f64, growth: fn(f64) -> f64) -> [[f64; 2]; 3] {
    const STEPS: u32 = 300;
    let radius = |z: f64| 1.5 + (6.25 - (2.5 - z).max(0.0).powi(2)).sqrt();
    let mut lines = [[0.0; 2]; 3];
    for (row, column) in (0..STEPS).flat_map(|row| (0..STEPS).map(move |column| (row, column))) {
        let [low, high] =
            [row, row + 1].map(|end| ap * (f64::from(end) / f64::from(STEPS)).powi(2));
        let (z, length) = (0.5 * (low + high), (high - low).hypot(radius(high) - radius(low)));
        let (sin_kappa, cos_kappa) = ((high - low) / length, (radius(high) - radius(low)) / length);
        let step = (1.0 - 3.0 / radius(z)).acos() / f64::from(STEPS);
        let (sin, cos) = (PI - step * (f64::from(column) + 0.5)).sin_cos();
        for (part, chip) in [(0, sin * sin_kappa), (1, 1.0)] {
            let [t, r, a] = [0, 1, 2]
                .map(|index| K[3 * part + index] * growth(z) * chip * length * step * 2.0 / TAU);
            let inward = r * sin_kappa + a * cos_kappa;
            let force =
                [-t * cos - inward * sin, t * sin - inward * cos, r * cos_kappa - a * sin_kappa];
            (0..3).for_each(|axis| lines[axis][part] += force[axis]);
        }
    }
    lines
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected.abs(), "{found} for {expected}");
}
