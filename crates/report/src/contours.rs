//! Contour plots of a law over two factors, with the others at their middle.

use contour::ContourBuilder;
use orthocut_base::{short, with_unit};
use orthocut_stats::{Factor, FittedModel, Level, Point};

use crate::page::Page;
use crate::svg::{Axis, Chart, ends, path, round_step};
use crate::text::level;

const SIZE: [f64; 2] = [290.0, 230.0];
/// Points along each side.
const GRID: usize = 31;
const MOST_BANDS: f64 = 9.0;
/// Every pair of a law's strongest factors is drawn.
const STRONGEST: usize = 3;
const MOST_DOTS: usize = 200;

/// A numeric factor's name and range.
type Side<'a> = (&'a str, [f64; 2]);

/// Each plot with its caption. None with fewer than two numeric factors.
pub(crate) fn of(
    page: &Page<'_>,
    name: &str,
    label: &str,
    law: &FittedModel,
) -> Vec<(String, String)> {
    let factors = &page.study.factors;
    let middle = |(name, factor): (&String, &Factor)| {
        (name.clone(), factor.only(|level| law.knows(name, level)).middle())
    };
    let middle: Point = factors.iter().map(middle).collect();
    let mut sides: Vec<(usize, Side<'_>)> = (factors.iter().enumerate())
        .filter_map(|(place, (name, factor))| Some((place, (name.as_str(), factor.range()?))))
        .filter(|(_, (_, [min, max]))| min < max)
        .collect();
    let effect = |side: Side<'_>| {
        let values =
            (0..GRID).step_by(5).filter_map(|step| law.value(&moved(&middle, &[(side, step)])));
        let [low, high] = ends(values);
        high - low
    };
    sides.sort_by(|a, b| effect(b.1).total_cmp(&effect(a.1)));
    sides.truncate(STRONGEST);
    sides.sort_by_key(|side| side.0);

    let rows = page.observations.rows_of(name).into_iter().take(MOST_DOTS);
    let runs: Vec<Point> = rows.map(|(row, _)| page.observations.point(row)).collect();
    let plot = |[x, y]: [Side<'_>; 2]| {
        let at = |cell: usize| law.value(&moved(&middle, &[(x, cell % GRID), (y, cell / GRID)]));
        let values = (0..GRID * GRID).map(at).collect::<Option<Vec<f64>>>()?;
        let [across, up] = [x, y].map(|(name, _)| with_unit(name, &factors[name].unit));
        let mut chart = Chart::new(SIZE, (Axis::between(x.1), &across), (Axis::between(y.1), &up));
        let dots: Vec<[f64; 2]> =
            runs.iter().filter_map(|run| Some([run[x.0].number()?, run[y.0].number()?])).collect();
        draw(&mut chart, [x.1, y.1], &values, &dots)?;
        let others = middle.iter().filter(|(name, _)| *name != x.0 && *name != y.0);
        let others: Vec<String> =
            others.map(|(name, value)| format!("{name} {}", level(value))).collect();
        let at = if others.is_empty() { "" } else { " at " };
        Some((chart.svg.finish(), format!("{label}{at}{}", others.join(", "))))
    };
    let pairs = (0..sides.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
    pairs.filter_map(|pair| plot(pair.map(|place| sides[place].1))).collect()
}

/// With some factors at steps of the grid.
fn moved(point: &Point, steps: &[(Side<'_>, usize)]) -> Point {
    let mut point = point.clone();
    for &((name, range), step) in steps {
        point[name] = Level::Number(along(range, step as f64));
    }
    point
}

fn along([low, high]: [f64; 2], step: f64) -> f64 {
    low + (high - low) * step / (GRID - 1) as f64
}

/// Each level lays one more wash over all that lies above it. `None` if the values are flat.
fn draw(chart: &mut Chart, ranges: [[f64; 2]; 2], values: &[f64], dots: &[[f64; 2]]) -> Option<()> {
    let [low, high] = ends(values.iter().copied());
    let step = (high - low > 1e-6 * low.abs().max(high.abs()))
        .then(|| round_step((high - low) / MOST_BANDS))?;
    let levels = (1..).map(|count| step * ((low / step).floor() + f64::from(count)));
    let levels: Vec<f64> = levels.take_while(|&level| level < high).collect();
    let mut labels: Vec<([f64; 2], f64)> = Vec::new();
    for line in ContourBuilder::new(GRID, GRID, true).lines(values, &levels).ok()? {
        // The values stand at the middles of cells, and a ring closes round the outside of those.
        let steps = |point: [f64; 2]| point.map(|cell| (cell - 0.5).clamp(0.0, (GRID - 1) as f64));
        let mut rings: Vec<Vec<[f64; 2]>> = (line.geometry().iter())
            .map(|ring| ring.coords().map(|point| steps([point.x, point.y])).collect())
            .collect();
        rings.iter_mut().for_each(Vec::dedup);
        let drawn = |[x, y]: [f64; 2]| chart.at(along(ranges[0], x), along(ranges[1], y));
        let is_inner =
            |point: &&[f64; 2]| point.iter().all(|step| (2.0..=(GRID - 3) as f64).contains(step));
        for ring in &rings {
            let inner: Vec<[f64; 2]> = ring.iter().filter(is_inner).copied().map(drawn).collect();
            let is_far = |[x, y]: [f64; 2], [u, v]: [f64; 2], room: f64| {
                (x - u).abs() > room || (y - v).abs() > 11.0
            };
            let is_free =
                |place: &[f64; 2]| labels.iter().all(|label| is_far(*place, label.0, 30.0));
            let is_clear =
                |place: &[f64; 2]| dots.iter().all(|&[x, y]| is_far(*place, chart.at(x, y), 18.0));
            let places =
                [4, 3, 5, 2, 6, 1, 7].map(|eighth| inner.get(inner.len() * eighth / 8).copied());
            let free: Vec<[f64; 2]> = places.into_iter().flatten().filter(is_free).collect();
            let place = free.iter().copied().find(is_clear).or(free.first().copied());
            labels.extend(place.map(|place| (place, line.threshold())));
        }
        let outline: String =
            rings.iter().map(|ring| path(corners(ring).map(drawn)) + "Z").collect();
        chart.svg.shape("path", &[("class", "contour"), ("d", &outline)]);
    }
    chart.dots("hollow", dots.iter().copied());
    labels
        .into_iter()
        .for_each(|([x, y], level)| chart.svg.text("middle level", [x, y + 3.5], &short(level)));
    Some(())
}

/// Without the points within a straight stretch along the frame.
fn corners(ring: &[[f64; 2]]) -> impl Iterator<Item = [f64; 2]> {
    let is_between = |place: usize| {
        let neighbours = place.checked_sub(1).map(|before| ring[before]).zip(ring.get(place + 1));
        neighbours.is_some_and(|(before, after)| {
            (0..2).any(|axis| before[axis] == ring[place][axis] && after[axis] == before[axis])
        })
    };
    (0..ring.len()).filter(move |&place| !is_between(place)).map(|place| ring[place])
}
