//! Universal kriging: y = Fβ + σ z, where z has the covariance K = exp(−½ Σ dⱼ²/lⱼ²) + g I.
//!
//! β and σ² follow from l and g. Those maximise the restricted likelihood times a weak prior, without
//! which a handful of runs would push them to their bounds.

use nalgebra::{DMatrix, DVector};

/// The normal priors of ln l, in spans of a factor, and of ln g, as mean and deviation.
const LENGTH_PRIOR: [f64; 2] = [0.0, 1.0];
const NUGGET_PRIOR: [f64; 2] = [-5.0, 4.0];
/// The bounds of ln l and of ln g. The nugget's lower one keeps K well conditioned.
const LENGTH_BOUNDS: [f64; 2] = [-4.0, 4.0];
const NUGGET_BOUNDS: [f64; 2] = [-18.0, 6.0];
/// ln l and ln g of a smooth and exact response, of a rough and noisy one, and of a wavy and exact one.
const STARTS: [[f64; 2]; 3] = [[0.0, -7.0], [-1.5, -1.5], [-2.8, -5.0]];
const MOST_STEPS: usize = 60;

/// Points in the unit cube, and the trend's columns at them.
pub(super) struct Layout<'a> {
    pub points: &'a [Vec<f64>],
    /// For each axis, whether its coordinate only numbers a label.
    pub is_label: &'a [bool],
    pub trend: DMatrix<f64>,
}

/// K = LLᵀ and L⁻¹F = QR.
pub(super) struct Factors {
    covariance: DMatrix<f64>,
    inverse_l: DMatrix<f64>,
    q: DMatrix<f64>,
    r: DMatrix<f64>,
}

pub(super) struct Solution {
    pub trend: DVector<f64>,
    /// K⁻¹(y − Fβ).
    pub weights: DVector<f64>,
    pub variance: f64,
}

impl Layout<'_> {
    fn distance(&self, axis: usize, a: &[f64], b: &[f64]) -> f64 {
        if self.is_label[axis] {
            f64::from(a[axis] != b[axis])
        } else {
            (a[axis] - b[axis]).powi(2)
        }
    }

    pub fn correlation(&self, lengths: &[f64], a: &[f64], b: &[f64]) -> f64 {
        let scaled = |axis: usize| self.distance(axis, a, b) / (lengths[axis] * lengths[axis]);
        let scaled = (0..lengths.len()).map(scaled);
        (-0.5 * scaled.sum::<f64>()).exp()
    }

    /// `None` if the trend's columns are dependent.
    pub fn factorise(&self, lengths: &[f64], nugget: f64) -> Option<Factors> {
        let count = self.points.len();
        let mut covariance = DMatrix::from_diagonal_element(count, count, 1.0 + nugget);
        for (a, b) in pairs(count) {
            covariance[(a, b)] = self.correlation(lengths, &self.points[a], &self.points[b]);
            covariance[(b, a)] = covariance[(a, b)];
        }
        let l = covariance.clone().cholesky()?.unpack();
        let inverse_l = l.solve_lower_triangular(&DMatrix::identity(count, count))?;
        let whitened = &inverse_l * &self.trend;
        let (q, r) = whitened.clone().qr().unpack();
        let is_own =
            |column: usize| r[(column, column)].abs() > 1e-8 * whitened.column(column).norm();
        (0..r.ncols()).all(is_own).then_some(Factors { covariance, inverse_l, q, r })
    }

    /// The most probable lengths and nugget.
    pub fn tune(&self, values: &DVector<f64>) -> Option<(Vec<f64>, f64)> {
        let descend = |[length, nugget]: [f64; 2]| {
            self.descend([vec![length; self.is_label.len()], vec![nugget]].concat(), values)
        };
        let (_, logs) =
            STARTS.into_iter().filter_map(descend).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let (nugget, lengths) = logs.split_last()?;
        Some((lengths.iter().map(|length| length.exp()).collect(), nugget.exp()))
    }

    /// Resilient propagation: each step follows its gradient's sign alone, and halves when that turns.
    fn descend(&self, mut logs: Vec<f64>, values: &DVector<f64>) -> Option<(f64, Vec<f64>)> {
        let (mut steps, mut last) = (vec![0.4f64; logs.len()], vec![0.0; logs.len()]);
        let mut best: Option<(f64, Vec<f64>)> = None;
        for _ in 0..MOST_STEPS {
            let Some((cost, gradient)) = self.cost(&logs, values) else { break };
            if best.as_ref().is_none_or(|best| cost < best.0) {
                best = Some((cost, logs.clone()));
            }
            let mut expected_gain = 0.0;
            for (index, slope) in gradient.into_iter().enumerate() {
                steps[index] =
                    (steps[index] * if slope * last[index] < 0.0 { 0.5 } else { 1.15 }).min(1.5);
                let [low, high] =
                    if index + 1 < logs.len() { LENGTH_BOUNDS } else { NUGGET_BOUNDS };
                let next = (logs[index] - steps[index] * slope.signum()).clamp(low, high);
                expected_gain += slope * (logs[index] - next);
                (logs[index], last[index]) = (next, slope);
            }
            if expected_gain < 1e-3 {
                break;
            }
        }
        best
    }

    /// ½[(n − p) ln σ² + ln|K| + ln|FᵀK⁻¹F|] less the log prior, and its gradient in ln l and ln g.
    fn cost(&self, logs: &[f64], values: &DVector<f64>) -> Option<(f64, Vec<f64>)> {
        let parameters: Vec<f64> = logs.iter().map(|log| log.exp()).collect();
        let (&nugget, lengths) = parameters.split_last()?;
        let factors = self.factorise(lengths, nugget)?;
        let (solution, precision) = (factors.solve(values)?, factors.precision());
        let log_diagonal = |matrix: &DMatrix<f64>| {
            matrix.diagonal().iter().map(|entry| entry.abs().ln()).sum::<f64>()
        };
        let mut cost = 0.5 * factors.freedom() as f64 * solution.variance.ln()
            - log_diagonal(&factors.inverse_l)
            + log_diagonal(&factors.r);

        let pull = |a: usize, b: usize| {
            precision[(a, b)] - solution.weights[a] * solution.weights[b] / solution.variance
        };
        let mut gradient = vec![0.0; logs.len()];
        for (a, b) in pairs(self.points.len()) {
            let weight = pull(a, b) * factors.covariance[(a, b)];
            for (axis, length) in lengths.iter().enumerate() {
                gradient[axis] += weight * self.distance(axis, &self.points[a], &self.points[b])
                    / (length * length);
            }
        }
        gradient[lengths.len()] =
            0.5 * nugget * (0..self.points.len()).map(|a| pull(a, a)).sum::<f64>();
        for (index, log) in logs.iter().enumerate() {
            let [mean, deviation] = if index < lengths.len() { LENGTH_PRIOR } else { NUGGET_PRIOR };
            cost += 0.5 * ((log - mean) / deviation).powi(2);
            gradient[index] += (log - mean) / (deviation * deviation);
        }
        cost.is_finite().then_some((cost, gradient))
    }
}

