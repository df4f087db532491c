//! The quantiles and tails that the tests need.

use statrs::distribution::{ContinuousCDF, FisherSnedecor, StudentsT};

/// A share of the total sum of squares below this is rounding, and the fit is exact.
pub(crate) const EXACT: f64 = 1e-22;

/// How many standard errors a two-sided 95 % interval reaches.
pub(crate) fn t_95(freedom: f64) -> f64 {
    StudentsT::new(0.0, 1.0, freedom).map_or(f64::INFINITY, |student| student.inverse_cdf(0.975))
}

/// The chance of an F above `f`. With one degree of freedom above, that of a t beyond ±√f.
pub(crate) fn f_tail(f: f64, above: usize, below: usize) -> Option<f64> {
    let fisher = FisherSnedecor::new(above as f64, below as f64).ok()?;
    f.is_finite().then(|| fisher.sf(f))
}
