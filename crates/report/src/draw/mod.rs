//! What every figure is made of. Lengths are points, 72 to the inch, with y downwards.

mod axis;
mod chart;
mod colour_scale;
mod regions;
mod svg;

pub(crate) use axis::{Axis, ends, round_step};
pub(crate) use chart::{Chart, Key, Series, side_label};
pub(crate) use colour_scale::ColourScale;
pub(crate) use regions::{Mesh, clipped, compact_path};
pub(crate) use svg::{Anchor, INK, LINE_HEIGHT, Pen, Rect, Svg, fitted, width_of};

pub(crate) const POINTS_PER_MM: f64 = 72.0 / 25.4;
/// The widths of one column of a journal, and of two.
pub(crate) const ONE_COLUMN: f64 = 84.0 * POINTS_PER_MM;
pub(crate) const TWO_COLUMNS: f64 = 174.0 * POINTS_PER_MM;
