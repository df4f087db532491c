//! A response surface in blocks. A block shifts the constant and has no interactions, as in Minitab.
//!
//! A factor that is not named `block` is known as one by the design: the runs cannot estimate its interactions.

use super::terms::{Part, Term, terms};
use super::{FitError, Fitted, Polynomial};
use crate::sample::{Sample, Variable};

/// The quadratic model of runs that cannot estimate every interaction, and the factors taken as blocks.
pub(crate) fn fit_in_blocks(
    sample: &Sample,
    through_origin: bool,
) -> Result<(Fitted, Vec<&str>), FitError> {
    let all_terms = terms(sample, true)?;
    let fit = |blocks: &[&str]| {
        let is_block = |part: &(Part, &Variable)| blocks.contains(&part.0.factor.as_str());
        let is_kept = |term: &&Term<'_>| term.len() == 1 || !term.iter().any(is_block);
        let kept = all_terms.iter().filter(is_kept).cloned().collect();
        Polynomial::with_terms(sample, kept, true, through_origin)
    };
    let categorical = sample.factors.iter().filter(|factor| factor.is_categorical());
    let categorical: Vec<&str> = categorical.map(|factor| factor.name.as_str()).collect();
    let all_as_blocks = fit(&categorical)?;

    // A tool that was tried at every setting keeps its interactions beside the days.
    let cannot_interact = |name: &&str| {
        let others: Vec<&str> = categorical.iter().copied().filter(|other| other != name).collect();
        fit(&others).is_err()
    };
    let blocks: Vec<&str> = categorical.iter().copied().filter(cannot_interact).collect();
    Ok(fit(&blocks).map_or((all_as_blocks, categorical), |fitted| (fitted, blocks)))
}
