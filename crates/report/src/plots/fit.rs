//! How well a formula fits: its residuals, and its values against those that were found.

use orthocut_stats::{FittedModel, Inference, Residual, Validation};

use super::SIZE;
use crate::draw::{Axis, Chart, Key, ONE_COLUMN, Pen, Rect, Series, Svg, ends};
use crate::rich::Text;
use crate::study::Response;
use crate::text;

/// More points than this add only bytes to a small chart.
const MOST_POINTS: usize = 500;

/// Each row's residual with its interval, as MATLAB's `rcoplot` draws them.
pub(crate) fn residuals(inference: &Inference, across: &str, label: &Text) -> Svg {
    let is_gross = |row: &Residual| inference.gross_outliers.contains(&row.row);
    let gross = inference.residuals.iter().filter(|row| is_gross(row)).take(MOST_POINTS);
    let shown: Vec<&Residual> =
        thinned(&inference.residuals).filter(|row| !is_gross(row)).chain(gross).collect();
    let x = Axis::counting(ends(shown.iter().map(|row| row.row as f64)));
    let y = Axis::around(
        shown.iter().flat_map(|row| row.interval.unwrap_or([row.residual; 2])).chain([0.0]),
    );
    let mut svg = Svg::new(SIZE);
    let key =
        Key { name: "Outlier".into(), series: Series(1), has_line: false, markers: Some(false) };
    let keys = Vec::from_iter((!inference.gross_outliers.is_empty()).then_some(key));
    let cell = Key::legend(&mut svg, Rect::of_size(SIZE), &keys);
    let mut chart = Chart::new(&mut svg, cell, (x, &across.into()), (y, label));
    chart.guide(0.0);
    for row in &shown {
        let (place, series) = (row.row as f64, Series(usize::from(is_gross(row))));
        let bar = row.interval.iter().flatten().map(|&end| [place, end]);
        chart.line(bar, Pen::solid(series.pen().colour, 0.7));
        if shown.len() <= 40 || is_gross(row) {
            chart.markers([[place, row.residual]], series, false);
        }
    }
    chart.frame();
    svg
}

/// Predictions against what was found: for the fitted rows, for the experiments, and for the analytical model at those.
pub(crate) fn parity(response: &Response<'_>, law: &FittedModel) -> Svg {
    let Response { page, analysis, quantity, .. } = response;
    let rows = page.observations.rows_of(response.name);
    let fitted = thinned(&rows)
        .filter_map(|&(row, found)| Some([found, law.value(&page.observations.point(row))?]));
    let pairs = |validation: &Option<Validation>| -> Vec<[f64; 2]> {
        let rows = validation.iter().flat_map(|validation| thinned(&validation.rows));
        rows.map(|row| [row.measured, row.predicted]).collect()
    };
    let mut sets = vec![
        ("Fitted runs", Series(0), fitted.collect()),
        ("Experiments", Series(1), pairs(&analysis.validation)),
        ("Analytical model", Series(2), pairs(&analysis.analytical_validation)),
    ];
    sets.retain(|set| !set.2.is_empty());
    let found = match (page.is_simulated, analysis.validation.is_some()) {
        (true, true) => "Simulated or measured ",
        (true, false) => "Simulated ",
        (false, _) => "Observed ",
    };
    let [across, up] =
        [found, "Predicted "].map(|how| quantity.with_unit(text![how, quantity.noun()]));
    let axis =
        Axis::around(sets.iter().flat_map(|set| set.2.iter().flatten()).copied().chain([0.0]));
    let key = |&(name, series, _): &(&str, Series, _)| Key {
        name: name.into(),
        series,
        has_line: false,
        markers: Some(series == Series(0)),
    };
    let mut svg = Svg::new([ONE_COLUMN, 215.0]);
    let whole = svg.whole();
    let cell = Key::legend(&mut svg, whole, &Vec::from_iter(sets.iter().map(key)));
    let [low, high] = [axis.low, axis.high];
    let mut chart = Chart::new(&mut svg, cell, (axis.clone(), &across), (axis, &up));
    for end in [low, high].into_iter().filter(|&end| end != 0.0) {
        chart.wash([[0.0, 0.0], [end / 1.2, end], [end, end], [end, 0.8 * end]], Series(3));
    }
    chart.line([[low, low], [high, high]], Pen::AXIS);
    sets.into_iter()
        .for_each(|(_, series, points)| chart.markers(points, series, series == Series(0)));
    chart.frame();
    svg
}

fn thinned<T>(points: &[T]) -> impl Iterator<Item = &T> {
    points.iter().step_by(points.len().div_ceil(MOST_POINTS).max(1))
}
