//! The element equations, for a block of sixteen linear triangles.
//!
//! Time is counted in steps: a velocity is a displacement per step, and a mass is a stiffness.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use crate::bundles::presence;
use crate::lanes::{LANES, Lanes, load, mises};
use crate::laws::{FailureLaw, FlowLaw, MaterialPoint};
use crate::state::{CellState, Workpiece};

/// The weight of the latest refresh in the smoothed strain rate.
const RATE_SMOOTHING: f32 = 0.3;

#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(super) struct Block {
    /// Area times the gradients of the second and third corner's shape functions, mm. All three sum to 0.
    gradient_x: [Lanes; 2],
    gradient_y: [Lanes; 2],
    inverse_area: Lanes,
    /// The shear modulus at the triangle's temperature, MPa.
    shear_modulus: Lanes,
    state: CellState<Lanes>,
    strength: Lanes,
    /// How far trial stresses have overshot the strength since the last refresh: 3 G Δε.
    overstress: Lanes,
    /// As [`presence`]. A spare lane has no area and no gradients, and so no effect.
    presence: Lanes,
}

/// What a refresh needs beside the nodes.
pub(super) struct Constants {
    /// The plastic strain beyond which no flow law hardens.
    pub hardening_limit: f32,
    /// The rise, the temperature and the width of the strain ageing that every flow law gets.
    pub ageing: [f32; 3],
    /// As [`crate::numerics::Numerics::widest_band`].
    pub widest_band: f32,
    /// The time between two refreshes, s.
    pub interval: f32,
    /// A node's mass per unit of Σ area |∇N|² that makes the step stable, MPa.
    pub stable_mass: f32,
    /// Flatter triangles are treated as having this area, mm².
    pub least_area: f32,
}

impl Block {
    /// The shear modulus is `shear` times the sum of the corners' `shares`.
    pub fn load(&mut self, triangles: &[u32; LANES], mesh: &Workpiece, shares: &[f32], shear: f32) {
        for (lane, &triangle) in triangles.iter().enumerate() {
            // A spare lane borrows a state, which keeps its arithmetic finite.
            let triangle = (triangle as usize).min(mesh.triangles().len() - 1);
            let (mut cell, [a, b, c]) = (mesh.cells()[triangle], mesh.triangles()[triangle]);
            for (lanes, value) in self.state.variables().into_iter().zip(cell.variables()) {
                lanes[lane] = *value;
            }
            self.shear_modulus[lane] = (shares[a] + shares[b] + shares[c]) * shear;
        }
        self.presence = presence(triangles);
        [self.inverse_area, self.strength, self.overstress] = [[0.0; LANES]; 3];
    }

    pub fn store(&mut self, triangles: &[u32; LANES], cells: &mut [CellState]) {
        for (lane, &triangle) in triangles.iter().enumerate() {
            let Some(cell) = cells.get_mut(triangle as usize) else { continue };
            for (value, lanes) in cell.variables().into_iter().zip(self.state.variables()) {
                *value = lanes[lane];
            }
        }
    }

    /// Adds the plastic strain since the last refresh, then renews the geometry and the strength.
    ///
    /// The corners have x, y, pressure and temperature. Each gains an area, a stable mass,
    /// plastic work, and strength times area.
    #[inline(always)]
    pub fn refresh<S: Simd>(
        &mut self,
        simd: S,
        (flow, failure): (&impl FlowLaw, &impl FailureLaw),
        constants: &Constants,
        flowed: bool,
        [[x0, y0, p0, t0], [x1, y1, p1, t1], [x2, y2, p2, t2]]: [[f32x16<S>; 4]; 3],
    ) -> [[f32x16<S>; 4]; 3] {
        let mut point = MaterialPoint {
            stress: load_five(simd, &self.state.stress),
            pressure: (p0 + p1 + p2) * (1.0 / 3.0),
            temperature: (t0 + t1 + t2) * (1.0 / 3.0),
            strength: load(simd, &self.strength),
            increment: load(simd, &self.overstress) / (load(simd, &self.shear_modulus) * 3.0),
            inverse_width: (load(simd, &self.inverse_area) * 0.5)
                .sqrt()
                .max(1.0 / constants.widest_band),
            hardening: load(simd, &self.state.hardening),
            damage: load(simd, &self.state.damage),
            history: load(simd, &self.state.history),
        };
        let plastic_work = if flowed {
            self.update_plastic_strain(simd, failure, constants.interval, &mut point)
        } else {
            f32x16::splat(simd, 0.0)
        };

        let strain = point.hardening.min(constants.hardening_limit);
        let at = [strain, load(simd, &self.state.strain_rate), point.temperature];
        let flow_stress = flow.flow_stress(at) * ageing_factor(constants.ageing, point.temperature);
        let strength = failure.soften(&mut point, flow_stress);
        point.hardening.store_array(&mut self.state.hardening);
        point.damage.store_array(&mut self.state.damage);
        point.history.store_array(&mut self.state.history);
        strength.store_array(&mut self.strength);

        let presence = load(simd, &self.presence);
        let half = presence * 0.5;
        let (x, y) = ([(y2 - y0) * half, (y0 - y1) * half], [(x0 - x2) * half, (x1 - x0) * half]);
        let area = ((x[0] * y[1] - x[1] * y[0]) * 2.0).max(constants.least_area);
        let (inverse_area, third) = (area.recip(), area * presence * (1.0 / 3.0));
        inverse_area.store_array(&mut self.inverse_area);
        self.gradient_x = [x[0].to_array(), x[1].to_array()];
        self.gradient_y = [y[0].to_array(), y[1].to_array()];
        let (x, y) = ([x[0] + x[1], x[0], x[1]], [y[0] + y[1], y[0], y[1]]);
        let mut gains = [[third, third, plastic_work * third, strength * third]; 3];
        for corner in 0..3 {
            let square = x[corner] * x[corner] + y[corner] * y[corner];
            gains[corner][1] = square * (inverse_area * constants.stable_mass);
        }
        gains
    }

