//! A recording as a picture that stands alone, with a chart for each channel.

use orthocut_base::{result, short};

use super::envelope;
use crate::draw::{Anchor, Axis, Chart, LINE_HEIGHT, Pen, Rect, Series, Svg, fitted};
use crate::rich::{Text, printable};

const WIDTH: f64 = 720.0;
const HEAD: f64 = 44.0;
const PANEL: f64 = 150.0;
/// The columns that the samples are thinned to.
const COLUMNS: f64 = 1800.0;
const WINDOW: Series = Series(2);
const AIR: Series = Series(3);
const MEAN: Pen = Pen::solid("#d9660f", 1.4);

/// What to draw. Times are in s.
#[derive(Clone, Debug)]
pub struct SignalPlot<'a> {
    /// The recording's name.
    pub title: &'a str,
    /// What the window is.
    pub caption: &'a str,
    /// Two or more, in order.
    pub times: &'a [f64],
    /// The channels.
    pub traces: Vec<Trace<'a>>,
    /// The part that was measured.
    pub window: [f64; 2],
    /// The air cuts.
    pub air_cuts: Vec<[f64; 2]>,
}

/// One channel.
#[derive(Clone, Debug)]
pub struct Trace<'a> {
    /// Its name and unit.
    pub label: String,
    /// One for each time.
    pub values: &'a [f64],
    /// Over the window.
    pub mean: f64,
}

impl SignalPlot<'_> {
    /// The text of an SVG file.
    pub fn svg(&self) -> String {
        let mut svg = Svg::new([WIDTH, HEAD + PANEL * self.traces.len() as f64]);
        let lines = [(self.title, 1), (self.caption, 2)]
            .map(|(text, most)| fitted(&text.into(), WIDTH - 200.0, most));
        for (line, text) in (1..).zip(lines.iter().flatten()) {
            svg.text([4.0, 2.0 + LINE_HEIGHT * f64::from(line)], Anchor::Start, text);
        }
        for (left, series, name) in [(540.0, WINDOW, "window"), (600.0, AIR, "air cut")] {
            let sample = Rect { left, top: 15.0, right: left + 14.0, bottom: 23.0 };
            svg.wash(sample.corners(), series.pen().colour);
            svg.text([left + 17.0, 22.0], Anchor::Start, &name.into());
        }
        svg.line([[660.0, 19.0], [674.0, 19.0]], MEAN);
        svg.text([677.0, 22.0], Anchor::Start, &"mean".into());
        let cells = Rect { top: HEAD, ..svg.whole() }.cells(1, self.traces.len());
        cells.zip(&self.traces).for_each(|(cell, trace)| self.panel(&mut svg, cell, trace));
        svg.finish(&printable(self.title))
    }

    fn panel(&self, svg: &mut Svg, cell: Rect, trace: &Trace<'_>) {
        let (first, last) = (self.times[0], self.times[self.times.len() - 1]);
        // Clock times would all look alike on the axis.
        let origin = if first.abs() > 1e4 * (last - first) { first.floor() } else { 0.0 };
        let (scale, unit) =
            if last.abs().max(first.abs()) < 0.1 { (1e3, "ms") } else { (1.0, "s") };
        let since = if origin == 0.0 { String::new() } else { format!(" since {}", short(origin)) };
        let place = |time: f64| scale * (time - origin);

        let points = envelope(self.times, |at| trace.values[at], COLUMNS);
        let y = Axis::spanning(points.iter().map(|point| point[1]).chain([0.0]));
        let x = Axis::spanning([place(first), place(last)]);
        let label =
            fitted(&trace.label.as_str().into(), WIDTH - 150.0, 1).pop().unwrap_or_default();
        svg.text(
            [4.0, cell.top + 6.0],
            Anchor::Start,
            &crate::text![label, ", mean ", result(trace.mean)],
        );
        // The frames stand above each other, whatever the length of their numbers.
        let cell = Rect { left: 40.0 - y.label_width().min(40.0), top: cell.top + 7.0, ..cell };
        let across = format!("Time{since} ({unit})").into();
        let mut chart = Chart::new(svg, cell, (x, &across), (y, &Text::default()));
        let air = self.air_cuts.iter().map(|air| (AIR, air));
        for (series, span) in air.chain([(WINDOW, &self.window)]) {
            chart.shade(span.map(|time| place(time.max(first).min(last))), series);
        }
        let pen = Pen { width: 0.5, ..Series(0).pen() };
        chart.line(points.iter().map(|&[time, value]| [place(time), value]), pen);
        chart.line(self.window.map(|time| [place(time), trace.mean]), MEAN);
        chart.frame();
    }
}
