//! The residuals near a point, as linear in the constants' logarithms.

use nalgebra::{DMatrix, DVector};

/// The deviation of a weak prior about the start, in logarithms. It only holds what the data leave free.
const PRIOR: f64 = 1.5;
const SWEEPS: usize = 20_000;

pub(super) struct Plane {
    pub centre: DVector<f64>,
    /// At the centre.
    residuals: DVector<f64>,
    /// A row for each residual.
    pub slopes: DMatrix<f64>,
    /// The mean variance of the simulations about the plane.
    noise: f64,
    /// What that noise adds to JᵀJ on average.
    pub spurious: DMatrix<f64>,
}

impl Plane {
    /// `found` has the residuals at each point of the star, whose first is the centre. It fails
    /// with a residual that too few of them have.
    pub fn through(star: &[DVector<f64>], found: &[Vec<Option<f64>>]) -> Result<Self, usize> {
        let (axes, count) = (star[0].len(), found[0].len());
        let mut plane = Self {
            centre: star[0].clone(),
            residuals: DVector::zeros(count),
            slopes: DMatrix::zeros(count, axes),
            noise: 0.0,
            spurious: DMatrix::zeros(axes, axes),
        };
        for residual in 0..count {
            let (points, values): (Vec<&DVector<f64>>, Vec<f64>) =
                star.iter().zip(found).filter_map(|(at, all)| Some((at, all[residual]?))).unzip();
            let design = DMatrix::from_fn(points.len(), axes + 1, |row, column| {
                if column == axes { 1.0 } else { points[row][column] - star[0][column] }
            });
            let inverse = design.tr_mul(&design).try_inverse();
            let inverse = inverse.filter(|inverse| inverse.amax() < 1e6).ok_or(residual)?;
            let values = DVector::from_vec(values);
            let fitted = &inverse * design.tr_mul(&values);
            let freedom = points.len().saturating_sub(axes + 1).max(1);
            let noise = (values - design * &fitted).norm_squared() / freedom as f64;
            plane.residuals[residual] = fitted[axes];
            plane.slopes.set_row(residual, &fitted.rows(0, axes).transpose());
            plane.noise += noise / count as f64;
            plane.spurious += inverse.view((0, 0), (axes, axes)) * noise;
        }
        Ok(plane)
    }

    pub fn squares(&self) -> f64 {
        self.residuals.norm_squared()
    }

    pub fn at(&self, point: &DVector<f64>) -> DVector<f64> {
        &self.residuals + &self.slopes * (point - &self.centre)
    }

    /// The prior's weight beside some residuals.
    pub fn ridge(residuals: &DVector<f64>) -> f64 {
        (residuals.norm_squared() / residuals.len() as f64).max(1e-12) / (PRIOR * PRIOR)
    }

    /// Whether a step gains less than a tenth of one residual's variance, or than the noise.
    pub fn gains_only_noise(&self, point: &DVector<f64>) -> bool {
        let left = self.at(point).norm_squared();
        self.squares() - left < self.noise.max(0.1 * left / self.residuals.len() as f64)
    }

    /// The least squares within the bounds and within `reach` of the centre, one axis at a time.
    pub fn best(
        &self,
        start: &DVector<f64>,
        bounds: &[DVector<f64>; 2],
        reach: f64,
    ) -> DVector<f64> {
        let (ridge, gram) = (Self::ridge(&self.residuals), self.slopes.tr_mul(&self.slopes));
        let (pull, mut step) = (self.slopes.tr_mul(&self.residuals), &self.centre * 0.0);
        for _ in 0..SWEEPS {
            for axis in 0..step.len() {
                let centre = self.centre[axis];
                let slope = pull[axis]
                    + gram.column(axis).dot(&step)
                    + ridge * (centre + step[axis] - start[axis]);
                step[axis] = (step[axis] - slope / (gram[(axis, axis)] + ridge))
                    .max((bounds[0][axis] - centre).max(-reach))
                    .min((bounds[1][axis] - centre).min(reach));
            }
        }
        &self.centre + step
    }
}
