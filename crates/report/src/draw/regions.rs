//! The parts of a mesh of triangles in which a field is above a level.
//!
//! Painted over each other from the lowest level up, they shade the field without seams.

use std::fmt::Write;

use super::Rect;

type Point = [f64; 2];
/// A node twice, or the two nodes of the edge that the level crosses, the lesser first.
type Place = [u32; 2];

pub(crate) struct Mesh {
    pub nodes: Vec<Point>,
    /// All turn the same way.
    triangles: Vec<[u32; 3]>,
    /// The edges that only one triangle has.
    boundary: Vec<[u32; 2]>,
}

impl Mesh {
    /// `None` if a triangle has a node that is not there.
    pub fn new(nodes: Vec<Point>, triangles: Vec<[u32; 3]>) -> Option<Self> {
        triangles.iter().flatten().all(|&node| (node as usize) < nodes.len()).then_some(())?;
        let mut edges: Vec<[u32; 2]> =
            triangles.iter().flat_map(|&corners| sides(corners)).collect();
        edges.sort_unstable();
        let is_outer = |&[from, to]: &[u32; 2]| edges.binary_search(&[to, from]).is_err();
        Some(Self { boundary: edges.iter().copied().filter(is_outer).collect(), nodes, triangles })
    }

    /// A square of `side` × `side` nodes, row by row. `place` takes their shares of its width and its height.
    pub fn grid(side: u32, place: impl Fn(Point) -> Point) -> Option<Self> {
        let shares = |node: u32| {
            [node % side, node / side].map(|step| f64::from(step) / f64::from(side - 1))
        };
        let cells = (0..side * (side - 1)).filter(|node| node % side < side - 1);
        let halves =
            cells.flat_map(|at| [[at, at + 1, at + side + 1], [at, at + side + 1, at + side]]);
        Self::new((0..side * side).map(|node| place(shares(node))).collect(), halves.collect())
    }

    /// The outlines of all that has at least `level`. `values` has one for each node.
    pub fn above(&self, values: &[f64], level: f64) -> Vec<Vec<Point>> {
        let is_in = |node: u32| values[node as usize] >= level;
        let crossing = |[from, to]: [u32; 2]| [from.min(to), from.max(to)];
        let across = self.triangles.iter().filter_map(|&corners| {
            let side = |wanted: [bool; 2]| {
                sides(corners).into_iter().find(|side| side.map(is_in) == wanted)
            };
            Some([crossing(side([true, false])?), crossing(side([false, true])?)])
        });
        let touched = self.boundary.iter().filter(|edge| edge.iter().any(|&node| is_in(node)));
        let along = touched
            .map(|&edge| edge.map(|node| if is_in(node) { [node; 2] } else { crossing(edge) }));
        let position = |place: Place| {
            let [from, to] = place.map(|node| node as usize);
            let share =
                if from == to { 0.0 } else { (level - values[from]) / (values[to] - values[from]) };
            between(self.nodes[from], self.nodes[to], share)
        };
        let rings = rings(across.chain(along).collect());
        rings.into_iter().map(|ring| ring.into_iter().map(position).collect()).collect()
    }
}

