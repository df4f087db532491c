//! The material law: Johnson-Cook strength, Cockcroft-Latham damage, and softening.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use orthocut_model::Material;

use crate::lanes::{ln, power};

/// The homologous temperature is held below this, so that molten material keeps enough strength to mesh.
const HOTTEST: f32 = 0.98;

/// Strength falls over this range of weakening, centred on 1. A step would make the mesh ring.
const SOFTENING_BAND: f32 = 0.2;

/// The material's constants, as the kernel needs them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FlowLaw {
    a: f32,
    b: f32,
    n: f32,
    c: f32,
    m: f32,
    reference_rate: f32,
    reference_temperature: f32,
    melting: f32,
    pub critical_damage: f32,
    pub shear_modulus: f32,
    pub bulk_modulus: f32,
    /// The share of its strength that softened material has lost.
    softening: f32,
    /// Weakening per unit of normalised damage, and more for each MPa of strength.
    weakening: [f32; 2],
    hardening_limit: f32,
}

impl FlowLaw {
    pub fn new(material: &Material) -> Self {
        let law = material.johnson_cook;
        Self {
            a: law.a as f32,
            b: law.b as f32,
            n: law.n as f32,
            c: law.c as f32,
            m: law.m as f32,
            reference_rate: law.reference_rate as f32,
            reference_temperature: law.reference_temperature as f32,
            melting: material.melting as f32,
            critical_damage: material.cockcroft_latham.map_or(f32::INFINITY, |value| value as f32),
            shear_modulus: material.shear_modulus() as f32,
            bulk_modulus: material.bulk_modulus() as f32,
            softening: material.softening.map_or(0.0, |law| 1.0 - law.strength as f32),
            weakening: match material.softening.and_then(|law| law.onset) {
                Some(onset) => [0.0, 1.0 / onset as f32],
                None => [material.cockcroft_latham.map_or(0.0, |value| 1.0 / value as f32), 0.0],
            },
            hardening_limit: material.hardening_limit.map_or(f32::INFINITY, |limit| limit as f32),
        }
    }

    /// What a step of normalised `damage` at `strength` adds to the weakening.
    #[inline(always)]
    pub fn weakening<S: Simd>(&self, damage: f32x16<S>, strength: f32x16<S>) -> f32x16<S> {
        damage * (strength * self.weakening[1] + self.weakening[0])
    }

    /// The share of the flow stress that is left.
    #[inline(always)]
    pub fn soundness<S: Simd>(&self, weakening: f32x16<S>) -> f32x16<S> {
        let lost = ((weakening - 1.0) * (1.0 / SOFTENING_BAND) + 0.5).max(0.0).min(1.0);
        -(lost * self.softening) + 1.0
    }

    /// σ = (A + B εⁿ)(1 + C ln(ε̇/ε̇₀))(1 − T*ᵐ).
    #[inline(always)]
    pub fn flow_stress<S: Simd>(
        &self,
        strain: f32x16<S>,
        rate: f32x16<S>,
        temperature: f32x16<S>,
    ) -> f32x16<S> {
        let hardening = power(strain.min(self.hardening_limit), self.n) * self.b + self.a;
        let viscous = ln((rate / self.reference_rate).max(1.0)) * self.c + 1.0;
        let homologous = (temperature - self.reference_temperature)
            / (self.melting - self.reference_temperature);
        hardening * viscous * (-power(homologous.min(HOTTEST), self.m) + 1.0)
    }
}

/// The von Mises stress of a deviator given as xx, yy, xy, zx, zy.
#[inline(always)]
pub(crate) fn mises<S: Simd>([xx, yy, xy, zx, zy]: [f32x16<S>; 5]) -> f32x16<S> {
    ((xx * xx + yy * yy + xx * yy + xy * xy + zx * zx + zy * zy) * 3.0).sqrt()
}

/// max(σ₁, 0) / σ̄: the rate of normalised Cockcroft-Latham damage per plastic strain.
#[inline(always)]
pub(crate) fn damage_per_strain<S: Simd>(stress: [f32x16<S>; 5], pressure: f32x16<S>) -> f32x16<S> {
    let equivalent = mises(stress).max(1e-3);
    let scale = equivalent.recip();
    let [xx, yy, xy, zx, zy] = [
        stress[0] * scale,
        stress[1] * scale,
        stress[2] * scale,
        stress[3] * scale,
        stress[4] * scale,
    ];
    let zz = -(xx + yy);
    let determinant =
        xx * yy * zz + xy * zx * zy * 2.0 - xx * zy * zy - yy * zx * zx - zz * xy * xy;
    // The largest root of s³ − s/3 − det is (2/3) cos(θ/3), with cos θ = 27 det / 2. In terms of
    // u = cos(θ/2) that is smooth, and this parabola meets it at u = 0, 1/√2 and 1, and is within 0.2 %.
    let half_angle = (determinant * 6.75 + 0.5).max(0.0).sqrt();
    let largest = (half_angle * -0.040_148 + 0.373_481) * half_angle + 1.0 / 3.0;
    (largest - pressure * scale).max(0.0).min(3.0)
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;
    use crate::testing::steel_cut;

    #[test]
    fn strength_follows_the_johnson_cook_formula() {
        let law = FlowLaw::new(&steel_cut().material);
        for [strain, rate, temperature] in
            [[0.0, 0.0, 20.0], [1e-4, 0.5, -50.0], [0.3, 1e3, 300.0], [12.0, 4e6, 1200f32]]
        {
            let expected = (553.1 + 600.8 * strain.powf(0.234))
                * (1.0 + 0.0134 * rate.max(1.0).ln())
                * (1.0 - (temperature - 20.0).max(0.0) / (1459.85 - 20.0));
            let found = dispatch!(Level::new(), simd => {
                let lanes = |value: f32| f32x16::splat(simd, value);
                law.flow_stress(lanes(strain), lanes(rate), lanes(temperature)).to_array()[0]
            });
            assert!((found / expected - 1.0).abs() < 1e-4, "{found} for {expected}");
        }
    }

    #[test]
    fn damage_grows_as_strain_in_tension_and_not_at_all_in_compression() {
        let cases: [([f32; 5], f32, f32); 5] = [
            ([200.0, -100.0, 0.0, 0.0, 0.0], -100.0, 1.0),
            ([-200.0, 100.0, 0.0, 0.0, 0.0], 100.0, 0.0),
            ([0.0, 0.0, 0.0, 80.0, 60.0], 0.0, 1.0 / 3f32.sqrt()),
            // Tension along (1, 1, 1).
            ([0.0, 0.0, 100.0, 100.0, 100.0], -100.0, 1.0),
            // Principal stresses 400, 100 and 0.
            ([700.0 / 3.0, -200.0 / 3.0, 0.0, 0.0, 0.0], -500.0 / 3.0, 4.0 / 13f32.sqrt()),
        ];
        for (stress, pressure, expected) in cases {
            let found = dispatch!(Level::new(), simd => {
                damage_per_strain(stress.map(|part| f32x16::splat(simd, part)), f32x16::splat(simd, pressure)).to_array()[0]
            });
            assert!((found - expected).abs() < 2e-3, "{found} for {expected}");
        }
    }
}
