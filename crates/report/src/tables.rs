//! The analysis as tables of text, header first, for the report and the terminal.

use indexmap::IndexMap;
use orthocut_base::{decimals, result, significant};
use orthocut_stats::{Analysis, Anova, Effect, Goal, Inference, Score};

use crate::text::{f_value, left_out, level, p_value};

/// Rows of cells, of which the first is the header.
pub type Cells = Vec<Vec<String>>;

fn with_header(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Cells {
    std::iter::once(header.iter().map(ToString::to_string).collect()).chain(rows).collect()
}

fn optional(value: Option<f64>, format: impl Fn(f64) -> String) -> String {
    value.map(format).unwrap_or_default()
}

/// A range analysis, of a response or of its S/N ratio.
pub fn effects(effects: &IndexMap<String, Effect>) -> Cells {
    let row = |(name, effect): (&String, &Effect)| {
        vec![
            name.clone(),
            effect.levels.iter().map(level).collect::<Vec<String>>().join(", "),
            effect.means.iter().copied().map(result).collect::<Vec<String>>().join(", "),
            result(effect.range),
            effect.rank.to_string(),
            effect.best_at.as_ref().map(level).unwrap_or_default(),
        ]
    };
    with_header(&["Factor", "Levels", "Means", "Range", "Rank", "Best at"], effects.iter().map(row))
}

/// An ANOVA.
pub fn anova(anova: &Anova) -> Cells {
    let rows = anova.rows().map(|(name, source)| {
        vec![
            format!("{name}{}", if source.pooled { " (pooled)" } else { "" }),
            source.df.to_string(),
            optional(source.ss, |squares| significant(squares, 6)),
            optional(source.ms, |square| significant(square, 6)),
            optional(source.f, f_value),
            optional(source.p, p_value),
            optional(source.contribution_percent, |share| decimals(share, 2)),
        ]
    });
    with_header(&["Source", "df", "SS", "MS", "F", "p", "Share (%)"], rows)
}

/// A regression's coefficients.
pub fn coefficients(inference: &Inference) -> Cells {
    let rows = inference.coefficient_table.iter().map(|row| {
        let [low, high] = row.interval.map(|end| significant(end, 4));
        vec![
            row.term.clone(),
            significant(row.estimate, 5),
            significant(row.standard_error, 3),
            format!("{low} to {high}"),
            optional(row.p, p_value),
        ]
    });
    with_header(&["Term", "Estimate", "SE", "95 % interval", "p"], rows)
}

/// The models that could be fitted, with their errors.
pub fn models(analysis: &Analysis) -> Cells {
    let fitted = || {
        analysis.models.iter().filter(|(_, score)| {
            score.note.is_none() || score.fit_error_percent.is_some() || score.rank.is_some()
        })
    };
    let in_percent = |error: Option<f64>| optional(error, |error| format!("{error:.2} %"));
    let row = |(name, score): (&&str, &Score)| {
        vec![
            model_name(name, score),
            score.rank.map(|rank| rank.to_string()).unwrap_or_default(),
            left_out(&score.left_out, &analysis.unit).unwrap_or_default(),
            in_percent(score.fit_error_percent),
            in_percent(score.experiment_error_percent),
        ]
    };
    let mut cells =
        with_header(&["Model", "Rank", "Left out", "Own runs", "Experiments"], fitted().map(row));
    if fitted().all(|(_, score)| score.experiment_error_percent.is_none()) {
        cells.iter_mut().for_each(|row| drop(row.pop()));
    }
    cells
}

/// Why models are missing from [`models`], or flattered in it.
pub fn model_notes(analysis: &Analysis) -> Vec<String> {
    let note = |(name, score): (&&str, &Score)| {
        Some(format!("{}: {}.", model_name(name, score), score.note.as_ref()?))
    };
    analysis.models.iter().filter_map(note).collect()
}

fn model_name(name: &str, score: &Score) -> String {
    match (name, score.constant) {
        ("specific_energy", Some(energy)) => {
            format!("Specific energy, {} J/mm³", significant(energy, 4))
        }
        ("power", _) => "Power law".into(),
        ("linear", _) => "Linear".into(),
        ("quadratic", _) => "Quadratic".into(),
        ("gp", _) => "Gaussian process".into(),
        ("handbook", _) => "Handbook".into(),
        _ => name.into(),
    }
}

/// A goal as Taguchi names it.
pub fn goal_name(goal: Goal) -> &'static str {
    match goal {
        Goal::Smaller => "smaller is better",
        Goal::Larger => "larger is better",
        Goal::Nominal => "nominal is best",
    }
}