fn sides([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// Joins steps end to start.
fn rings(mut steps: Vec<[Place; 2]>) -> Vec<Vec<Place>> {
    steps.sort_unstable();
    let (mut is_used, mut rings) = (vec![false; steps.len()], Vec::new());
    for first in 0..steps.len() {
        let (mut ring, mut next) = (Vec::new(), Some(first).filter(|&first| !is_used[first]));
        while let Some(step) = next {
            let [from, to] = steps[step];
            is_used[step] = true;
            ring.push(from);
            let onward = steps.partition_point(|other| other[0] < to)..steps.len();
            next = onward.take_while(|&other| steps[other][0] == to).find(|&other| !is_used[other]);
        }
        rings.extend((ring.len() > 2).then_some(ring));
    }
    rings
}

/// What lies within a rectangle, by the method of Sutherland and Hodgman.
pub(crate) fn clipped(ring: Vec<Point>, within: Rect) -> Vec<Point> {
    let walls = [
        (0, within.left, 1.0),
        (0, within.right, -1.0),
        (1, within.top, 1.0),
        (1, within.bottom, -1.0),
    ];
    walls.into_iter().fold(ring, |ring, (axis, wall, inwards)| {
        let depth = |point: Point| inwards * (point[axis] - wall);
        let mut kept = Vec::with_capacity(ring.len());
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            kept.extend((depth(from) >= 0.0).then_some(from));
            if (depth(from) >= 0.0) != (depth(to) >= 0.0) {
                kept.push(between(from, to, depth(from) / (depth(from) - depth(to))));
            }
        }
        kept
    })
}

/// Path data in whole units, without the points that are within a unit of a straight line.
pub(crate) fn compact_path(rings: impl IntoIterator<Item = Vec<Point>>) -> String {
    let mut data = String::new();
    for ring in rings.into_iter().filter(|ring| ring.len() > 2) {
        let mut points: Vec<[i64; 2]> =
            corners(&ring).map(|point| point.map(|part| part.round() as i64)).collect();
        points.dedup();
        let [[x, y], _, _, ..] = points[..] else { continue };
        // Writing to a string cannot fail.
        let _ = write!(data, "M{x} {y}l");
        for step in
            points.windows(2).flat_map(|pair| [0, 1].map(|axis| pair[1][axis] - pair[0][axis]))
        {
            let gap = if step < 0 || data.ends_with('l') { "" } else { " " };
            let _ = write!(data, "{gap}{step}");
        }
        data.push('z');
    }
    data
}

/// By the method of Douglas and Peucker.
fn corners(line: &[Point]) -> impl Iterator<Item = Point> {
    let (mut is_kept, mut stretches) = (vec![true; line.len()], vec![[0, line.len() - 1]]);
    while let Some([first, last]) = stretches.pop() {
        let (from, to) = (line[first], line[last]);
        let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
        let squared_distance = |at: usize| {
            let [x, y] = [line[at][0] - from[0], line[at][1] - from[1]];
            let share = ((x * dx + y * dy) / (dx * dx + dy * dy + 1e-12)).clamp(0.0, 1.0);
            (x - share * dx).powi(2) + (y - share * dy).powi(2)
        };
        let distances = (first + 1..last).map(|at| (at, squared_distance(at)));
        match distances.max_by(|one, other| one.1.total_cmp(&other.1)) {
            Some((at, distance)) if distance > 1.0 => stretches.extend([[first, at], [at, last]]),
            _ => is_kept[first + 1..last].fill(false),
        }
    }
    line.iter().zip(is_kept).filter_map(|(&point, is_kept)| is_kept.then_some(point))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    fn area(rings: impl IntoIterator<Item = Vec<Point>>) -> f64 {
        let of_ring = |ring: Vec<Point>| -> f64 {
            let pairs = ring.iter().zip(ring.iter().cycle().skip(1));
            pairs.map(|(from, to)| 0.5 * (from[0] * to[1] - to[0] * from[1])).sum()
        };
        rings.into_iter().map(of_ring).sum()
    }

    /// On a square from −1 to 1, the distance from the middle is above r outside a disc of π r².
    #[test]
    fn a_region_with_a_hole_has_the_area_of_the_closed_form_and_a_quarter_of_it_in_one_quadrant() {
        let mesh = Mesh::grid(81, |shares| shares.map(|share| 2.0 * share - 1.0)).unwrap();
        let distances: Vec<f64> = mesh.nodes.iter().map(|[x, y]| x.hypot(*y)).collect();
        let (rings, exact) = (mesh.above(&distances, 0.7), 4.0 - PI * 0.49);
        assert!(rings.len() == 2 && (area(rings.clone()) - exact).abs() < 2e-3);
        let quadrant = rings.into_iter().map(|ring| clipped(ring, Rect::of_size([5.0; 2])));
        assert!((area(quadrant) - exact / 4.0).abs() < 1e-3);
        assert!((area(mesh.above(&distances, f64::MIN)) - 4.0).abs() < 1e-12);
        assert!(mesh.above(&distances, 1.5).is_empty());
    }

    #[test]
    fn a_path_keeps_its_corners_and_drops_the_rest() {
        let ring = vec![[0.0, 0.0], [50.0, 0.4], [100.0, 0.0], [100.0, 70.0], [0.0, 70.0]];
        assert_eq!(compact_path([ring]), "M0 0l100 0 0 70-100 0z");
    }
}
