//! How far a law can be trusted, in sentences.

use orthocut_base::count;
use orthocut_stats::{Analysis, FittedModel, Inference, Validation};

use crate::text::left_out;

const SIGNIFICANCE: f64 = 0.05;

/// The first sentence is the one on experiments, which matters most.
pub(crate) fn sentences(analysis: &Analysis, law: &FittedModel) -> Vec<String> {
    let mut sentences = vec![analysis.validation.as_ref().map_or(
        "It has not been checked against any independent experiment.".into(),
        against_experiments,
    )];
    sentences.extend(analysis.correction.iter().map(|corrected| {
        let error = corrected.correction.leave_one_out_percent;
        format!("Corrected with them, its leave-one-out error is {error:.1} %.")
    }));
    let error = analysis.left_out.as_ref().and_then(|errors| left_out(errors, &analysis.unit));
    sentences.extend(error.map(|error| {
        format!("It predicts a run that is left out of the fit with a mean error of {error}.")
    }));
    sentences.extend(analysis.inference.iter().flat_map(|inference| warnings(inference, law)));
    // Last, or the next "it" would seem to mean that model.
    sentences.extend(analysis.analytical_validation.iter().map(|analytical| {
        let error = analytical.mean_error_percent;
        format!("On the same experiments, the analytical model is off by {error:.1} %.")
    }));
    sentences
}

fn warnings(inference: &Inference, law: &FittedModel) -> Vec<String> {
    let mut warnings = Vec::new();
    if inference.p >= SIGNIFICANCE {
        warnings.push("The fit is not significant at the 5 % level, so do not rely on it.".into());
    }
    if inference.lack_of_fit_p.is_some_and(|p| p < SIGNIFICANCE) {
        warnings.push(format!(
            "The runs depart from a {} by more than their replicates scatter.",
            law.model().noun()
        ));
    }
    // One term of a quadratic, or one level, is not the whole effect of its factor.
    let rows = inference.coefficient_table.iter();
    let alone = rows.filter(|row| inference.variance_inflation.contains_key(&row.term));
    let spans_zero =
        alone.filter(|row| row.p.map_or(row.estimate.abs() < 1e-9, |p| p >= SIGNIFICANCE));
    let unproven: Vec<&str> = spans_zero.map(|row| row.term.as_str()).collect();
    if !unproven.is_empty() {
        warnings.push(format!("These runs show no clear effect of {}.", unproven.join(" or ")));
    }
    warnings.extend(crate::text::outliers(inference).map(|rows| format!("Outliers: {rows}.")));
    warnings
}

fn against_experiments(validation: &Validation) -> String {
    let all = |sign: f64| {
        validation.rows.len() > 1
            && validation.rows.iter().all(|row| sign * row.error_percent > 0.0)
    };
    let bias = if all(1.0) {
        ", and it is too high in every one"
    } else if all(-1.0) {
        ", and it is too low in every one"
    } else {
        ""
    };
    format!(
        "On {} its mean error is {:.1} % and its largest {:.1} %{bias}.",
        count(validation.rows.len(), "experiment"),
        validation.mean_error_percent,
        validation.max_error_percent
    )
}
