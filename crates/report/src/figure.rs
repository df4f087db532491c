//! A chart of lines, dots and bands.

use crate::svg::{Axis, Chart};

const SIZE: [f64; 2] = [290.0, 220.0];
/// The width of a letter of the legend, and of the sample before each name.
const LETTER: f64 = 5.8;
const SAMPLE: f64 = 22.0;

/// Every string is plain text.
pub struct Figure {
    /// Of x, then of y, with their units.
    pub labels: [String; 2],
    /// The later ones are drawn on top.
    pub marks: Vec<Mark>,
    /// Whether both axes are lengths, to be drawn to one scale. Otherwise y includes zero.
    pub is_map: bool,
}

/// One series.
pub struct Mark {
    /// For the legend. An empty one is left out of it.
    pub(crate) name: String,
    /// From 0 to 3.
    pub(crate) colour: usize,
    /// What is drawn.
    pub(crate) shape: Shape,
}

/// The points of a series.
pub enum Shape {
    /// Joined in their order.
    Line(Vec<[f64; 2]>),
    /// Each on its own.
    Dots(Vec<[f64; 2]>),
    /// The area between the two values of y at each x.
    Band(Vec<[f64; 3]>),
}

impl Mark {
    /// A line.
    pub fn line(name: &str, colour: usize, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self { name: name.into(), colour, shape: Shape::Line(points.into_iter().collect()) }
    }

    /// Dots, which have no name.
    pub fn dots(colour: usize, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self { name: String::new(), colour, shape: Shape::Dots(points.into_iter().collect()) }
    }

    /// A band, which has no name.
    pub fn band(colour: usize, rows: impl IntoIterator<Item = [f64; 3]>) -> Self {
        Self { name: String::new(), colour, shape: Shape::Band(rows.into_iter().collect()) }
    }

    fn points(&self) -> Vec<[f64; 2]> {
        match &self.shape {
            Shape::Line(points) | Shape::Dots(points) => points.clone(),
            Shape::Band(rows) => {
                let back = rows.iter().rev().map(|&[x, _, high]| [x, high]);
                rows.iter().map(|&[x, low, _]| [x, low]).chain(back).collect()
            }
        }
    }
}

impl Figure {
    /// A chart whose axes have scales of their own.
    pub fn new(x: &str, y: &str, marks: Vec<Mark>) -> Self {
        Self { labels: [x.into(), y.into()], marks, is_map: false }
    }

    pub(crate) fn svg(&self) -> String {
        let points: Vec<[f64; 2]> = self.marks.iter().flat_map(Mark::points).collect();
        let along = |axis: usize| points.iter().map(move |point| point[axis]);
        let [x, y] = match self.is_map {
            true => Chart::to_scale(SIZE, [Axis::spanning(along(0)), Axis::spanning(along(1))]),
            false => [Axis::spanning(along(0)), Axis::spanning(along(1).chain([0.0]))],
        };
        let mut chart = Chart::new(SIZE, (x, &self.labels[0]), (y, &self.labels[1]));
        let mut right = SIZE[0];
        for mark in &self.marks {
            match mark.shape {
                Shape::Line(_) => chart.curve(&format!("series s{}", mark.colour), mark.points()),
                Shape::Dots(_) => chart.dots(&format!("f{}", mark.colour), mark.points()),
                Shape::Band(_) => chart.curve(&format!("wash f{}", mark.colour), mark.points()),
            }
        }
        for mark in self.marks.iter().rev().filter(|mark| !mark.name.is_empty()) {
            right -= SAMPLE + LETTER * mark.name.chars().count() as f64 + 4.0;
            let sample = [[right, 8.0], [right + SAMPLE - 5.0, 8.0]];
            chart.svg.line(&format!("series s{}", mark.colour), sample);
            chart.svg.text("", [right + SAMPLE - 2.0, 11.0], &mark.name);
        }
        chart.svg.finish()
    }
}
