//! A framed plot with its axes and its legend, and the styles of its series.

use std::f64::consts::TAU;

use super::{Anchor, Axis, LINE_HEIGHT, Pen, Rect, Svg, fitted, width_of};
use crate::rich::Text;

const TICK: f64 = 2.5;
/// The length of a legend's sample, and the gap after its name.
const SAMPLE: f64 = 17.0;
const GAP: f64 = 7.0;
/// The angle of names that do not fit side by side, and their length at most.
const SLANT: f64 = 55.0;
const LONGEST_NAME: f64 = 50.0;

/// Series differ in dashes and in markers as well as in colour, so they can be told apart in grey.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Series(pub usize);

impl Series {
    pub const STYLES: usize = 5;

    pub fn pen(self) -> Pen {
        let colours = ["#17508f", "#d9660f", "#2b8a5a", "#444", "#a04fb0"];
        let dashes = ["", "4.5 2", "1.2 1.4", "6 1.6 1.2 1.6", "2.6 2.6"];
        Pen {
            colour: colours[self.0 % Self::STYLES],
            width: 1.1,
            dashes: dashes[self.0 % Self::STYLES],
        }
    }

    pub fn mark(self, svg: &mut Svg, points: impl IntoIterator<Item = [f64; 2]>, is_hollow: bool) {
        let colour = self.pen().colour;
        let (fill, pen) = (if is_hollow { "#fff" } else { colour }, Pen::solid(colour, 0.7));
        let (corners, turn) =
            [(0, 0.0), (4, 0.125), (3, 0.0), (4, 0.0), (3, 0.5)][self.0 % Self::STYLES];
        let outline = |[x, y]: [f64; 2]| {
            let corner = |corner: u32| {
                let (sin, cos) = (TAU * (turn + f64::from(corner) / f64::from(corners))).sin_cos();
                format!("{:.1} {:.1}", x + 2.7 * sin, y - 2.7 * cos)
            };
            match corners {
                0 => format!("M{:.1} {y:.1}a2.1 2.1 0 1 0 4.2 0a2.1 2.1 0 1 0 -4.2 0Z", x - 2.1),
                _ => format!("M{}Z", Vec::from_iter((0..corners).map(corner)).join(" ")),
            }
        };
        let data: String = points.into_iter().map(outline).collect();
        if !data.is_empty() {
            svg.path(&data, fill, Some(pen));
        }
    }
}

/// An entry of a legend.
#[derive(Clone)]
pub(crate) struct Key {
    pub name: Text,
    pub series: Series,
    pub has_line: bool,
    /// Whether its markers are hollow, if it has any.
    pub markers: Option<bool>,
}

impl Key {
    /// Draws a legend along the top of `cell`, and gives the rest.
    pub fn legend(svg: &mut Svg, mut cell: Rect, keys: &[Self]) -> Rect {
        let room = cell.size()[0];
        let name = |key: &Self| fitted(&key.name, room - SAMPLE - GAP, 1).pop().unwrap_or_default();
        let width = |key: &Self| SAMPLE + width_of(&name(key)) + GAP;
        let mut rest = keys;
        while !rest.is_empty() {
            let total = |count: usize| rest[..count].iter().map(width).sum::<f64>() - GAP;
            let count =
                (2..=rest.len()).take_while(|&count| total(count) < room).last().unwrap_or(1);
            let (mut x, y) = (cell.middle()[0] - 0.5 * total(count), cell.top + 6.0);
            for key in &rest[..count] {
                if key.has_line {
                    svg.line([[x, y], [x + SAMPLE - 3.0, y]], key.series.pen());
                }
                let middle = if key.has_line { 7.0 } else { SAMPLE - 6.0 };
                key.markers
                    .into_iter()
                    .for_each(|is_hollow| key.series.mark(svg, [[x + middle, y]], is_hollow));
                svg.text([x + SAMPLE, y + 2.8], Anchor::Start, &name(key));
                x += width(key);
            }
            (rest, cell.top) = (&rest[count..], cell.top + LINE_HEIGHT);
        }
        cell
    }
}

/// Writes a label up the left side of `cell`, beside a plot from `top` to `bottom`. Gives the width that it takes.
pub(crate) fn side_label(svg: &mut Svg, cell: Rect, [top, bottom]: [f64; 2], label: &Text) -> f64 {
    let middle = top.midpoint(bottom);
    let lines = fitted(label, 2.0 * (middle - cell.top).min(cell.bottom - middle), 3);
    for (line, text) in (0..).zip(&lines) {
        svg.turned_text([cell.left + 8.5 + LINE_HEIGHT * f64::from(line), middle], -90.0, text);
    }
    LINE_HEIGHT * lines.len() as f64
}

pub(crate) struct Chart<'a> {
    pub svg: &'a mut Svg,
    /// Within the frame.
    pub area: Rect,
    pub x: Axis,
    pub y: Axis,
    /// Whether the names along x are too long to stand side by side.
    is_slanted: bool,
}

impl<'a> Chart<'a> {
    /// The height below the frame, for the ticks and a label of one line.
    pub const FOOT: f64 = 26.0;

