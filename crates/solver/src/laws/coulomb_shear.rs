//! Coulomb friction, limited by the shear flow stress: τ = min(μ p, m σ̄/√3).

use orthocut_model::{Curve, Friction};

use super::FrictionLaw;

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
    type Coefficients = [f32; 2];

    fn least_values(&self) -> Vec<f64> {
        self.0.iter().map(Curve::least).collect()
    }

    fn coefficients(&self, speed: f64, strength: f32, length: f32) -> [f32; 2] {
        let [coulomb, shear] = &self.0;
        [coulomb.at(speed) as f32, shear.at(speed) as f32 * strength * length]
    }

    #[inline(always)]
    fn friction_limit(&[coulomb, shear_limit]: &[f32; 2], normal: f32, inverse_mass: f32) -> f32 {
        (coulomb * normal).min(shear_limit * inverse_mass)
    }
}
