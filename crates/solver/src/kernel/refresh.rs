//! Renewing the geometry, the masses and the strengths, which then hold for several steps.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::Kernel;
use crate::lanes::{LANES, chunk_of, gather, load, load_nodes, scatter, store_nodes};
use crate::laws::with_law;
use crate::numerics::SPEED_LIMIT;

/// No pressure passes this many times the largest shear strength. Plastic flow gives way at under 7, but
/// the pressure of a flattening sliver can run away, and would blow up the mesh around it.
const PRESSURE_LIMIT: f32 = 10.0;

impl Kernel<'_> {
    #[inline(always)]
    pub(super) fn refresh<S: Simd>(&mut self, simd: S, flowed: bool) {
        self.look_ahead(simd);
        let (constants, fields, sums) = (&self.constants, &*self.fields, &mut *self.sums);
        let (rows, blocks) = (&self.bundles.rows[..], &mut self.blocks[..]);
        sums[..LANES * self.nodes.chunks].fill([0.0; 4]);
        with_law!(flow = &self.flow, flow => with_law!(failure = &self.failure, failure => {
            self.bundles.sweep(
                simd,
                #[inline(always)]
                |row| gather(simd, fields, &rows[row]),
                #[inline(always)]
                |block, at| blocks[block].refresh(simd, (flow, failure), constants, flowed, at),
                #[inline(always)]
                |row, gains| scatter(simd, sums, &rows[row], gains),
            )
        }));
        for &index in &self.boundary {
            self.sums[index][1] *= self.boundary_mass;
        }
        self.update_nodes(simd);
        for &index in &self.prescribed {
            self.nodes.inverse_mass[index] = [0.0; 4];
        }
    }

    /// Slows the nodes that are too fast, and sets `fields` for the middle of the coming steps.
    #[inline(always)]
    fn look_ahead<S: Simd>(&mut self, simd: S) {
        let (nodes, steps) = (&mut self.nodes, (self.numerics.steps_per_refresh / 2) as f32);
        let fastest = f32x16::splat(simd, (SPEED_LIMIT * self.numerics.step_travel) as f32);
        for chunk in 0..nodes.chunks {
            let [u, v, w, unused] = load_nodes(simd, &nodes.velocity, chunk);
            let share = fastest / (u * u + v * v).sqrt().max(fastest);
            let (u, v) = (u * share, v * share);
            store_nodes(&mut nodes.velocity, chunk, [u, v, w, unused]);
            let [x, y, temperature, _] = load_nodes(simd, &self.start, chunk);
            let [dx, dy, ..] = load_nodes(simd, &nodes.displacement, chunk);
            let (x, y) = (x + (dx + u * steps), y + (dy + v * steps));
            let pressure = load(simd, chunk_of(&mut nodes.pressure, chunk));
            store_nodes(&mut self.fields, chunk, [x, y, pressure, temperature]);
        }
    }

    /// Gives the nodes their masses, stiffnesses, strengths and heat, from `sums`.
    #[inline(always)]
    fn update_nodes<S: Simd>(&mut self, simd: S) {
        // The true density as a mass per area, MPa/mm². Mass is scaled up, never down.
        let true_mass = (self.material.density * 1e-12 / self.numerics.time_step.powi(2)) as f32;
        let bulk_modulus = self.material.bulk_modulus() as f32;
        let (nodes, mut plastic_work) = (&mut self.nodes, f32x16::splat(simd, 0.0));
        let mut strongest = f32x16::splat(simd, 0.0);
        for chunk in 0..nodes.chunks {
            let [area, mass, flow_work, strength] = load_nodes(simd, &self.sums, chunk);
            let mass = mass.max(area * true_mass);
            mass.store_array(chunk_of(&mut nodes.mass, chunk));
            store_nodes(&mut nodes.inverse_mass, chunk, [mass.max(1e-30).recip(); 4]);
            let modulus = load(simd, chunk_of(&mut self.node_stiffness, chunk)) * bulk_modulus;
            let stiffness = modulus / (area.max(load_nodes(simd, &self.start, chunk)[3]) * 3.0);
            stiffness.store_array(chunk_of(&mut nodes.stiffness, chunk));
            let shear_strength = strength / (area * 3f32.sqrt()).max(1e-30);
            strongest = strongest.max(shear_strength);
            shear_strength.store_array(chunk_of(&mut nodes.shear_strength, chunk));
            let heat = chunk_of(&mut nodes.heat, chunk);
            (load(simd, heat) + flow_work * self.material.heat_fraction as f32).store_array(heat);
            plastic_work += flow_work;
        }
        nodes.limit_pressure(PRESSURE_LIMIT * strongest.reduce_max());
        self.plastic_work += f64::from(plastic_work.to_array().iter().sum::<f32>());
    }
}
