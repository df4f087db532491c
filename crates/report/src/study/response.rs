//! The section of one response.

use std::collections::HashSet;

use indexmap::IndexMap;
use orthocut_stats::{Analysis, Anova, Effect, Factor, FittedModel, Inference, Model, Point};

use super::{Page, formula, verdict};
use crate::document::{Block, Drawing, Fold, Table};
use crate::draw::Svg;
use crate::output::file_word;
use crate::plots::contours::{self, Slice};
use crate::plots::interaction::{self, Source};
use crate::plots::{effects, fit, surface};
use crate::quantity::Quantity;
use crate::rich::{Style, Text};
use crate::{tables, text};

/// Later responses get no contours, surface or interaction plot.
const MOST_MAPPED: usize = 24;
/// Every pair of so many factors is drawn.
const STRONGEST: usize = 3;

pub(crate) struct Response<'a> {
    pub page: &'a Page<'a>,
    pub name: &'a str,
    pub analysis: &'a Analysis,
    pub quantity: Quantity,
    /// Among the responses, from 0.
    place: usize,
    /// Its part of the names of its files.
    word: String,
}

/// Each two of so many things, by their places.
pub(crate) fn pairs(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count).flat_map(|second| (0..second).map(move |first| [first, second]))
}

/// The notes of the tables that are the same for every response, and so stand once.
pub(super) fn shared_notes(responses: &[Response<'_>]) -> Vec<String> {
    let notes = |Response { analysis, .. }: &Response<'_>| -> Vec<String> {
        let of_anova = analysis.leading_anova().into_iter().flat_map(|anova| anova.notes.clone());
        of_anova.chain(tables::model_notes(analysis)).collect()
    };
    let all: Vec<Vec<String>> =
        responses.iter().map(notes).filter(|notes| !notes.is_empty()).collect();
    let is_shared = |note: &&String| all.len() > 1 && all.iter().all(|notes| notes.contains(note));
    all.first().into_iter().flatten().filter(is_shared).cloned().collect()
}

pub(super) fn with_introduction(
    page: &Page<'_>,
    shared: &[String],
    sections: Vec<Block>,
) -> Vec<Block> {
    if page.study.factors.is_empty() && sections.iter().all(|section| section.parts().is_empty()) {
        return Vec::new();
    }
    let has_anova = page.study.responses.values().any(|analysis| analysis.anova.is_some());
    let of_solver = (page.is_simulated && has_anova)
        .then_some("A solver has no scatter. So the error of an ANOVA is only what its terms leave out, and the S/N ratios say the same as the means.");
    let aliasing = match page.aliasing {
        [] => String::new(),
        all => format!(
            "Aliased effects are those that the design cannot tell apart. {}",
            all.join(" ")
        ),
    };
    let notes =
        [aliasing.as_str()].into_iter().chain(of_solver).chain(shared.iter().map(String::as_str));
    let notes = notes.filter(|note| !note.is_empty()).map(Text::of_message);
    notes.map(Block::Remark).chain(sections).collect()
}

impl<'a> Response<'a> {
    pub(super) fn all(page: &'a Page<'a>) -> Vec<Self> {
        // Some file systems do not tell F from f.
        let mut taken = HashSet::new();
        let response = |(place, (name, analysis)): (usize, (&'a String, &'a Analysis))| {
            let mut word = file_word(name);
            while !taken.insert(word.to_lowercase()) {
                word += &format!("-{}", place + 1);
            }
            Self { page, name, analysis, quantity: Quantity::of(name, &analysis.unit), place, word }
        };
        page.study.responses.iter().enumerate().map(response).collect()
    }

