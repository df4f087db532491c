//! The tool and the pre-cut work in three dimensions, as DEFORM gets them.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use orthocut_base::{InputError, Result};
use orthocut_mechanics::ToothPass;
use orthocut_model::{Cut, Direction, Milling, Orthogonal};

use super::solid::{Region, Surface};
use crate::external::Frame;
use crate::slab::{Slab, middle, mm_per_second, outline};

/// The modelled length of edge in uncut thicknesses: with held sides, and with free ones.
const SLAB_THICKNESS: [f64; 2] = [1.0, 8.0];
/// A chord lies at most this share of the uncut thickness inside its arc.
const SAG: f64 = 0.02;
/// The flute's depth as a share of the radius, and of the distance between teeth.
const FLUTE: f64 = 0.4;
/// The stock's face meets the radius at no more than this angle, in degrees.
const STEEPEST_FACE: f64 = 70.0;
/// The first mesh need only hold the shape, since DEFORM makes a new one where the tool cuts.
const MOST_ALONG: f64 = 60.0;
const MOST_LAYERS: f64 = 12.0;
const MOST_TOOL_LAYERS: f64 = 200.0;

pub(super) struct Scene {
    pub tool: Surface,
    pub work: Surface,
    pub nodes: Vec<[f64; 3]>,
    pub elements: Vec<[usize; 4]>,
    /// For each node, whether it is held in x, y and z.
    pub held: Vec<[bool; 3]>,
    /// The largest uncut thickness, mm.
    pub uncut: f64,
    /// Of the tool.
    pub direction: [f64; 3],
    /// mm/s.
    pub speed: f64,
    /// About +z, rad/s.
    pub spin: f64,
    /// s.
    pub duration: f64,
    pub frame: Frame,
}

/// `count` even steps.
fn between(from: f64, to: f64, count: f64) -> Vec<f64> {
    (0..=count as u32).map(|step| from + (to - from) * f64::from(step) / count).collect()
}

/// A convex outline as a fan about its middle.
fn fan(outline: &[[f64; 2]]) -> Region {
    let count = outline.len();

    Region {
        points: [outline, &[middle(outline)]].concat(),
        triangles: (0..count).map(|side| [side, (side + 1) % count, count]).collect(),
    }
}

impl Scene {
    /// A straight edge along z. The work's sides follow the tool's travel.
    pub fn straight(
        cut: &Cut,
        straight: &Orthogonal,
        rows: usize,
        length: Option<f64>,
    ) -> Result<Self> {
        let mut slab = Slab::steady(straight, cut.edge, rows, length)?;
        let is_oblique = straight.inclination != 0.0;
        let (direction, thickness) =
            (slab.direction(), SLAB_THICKNESS[usize::from(is_oblique)] * straight.h);
        slab.thickness = thickness;
        let section = slab.stock.section();
        let region = Region::of_quads(section.points, &section.quads);
        let heights =
            between(0.0, thickness, (0.5 * thickness / slab.stock.size).ceil().min(MOST_LAYERS));
        let slope = direction[2] / direction[0];
        let sheared = |[x, y]: [f64; 2], z: f64| [x, y, z + slope * x];
        let (nodes, elements) = region.tetrahedra(&heights, sheared);
        let count = region.points.len();
        let held = |node: usize| {
            let is_fixed = section.held.binary_search(&(node % count)).is_ok();
            let is_side = node < count || node >= nodes.len() - count;
            [is_fixed, is_fixed, is_fixed || (is_side && !is_oblique)]
        };
        let (margin, speed) =
            (SLAB_THICKNESS[1] * straight.h * (0.25 + slope.abs()), mm_per_second(straight.vc));
        Ok(Self {
            tool: fan(&slab.tool()).surface(&[-margin, thickness + margin], |[x, y], z| [x, y, z]),
            work: region.surface(&heights, sheared),
            held: (0..nodes.len()).map(held).collect(),
            nodes,
            elements,
            uncut: straight.h,
            direction,
            speed,
            spin: 0.0,
            duration: slab.travel / speed,
            frame: slab.frame(cut),
        })
    }

    /// The whole mill on the z axis, in work that is pre-cut to its cylinder. The chips of the first
    /// tooth period start from nothing, so only the second counts.
    pub fn milling(cut: &Cut, mill: &Milling, rows: usize) -> Result<Self> {
        let uncut = ToothPass::nominal(mill).thickest();
        let (radius, size) = (0.5 * mill.diameter, uncut / rows as f64);
        let longest_chord = (8.0 * SAG * uncut * radius).sqrt();
        let (region, depths, middle) =
            precut(mill, size, longest_chord, uncut.max(cut.edge.radius));

        let floor = (3.0 * uncut).max(0.2 * mill.ap);
        let mut heights = between(0.0, mill.ap, (0.5 * mill.ap / uncut).ceil().min(MOST_LAYERS));
        heights.splice(0..0, [-floor, -floor / 3.0].into_iter().filter(|_| mill.end_edge));
        let upright = |[x, y]: [f64; 2], z: f64| [x, y, z];
        let (nodes, elements) = region.tetrahedra(&heights, upright);

        let (bottom, top) =
            (if mill.end_edge { 0.0 } else { -floor }, mill.ap + radius.min(2.0 * mill.ap + floor));
        let lag = mill.helix.to_radians().tan() / radius;
        let layers =
            ((top - bottom) * lag * radius / longest_chord).ceil().clamp(1.0, MOST_TOOL_LAYERS);
        let twisted = |[x, y]: [f64; 2], z: f64| {
            let (sin, cos) = (middle - lag * z).sin_cos();
            [x * cos + y * sin, y * cos - x * sin, z]
        };
        let turns = 1.0 / mill.period();
        Ok(Self {
            tool: mill_section(cut, mill, size)?.surface(&between(bottom, top, layers), twisted),
            work: region.surface(&heights, upright),
            held: (0..nodes.len()).map(|node| [node % depths == depths - 1; 3]).collect(),
            nodes,
            elements,
            uncut,
            direction: [1.0, 0.0, 0.0],
            speed: mill.fz * f64::from(mill.teeth) * turns,
            spin: -TAU * turns,
            duration: 2.0 * mill.period() / f64::from(mill.teeth),
            frame: Frame::SecondHalf,
        })
    }
}

