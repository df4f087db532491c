//! The nodes between two remeshings. Time is counted in steps, and everything is per mm of edge.

use glam::DVec2;

use crate::state::Workpiece;

use super::block::DAMPING;
use crate::lanes::{NodeVectors, PerNode, per_node};

pub(crate) struct Nodes {
    pub count: usize,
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
    pub(super) pressure: Box<PerNode<f32>>,
    pub(super) damped_pressure: Box<PerNode<f32>>,
    pub(super) area_change: Box<PerNode<f32>>,
    /// Pressure lost per unit of `area_change`.
    pub(super) stiffness: Box<PerNode<f32>>,
}

impl Nodes {
    pub(super) fn new() -> Self {
        Self {
            count: 0,
            velocity: per_node(),
            displacement: per_node(),
            inverse_mass: per_node(),
            heat: per_node(),
            shear_strength: per_node(),
            mass: per_node(),
            force: per_node(),
            pressure: per_node(),
            damped_pressure: per_node(),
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
    pub(super) fn kinetic_energy(&self, [x, y, z]: [f32; 3]) -> f64 {
        let mut sums = [0f32; 4];
        for (velocity, mass) in self.velocity[..self.count].iter().zip(self.mass.iter()) {
            for ((sum, part), frame) in sums.iter_mut().zip(velocity).zip([x, y, z, 0.0]) {
                *sum += mass * (part - frame) * (part - frame);
            }
        }
        0.5 * f64::from(sums.iter().sum::<f32>())
    }

    /// Slows a node that is faster in the section than `fastest`.
    #[inline(always)]
    pub(super) fn limit_speed(&mut self, node: usize, fastest: f32) {
        let [x, y, ..] = &mut self.velocity[node];
        let squared = *x * *x + *y * *y;
        if squared > fastest * fastest {
            let share = fastest / squared.sqrt();
            (*x, *y) = (*x * share, *y * share);
        }
    }

    /// The sum of the pressures at each triangle's corners.
    ///
    /// This and `update_pressure` are faster as scalar loops than with the gathers of inlining.
    #[inline(never)]
    pub(super) fn sum_pressures(&self, triangles: &[[u16; 3]], sums: &mut [f32]) {
        for (corners, sum) in triangles.iter().zip(sums) {
            let [a, b, c] = corners.map(|node| self.damped_pressure[usize::from(node)]);
            *sum = a + b + c;
        }
    }

    /// ṗ = −K div v, averaged over the triangles around each node.
    #[inline(never)]
    pub(super) fn update_pressure(&mut self, triangles: &[[u16; 3]], area_changes: &[f32]) {
        let sums = &mut *self.area_change;
        for (corners, area_change) in triangles.iter().zip(area_changes) {
            for &node in corners {
                sums[usize::from(node)] += area_change;
            }
        }
        let inputs = self.area_change[..self.count].iter_mut().zip(self.stiffness.iter());
        let outputs = self.pressure.iter_mut().zip(self.damped_pressure.iter_mut());
        for ((sum, stiffness), (pressure, damped)) in inputs.zip(outputs) {
            let drop = stiffness * std::mem::take(sum);
            *pressure -= drop;
            *damped = *pressure - DAMPING * drop;
        }
    }

    /// m Δv = f.
    #[inline(always)]
    pub(super) fn update_velocity(&mut self) {
        let forces = self.force[..self.count].as_flattened_mut();
        let inputs = forces.iter_mut().zip(self.inverse_mass.as_flattened());
        for ((force, inverse_mass), velocity) in inputs.zip(self.velocity.as_flattened_mut()) {
            *velocity += inverse_mass * std::mem::take(force);
        }
    }

    #[inline(always)]
    pub(super) fn update_displacement(&mut self) {
        let displacements = self.displacement[..self.count].as_flattened_mut();
        for (displacement, velocity) in displacements.iter_mut().zip(self.velocity.as_flattened()) {
            *displacement += velocity;
        }
    }
}
