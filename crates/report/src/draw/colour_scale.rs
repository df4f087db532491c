//! Values as colours, and the bar that explains them. Lightness changes steadily, so a scale also reads in grey.

use colorous::Gradient;

use super::{Anchor, Axis, LINE_HEIGHT, Pen, Rect, Svg, fitted};
use crate::rich::Text;

const BAR: f64 = 8.0;

#[derive(Clone)]
pub(crate) struct ColourScale {
    pub axis: Axis,
    pub label: Text,
    bands: usize,
    gradient: Gradient,
    /// The part of the gradient that is used.
    shades: [f64; 2],
}

impl ColourScale {
    /// So many bands look smooth.
    const SMOOTH: usize = 32;

    /// For a field: from dark blue to yellow.
    pub fn smooth(axis: Axis, label: Text) -> Self {
        Self { axis, label, bands: Self::SMOOTH, gradient: colorous::PLASMA, shades: [0.0, 1.0] }
    }

    /// For contours: from light to dark, with two bands from tick to tick.
    pub fn banded(axis: Axis, label: Text) -> Self {
        let bands = 2 * axis.ticks.len().saturating_sub(1).max(1);
        Self { axis, label, bands, gradient: colorous::YELLOW_GREEN_BLUE, shades: [0.05, 0.85] }
    }

    /// With a third of the bands, and so of the bytes.
    pub fn coarse(self) -> Self {
        Self { bands: self.bands / 3, ..self }
    }

    /// Each band's colour, with the value at which it starts. The first also takes all that is lower.
    pub fn bands(&self) -> impl Iterator<Item = (f64, String)> {
        (0..self.bands).map(|band| {
            let [start, middle] = [0.0, 0.5].map(|more| (band as f64 + more) / self.bands as f64);
            let level = self.axis.low + start * (self.axis.high - self.axis.low);
            (if band == 0 { f64::MIN } else { level }, self.at_share(middle))
        })
    }

    pub fn colour(&self, value: f64) -> String {
        self.at_share(self.axis.share(value))
    }

    fn at_share(&self, share: f64) -> String {
        let [first, last] = self.shades;
        format!(
            "#{:x}",
            self.gradient.eval_continuous(first + share.clamp(0.0, 1.0) * (last - first))
        )
    }

    /// The width that [`Self::draw`] takes beside a bar of this height.
    pub fn width(&self, height: f64) -> f64 {
        BAR + self.axis.label_width()
            + 12.0
            + LINE_HEIGHT * fitted(&self.label, height, 3).len() as f64
    }

    /// Draws the bar with its numbers and its label, from `left` on.
    pub fn draw(&self, svg: &mut Svg, left: f64, [top, bottom]: [f64; 2]) {
        let bar = Rect { left: left + 4.0, top, right: left + 4.0 + BAR, bottom };
        let height =
            |value: f64| bottom - self.axis.share(value.max(self.axis.low)) * (bottom - top);
        for (level, colour) in self.bands() {
            svg.polygon(Rect { bottom: height(level), ..bar }.corners(), &colour, None);
        }
        svg.polygon(bar.corners(), "none", Some(Pen::AXIS));
        let tick =
            |(value, _): &(f64, Text)| [0.0, 2.0].map(|out| [bar.right + out, height(*value)]);
        svg.lines(self.axis.ticks.iter().map(tick), Pen::AXIS);
        for (value, label) in &self.axis.ticks {
            svg.text([bar.right + 3.5, height(*value) + 2.8], Anchor::Start, label);
        }
        for (line, text) in (1..).zip(fitted(&self.label, bottom - top, 3)) {
            let x = bar.right + self.axis.label_width() + 4.0 + LINE_HEIGHT * f64::from(line);
            svg.turned_text([x, top.midpoint(bottom)], -90.0, &text);
        }
    }
}
