//! A recording as a picture that stands alone, with a chart for each channel.

use orthocut_base::{result, short};

use crate::svg::{Axis, Chart, Svg};

const WIDTH: f64 = 960.0;
const HEAD: f64 = 46.0;
const PANEL: f64 = 190.0;
/// Room for long numbers on the axis.
const MARGIN: f64 = 24.0;
/// The columns that the samples are thinned to, two for each unit of width.
const COLUMNS: f64 = 1800.0;

const STYLE: &str = "svg{overflow:visible}\
    text{font:11px system-ui,Helvetica,Arial,sans-serif;fill:#566170}\
    .label{font-size:12px;fill:#1c2430}.title{font-size:15px;font-weight:600;fill:#1c2430}\
    .middle{text-anchor:middle}.end{text-anchor:end}.grid{stroke:#e6e9ed}.axis{stroke:#8a94a0}\
    .window{fill:#23794f;opacity:.15}.air{fill:#566170;opacity:.17}\
    .trace{fill:none;stroke:#1763a6;stroke-width:.8;stroke-linejoin:round}\
    .mean{stroke:#c8520e;stroke-width:1.8}";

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
        let (width, height) = (WIDTH + 2.0 * MARGIN, HEAD + PANEL * self.traces.len() as f64 + 8.0);
        let placed = |top: f64, height: f64, svg: String| {
            format!(r#"<svg x="{MARGIN}" y="{top}" width="{WIDTH}" height="{height}">{svg}</svg>"#)
        };
        let panels = self.traces.iter().enumerate();
        let panels: String = panels
            .map(|(row, trace)| placed(HEAD + PANEL * row as f64, PANEL, self.panel(trace)))
            .collect();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\"><style>{STYLE}</style>\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>{}{panels}</svg>\n",
            placed(0.0, HEAD, self.head())
        )
    }

    fn head(&self) -> String {
        let title = printable(self.title);
        let mut svg = Svg::new([WIDTH, HEAD], &title);
        svg.text("title", [2.0, 18.0], &title);
        svg.text("", [2.0, 35.0], self.caption);
        for (left, class, name) in [(740.0, "window", "window"), (820.0, "air", "air cut")] {
            svg.line(class, [[left, 25.0], [left + 18.0, 25.0], [left + 18.0, 37.0], [left, 37.0]]);
            svg.text("", [left + 23.0, 35.0], name);
        }
        svg.line("mean", [[895.0, 31.0], [913.0, 31.0]]);
        svg.text("", [918.0, 35.0], "mean");
        svg.finish()
    }

    fn panel(&self, trace: &Trace<'_>) -> String {
        let (first, last) = (self.times[0], self.times[self.times.len() - 1]);
        // Clock times would all look alike on the axis.
        let origin = if first.abs() > 1e4 * (last - first) { first.floor() } else { 0.0 };
        let (scale, unit) =
            if last.abs().max(first.abs()) < 0.1 { (1e3, "ms") } else { (1.0, "s") };
        let since = if origin == 0.0 { String::new() } else { format!(" since {}", short(origin)) };
        let place = |time: f64| scale * (time - origin);

        let points = envelope(self.times, trace.values);
        let y = Axis::spanning(points.iter().map(|point| point[1]).chain([0.0]));
        let x = Axis::spanning([place(first), place(last)]);
        let label = format!("{}, mean {}", printable(&trace.label), result(trace.mean));
        let mut chart =
            Chart::new([WIDTH, PANEL], (x, &format!("time{since} ({unit})")), (y, &label));
        let air = self.air_cuts.iter().map(|air| ("air", air));
        for (class, span) in air.chain([("window", &self.window)]) {
            let [from, to] = span.map(|time| place(time.max(first).min(last)));
            chart.curve(class, [[from, y.low], [to, y.low], [to, y.high], [from, y.high]]);
        }
        chart.curve("trace", points.iter().map(|&[time, value]| [place(time), value]));
        chart.curve("mean", self.window.map(|time| [place(time), trace.mean]));
        chart.svg.finish()
    }
}

/// The lowest and the highest sample of each column, in order of time, so that no peak is lost.
fn envelope(times: &[f64], values: &[f64]) -> Vec<[f64; 2]> {
    let column = (times[times.len() - 1] - times[0]) / COLUMNS;
    let (mut points, mut start) = (Vec::new(), 0);
    while start < times.len() {
        let end = times.partition_point(|&time| time <= times[start] + column).max(start + 1);
        let (mut lowest, mut highest) = (start, start);
        for at in start..end {
            lowest = if values[at] < values[lowest] { at } else { lowest };
            highest = if values[at] > values[highest] { at } else { highest };
        }
        points.extend([lowest.min(highest), lowest.max(highest)].map(|at| [times[at], values[at]]));
        start = end;
    }
    points.dedup();
    points
}

/// XML has no way to write a control character.
fn printable(text: &str) -> String {
    let is_forbidden = |letter: char| letter.is_control() || "\u{fffe}\u{ffff}".contains(letter);
    text.replace(is_forbidden, " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn single_samples_survive_the_thinning() {
        let times: Vec<f64> = (0..100_000).map(f64::from).collect();
        let mut values = vec![0.0; times.len()];
        (values[31_337], values[31_338]) = (9.0, -4.0);
        let points = envelope(&times, &values);
        assert!(points.len() < 4000);
        assert!(points.contains(&[31_337.0, 9.0]) && points.contains(&[31_338.0, -4.0]));
    }
}