    /// Writes the labels, and leaves the area empty. [`Self::frame`] ends the chart.
    pub fn new(
        svg: &'a mut Svg,
        cell: Rect,
        (x, across): (Axis, &Text),
        (y, up): (Axis, &Text),
    ) -> Self {
        let right = cell.right
            - (0.5 * x.label_width() + 1.5).clamp(5.0, if x.has_names { 5.0 } else { 20.0 });
        // The left margin is not known yet, and is about as wide as this.
        let lines = fitted(
            across,
            cell.size()[0] - 10.0 - y.label_width() - if up.is_empty() { 0.0 } else { 6.0 },
            2,
        );
        let room = (cell.size()[0] - 25.0 - y.label_width()) / x.ticks.len() as f64;
        let is_slanted = x.has_names && x.label_width() > room;
        let slant = if is_slanted {
            SLANT.to_radians().sin() * x.label_width().min(LONGEST_NAME) - 3.0
        } else {
            0.0
        };
        let foot = Self::FOOT + slant + LINE_HEIGHT * (lines.len() as f64 - 1.0);
        let (top, bottom) = (cell.top + 5.0, cell.bottom - foot);
        let left = cell.left + side_label(svg, cell, [top, bottom], up) + y.label_width() + 6.0;
        for (line, text) in (0..).zip(&lines) {
            let middle = left.midpoint(right).min(cell.right - 0.5 * width_of(text));
            svg.text(
                [middle, bottom + slant + 21.5 + LINE_HEIGHT * f64::from(line)],
                Anchor::Middle,
                text,
            );
        }
        Self { svg, area: Rect { left, top, right, bottom }, x, y, is_slanted }
    }

    /// Widens one axis, so that a unit is as long on both.
    pub fn equalise(&mut self) {
        let [width, height] = self.area.size();
        let scale = ((self.x.high - self.x.low) / width).max((self.y.high - self.y.low) / height);
        for (axis, room) in [(&mut self.x, width), (&mut self.y, height)] {
            let middle = axis.low.midpoint(axis.high);
            *axis = Axis::between([-0.5, 0.5].map(|side| middle + side * scale * room));
        }
    }

    /// Where a point of the data is drawn.
    pub fn at(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [width, height] = self.area.size();
        [self.area.left + self.x.share(x) * width, self.area.bottom - self.y.share(y) * height]
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = [f64; 2]>, pen: Pen) {
        self.svg.line(self.placed(points), pen);
    }

    pub fn polygon(
        &mut self,
        points: impl IntoIterator<Item = [f64; 2]>,
        fill: &str,
        pen: Option<Pen>,
    ) {
        self.svg.polygon(self.placed(points), fill, pen);
    }

    pub fn markers(
        &mut self,
        points: impl IntoIterator<Item = [f64; 2]>,
        series: Series,
        is_hollow: bool,
    ) {
        let placed = self.placed(points);
        series.mark(self.svg, placed, is_hollow);
    }

    /// Fills with a light shade, through which other shades show.
    pub fn wash(&mut self, points: impl IntoIterator<Item = [f64; 2]>, series: Series) {
        self.svg.wash(self.placed(points), series.pen().colour);
    }

    /// Shades the whole height between two values of x.
    pub fn shade(&mut self, [from, to]: [f64; 2], series: Series) {
        let (low, high) = (self.y.low, self.y.high);
        self.wash([[from, low], [to, low], [to, high], [from, high]], series);
    }

    /// A thin line across, if the height is within the frame.
    pub fn guide(&mut self, y: f64) {
        if self.y.low < y && y < self.y.high {
            self.line([[self.x.low, y], [self.x.high, y]], Pen::GUIDE);
        }
    }

    /// Draws the frame and the ticks.
    pub fn frame(&mut self) {
        let (area, mut ticks) = (self.area, Vec::new());
        for (value, label) in &self.y.ticks {
            let y = self.at([self.x.low, *value])[1];
            ticks.push([[area.left - TICK, y], [area.left, y]]);
            self.svg.text([area.left - TICK - 1.5, y + 2.8], Anchor::End, label);
        }
        let mut free = f64::MIN;
        for (value, label) in &self.x.ticks {
            let x = self.at([*value, self.y.low])[0];
            ticks.push([[x, area.bottom + TICK], [x, area.bottom]]);
            let reach = if self.is_slanted { 4.0 } else { 0.5 * width_of(label) };
            // A label that would touch the last is left out.
            if x - reach < free {
                continue;
            }
            free = x + reach + if self.x.has_names { 0.0 } else { 2.0 };
            match fitted(label, LONGEST_NAME, 1).pop().filter(|_| self.is_slanted) {
                Some(name) => {
                    self.svg.slanted_text([x + 2.5, area.bottom + 6.5], Anchor::End, -SLANT, &name)
                }
                None => self.svg.text([x, area.bottom + 10.5], Anchor::Middle, label),
            }
        }
        self.svg.lines(ticks, Pen::AXIS);
        self.svg.polygon(area.corners(), "none", Some(Pen::AXIS));
    }

    fn placed(&self, points: impl IntoIterator<Item = [f64; 2]>) -> Vec<[f64; 2]> {
        points.into_iter().map(|point| self.at(point)).collect()
    }
}
