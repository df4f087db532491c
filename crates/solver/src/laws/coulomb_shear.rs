//! Coulomb friction, limited by the shear flow stress: τ = min(μ p, m σ̄/√3).

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use orthocut_model::{Curve, Friction};

use super::FrictionLaw;
use crate::lanes::{Lanes, load};

/// Stands for a coefficient that is not given. Finite, so that no limit becomes infinity times zero.
const NO_LIMIT: f64 = 1e6;

/// μ and m over the sliding speed.
pub(crate) struct CoulombShear([Curve; 2]);

impl From<&Friction> for CoulombShear {
    fn from(Friction { coulomb, shear }: &Friction) -> Self {
        Self([coulomb, shear].map(|curve| curve.clone().unwrap_or(NO_LIMIT.into())))
    }
}

impl FrictionLaw for CoulombShear {
    /// μ, and the friction force at which the surface shears, N per mm of edge.
    type Coefficients = [Lanes; 2];

    fn least_values(&self) -> Vec<f64> {
        self.0.iter().map(Curve::least).collect()
    }

    fn set(
        &self,
        (limits, lane): (&mut [Lanes; 2], usize),
        speed: f64,
        strength: f32,
        length: f32,
    ) {
        let [coulomb, shear] = &self.0;
        limits[0][lane] = coulomb.at(speed) as f32;
        limits[1][lane] = shear.at(speed) as f32 * strength * length;
    }

    #[inline(always)]
    fn friction_limit<S: Simd>(
        [coulomb, shear_limit]: &[Lanes; 2],
        normal: f32x16<S>,
        inverse_mass: f32x16<S>,
    ) -> f32x16<S> {
        let simd = normal.simd;
        (load(simd, coulomb) * normal).min(load(simd, shear_limit) * inverse_mass)
    }
}
