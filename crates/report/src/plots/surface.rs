//! A formula over two factors, as a surface seen from above one corner.

use super::contours::{GRID, Slice};
use crate::draw::{
    Anchor, Axis, ColourScale, LINE_HEIGHT, ONE_COLUMN, Pen, Rect, Svg, fitted, side_label,
};
use crate::rich::Text;
use crate::study::Response;

const SIZE: [f64; 2] = [ONE_COLUMN, 195.0];
/// A facet spans this many steps of the grid.
const STRIDE: usize = 2;
/// How far a side of the floor rises on the paper, and the height of the walls.
const RISE: f64 = 38.0;
const WALL: f64 = 76.0;
/// The front corner of the floor.
const FLOOR: f64 = SIZE[1] - 34.0;

/// The box in which the surface stands. Its coordinates run from 0 at the front corner to 1.
struct View {
    middle: f64,
    half_width: f64,
}

impl View {
    fn at(&self, [right, left, up]: [f64; 3]) -> [f64; 2] {
        [self.middle + self.half_width * (right - left), FLOOR - RISE * (right + left) - WALL * up]
    }
}

pub(crate) fn plot(response: &Response<'_>, slice: &Slice<'_>) -> Svg {
    let z = Axis::spanning(slice.values.iter().copied());
    let mut svg = Svg::new(SIZE);
    let wall = [FLOOR - RISE - WALL, FLOOR - RISE];
    let left = side_label(&mut svg, Rect::of_size(SIZE), wall, &response.quantity.label())
        + z.label_width()
        + 8.0;
    let view =
        View { middle: left.midpoint(SIZE[0] - 24.0), half_width: 0.5 * (SIZE[0] - 24.0 - left) };
    for (value, label) in &z.ticks {
        let up = z.share(*value);
        let line = [[0.0, 1.0, up], [1.0, 1.0, up], [1.0, 0.0, up]].map(|point| view.at(point));
        svg.line(line, Pen::GUIDE);
        svg.text([line[0][0] - 3.0, line[0][1] + 1.5], Anchor::End, label);
    }
    svg.lines(
        [[1.0, 1.0], [1.0, 0.0]].map(|[x, y]| [0.0, 1.0].map(|up| view.at([x, y, up]))),
        Pen::GUIDE,
    );
    svg.line(
        [[0.0, 1.0, 1.0], [0.0, 1.0, 0.0], [0.0; 3], [1.0, 0.0, 0.0]].map(|point| view.at(point)),
        Pen::AXIS,
    );

    // The high side of each factor goes to the back, where it hides nothing.
    let last = GRID - 1;
    let value = |[x, y]: [usize; 2]| slice.values[y * GRID + x];
    let is_turned = [
        value([0, last / 2]) > value([last, last / 2]),
        value([last / 2, 0]) > value([last / 2, last]),
    ];
    for (axis, is_turned) in is_turned.into_iter().enumerate() {
        let label = response.page.factor(slice.factors[axis]).label();
        label_side(&mut svg, &view, axis, (Axis::between(slice.spans[axis]), &label), is_turned);
    }
    let corner = |steps: [usize; 2]| {
        let height = value(
            [0, 1].map(|axis| if is_turned[axis] { last - steps[axis] } else { steps[axis] }),
        );
        (
            view.at([
                steps[0] as f64 / last as f64,
                steps[1] as f64 / last as f64,
                z.share(height),
            ]),
            height,
        )
    };
    let scale = ColourScale::banded(z.clone(), Text::default());
    let from_back = || (0..last).step_by(STRIDE).rev();
    svg.raw(r##"<g stroke="#444" stroke-width=".25">"##);
    for [x, y] in from_back().flat_map(|x| from_back().map(move |y| [x, y])) {
        let corners =
            [[x, y], [x + STRIDE, y], [x + STRIDE, y + STRIDE], [x, y + STRIDE]].map(corner);
        let colour = scale.colour(corners.iter().map(|corner| corner.1).sum::<f64>() / 4.0);
        svg.polygon(corners.map(|corner| corner.0), &colour, None);
    }
    svg.raw("</g>");
    svg
}

/// The first factor runs along the right side of the floor, and the second along the left.
fn label_side(
    svg: &mut Svg,
    view: &View,
    side: usize,
    (axis, label): (Axis, &Text),
    is_turned: bool,
) {
    let (outwards, anchor) = [(1.0, Anchor::Start), (-1.0, Anchor::End)][side];
    let at = |share: f64| view.at(if side == 0 { [share, 0.0, 0.0] } else { [0.0, share, 0.0] });
    let every = if axis.ticks.len() > 4 { 2 } else { 1 };
    for (value, number) in axis.ticks.iter().step_by(every) {
        let share = axis.share(*value);
        let [x, y] = at(if is_turned { 1.0 - share } else { share });
        svg.line([[x, y], [x + 2.5 * outwards, y + 1.5]], Pen::AXIS);
        svg.text([x + 3.0 * outwards, y + 9.0], anchor, number);
    }
    let ([x, y], slope) = (at(0.55), (RISE / view.half_width).atan().to_degrees());
    for (line, text) in (0..).zip(fitted(label, 1.25 * view.half_width, 2)) {
        let at = [x + 12.0 * outwards, y + 24.0 + LINE_HEIGHT * f64::from(line)];
        svg.turned_text(at, -outwards * slope, &text);
    }
}