/// The point at a radius and an immersion angle, which runs from +y towards +x.
fn polar(radius: f64, angle: f64) -> [f64; 2] {
    [radius * angle.sin(), radius * angle.cos()]
}

/// The work's plan as rays from the pre-cut surface, how many points each ray has, and the immersion
/// angle of a ray near the middle.
fn precut(mill: &Milling, size: f64, longest_chord: f64, scale: f64) -> (Region, usize, f64) {
    let radius = 0.5 * mill.diameter;
    let (sweep, is_slot) = ((1.0 - mill.ae / radius).max(-1.0).acos(), mill.ae >= mill.diameter);
    let arc = radius * sweep;
    let angles = between(
        0.0,
        sweep,
        (arc / longest_chord).max((0.5 * arc / scale).min(MOST_ALONG)).ceil().max(2.0),
    );
    // The chords must clear the tool.
    let clear = radius / (0.5 * angles[1]).cos();
    let steepest = STEEPEST_FACE.to_radians();
    let lean = if is_slot { 0.0 } else { (FRAC_PI_2 - sweep).clamp(-steepest, steepest) };
    let mut rays: Vec<([f64; 2], f64)> =
        angles.iter().map(|&angle| (polar(clear, angle), angle + lean * angle / sweep)).collect();
    let depth = (2.0 * mill.fz + 3.0 * scale) / lean.cos();
    let wall = [1.0, 0.5, 0.2].map(|share| -share * depth);
    rays.splice(0..0, wall.map(|x| ([x, clear], 0.0)));
    rays.extend(wall.iter().rev().filter(|_| is_slot).map(|&x| ([x, -clear], PI)));

    let mut depths = vec![0.0];
    while let Some(&last) = depths.last().filter(|&&last| last < depth) {
        depths.push(last + size.max(0.5 * last));
    }
    let side = if mill.direction == Direction::Up { 1.0 } else { -1.0 };
    let point = |&([x, y], angle): &([f64; 2], f64), along: f64| {
        [x + along * angle.sin(), side * (y + along * angle.cos())]
    };
    let points =
        rays.iter().flat_map(|ray| depths.iter().map(move |&along| point(ray, along))).collect();
    let count = depths.len();
    let quad = |at: usize| {
        if side > 0.0 {
            [at, at + count, at + count + 1, at + 1]
        } else {
            [at, at + 1, at + count + 1, at + count]
        }
    };
    let quads: Vec<[usize; 4]> =
        (0..(rays.len() - 1) * count).filter(|at| at % count < count - 1).map(quad).collect();
    let middle = angles[angles.len() / 2];
    (Region::of_quads(points, &quads), count, if side > 0.0 { middle } else { PI - middle })
}

/// The mill's cross-section, with a tooth's tip at +y. Each tooth is the wedge, bent round the axis.
fn mill_section(cut: &Cut, mill: &Milling, size: f64) -> Result<Region> {
    let (radius, pitch) = (0.5 * mill.diameter, TAU / f64::from(mill.teeth));
    let tooth = fan(&outline(&cut.edge, FLUTE * radius * pitch.min(1.0), size));
    let (flank_end, rake_end) = (0, tooth.points.len() - 2);
    let (gullet_start, gullet_end) =
        (tooth.points[rake_end][0] / radius, pitch + tooth.points[flank_end][0] / radius);
    let core = radius - tooth.points[rake_end][1];
    if gullet_start >= gullet_end || core <= 0.0 {
        let message = "the teeth do not fit round the mill";
        return Err(InputError::at_key(
            "tool.teeth",
            message,
            "check `teeth`, `diameter`, `edge_radius` and `flank_wear`",
        ));
    }
    let gullet =
        between(gullet_start, gullet_end, ((gullet_end - gullet_start) / 0.3).ceil().max(2.0));
    let (mut region, mut rim) =
        (Region { points: vec![[0.0; 2]], triangles: Vec::new() }, Vec::new());
    for turn in (0..mill.teeth).map(|index| pitch * f64::from(index)) {
        let first = region.points.len();
        region
            .points
            .extend(tooth.points.iter().map(|&[x, y]| polar(radius - y, turn + x / radius)));
        // The wedge's y points to the axis, which turns its triangles over.
        region
            .triangles
            .extend(tooth.triangles.iter().map(|&[a, b, c]| [first + b, first + a, first + c]));
        rim.extend([first + flank_end, first + rake_end]);
        for angle in &gullet[1..gullet.len() - 1] {
            rim.push(region.points.len());
            region.points.push(polar(core, turn + angle));
        }
    }
    region.triangles.extend((0..rim.len()).map(|at| [0, rim[(at + 1) % rim.len()], rim[at]]));
    Ok(region)
}
