//! A small SVG writer and a chart frame. All text passes through quick-xml, so it stays text.

use orthocut_base::short;
use quick_xml::Writer;
use quick_xml::events::{BytesEnd, BytesStart, BytesText, Event};

pub(crate) struct Svg(Writer<Vec<u8>>);

impl Svg {
    /// `label` describes the picture to a screen reader.
    pub fn new([width, height]: [f64; 2], label: &str) -> Self {
        let mut svg = Self(Writer::new(Vec::new()));
        let view = format!("0 0 {width} {height}");
        svg.open("svg", &[("viewBox", &view), ("role", "img"), ("aria-label", label)]);
        svg
    }

    pub fn shape(&mut self, name: &str, attributes: &[(&str, &str)]) {
        self.write(Event::Empty(tag(name, attributes)));
    }

    /// Wraps whatever `contents` draws in an element.
    pub fn group(&mut self, attributes: &[(&str, &str)], contents: impl FnOnce(&mut Self)) {
        self.open("g", attributes);
        contents(self);
        self.write(Event::End(BytesEnd::new("g")));
    }

    pub fn line(&mut self, class: &str, points: impl IntoIterator<Item = [f64; 2]>) {
        self.shape("path", &[("class", class), ("d", &path(points))]);
    }

    pub fn dot(&mut self, class: &str, at: [f64; 2]) {
        let [x, y] = at.map(|part| format!("{part:.1}"));
        self.shape("circle", &[("class", class), ("cx", &x), ("cy", &y), ("r", "3.5")]);
    }

    pub fn text(&mut self, class: &str, at: [f64; 2], text: &str) {
        let [x, y] = at.map(|part| format!("{part:.1}"));
        self.open("text", &[("class", class), ("x", &x), ("y", &y)]);
        self.write(Event::Text(BytesText::new(text)));
        self.write(Event::End(BytesEnd::new("text")));
    }

    pub fn finish(mut self) -> String {
        self.write(Event::End(BytesEnd::new("svg")));
        String::from_utf8_lossy(&self.0.into_inner()).into_owned()
    }

    fn open(&mut self, name: &str, attributes: &[(&str, &str)]) {
        self.write(Event::Start(tag(name, attributes)));
    }

    fn write(&mut self, event: Event<'_>) {
        self.0.write_event(event).expect("writing to memory does not fail");
    }
}

fn tag<'a>(name: &'a str, attributes: &[(&str, &str)]) -> BytesStart<'a> {
    BytesStart::new(name).with_attributes(attributes.iter().copied())
}

/// Path data for a polyline.
pub(crate) fn path(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    let pairs: Vec<String> = points.into_iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
    format!("M{}", pairs.join(" "))
}

/// A linear axis that ends on round numbers.
#[derive(Clone, Copy)]
pub(crate) struct Axis {
    pub low: f64,
    pub high: f64,
    step: f64,
}

impl Axis {
    pub fn spanning(values: impl IntoIterator<Item = f64>) -> Self {
        let [low, high] = ends(values.into_iter());
        let size = low.abs().max(high.abs());
        let pad = if high - low > 1e-6 * size {
            0.0
        } else if size > 0.0 {
            0.05 * size
        } else {
            1.0
        };
        let step = round_step((high - low + 2.0 * pad) / 5.0);
        let low = ((low - pad) / step).floor() * step;
        let high = ((high + pad) / step).ceil() * step;
        Self { low, high, step }
    }

    /// An axis that ends exactly at these values.
    pub fn between([low, high]: [f64; 2]) -> Self {
        Self { low, high, step: round_step((high - low) / 6.0) }
    }

    /// For labels at 0, 1, 2 and so on. It has no ticks.
    pub fn of_places(count: usize) -> Self {
        Self { low: -0.5, high: count as f64 - 0.5, step: 0.0 }
    }

    fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    fn ticks(self) -> impl Iterator<Item = f64> {
        let first = (self.low / self.step - 1e-6).ceil();
        (0..=(self.high / self.step - first + 1e-6).min(10.0) as u32)
            .filter(move |_| self.step > 0.0)
            .map(move |tick| (first + f64::from(tick)) * self.step)
    }
}

