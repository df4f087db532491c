//! Frictionless contact of the work with itself: a chip that curls on to the stock, a fold, a crack
//! that closes again.

use glam::{DVec2, Vec2};

use crate::kernel::{Constraint, Nodes};
use crate::state::Workpiece;

/// A node this share of an edge's length beyond its ends still meets it, so none slips between two edges.
const OVERHANG: f64 = 0.1;
/// A node deeper behind an edge than this share of its length is on the far side of the body.
const DEEPEST: f64 = 0.2;

/// A boundary node that faces a boundary edge.
struct Pair {
    node: usize,
    edge: [usize; 2],
    normal: Vec2,
    /// Where on the edge the node lands, 0 to 1.
    share: f32,
    gap: f32,
}

#[derive(Default)]
pub(crate) struct SelfContact {
    pairs: Vec<Pair>,
}

impl SelfContact {
    /// Pairs each boundary node with the edges that face it within `reach`.
    pub fn new(mesh: &Workpiece, reach: f64) -> Self {
        let edges: Vec<[usize; 2]> = mesh.boundary().collect();
        let mut by_x: Vec<(DVec2, [usize; 2])> =
            edges.iter().map(|&edge| (mesh.position(edge[1]), edge)).collect();
        by_x.sort_unstable_by(|a, b| a.0.x.total_cmp(&b.0.x).then(a.1.cmp(&b.1)));
        let mut pairs = Vec::new();
        for &edge in &edges {
            let [a, b] = edge.map(|end| mesh.position(end));
            let margin = reach + DEEPEST * a.distance(b);
            let (low, high) = (a.min(b) - margin, a.max(b) + margin);
            let first = by_x.partition_point(|(point, _)| point.x < low.x);
            for &(point, [before, node]) in
                by_x[first..].iter().take_while(|(point, _)| point.x < high.x)
            {
                if point.y < low.y || point.y > high.y || edge.contains(&node) {
                    continue;
                }
                let runs_against =
                    (mesh.position(mesh.after(node)) - mesh.position(before)).dot(b - a) < 0.0;
                let (share, gap, _) = project(point, a, b);
                if runs_against
                    && (-0.5..1.5).contains(&share)
                    && gap < reach
                    && gap > -DEEPEST * a.distance(b)
                {
                    pairs.push(Pair { node, edge, normal: Vec2::ZERO, share: 0.0, gap: 0.0 });
                }
            }
        }
        Self { pairs }
    }
}

/// Where along `a`-`b` a point lands, how far outside it is, and the edge's outward normal.
fn project(point: DVec2, a: DVec2, b: DVec2) -> (f64, f64, DVec2) {
    let normal = -(b - a).perp().normalize_or_zero();
    ((point - a).dot(b - a) / a.distance_squared(b), (point - a).dot(normal), normal)
}

impl Constraint for SelfContact {
    fn refresh(&mut self, mesh: &Workpiece, nodes: &Nodes, _steps: usize) {
        for pair in &mut self.pairs {
            let [point, a, b] = [pair.node, pair.edge[0], pair.edge[1]]
                .map(|node| nodes.position_after(mesh, node, 0));
            let (share, gap, normal) = project(point, a, b);
            pair.normal = normal.as_vec2();
            pair.share = share.clamp(0.0, 1.0) as f32;
            // Overlap is held, not undone: undoing it would pinch off a thin ligament.
            let is_on_edge = (-OVERHANG..1.0 + OVERHANG).contains(&share);
            pair.gap = if is_on_edge { gap.max(0.0) as f32 } else { f32::INFINITY };
        }
    }

    /// Each pair that would overlap gets the equal and opposite impulses that just close its gap.
    #[inline(always)]
    fn apply(&mut self, nodes: &mut Nodes) {
        for pair in &mut self.pairs {
            let parts =
                [(pair.node, 1.0), (pair.edge[0], pair.share - 1.0), (pair.edge[1], -pair.share)];
            let (mut opening, mut mobility) = (0.0, f32::MIN_POSITIVE);
            for (node, weight) in parts {
                opening += weight * pair.normal.dot(Vec2::from_slice(&nodes.velocity[node]));
                mobility += weight * weight * nodes.inverse_mass[node][0];
            }
            let correction = (-pair.gap - opening).max(0.0);
            pair.gap += opening + correction;
            for (node, weight) in parts.into_iter().filter(|_| correction > 0.0) {
                let change =
                    pair.normal * (correction * weight * (nodes.inverse_mass[node][0] / mobility));
                nodes.velocity[node][0] += change.x;
                nodes.velocity[node][1] += change.y;
            }
        }
    }
}
