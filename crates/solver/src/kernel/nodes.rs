//! The nodes between two remeshings. Time is counted in steps, and everything is per mm of edge.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use glam::DVec2;

use crate::state::Workpiece;

use crate::lanes::{LANES, NodeVectors, PerNode, load, load_nodes, per_node};

/// Viscous force as a share of the last step's change of force. It damps the elastic ringing that
/// remeshing starts, and vanishes in steady flow.
pub(super) const DAMPING: f32 = 0.15;

pub(crate) struct Nodes {
    /// How many sixteens of nodes there are. Those that fill up the last are at rest, and have no mass.
    pub(super) chunks: usize,
    /// The velocity in mm per step: x, y, along the edge, and an unused lane.
    pub velocity: Box<NodeVectors>,
    /// The displacement in mm since the last remeshing.
    pub displacement: Box<NodeVectors>,
    /// 1 / mass in every lane, and zero for a node whose velocity is prescribed.
    pub inverse_mass: Box<NodeVectors>,
    /// Heat gained since the last remeshing, mJ.
    pub heat: Box<PerNode<f32>>,
    /// The shear flow stress around the node, MPa.
    pub shear_strength: Box<PerNode<f32>>,
    pub(super) mass: Box<PerNode<f32>>,
    pub(super) force: Box<NodeVectors>,
    last_force: Box<NodeVectors>,
    pub(super) pressure: Box<PerNode<f32>>,
    pub(super) area_change: Box<PerNode<f32>>,
    /// Pressure lost per unit of `area_change`.
    pub(super) stiffness: Box<PerNode<f32>>,
}

impl Nodes {
    pub(super) fn new() -> Self {
        Self {
            chunks: 0,
            velocity: per_node(),
            displacement: per_node(),
            inverse_mass: per_node(),
            heat: per_node(),
            shear_strength: per_node(),
            mass: per_node(),
            force: per_node(),
            pressure: per_node(),
            last_force: per_node(),
            area_change: per_node(),
            stiffness: per_node(),
        }
    }

    /// Where a node will be in `steps` steps, at its present velocity.
    #[inline(always)]
    pub fn position_after(&self, mesh: &Workpiece, node: usize, steps: usize) -> DVec2 {
        let ([dx, dy, ..], [vx, vy, ..]) = (self.displacement[node], self.velocity[node]);
        mesh.position(node)
            + DVec2::new((dx + vx * steps as f32).into(), (dy + vy * steps as f32).into())
    }

    /// The kinetic energy of the scaled masses, seen from something that moves at `frame`, mJ.
    #[inline(always)]
    pub(super) fn kinetic_energy<S: Simd>(&self, simd: S, frame: [f32; 3]) -> f64 {
        let mut sums = f32x16::splat(simd, 0.0);
        for (chunk, mass) in self.mass.as_chunks::<LANES>().0[..self.chunks].iter().enumerate() {
            let [x, y, z, _] = load_nodes(simd, &self.velocity, chunk);
            let (x, y, z) = (x - frame[0], y - frame[1], z - frame[2]);
            sums += (x * x + y * y + z * z) * load(simd, mass);
        }
        0.5 * f64::from(sums.to_array().iter().sum::<f32>())
    }

    /// ṗ = −K div v, averaged over the triangles around each node.
    #[inline(always)]
    pub(super) fn update_pressure(&mut self) {
        let inputs = self.area_change[..LANES * self.chunks].iter_mut().zip(self.stiffness.iter());
        for ((sum, stiffness), pressure) in inputs.zip(self.pressure.iter_mut()) {
            *pressure -= stiffness * std::mem::take(sum);
        }
    }

    /// Unlike `clamp`, this takes any limit, and lets a NaN through.
    #[inline(always)]
    pub(super) fn limit_pressure(&mut self, limit: f32) {
        for pressure in &mut self.pressure[..LANES * self.chunks] {
            *pressure = if pressure.abs() > limit { limit.copysign(*pressure) } else { *pressure };
        }
    }

    /// m Δv = f. Just after a remeshing, the last step's force is not known.
    #[inline(always)]
    pub(super) fn update_velocity(&mut self, knows_last_force: bool) {
        let damping = if knows_last_force { DAMPING } else { 0.0 };
        let forces = self.force[..LANES * self.chunks].as_flattened_mut().iter_mut();
        let forces = forces.zip(self.last_force.as_flattened_mut());
        let motions =
            self.velocity.as_flattened_mut().iter_mut().zip(self.inverse_mass.as_flattened());
        for ((force, last), (velocity, inverse_mass)) in forces.zip(motions) {
            let force = std::mem::take(force);
            *velocity +=
                inverse_mass * (force + damping * (force - std::mem::replace(last, force)));
        }
    }

    #[inline(always)]
    pub(super) fn update_displacement(&mut self) {
        let displacements = self.displacement[..LANES * self.chunks].as_flattened_mut();
        for (displacement, velocity) in displacements.iter_mut().zip(self.velocity.as_flattened()) {
            *displacement += velocity;
        }
    }
}