impl Factors {
    pub fn freedom(&self) -> usize {
        self.q.nrows() - self.q.ncols()
    }

    pub fn solve(&self, values: &DVector<f64>) -> Option<Solution> {
        let whitened = &self.inverse_l * values;
        let projected = self.q.tr_mul(&whitened);
        let residuals = whitened - &self.q * &projected;
        // Where the trend is exact, what is left is rounding and must not be fitted.
        let least = (1e-10 * values.amax()).powi(2);
        Some(Solution {
            trend: self.r.solve_upper_triangular(&projected)?,
            weights: self.inverse_l.tr_mul(&residuals),
            variance: (residuals.norm_squared() / self.freedom() as f64).max(least),
        })
    }

    /// P, for which the weights are Py. A row's weight over its diagonal entry is its leave-one-out residual.
    pub fn precision(&self) -> DMatrix<f64> {
        let beside_trend = &self.inverse_l - &self.q * (self.q.transpose() * &self.inverse_l);
        beside_trend.transpose() * beside_trend
    }

    /// From a point's correlations and trend row: u and v, for which the errors at two points have
    /// the covariance σ² (their correlation − u·u′ + v·v′), without the nugget.
    pub fn knowledge(
        &self,
        correlations: &DVector<f64>,
        trend: &DVector<f64>,
    ) -> Option<[DVector<f64>; 2]> {
        let whitened = &self.inverse_l * correlations;
        let of_trend = self.r.tr_solve_upper_triangular(trend)? - self.q.tr_mul(&whitened);
        Some([whitened, of_trend])
    }
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|b| (0..b).map(move |a| (a, b)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gradient_is_that_of_the_cost() {
        let points: Vec<Vec<f64>> =
            (0..8).map(|run| vec![f64::from(run) / 7.0, f64::from(run % 3)]).collect();
        let trend = DMatrix::from_fn(8, 2, |row, column| points[row][0].powi(column as i32));
        let layout = Layout { points: &points, is_label: &[false, true], trend };
        let values = DVector::from_fn(8, |row, _| (row as f64).sin());
        let cost = |logs: [f64; 3]| layout.cost(&logs, &values).unwrap();
        let at = [-1.0, 0.3, -2.0];
        for index in 0..3 {
            let moved = |by: f64| {
                cost(std::array::from_fn(|other| at[other] + by * f64::from(other == index))).0
            };
            assert!(((moved(1e-5) - moved(-1e-5)) / 2e-5 - cost(at).1[index]).abs() < 1e-7);
        }
    }
}
