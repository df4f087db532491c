//! How far a formula can be trusted, in sentences.

use indexmap::IndexMap;
use orthocut_base::count;
use orthocut_stats::{FitError, Inference, Model, Validation};

use super::Response;
use crate::rich::Text;
use crate::text;

const SIGNIFICANCE: f64 = 0.05;

/// Each warning once, after the responses that it concerns.
pub(super) fn warnings(responses: &[Response<'_>]) -> Vec<Text> {
    let mut grouped: IndexMap<String, Vec<Text>> = IndexMap::new();
    for response in responses {
        for warning in doubts(response) {
            grouped.entry(warning).or_default().push(response.quantity.symbol.clone());
        }
    }
    let sentence = |(warning, names): (String, Vec<Text>)| {
        text![Text::listed(names), ": ", Text::of_message(&warning)]
    };
    grouped.into_iter().map(sentence).collect()
}

fn doubts(response @ Response { page, analysis, .. }: &Response<'_>) -> Vec<String> {
    let fault = analysis
        .fault
        .iter()
        .filter(|fault| !matches!(fault, FitError::NotAsked | FitError::NoFactors));
    let mut doubts: Vec<String> =
        fault.map(|fault| format!("there is no formula: {fault}.")).collect();
    if let Some((inference, law)) = response.inference().zip(analysis.law.as_ref()) {
        let (row, noun) = (page.row_noun(), law.model().noun());
        let found = [
            (inference.p >= SIGNIFICANCE).then(|| {
                "the fit is not significant at the 5 % level, so do not rely on the formula.".into()
            }),
            inference.lack_of_fit_p.filter(|&p| p < SIGNIFICANCE).map(|_| {
                format!("the runs depart from a {noun} by more than their replicates scatter.")
            }),
            text::outliers(inference, row),
        ];
        doubts.extend(found.into_iter().flatten());
    }
    doubts
}

/// What is known of one formula, beyond its warnings.
pub(super) fn sentences(response @ Response { page, analysis, .. }: &Response<'_>) -> Text {
    let tests = response.inference().map(text::statistics).map(|[r2, f, p]| {
        let p = if p.starts_with('<') { p.replace('<', "< ") } else { format!("= {p}") };
        format!("The fit has R² = {r2}, F = {f} and p {p}.")
    });
    let corrected = analysis.correction.as_ref().map(|corrected| {
        let error = corrected.correction.leave_one_out_percent;
        format!("Corrected with the experiments, the formula has a cross-validation error of {error:.1} % on them.")
    });
    let analytical = analysis.analytical_validation.as_ref().map(|analytical| {
        format!("The analytical model is off by {:.1} %.", analytical.mean_error_percent)
    });
    let plain = [
        analysis.kind_note.clone(),
        tests,
        analysis.validation.as_ref().map(against_experiments),
        corrected,
        analytical,
    ];
    let idle = Text::listed(
        response.inference().into_iter().flat_map(unproven).map(|name| page.term(name)),
    );
    let idle = (!idle.is_empty())
        .then(|| text!["The effect of ", idle, " in the formula cannot be told from zero."]);
    Text::joined(plain.into_iter().flatten().map(Text::from).chain(idle), " ")
}

/// One term of a quadratic, or one level, is not the whole effect of its factor, and is not among these.
fn unproven(inference: &Inference) -> impl Iterator<Item = &str> {
    let alone = inference
        .coefficient_table
        .iter()
        .filter(|row| inference.variance_inflation.contains_key(&row.term));
    alone
        .filter(|row| row.p.map_or(row.estimate.abs() < 1e-9, |p| p >= SIGNIFICANCE))
        .map(|row| row.term.as_str())
}

fn against_experiments(validation: &Validation) -> String {
    let all = |sign: f64| {
        validation.rows.len() > 1
            && validation.rows.iter().all(|row| sign * row.error_percent > 0.0)
    };
    let bias = if all(1.0) {
        ", and the formula is too high in every one"
    } else if all(-1.0) {
        ", and the formula is too low in every one"
    } else {
        ""
    };
    format!(
        "On {} the mean error is {:.1} % and the largest {:.1} %{bias}.",
        count(validation.rows.len(), "experiment"),
        validation.mean_error_percent,
        validation.max_error_percent
    )
}

/// What the kinds of formula in use take for granted.
pub(super) fn assumptions(responses: &[Response<'_>]) -> impl Iterator<Item = String> {
    let of_kinds: [(&[Model], &str); 3] = [
        (
            &[Model::Power],
            "A power law has no turning point, and each factor multiplies it whatever the others are. Its tests and intervals assume that the scatter about it is normal in logarithms.",
        ),
        (
            &[Model::Linear, Model::Quadratic],
            "The tests and intervals assume that the scatter about a linear or quadratic formula is normal, and the same in every run.",
        ),
        (
            &[Model::Gp],
            "A Gaussian process assumes a smooth response. It may pass through its own runs, so only runs that are left out test it.",
        ),
    ];
    let used =
        of_kinds.into_iter().filter(|(kinds, _)| kinds.iter().any(|&kind| uses(responses, kind)));
    used.map(|(_, assumption)| assumption.into())
}

pub(super) fn uses(responses: &[Response<'_>], kind: Model) -> bool {
    responses.iter().flat_map(|response| &response.analysis.law).any(|law| law.model() == kind)
}
