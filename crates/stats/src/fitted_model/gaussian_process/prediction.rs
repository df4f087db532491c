//! A fitted process at new points.

use std::f64::consts::SQRT_2;

use nalgebra::DVector;

use super::kriging::Factors;
use super::{Axis, GaussianProcess, is_label, layout, trend_row};
use crate::distribution::t_95;
use crate::fitted_model::covariance::PredictiveCovariance;
use crate::{Expression, Kernels, Level, Point, Prediction, Predictor};

impl GaussianProcess {
    pub(in crate::fitted_model) fn value(&self, point: &Point) -> Option<f64> {
        let (correlations, trend) = self.at(&self.coordinates(point)?);
        Some(Prediction::new(self.centre(&correlations, &trend), 0.0, self.logarithmic).value)
    }

    pub(in crate::fitted_model) fn knows(&self, factor: &str, level: &str) -> bool {
        let axis = self.length_scales.get_index_of(factor).and_then(|index| self.axes.get(index));
        axis.is_none_or(|axis| axis.coordinate(&Level::Label(level.into())).is_some())
    }

    pub(in crate::fitted_model) fn predictor(&self) -> Predictor<'_> {
        let factors = self.factors();
        Box::new(move |point| {
            let (factors, (correlations, trend)) =
                (factors.as_ref()?, self.at(&self.coordinates(point)?));
            let [known, of_trend] = factors.knowledge(&correlations, &trend)?;
            let unknown = (1.0 - known.norm_squared() + of_trend.norm_squared()).max(0.0);
            let reach =
                t_95(factors.freedom() as f64) * (self.variance * (self.nugget + unknown)).sqrt();
            Some(Prediction::new(self.centre(&correlations, &trend), reach, self.logarithmic))
        })
    }

    pub(in crate::fitted_model) fn covariance(
        &self,
        points: &[Point],
    ) -> Option<PredictiveCovariance<'_>> {
        let (factors, lengths, is_label) = (self.factors()?, self.lengths(), is_label(&self.axes));
        let known = |point: &Point| {
            let here = self.coordinates(point)?;
            let (correlations, trend) = self.at(&here);
            Some((here, factors.knowledge(&correlations, &trend)?))
        };
        let points = points.iter().map(known).collect::<Option<Vec<_>>>()?;
        let covariance = move |a: usize, b: usize| {
            let ((here, one), (there, other)) = (&points[a], &points[b]);
            let prior = layout(&self.axes, &is_label, &[], 0).correlation(&lengths, here, there);
            self.variance * (prior - one[0].dot(&other[0]) + one[1].dot(&other[1]))
        };
        let (scatter, is_logarithmic) = (self.variance * self.nugget, self.logarithmic);
        Some(PredictiveCovariance { between: Box::new(covariance), scatter, is_logarithmic })
    }

    pub(in crate::fitted_model) fn expression(&self) -> Expression {
        let mut kernels = Kernels {
            at: Vec::new(),
            lengths: Vec::new(),
            centres: vec![Vec::new(); self.runs],
            weights: self.weights.clone(),
        };
        let mut add = |at: Expression, length: f64, of_run: &dyn Fn(&[f64]) -> f64| {
            kernels.at.push(at);
            kernels.lengths.push(length);
            for (centre, run) in kernels.centres.iter_mut().zip(&self.points) {
                centre.push(of_run(run));
            }
        };
        let mut columns = Vec::new();
        let axes = self.length_scales.iter().zip(&self.axes);
        for (index, ((name, &length), axis)) in axes.enumerate() {
            match axis {
                &Axis::Numbers { logarithmic, low, high } => {
                    let factor = Expression::factor(name);
                    let value =
                        if logarithmic { Expression::Ln { of: factor.into() } } else { factor };
                    let share = Expression::sum([value, Expression::number(-low)])
                        .times(1.0 / (high - low));
                    columns.push(share.clone());
                    add(share, length, &|run| run[index]);
                }
                // Each level is a coordinate, so two levels differ in two of them.
                Axis::Labels { levels } => {
                    for (place, level) in levels.iter().enumerate() {
                        let is = Expression::is(name, level);
                        columns.extend((place > 0).then(|| is.clone()));
                        add(is, SQRT_2 * length, &|run| f64::from(run[index] == place as f64));
                    }
                }
            }
        }
        let slopes =
            columns.into_iter().zip(&self.trend[1..]).map(|(column, &by)| column.times(by));
        let terms = [Expression::number(self.trend[0])].into_iter().chain(slopes);
        let sum = Expression::sum(terms.chain([Expression::Kernels(kernels)]));
        if self.logarithmic { Expression::Exp { of: sum.into() } } else { sum }
    }

    fn lengths(&self) -> Vec<f64> {
        self.length_scales.values().copied().collect()
    }

    fn factors(&self) -> Option<Factors> {
        layout(&self.axes, &is_label(&self.axes), &self.points, self.trend.len())
            .factorise(&self.lengths(), self.nugget)
    }

    fn coordinates(&self, point: &Point) -> Option<Vec<f64>> {
        let axes = self.length_scales.keys().zip(&self.axes);
        axes.map(|(name, axis)| axis.coordinate(point.get(name)?)).collect()
    }

    /// A point's correlation with each run, and its row of the trend.
    fn at(&self, here: &[f64]) -> (DVector<f64>, DVector<f64>) {
        let (lengths, is_label) = (self.lengths(), is_label(&self.axes));
        let layout = layout(&self.axes, &is_label, &[], 0);
        let correlations = self.points.iter().map(|run| layout.correlation(&lengths, here, run));
        let trend = DVector::from_column_slice(&trend_row(&self.axes, here)[..self.trend.len()]);
        (DVector::from_iterator(self.runs, correlations), trend)
    }

    fn centre(&self, correlations: &DVector<f64>, trend: &DVector<f64>) -> f64 {
        let products = correlations.iter().zip(&self.weights).chain(trend.iter().zip(&self.trend));
        products.map(|(a, b)| a * b).sum()
    }
}
