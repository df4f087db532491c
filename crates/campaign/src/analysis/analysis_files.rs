//! The analysis as four CSV tables, for a spreadsheet. They repeat `summary.json`.

use std::fs;

use indexmap::IndexMap;
use orthocut_base::{InputError, Result};
use orthocut_data::{Cells, ResultTable};
use orthocut_report::text::level;
use orthocut_stats::{Analysis, Anova, Effect, Study};

use crate::output::{ANALYSIS_FOLDER, OutputFolder};

/// The cells of a row after the response's name: texts, then numbers.
type Row = (Vec<String>, Vec<Option<f64>>);

struct File {
    name: &'static str,
    texts: &'static [&'static str],
    numbers: &'static [&'static str],
    rows: fn(&Analysis) -> Vec<Row>,
}

const FILES: [File; 4] = [
    File {
        name: "effects.csv",
        texts: &["of", "factor", "level"],
        numbers: &["count", "mean", "range", "rank"],
        rows: effects,
    },
    File {
        name: "anova.csv",
        texts: &["of", "source", "pooled"],
        numbers: &["df", "ss", "ms", "f", "p", "contribution_percent", "pure_contribution_percent"],
        rows: anovas,
    },
    File {
        name: "coefficients.csv",
        texts: &["term"],
        numbers: &["estimate", "standard_error", "p", "lower", "upper"],
        rows: coefficients,
    },
    File {
        name: "residuals.csv",
        texts: &[],
        numbers: &["row", "residual", "lower", "upper", "outlier"],
        rows: residuals,
    },
];

pub(crate) fn write(study: &Study, output: &OutputFolder) -> Result<()> {
    let folder = output.path().join(ANALYSIS_FOLDER);
    fs::create_dir_all(&folder).map_err(|error| InputError::unwritable(&folder, error))?;
    FILES.iter().try_for_each(|file| file.table(study).write_csv(&folder.join(file.name)))
}

impl File {
    fn table(&self, study: &Study) -> ResultTable {
        let of_response = study.responses.iter().flat_map(|(name, analysis)| {
            (self.rows)(analysis).into_iter().map(move |row| (name, row))
        });
        let (names, rows): (Vec<&String>, Vec<Row>) = of_response.unzip();
        let texts = (0..self.texts.len())
            .map(|index| Cells::Texts(rows.iter().map(|row| row.0[index].clone()).collect()));
        let numbers = (0..self.numbers.len())
            .map(|index| Cells::Numbers(rows.iter().map(|row| row.1[index]).collect()));
        let cells = [Cells::Texts(names.into_iter().cloned().collect())]
            .into_iter()
            .chain(texts)
            .chain(numbers);
        let header =
            ["response"].iter().chain(self.texts).chain(self.numbers).map(ToString::to_string);
        ResultTable { numbered: false, columns: header.zip(cells).collect(), rows: rows.len() }
    }
}

/// The response itself, each S/N ratio and the logarithm of a product, by name, with its effects and its ANOVA.
fn subjects(
    analysis: &Analysis,
) -> impl Iterator<Item = (String, &IndexMap<String, Effect>, Option<&Anova>)> {
    let ratios = analysis
        .signal_to_noise
        .iter()
        .map(|(goal, ratio)| (format!("sn_{}", goal.name()), &ratio.range, ratio.anova.as_ref()));
    let product = analysis.in_logarithms.iter().map(|of| ("ln".into(), &of.range, Some(&of.anova)));
    let plain = ("value".into(), &analysis.range, analysis.anova.as_ref());
    std::iter::once(plain).chain(ratios).chain(product)
}

fn effects(analysis: &Analysis) -> Vec<Row> {
    let mut rows = Vec::new();
    for (subject, effects, _) in subjects(analysis) {
        for (factor, effect) in effects {
            rows.extend(effect.levels.iter().enumerate().map(|(index, at)| {
                let numbers = [
                    effect.counts[index] as f64,
                    effect.means[index],
                    effect.range,
                    effect.rank as f64,
                ];
                (vec![subject.clone(), factor.clone(), level(at)], numbers.map(Some).to_vec())
            }));
        }
    }
    rows
}

fn anovas(analysis: &Analysis) -> Vec<Row> {
    let mut rows = Vec::new();
    for (subject, _, anova) in subjects(analysis) {
        rows.extend(anova.into_iter().flat_map(Anova::rows).map(|(name, row)| {
            let numbers = [
                Some(row.df as f64),
                row.ss,
                row.ms,
                row.f,
                row.p,
                row.contribution_percent,
                row.pure_contribution_percent,
            ];
            (vec![subject.clone(), name.into(), row.pooled.to_string()], numbers.to_vec())
        }));
    }
    rows
}

fn coefficients(analysis: &Analysis) -> Vec<Row> {
    let table = analysis.inference.iter().flat_map(|inference| &inference.coefficient_table);
    let row = |row: &orthocut_stats::Coefficient| {
        (
            vec![row.term.clone()],
            vec![
                Some(row.estimate),
                Some(row.standard_error),
                row.p,
                Some(row.interval[0]),
                Some(row.interval[1]),
            ],
        )
    };
    table.map(row).collect()
}

fn residuals(analysis: &Analysis) -> Vec<Row> {
    let row = |row: &orthocut_stats::Residual| {
        let [lower, upper] = [0, 1].map(|end| row.interval.map(|interval| interval[end]));
        (
            Vec::new(),
            vec![
                Some(row.row as f64),
                Some(row.residual),
                lower,
                upper,
                Some(f64::from(row.is_outlier())),
            ],
        )
    };
    analysis.inference.iter().flat_map(|inference| &inference.residuals).map(row).collect()
}
