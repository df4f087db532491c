//! Checks on meshes and surfaces.

use std::collections::{BTreeMap, HashMap, HashSet};

pub type Point = [f64; 3];

fn minus(to: Point, from: Point) -> Point {
    [0, 1, 2].map(|axis| to[axis] - from[axis])
}

pub fn dot(first: Point, second: Point) -> f64 {
    (0..3).map(|axis| first[axis] * second[axis]).sum()
}

/// Of a tetrahedron, with its sign.
pub fn volume([apex, a, b, c]: [Point; 4]) -> f64 {
    let [a, b, c] = [a, b, c].map(|corner| minus(corner, apex));
    dot(a, [1, 2, 3].map(|at| b[at % 3] * c[(at + 1) % 3] - b[(at + 1) % 3] * c[at % 3])) / 6.0
}

/// Of a counter-clockwise triangle, with a length of 1.
pub fn normal([a, b, c]: [Point; 3]) -> Point {
    let [b, c] = [b, c].map(|corner| minus(corner, a));
    let across = [1, 2, 3].map(|at| b[at % 3] * c[(at + 1) % 3] - b[(at + 1) % 3] * c[at % 3]);
    across.map(|part| part / dot(across, across).sqrt())
}

/// From a point to a triangle.
pub fn distance(point: Point, corners: [Point; 3]) -> f64 {
    let (up, sides) = (normal(corners), [0, 1, 2].map(|at| [corners[at], corners[(at + 1) % 3]]));
    let is_within = |&[from, to]: &[Point; 2]| {
        volume([[0.0; 3], minus(to, from), minus(point, from), up]) >= 0.0
    };
    let to_side = |[from, to]: [Point; 2]| {
        let (along, away) = (minus(to, from), minus(point, from));
        let share = (dot(along, away) / dot(along, along)).clamp(0.0, 1.0);
        let rest = minus(away, along.map(|part| share * part));
        dot(rest, rest).sqrt()
    };
    match sides.iter().all(is_within) {
        true => dot(minus(point, corners[0]), up).abs(),
        false => sides.map(to_side).into_iter().fold(f64::MAX, f64::min),
    }
}

/// Bricks that are drawn out along z. No number may come twice.
#[derive(Default)]
pub struct Bricks {
    pub nodes: BTreeMap<usize, Point>,
    /// With whether each is the tool's.
    pub elements: BTreeMap<usize, (bool, [usize; 8])>,
}

impl Bricks {
    pub fn add_node(&mut self, row: &[f64]) {
        assert!(self.nodes.insert(row[0] as usize, row[1..4].try_into().unwrap()).is_none());
    }

    pub fn add_element(&mut self, is_tool: bool, row: &[f64]) {
        let nodes = std::array::from_fn(|corner| row[1 + corner] as usize);
        assert!(self.elements.insert(row[0] as usize, (is_tool, nodes)).is_none());
    }

    /// Every corner has a positive volume, and the tool is clear of the work but near it.
    pub fn check(&self) {
        assert!(self.elements.len() > 100);
        let mut sections = [Vec::new(), Vec::new()];
        for (is_tool, nodes) in self.elements.values() {
            let at = nodes.map(|node| self.nodes[&node]);
            for corner in 0..4 {
                let [next, before] = [(corner + 1) % 4, (corner + 3) % 4];
                assert!(volume([corner, next, before, corner + 4].map(|index| at[index])) > 0.0);
                assert!(
                    volume([corner + 4, before + 4, next + 4, corner].map(|index| at[index])) > 0.0
                );
            }
            let section = [0, 1, 2, 3].map(|corner| [at[corner][0], at[corner][1], 0.0]);
            let known = &mut sections[usize::from(*is_tool)];
            if !(*is_tool && known.contains(&section)) {
                known.push(section);
            }
        }
        let [work, tool] = sections;
        let pairs = work.iter().flat_map(|quad| tool.iter().map(move |other| (quad, other)));
        let gap = pairs.map(|(a, b)| clearance(a, b).max(clearance(b, a))).fold(1.0, f64::min);
        assert!(0.0 < gap && gap < 0.001, "{gap}");
    }
}

/// How far `other` lies outside a side of a convex, counter-clockwise `quad`, at most.
fn clearance(quad: &[Point; 4], other: &[Point; 4]) -> f64 {
    let outside = |side: usize| {
        let [x, y, _] = minus(quad[(side + 1) % 4], quad[side]);
        let beyond =
            |point: &Point| (point[0] - quad[side][0]) * y - (point[1] - quad[side][1]) * x;
        other.iter().map(beyond).fold(f64::INFINITY, f64::min) / x.hypot(y)
    };
    (0..4).map(outside).fold(f64::NEG_INFINITY, f64::max)
}

/// The triangles of a binary STL file.
pub struct Solid(pub Vec<[Point; 3]>);

impl Solid {
    /// Each side must be shared by two triangles that run along it in opposite ways.
    pub fn read(stl: &[u8]) -> Self {
        let word = |at: usize| stl[at..at + 4].try_into().unwrap();
        assert_eq!(stl.len(), 84 + 50 * u32::from_le_bytes(word(80)) as usize);
        let point =
            |at: usize| [0, 4, 8].map(|step| f64::from(f32::from_le_bytes(word(at + step))));
        let faces: Vec<[Point; 3]> = (84..stl.len())
            .step_by(50)
            .map(|at| [12, 24, 36].map(|step| point(at + step)))
            .collect();
        let mut sides = HashMap::new();
        for face in &faces {
            let corners = face.map(|corner| corner.map(f64::to_bits));
            (0..3).for_each(|at| {
                *sides.entry((corners[at], corners[(at + 1) % 3])).or_insert(0) += 1
            });
        }
        assert!(
            sides.iter().all(|(&(from, to), &count)| count == 1 && sides.contains_key(&(to, from)))
        );
        Self(faces)
    }

    pub fn volume(&self) -> f64 {
        self.0.iter().map(|&[a, b, c]| volume([[0.0; 3], a, b, c])).sum()
    }

    pub fn corners(&self) -> Vec<Point> {
        let mut seen = HashSet::new();
        self.0
            .iter()
            .flatten()
            .copied()
            .filter(|point| seen.insert(point.map(f64::to_bits)))
            .collect()
    }

    /// Whether any of the points is inside, by the faces that lie above it.
    pub fn holds_any(&self, points: &[Point]) -> bool {
        // Off the axes, so that no ray runs along a side.
        points.iter().map(|&[x, y, z]| [x + 1.3e-7, y + 0.7e-7, z]).any(|point| {
            let crosses = |&&[a, b, c]: &&[Point; 3]| {
                let turn = |from: Point, to: Point| {
                    (to[0] - from[0]) * (point[1] - from[1])
                        > (to[1] - from[1]) * (point[0] - from[0])
                };
                let is_upward = turn(a, b);
                is_upward == turn(b, c)
                    && is_upward == turn(c, a)
                    && is_upward == (volume([point, a, b, c]) > 0.0)
            };
            self.0.iter().filter(crosses).count() % 2 == 1
        })
    }
}
