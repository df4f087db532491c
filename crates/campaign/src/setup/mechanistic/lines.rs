//! Whether the mean forces are linear in the feed, as every method assumes.

use indexmap::IndexMap;
use orthocut_model::Milling;
use orthocut_stats::{ChannelFit, Equation};
use serde::Serialize;

use super::means::{AXES, MeanCut};

/// A force is not linear if its R² is below the first, and some cut is further from the line than the
/// second, as a share of the largest resultant. R² alone would blame a force that hardly changes.
pub(crate) const LEAST_R2: f64 = 0.98;
pub(crate) const MOST_DEPARTURE: f64 = 0.025;

/// Cuts that differ only in the feed.
#[derive(Clone, Debug, Serialize)]
pub struct Lines {
    /// mm.
    pub ap: f64,
    /// mm.
    pub ae: f64,
    /// `up` or `down`.
    pub direction: &'static str,
    /// By the name of the force.
    #[serde(flatten)]
    pub forces: IndexMap<&'static str, Line>,
    /// Which of all the cuts they are, with rising feed.
    #[serde(skip)]
    pub(crate) cuts: Vec<usize>,
}

/// The straight line through one mean force.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Line {
    /// N per mm of feed.
    pub slope: f64,
    /// N.
    pub intercept: f64,
    /// `None` for two feeds, or a force that does not change.
    pub r2: Option<f64>,
    /// The furthest that a cut is from it, N.
    pub departure: f64,
    /// `None` for two feeds, which cannot show it.
    pub linear: Option<bool>,
}

/// The cuts that differ only in the feed, each set with rising feed.
pub(super) fn sets(cuts: &[MeanCut]) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..cuts.len()).collect();
    let key = |&cut: &usize| {
        let Milling { ap, ae, direction, wall, vc, .. } = cuts[cut].mill;
        (ap.to_bits(), ae.to_bits(), direction as u8, wall as u8, vc.to_bits())
    };
    order.sort_by_key(|cut| (key(cut), cuts[*cut].mill.fz.to_bits()));
    order.chunk_by(|one, other| key(one) == key(other)).map(Vec::from).collect()
}

pub(super) fn of(cuts: &[MeanCut]) -> Vec<Lines> {
    let lines = |group: Vec<usize>| {
        let (alike, mill): (Vec<MeanCut>, _) =
            (group.iter().map(|&cut| cuts[cut]).collect(), cuts[group[0]].mill);
        let forces =
            (0..3).map(|axis| Some((AXES[axis], line(&alike, axis)?))).collect::<Option<_>>()?;
        Some(Lines {
            ap: mill.ap,
            ae: mill.ae,
            direction: mill.direction.into(),
            forces,
            cuts: group,
        })
    };
    sets(cuts).into_iter().filter_map(lines).collect()
}

/// The cuts have rising feeds. `None` if they have only one.
fn line(cuts: &[MeanCut], axis: usize) -> Option<Line> {
    let equation = |cut: &MeanCut| Equation {
        channel: 0,
        terms: vec![cut.mill.fz, 1.0],
        value: cut.force[axis],
    };
    let equations: Vec<Equation> = cuts.iter().map(equation).collect();
    let terms: Vec<Vec<f64>> = equations.iter().map(|equation| equation.terms.clone()).collect();
    let fit = ChannelFit::instrumented(&equations, &terms)?;
    let mean = cuts.iter().map(|cut| cut.force[axis]).sum::<f64>() / cuts.len() as f64;
    let total: f64 = cuts.iter().map(|cut| (cut.force[axis] - mean).powi(2)).sum();
    let is_tested = cuts.chunk_by(|one, other| one.mill.fz == other.mill.fz).count() > 2;
    let r2 = (is_tested && total > 0.0)
        .then(|| 1.0 - fit.residuals.iter().map(|left| left * left).sum::<f64>() / total);
    let departure = fit.residuals.iter().map(|left| left.abs()).fold(0.0, f64::max);
    let largest = cuts
        .iter()
        .map(|MeanCut { force: [x, y, z], .. }| x.hypot(*y).hypot(*z))
        .fold(0.0, f64::max);
    let linear = is_tested
        .then(|| r2.is_none_or(|r2| r2 >= LEAST_R2) || departure <= MOST_DEPARTURE * largest);
    Some(Line {
        slope: fit.value(&[1.0, 0.0]),
        intercept: fit.value(&[0.0, 1.0]),
        r2,
        departure,
        linear,
    })
}
