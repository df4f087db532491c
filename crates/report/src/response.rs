//! What the report shows of one response.

use minijinja::value::Serde;
use minijinja::{Value, context};
use orthocut_base::with_unit;
use orthocut_stats::{Analysis, Anova, FitError, FittedModel, Validation};

use crate::page::Page;
use crate::{contours, plots, tables, text, verdict};

pub(crate) fn view(page: &Page<'_>, name: &str, analysis: &Analysis, has_contours: bool) -> Value {
    let label = with_unit(name, &analysis.unit);
    let effect_plots = |label: &str, effects| -> Vec<Value> {
        let plots = plots::main_effects(page.study, label, effects);
        plots.into_iter().map(Value::from_safe_string).collect()
    };
    let ratio = analysis.signal_to_noise.get(&analysis.goal).map(|ratio| {
        context! {
            note => ratio.note,
            // A solver has no noise, so its ratios only repeat the means.
            plots => if !page.is_simulated { effect_plots("S/N (dB)", &ratio.range) } else { Vec::new() },
            effects => Serde(tables::effects(&ratio.range)),
            anova => ratio.anova.as_ref().filter(|_| !page.is_simulated).map(anova),
        }
    });
    let contoured = analysis.law.iter().filter(|_| has_contours);
    let contours: Vec<Value> = contoured
        .flat_map(|law| contours::of(page, name, &label, law))
        .map(|(plot, caption)| context! { plot => Value::from_safe_string(plot), caption })
        .collect();
    let corrected = analysis.correction.as_ref().map(|corrected| {
        context! {
            ratio => text::ratio(&corrected.correction),
            errors => Serde(&corrected.leave_one_out),
        }
    });
    context! {
        name,
        contours,
        expected_error => Serde(&analysis.expected_error),
        value => analysis.only_value,
        corrected,
        ratio,
        law => analysis.law.as_ref().map(|law| law_view(page, name, analysis, law)),
        effect_plots => effect_plots(&label, &analysis.range),
        label,
        unit => analysis.unit.as_str(),
        goal => tables::goal_name(analysis.goal),
        note => analysis.fault.as_ref().filter(|fault| **fault != FitError::NotAsked).map(ToString::to_string),
        effects => Serde(tables::effects(&analysis.range)),
        anova => analysis.anova.as_ref().map(anova),
        models => (!analysis.models.is_empty()).then(|| context! { rows => Serde(tables::models(analysis)), notes => Serde(tables::model_notes(analysis)) }),
        validation => Serde(&analysis.validation),
        analytical => Serde(&analysis.analytical_validation),
        direct => Serde(&analysis.direct_validation),
    }
}

fn anova(anova: &Anova) -> Value {
    context! { rows => Serde(tables::anova(anova)), notes => Serde(&anova.notes) }
}

fn law_view(page: &Page<'_>, name: &str, analysis: &Analysis, law: &FittedModel) -> Value {
    let label = with_unit(name, &analysis.unit);
    let rows = page.observations.rows_of(name).into_iter();
    let fitted: Vec<[f64; 2]> = rows
        .filter_map(|(row, found)| Some([found, law.value(&page.observations.point(row))?]))
        .collect();
    let pairs = |validation: &Option<Validation>| -> Vec<[f64; 2]> {
        let rows = validation.iter().flat_map(|validation| &validation.rows);
        rows.map(|row| [row.measured, row.predicted]).collect()
    };
    let (experiments, analytical) =
        (pairs(&analysis.validation), pairs(&analysis.analytical_validation));

    // The formula as pieces of text, each with what is raised after it.
    let pieces: Vec<(String, String)> = match law {
        FittedModel::Power(law) => {
            let mut pieces = vec![(text::constant(law.constant), String::new())];
            for (name, &exponent) in &law.exponents {
                pieces.push((format!(" · {name}"), text::exponent(exponent)));
            }
            let multiplier = |name| (format!(" · k({name})"), String::new());
            pieces.extend(law.multipliers.keys().map(multiplier));
            pieces
        }
        _ => vec![(text::formula(law), String::new())],
    };
    let inference = analysis.inference.as_ref();
    let residual_label = if matches!(law, FittedModel::Power(_)) {
        format!("residual of ln {name}")
    } else {
        format!("residual of {label}")
    };
    let scattered = inference.filter(|inference| inference.f.is_some());
    context! {
        kind => law.model().name(),
        pieces => Serde(pieces),
        details => Serde(text::formula_details(law)),
        runs => law.runs(),
        statistics => Serde(inference.map(text::statistics)),
        coefficients => inference.map(|inference| context! { rows => Serde(tables::coefficients(inference)), notes => Serde([""; 0]) }),
        residuals => scattered.map(|inference| Value::from_safe_string(plots::residuals(&residual_label, &inference.residuals))),
        verdict => Serde(verdict::sentences(analysis, law)),
        parity => Value::from_safe_string(plots::parity(&label, &fitted, &experiments, &analytical)),
    }
}