    pub fn inference(&self) -> Option<&'a Inference> {
        self.analysis.inference.as_ref()
    }

    /// Each factor halfway through its span, or at its first level.
    pub fn middle(&self) -> Point {
        let is_known =
            |name: &str, level: &str| self.analysis.law.iter().all(|law| law.knows(name, level));
        let middle = |(name, factor): (&String, &Factor)| {
            (name.clone(), factor.only(|level| is_known(name, level)).middle())
        };
        self.page.study.factors.iter().map(middle).collect()
    }

    /// The first few of the factors that `is_wanted`, by their shares of the variation.
    pub fn strongest(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<&'a str> {
        let share =
            |name: &str| self.analysis.leading_anova()?.terms.get(name)?.contribution_percent;
        let mut names: Vec<&str> = self
            .page
            .study
            .factors
            .keys()
            .map(String::as_str)
            .filter(|name| is_wanted(name))
            .collect();
        names.sort_by(|one, other| {
            share(other).unwrap_or(0.0).total_cmp(&share(one).unwrap_or(0.0))
        });
        names.truncate(STRONGEST);
        names
    }

    /// `shared` are the notes that stand elsewhere.
    pub(super) fn section(&self, shared: &[String]) -> Block {
        let folded = |title: &str, blocks: Vec<Block>| Block::section(title, Fold::Closed, blocks);
        let mut blocks = self.formula();
        blocks.extend(self.effects(shared));
        blocks.extend([
            folded("Range analysis and ANOVA in plain values", self.in_plain_values(shared)),
            folded("Interactions", vec![Block::Figures(Vec::from_iter(self.interactions()))]),
            folded("S/N ratio", self.signal_to_noise(shared)),
            folded("Coefficients, residuals and other models", self.fit(shared)),
            folded("Comparison with the experiments", self.experiments()),
        ]);
        let name = Text::styled(self.name, Style::Code);
        let is_renamed = self.name.contains('_') && self.quantity.noun() != self.quantity.symbol;
        if is_renamed && self.analysis.law.is_some() {
            blocks.insert(
                1,
                Block::Remark(text!["In files and commands, this response is ", name, "."]),
            );
        }
        Block::section(
            self.quantity.label(),
            if self.place == 0 { Fold::Open } else { Fold::Closed },
            blocks,
        )
    }

    fn drawing(&self, kind: &str, svg: Svg, caption: Text) -> Drawing {
        svg.drawing(format!("{kind}-{}", self.word), caption)
    }

    fn formula(&self) -> Vec<Block> {
        let Some(law) = &self.analysis.law else { return Vec::new() };
        vec![
            Block::Formula(text![&self.quantity.symbol, " = ", formula::of(self.page, law)]),
            Block::Remark(text::formula_details(law).join("; ").into()),
            Block::Paragraph(verdict::sentences(self)),
        ]
    }

    /// `the cutting force Fc (N)`.
    fn in_words(&self) -> Text {
        self.quantity.with_unit(self.quantity.definite())
    }

    /// What the leading analysis is of: the response, or its logarithm.
    fn subject(&self) -> Text {
        match self.analysis.in_logarithms {
            Some(_) => text!["ln ", &self.quantity.symbol],
            None => self.in_words(),
        }
    }

    fn effects(&self, shared: &[String]) -> Vec<Block> {
        let Self { page, analysis, quantity, .. } = self;
        let (is_product, range) = (analysis.in_logarithms.is_some(), analysis.leading_effects());
        let (mean, height): (_, fn(f64) -> f64) =
            if is_product { ("geometric mean", f64::exp) } else { ("mean", |mean| mean) };
        let main = effects::main_effects(page, &quantity.label(), range, height).map(|svg| {
            let caption = text![
                "Main effects on ",
                quantity.definite(),
                format!(": the {mean} at each level. The grey line is that of all runs.")
            ];
            self.drawing("main-effects", svg, caption)
        });
        let label = text![
            "Share of the variation of ",
            if is_product { "ln " } else { "" },
            &quantity.symbol,
            " (%)"
        ];
        let pareto =
            analysis.leading_anova().and_then(|anova| effects::pareto(page, anova, &label));
        let pareto = pareto.map(|svg| {
            self.drawing("pareto", svg, text!["Pareto chart of the ANOVA of ", self.subject(), "."])
        });
        let why = is_product.then(|| {
            text![&quantity.symbol, " is a product of its factors: each factor changes it by a percentage. So the range analysis and the ANOVA are made in logarithms."]
        });
        let tables =
            self.tables(&self.subject(), (range, is_product), analysis.leading_anova(), shared);
        vec![
            Block::Paragraph(why.unwrap_or_default()),
            Block::Figures(main.into_iter().chain(pareto).chain(self.maps()).collect()),
            Block::Beside(tables.map(Block::Table).into()),
        ]
    }

    /// The range analysis and the ANOVA of one `subject`. `said` are the notes that stand elsewhere.
    fn tables(
        &self,
        subject: &Text,
        (range, is_logarithm): (&IndexMap<String, Effect>, bool),
        anova: Option<&Anova>,
        said: &[String],
    ) -> [Table; 2] {
        let (study, goal) = (self.page.study, tables::goal_name(self.analysis.goal));
        let of_range = (!range.is_empty()).then(|| {
            tables::range(study, range, is_logarithm).captioned(text![
                "Range analysis of ",
                subject,
                format!(": {goal}.")
            ])
        });
        let of_anova = anova.map(|anova| Table {
            notes: unsaid(&anova.notes, said),
            ..tables::anova(study, anova).captioned(text!["Analysis of variance of ", subject, "."])
        });
        [of_range, of_anova].map(Option::unwrap_or_default)
    }

    /// The notes that stand above a later table of this response.
    fn said(&self, shared: &[String]) -> Vec<String> {
        [shared, self.analysis.leading_anova().map_or(&[], |anova| &anova.notes)].concat()
    }

    fn in_plain_values(&self, shared: &[String]) -> Vec<Block> {
        let Self { page, analysis, .. } = self;
        let Some(caution) = tables::product_caution(page.study, self.name) else {
            return Vec::new();
        };
        let subject = self.in_words();
        let [range, anova] = self.tables(
            &subject,
            (&analysis.range, false),
            analysis.anova.as_ref(),
            &self.said(shared),
        );
        let of_anova = text![
            "In plain values, the shares and the tests of a product can be false. Go by the ANOVA of ",
            self.subject(),
            "."
        ];
        let tables = [(range, caution), (anova, of_anova)]
            .map(|(table, caution)| Table { caution: Some(caution), ..table });
        vec![Block::Beside(tables.map(Block::Table).into())]
    }

    /// `at vc = 140 m/min`, of the factors that are not among `drawn`.
    fn held(&self, drawn: &[&str]) -> Text {
        let middle = self.middle();
        let others = middle.iter().filter(|(name, _)| !drawn.contains(&name.as_str()));
        Text::listed(others.map(|(name, level)| self.page.factor(name).at(level)))
    }

    fn others_held(&self) -> Text {
        match self.page.study.factors.len() {
            ..=2 => Text::default(),
            _ => text![" A factor that is not in a plot is held at ", self.held(&[]), "."],
        }
    }

    fn maps(&self) -> Vec<Drawing> {
        let slices = if self.place < MOST_MAPPED { Slice::all(self) } else { Vec::new() };
        let of_formula = text![self.quantity.definite(), " from the formula"];
        let surface = slices.first().map(|slice| {
            let held = self.held(&slice.factors);
            let caption = text![
                "Response surface of ",
                &of_formula,
                if held.is_empty() { "" } else { ", at " },
                held,
                "."
            ];
            self.drawing("response-surface", surface::plot(self, slice), caption)
        });
        let contours = contours::plot(self, &slices).map(|svg| {
            let caption =
                text!["Contours of ", &of_formula, ". Rings mark the runs.", self.others_held()];
            self.drawing("contours", svg, caption)
        });
        surface.into_iter().chain(contours).collect()
    }

    fn interactions(&self) -> Option<Drawing> {
        let (svg, source) = interaction::plot(self).filter(|_| self.place < MOST_MAPPED)?;
        let reading = match source {
            Source::Runs => {
                ": the means of the runs. Lines that are not parallel show an interaction.".into()
            }
            Source::Formula => text![
                ", from the formula. The runs cannot show an interaction apart from the other factors, so the form of the formula decides how the lines spread.",
                self.others_held()
            ],
        };
        Some(self.drawing(
            "interactions",
            svg,
            text!["Interaction plot of ", self.quantity.definite(), reading],
        ))
    }

    fn signal_to_noise(&self, shared: &[String]) -> Vec<Block> {
        let Self { page, analysis, quantity, .. } = self;
        let Some(ratio) = analysis.signal_to_noise.get(&analysis.goal) else { return Vec::new() };
        let subject = text!["S/N ratio of ", &quantity.symbol, " (dB)"];
        let plot = effects::main_effects(page, &subject, &ratio.range, |mean| mean).map(|svg| {
            let goal = tables::goal_name(analysis.goal);
            let caption = text![
                "Main effects on the S/N ratio of ",
                quantity.definite(),
                format!(" ({goal}). The best level has the highest ratio.")
            ];
            self.drawing("signal-to-noise", svg, caption)
        });
        let anova = ratio.anova.as_ref().filter(|_| !page.is_simulated);
        let caption = text!["Range analysis of the ", &subject, ": the highest ratio is best."];
        let [range, anova] =
            self.tables(&text!["the ", subject], (&ratio.range, false), anova, &self.said(shared));
        vec![
            Block::Remark(
                ratio
                    .note
                    .map(|note| format!("There is no S/N ratio: {note}."))
                    .unwrap_or_default()
                    .into(),
            ),
            Block::Figures(Vec::from_iter(plot)),
            Block::Beside(
                [range.captioned(caption), anova]
                    .map(|table| Block::Table(Table { sheet: "SN ratios".into(), ..table }))
                    .into(),
            ),
        ]
    }

    fn fit(&self, shared: &[String]) -> Vec<Block> {
        let Self { page, analysis, quantity, .. } = self;
        let is_power = analysis.law.as_ref().map(FittedModel::model) == Some(Model::Power);
        let fitted = if is_power { text!["ln ", &quantity.symbol] } else { quantity.brief() };
        let coefficients = self.inference().map(|inference| {
            tables::coefficients(page.study, inference).captioned(text![
                "Coefficients of the formula for ",
                &fitted,
                "."
            ])
        });
        let models = (!analysis.models.is_empty()).then(|| Table {
            notes: unsaid(&tables::model_notes(analysis), shared),
            ..tables::models(analysis).captioned(text![
                "Mean errors of the models for ",
                &quantity.symbol,
                ", ranked by cross-validation."
            ])
        });
        let residuals =
            self.inference().filter(|inference| inference.f.is_some()).map(|inference| {
                let svg = fit::residuals(
                    inference,
                    if page.is_simulated { "Run" } else { "Row" },
                    &text!["Residual of ", &fitted],
                );
                let caption = text![
                    "Residuals of ",
                    &fitted,
                    " with their 95 % intervals. One interval in twenty misses zero by chance."
                ];
                self.drawing("residuals", svg, caption)
            });
        let parity = analysis.law.as_ref().map(|law| {
            let against = if analysis.validation.is_some() {
                "its runs and the experiments"
            } else {
                "its own runs"
            };
            let caption = text![
                "The formula for ",
                &quantity.symbol,
                format!(" against {against}. The band is ±20 %.")
            ];
            self.drawing("predicted", fit::parity(self, law), caption)
        });
        vec![
            Block::Beside(coefficients.into_iter().chain(models).map(Block::Table).collect()),
            Block::Figures(residuals.into_iter().chain(parity).collect()),
        ]
    }

    fn experiments(&self) -> Vec<Block> {
        let Self { page, analysis, quantity, .. } = self;
        let table = |caption: Text, predictions: &[(&str, Option<&_>)]| {
            predictions[0].1?;
            let given: Vec<_> =
                predictions.iter().filter_map(|&(name, rows)| Some((name, rows?))).collect();
            Some(tables::experiments(page.study, quantity, &given).captioned(caption))
        };
        let (y, formula) = (&quantity.symbol, ("Formula", analysis.validation.as_ref()));
        let analytical = ("Analytical", analysis.analytical_validation.as_ref());
        let correction = analysis.correction.as_ref();
        let corrected = ("Corrected", correction.map(|corrected| &corrected.leave_one_out));
        let mut of_formula = table(
            text!["The formula for ", y, " against the experiments."],
            &[formula, corrected, analytical],
        );
        if let Some((table, corrected)) = of_formula.as_mut().zip(correction) {
            table.notes.push(text![
                "A corrected value has the correction that the other experiments give. With all of them, the correction is × ",
                text::ratio(&corrected.correction),
                ". It holds only near the experiments, and is stored in model-corrected.json.",
            ]);
        }
        let direct = ("Run", analysis.direct_validation.as_ref());
        let caption = text![
            "The runs' own ",
            y,
            " against experiments at the same settings, with no formula between."
        ];
        of_formula
            .into_iter()
            .chain(table(caption, &[direct, analytical]))
            .map(Block::Table)
            .collect()
    }
}

fn unsaid(notes: &[String], said: &[String]) -> Vec<Text> {
    notes.iter().filter(|note| !said.contains(note)).map(|note| Text::of_message(note)).collect()
}