/// The lowest and the highest.
pub(crate) fn ends(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)])
}

/// The smallest of 1, 2 and 5 times a power of ten that is at least `least`.
pub(crate) fn round_step(least: f64) -> f64 {
    let decade = 10f64.powf(least.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|factor| factor * decade);
    steps.into_iter().find(|&step| step >= least).unwrap_or(10.0 * decade)
}

/// A plot area with a grid and labelled axes.
pub(crate) struct Chart {
    pub svg: Svg,
    size: [f64; 2],
    x: Axis,
    y: Axis,
}

impl Chart {
    const LEFT: f64 = 40.0;
    const RIGHT: f64 = 14.0;
    const TOP: f64 = 22.0;
    const BOTTOM: f64 = 34.0;

    pub fn new(size: [f64; 2], (x, x_label): (Axis, &str), (y, y_label): (Axis, &str)) -> Self {
        let mut chart =
            Self { svg: Svg::new(size, &format!("{y_label} against {x_label}")), size, x, y };
        for tick in y.ticks() {
            let ends = [chart.at(x.low, tick), chart.at(x.high, tick)];
            chart.svg.line(if tick == 0.0 { "axis" } else { "grid" }, ends);
            chart.svg.text("end", [Self::LEFT - 5.0, ends[0][1] + 3.5], &short(tick));
        }
        for tick in x.ticks() {
            let ends = [chart.at(tick, y.low), chart.at(tick, y.high)];
            chart.svg.line("grid", ends);
            chart.svg.text("middle", [ends[0][0], ends[0][1] + 14.0], &short(tick));
        }
        let middle = 0.5 * (size[0] + Self::LEFT - Self::RIGHT);
        chart.svg.text("middle label", [middle, size[1] - 4.0], x_label);
        chart.svg.text("label", [2.0, 11.0], y_label);
        chart
    }

    /// The width and the height within the margins.
    fn room([width, height]: [f64; 2]) -> [f64; 2] {
        [width - Self::LEFT - Self::RIGHT, height - Self::TOP - Self::BOTTOM]
    }

    /// Widens one of two axes, so that a unit is as long on both.
    pub fn to_scale(size: [f64; 2], axes: [Axis; 2]) -> [Axis; 2] {
        let room = Self::room(size);
        let scale = [0, 1].map(|axis| (axes[axis].high - axes[axis].low) / room[axis]);
        [0, 1].map(|axis| {
            let middle = 0.5 * (axes[axis].low + axes[axis].high);
            let half = 0.5 * room[axis] * scale[0].max(scale[1]);
            Axis { low: middle - half, high: middle + half, step: round_step(half / 3.0) }
        })
    }

    /// Where a point of the data is drawn.
    pub fn at(&self, x: f64, y: f64) -> [f64; 2] {
        let ([width, height], bottom) = (Self::room(self.size), self.size[1] - Self::BOTTOM);
        [Self::LEFT + self.x.share(x) * width, bottom - self.y.share(y) * height]
    }

    /// Writes labels under an axis of places, cut to the room that each has.
    pub fn name_places(&mut self, labels: &[String]) {
        let room = (Self::room(self.size)[0] / 6.0) as usize / labels.len().max(1);
        for (place, label) in labels.iter().enumerate().filter(|_| room > 0) {
            let [x, y] = self.at(place as f64, self.y.low);
            let fits = label.chars().count() <= room;
            let shown: String = if fits {
                label.clone()
            } else {
                label.chars().take(room - 1).chain(['…']).collect()
            };
            self.svg.text("middle", [x, y + 14.0], &shown);
        }
    }

    pub fn curve(&mut self, class: &str, points: impl IntoIterator<Item = [f64; 2]>) {
        let drawn: Vec<[f64; 2]> = points.into_iter().map(|[x, y]| self.at(x, y)).collect();
        self.svg.line(class, drawn);
    }

    pub fn dots(&mut self, class: &str, points: impl IntoIterator<Item = [f64; 2]>) {
        for [x, y] in points {
            self.svg.dot(class, self.at(x, y));
        }
    }
}