    /// Turns the overstress into plastic strain, rate and damage. Returns the work per volume, MPa.
    #[inline(always)]
    fn update_plastic_strain<S: Simd>(
        &mut self,
        simd: S,
        failure: &impl FailureLaw,
        interval: f32,
        point: &mut MaterialPoint<S>,
    ) -> f32x16<S> {
        let increment = point.increment;
        self.overstress = [0.0; LANES];
        (load(simd, &self.state.strain) + increment).store_array(&mut self.state.strain);
        let rate = load(simd, &self.state.strain_rate);
        let rate = rate + (increment / interval - rate) * RATE_SMOOTHING;
        // The floor keeps a decaying rate from becoming a slow subnormal number.
        rate.max(1e-9).store_array(&mut self.state.strain_rate);
        failure.update_hardening(point);
        increment * point.strength
    }

    /// One step of the deviatoric stress: Jaumann rate, then radial return.
    /// s* = s + 2 G dev Δε + Δω s − s Δω, and s = s* min(1, σ / σ̄(s*)) for the strength σ.
    /// Returns each triangle's change of area.
    #[inline(always)]
    pub fn update_stress<S: Simd>(&mut self, simd: S, velocity: [[f32x16<S>; 4]; 3]) -> f32x16<S> {
        let [[u0, v0, w0, _], [u1, v1, w1, _], [u2, v2, w2, _]] = velocity;
        let (x1, x2) = (load(simd, &self.gradient_x[0]), load(simd, &self.gradient_x[1]));
        let (y1, y2) = (load(simd, &self.gradient_y[0]), load(simd, &self.gradient_y[1]));
        // Differences first, so that rigid motion gives exactly no strain.
        let (u1, u2, v1, v2, w1, w2) = (u1 - u0, u2 - u0, v1 - v0, v2 - v0, w1 - w0, w2 - w0);
        let (ux, uy) = (u1 * x1 + u2 * x2, u1 * y1 + u2 * y2);
        let (vx, vy) = (v1 * x1 + v2 * x2, v1 * y1 + v2 * y2);
        let (wx, wy) = (w1 * x1 + w2 * x2, w1 * y1 + w2 * y2);

        let inverse_area = load(simd, &self.inverse_area);
        let (shear, spin) =
            (inverse_area * load(simd, &self.shear_modulus), (uy - vx) * inverse_area * 0.5);
        let (area_change, old) = (ux + vy, load_five(simd, &self.state.stress));
        let mean = area_change * (1.0 / 3.0);
        let trial = [
            old[0] + (shear * (ux - mean) + spin * old[2]) * 2.0,
            old[1] + (shear * (vy - mean) - spin * old[2]) * 2.0,
            old[2] + shear * (uy + vx) + spin * (old[1] - old[0]),
            old[3] + shear * wx + spin * old[4],
            old[4] + shear * wy - spin * old[3],
        ];
        let strength = load(simd, &self.strength);
        let trial_mises = mises(trial).max(strength);
        (load(simd, &self.overstress) + (trial_mises - strength)).store_array(&mut self.overstress);
        let scale = strength / trial_mises;
        for (trial, stress) in trial.into_iter().zip(&mut self.state.stress) {
            (trial * scale).store_array(stress);
        }
        area_change
    }

    /// The force f = −A (s − p I) ∇N on each corner, from the corners' pressures.
    #[inline(always)]
    pub fn internal_forces<S: Simd>(
        &self,
        simd: S,
        [[p0], [p1], [p2]]: [[f32x16<S>; 1]; 3],
    ) -> [[f32x16<S>; 3]; 3] {
        let pressure = (p0 + p1 + p2) * (1.0 / 3.0);
        let [xx, yy, xy, zx, zy] = load_five(simd, &self.state.stress);
        let (xx, yy) = (pressure - xx, pressure - yy);
        let mut forces = [[pressure; 3]; 3];
        for corner in 0..2 {
            let (x, y) =
                (load(simd, &self.gradient_x[corner]), load(simd, &self.gradient_y[corner]));
            forces[corner + 1] = [xx * x - xy * y, yy * y - xy * x, -(zx * x + zy * y)];
        }
        let [_, first, second] = forces;
        forces[0] = [-first[0] - second[0], -first[1] - second[1], -first[2] - second[2]];
        forces
    }
}

/// 1 + rise / (1 + z² + z⁴/2), with z the distance from the top of the hump in widths.
#[inline(always)]
fn ageing_factor<S: Simd>([rise, top, width]: [f32; 3], temperature: f32x16<S>) -> f32x16<S> {
    let distance = (temperature - top) * (1.0 / width);
    let square = distance * distance;
    (square * square * 0.5 + square + 1.0).recip() * rise + 1.0
}

#[inline(always)]
fn load_five<S: Simd>(simd: S, [a, b, c, d, e]: &[Lanes; 5]) -> [f32x16<S>; 5] {
    [load(simd, a), load(simd, b), load(simd, c), load(simd, d), load(simd, e)]
}
