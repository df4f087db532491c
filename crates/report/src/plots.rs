//! The report's charts.

use indexmap::IndexMap;
use orthocut_base::with_unit;
use orthocut_stats::{Effect, Residual, Study};

use crate::page::RunView;
use crate::svg::{Axis, Chart};
use crate::text::level;

/// More points than this add only bytes to a small chart.
const MOST_POINTS: usize = 500;

/// One chart for each factor, all on the same scale so that their slopes compare.
pub(crate) fn main_effects(
    study: &Study,
    label: &str,
    effects: &IndexMap<String, Effect>,
) -> Vec<String> {
    let means = || effects.values().flat_map(|effect| effect.means.iter().copied());
    let chart = |(factor, effect): (&String, &Effect)| {
        let numbers: Option<Vec<f64>> = effect.levels.iter().map(|level| level.number()).collect();
        let is_numeric = numbers.is_some();
        let places =
            numbers.unwrap_or_else(|| (0..effect.levels.len()).map(|place| place as f64).collect());
        let x = if is_numeric {
            Axis::spanning(places.iter().copied())
        } else {
            Axis::of_places(places.len())
        };
        let across = with_unit(factor, &study.factors[factor].unit);
        let mut chart = Chart::new([220.0, 165.0], (x, &across), (Axis::spanning(means()), label));
        let points = || places.iter().zip(&effect.means).map(|(&place, &mean)| [place, mean]);
        if is_numeric {
            chart.curve("series s0", points());
        } else {
            chart.name_places(&effect.levels.iter().map(level).collect::<Vec<String>>());
        }
        chart.dots("dot", points());
        chart.svg.finish()
    };
    effects.iter().map(chart).collect()
}

/// Each run's residual with its interval, as MATLAB's `rcoplot` draws them. Outliers are orange.
pub(crate) fn residuals(label: &str, residuals: &[Residual]) -> String {
    let shown: Vec<&Residual> = thinned(residuals).collect();
    let ends = shown.iter().flat_map(|row| row.interval.unwrap_or([row.residual; 2]));
    let x = Axis::spanning(shown.iter().flat_map(|row| [0.0, row.row as f64 + 0.5]).chain([5.0]));
    let mut chart =
        Chart::new([290.0, 200.0], (x, "row"), (Axis::spanning(ends.chain([0.0])), label));
    for row in shown {
        let place = row.row as f64;
        let [bar, dot] =
            if row.is_outlier() { ["bar outlier", "dot measured"] } else { ["bar", "dot"] };
        row.interval.iter().for_each(|interval| chart.curve(bar, interval.map(|end| [place, end])));
        if residuals.len() <= 30 || row.is_outlier() {
            chart.dots(dot, [[place, row.residual]]);
        }
    }
    chart.svg.finish()
}

/// Predictions against what was found, as `[found, predicted]`, for fitted rows, for experiments,
/// and for the analytical model at those.
pub(crate) fn parity(
    label: &str,
    fitted: &[[f64; 2]],
    experiments: &[[f64; 2]],
    analytical: &[[f64; 2]],
) -> String {
    let points = fitted.iter().chain(experiments).chain(analytical);
    let axis = Axis::spanning(points.flatten().copied().chain([0.0]));
    let (across, up) = (format!("found {label}"), format!("predicted {label}"));
    let mut chart = Chart::new([290.0, 280.0], (axis, &across), (axis, &up));
    let (bottom, top) = (axis.low, axis.high);
    for end in [bottom, top].into_iter().filter(|&end| end != 0.0) {
        chart.curve("band", [[0.0, 0.0], [end / 1.2, end], [end, end], [end, 0.8 * end]]);
    }
    chart.curve("axis", [[bottom, bottom], [top, top]]);
    chart.dots("dot hollow", thinned(fitted).copied());
    chart.dots("f2", thinned(analytical).copied());
    chart.dots("dot measured", thinned(experiments).copied());
    chart.svg.finish()
}

/// The three components of a run's force over time.
pub(crate) fn history(run: &RunView) -> String {
    let (times, forces) = (run.history.times(), run.history.forces());
    let x = Axis::spanning(times.iter().map(|time| 1e3 * time));
    let y = Axis::spanning(forces.iter().flatten().copied().chain([0.0]));
    let mut chart = Chart::new([290.0, 190.0], (x, "time (ms)"), (y, "force (N)"));
    if let Some(window) = run.window {
        let [from, to] = window.map(|share| 1e3 * run.history.time_at(share));
        chart.curve("band", [[from, y.low], [to, y.low], [to, y.high], [from, y.high]]);
    }
    for (axis, name) in run.axes.iter().enumerate() {
        let class = format!("series s{axis}");
        let samples = thinned(times).zip(thinned(forces));
        chart.curve(&class, samples.map(|(time, force)| [1e3 * time, force[axis]]));
        let left = 150.0 + 44.0 * axis as f64;
        chart.svg.line(&class, [[left, 8.0], [left + 18.0, 8.0]]);
        chart.svg.text("label", [left + 21.0, 11.0], name);
    }
    chart.svg.finish()
}

fn thinned<T>(points: &[T]) -> impl Iterator<Item = &T> {
    points.iter().step_by(points.len().div_ceil(MOST_POINTS).max(1))
}
