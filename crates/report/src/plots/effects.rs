//! Main effects, and the Pareto chart of an ANOVA.

use indexmap::IndexMap;
use orthocut_stats::{Anova, Effect};

use super::{SIZE, panels};
use crate::draw::{Anchor, Axis, Chart, Key, Pen, Rect, Series, Svg};
use crate::rich::Text;
use crate::study::Page;

/// The weaker terms of a Pareto chart share one bar.
const MOST_BARS: usize = 7;

/// One chart for each factor, all on the same scale so that their slopes compare.
/// `height` gives what is drawn for a mean.
pub(crate) fn main_effects(
    page: &Page<'_>,
    label: &Text,
    effects: &IndexMap<String, Effect>,
    height: fn(f64) -> f64,
) -> Option<Svg> {
    let first = effects.values().next()?;
    let overall = first.sums.iter().sum::<f64>() / first.counts.iter().sum::<usize>() as f64;
    let y = Axis::around(effects.values().flat_map(|effect| &effect.means).copied().map(height));
    let (mut svg, cells) = panels(effects.len(), label, 0.0);
    for ((factor, effect), cell) in effects.iter().zip(cells) {
        let (x, places) = Axis::of_levels(&effect.levels);
        let across = page.factor(factor).label();
        let mut chart = Chart::new(&mut svg, cell, (x, &across), (y.clone(), &Text::default()));
        let points =
            || places.iter().zip(&effect.means).map(|(&place, &mean)| [place, height(mean)]);
        chart.guide(height(overall));
        if !chart.x.has_names {
            chart.line(points(), Series(0).pen());
        }
        chart.markers(points(), Series(0), false);
        chart.frame();
    }
    Some(svg)
}

/// The terms' shares from the largest down, with their running sum. `None` with fewer than two terms.
pub(crate) fn pareto(page: &Page<'_>, anova: &Anova, label: &Text) -> Option<Svg> {
    let kept = anova.terms.iter().filter(|(_, term)| !term.pooled);
    let mut bars: Vec<(Text, f64)> = kept
        .filter_map(|(name, term)| Some((page.term(name), term.contribution_percent?)))
        .collect();
    bars.get(1)?;
    bars.sort_by(|one, other| other.1.total_cmp(&one.1));
    if bars.len() > MOST_BARS {
        let rest = bars.drain(MOST_BARS - 1..).map(|bar| bar.1).sum();
        bars.push(("Other".into(), rest));
    }
    let terms = bars.len();
    let error = anova.error.as_ref().filter(|error| error.df > 0);
    bars.extend(error.and_then(|error| Some(("Error".into(), error.contribution_percent?))));
    let add = |sum: &mut f64, bar: &(Text, f64)| {
        *sum += bar.1;
        Some(*sum)
    };
    let sums: Vec<[f64; 2]> =
        (0..).zip(bars.iter().scan(0.0, add)).map(|(at, sum)| [f64::from(at), sum]).collect();

    let mut svg = Svg::new(SIZE);
    let key =
        Key { name: "Running sum".into(), series: Series(1), has_line: true, markers: Some(false) };
    let cell = Key::legend(&mut svg, Rect::of_size(SIZE), &[key]);
    let x = Axis::of_names(bars.iter().map(|bar| bar.0.clone()).collect());
    let y = Axis::between([0.0, sums.last()?[1].max(100.0) + 12.0]);
    let mut chart = Chart::new(&mut svg, cell, (x, &"Source of variation".into()), (y, label));
    for (place, (_, share)) in bars.iter().enumerate() {
        let [left, right] = [-0.32, 0.32].map(|side| place as f64 + side);
        let fill = if place < terms { "#9dbbdd" } else { "#eee" };
        chart.polygon(
            [[left, 0.0], [right, 0.0], [right, *share], [left, *share]],
            fill,
            Some(Pen::AXIS),
        );
        let [x, y] = chart.at([place as f64, *share]);
        // The first bar has the running sum on its top.
        let rise = if place == 0 { -11.0 } else { 3.0 };
        chart.svg.text([x, y - rise], Anchor::Middle, &format!("{share:.1}").into());
    }
    chart.line(sums.iter().copied(), Series(1).pen());
    chart.markers(sums, Series(1), false);
    chart.frame();
    Some(svg)
}
