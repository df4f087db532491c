//! Putting the page together.

use minijinja::value::{Serde, merge_maps};
use minijinja::{Environment, UndefinedBehavior, Value, context};
use orthocut_base::{result, short, with_unit};
use orthocut_model::{ChipPicture, ForceHistory};
use orthocut_stats::{Observations, Study};

use crate::{Figure, calculator, chip, plots, response, text};

/// Only so many responses get contour plots.
const MOST_CONTOURED: usize = 12;

/// All that a report shows. Every string is plain text.
pub struct Page<'a> {
    /// The heading.
    pub title: &'a str,
    /// One paragraph on what was done.
    pub lead: String,
    /// Whether a solver made the rows, so that they have no scatter.
    pub is_simulated: bool,
    /// The analysis.
    pub study: &'a Study,
    /// The rows that it was made from.
    pub observations: &'a Observations,
    /// The inputs of the analytical model, if the experiments are compared with it.
    pub analytical: Option<Section>,
    /// Another solver on the same cuts.
    pub comparison: Option<SolverComparison>,
    /// The table of results, header first.
    pub results: Vec<Vec<String>>,
    /// Tables that follow it.
    pub sections: Vec<Section>,
    /// The runs whose history and chip are shown.
    pub runs: Vec<RunView>,
    /// Which effects the design mixes up.
    pub aliasing: &'a [String],
    /// What was taken for granted.
    pub assumptions: Vec<String>,
    /// Each input's key, value, unit and origin.
    pub inputs: Vec<[String; 4]>,
    /// The campaign file, if there is one.
    pub source: Option<&'a str>,
    /// The programs that made the results.
    pub versions: Vec<String>,
}

/// A titled table.
pub struct Section {
    /// The heading.
    pub title: &'static str,
    /// How to read the table.
    pub lead: String,
    /// The cells, header first. A row with the cell `doubtful` is marked.
    pub rows: Vec<Vec<String>>,
}

/// An external solver beside the built-in one.
pub struct SolverComparison {
    /// How to read it.
    pub lead: String,
    /// What the reader should know of the built-in runs.
    pub notes: Vec<String>,
    /// Those that both solvers give.
    pub responses: Vec<ComparedResponse>,
}

/// One response of both solvers.
pub struct ComparedResponse {
    /// Its name, and the mean difference.
    pub title: String,
    /// Both values and their difference in each run, header first.
    pub rows: Vec<Vec<String>>,
    /// Both values over the runs.
    pub figure: Figure,
}

/// One finished run.
pub struct RunView {
    /// Its number and settings.
    pub caption: String,
    /// Its force.
    pub history: ForceHistory,
    /// Whether that is the force on a cutting tool.
    pub is_of_tool: bool,
    /// The names of the force's components.
    pub axes: [&'static str; 3],
    /// The part of the history that was measured, as shares of its duration, if not all.
    pub window: Option<[f64; 2]>,
    /// Its chip.
    pub picture: Option<ChipPicture>,
    /// Its chip as it formed, if that is to be shown.
    pub animation: Vec<ChipPicture>,
}

/// The report as HTML.
pub fn render(page: &Page<'_>) -> String {
    let responses: Vec<Value> = (page.study.responses.iter().enumerate())
        .map(|(at, (name, analysis))| response::view(page, name, analysis, at < MOST_CONTOURED))
        .collect();
    let runs: Vec<Value> = (page.runs.iter())
        .map(|run| {
            let chip = run.picture.as_ref().and_then(chip::draw).map(Value::from_safe_string);
            let animation = chip::animate(&run.animation).map(Value::from_safe_string);
            context! { animation, caption => run.caption.as_str(), is_of_tool => run.is_of_tool, windowed => run.window.is_some(), history => Value::from_safe_string(plots::history(run)), chip }
        })
        .collect();
    let section = |section: &Section| context! { title => section.title, lead => section.lead.as_str(), rows => Serde(&section.rows) };
    let sections: Vec<Value> = page.sections.iter().map(section).collect();
    let compared = |response: &ComparedResponse| context! { title => response.title.as_str(), rows => Serde(&response.rows), plot => Value::from_safe_string(response.figure.svg()) };
    let solvers = page.comparison.as_ref().map(|both| context! { lead => both.lead.as_str(), notes => Serde(&both.notes), responses => both.responses.iter().map(compared).collect::<Vec<Value>>() });
    let values = context! {
        solvers,
        title => page.title,
        lead => page.lead.as_str(),
        is_simulated => page.is_simulated,
        notes => Serde(&page.study.notes),
        factors => Serde(page.study.factors.iter().map(|(name, factor)| (name, &factor.unit, text::span(factor))).collect::<Vec<_>>()),
        aliasing => Serde(page.aliasing),
        results => Serde(&page.results),
        assumptions => Serde(&page.assumptions),
        inputs => Serde(&page.inputs),
        source => page.source,
        versions => Serde(&page.versions),
        strain_colours => Serde(chip::STRAIN_COLOURS),
        analytical => page.analytical.iter().map(section).collect::<Vec<Value>>(),
        calculator => calculator::view(page),
        responses,
        runs,
        sections,
    };
    html(include_str!("../assets/report.html.j2"), values)
}

/// From a template that extends the frame.
pub(crate) fn html(template: &str, values: Value) -> String {
    let style = Value::from_safe_string(include_str!("../assets/report.css").into());
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.add_filter("short", short);
    environment.add_filter("result", result);
    environment.add_filter("with_unit", with_unit);
    environment.add_filter("decimals", |value: f64, places: usize| format!("{value:.places$}"));
    // The names turn on HTML escaping.
    let parts = [
        ("frame.html", include_str!("../assets/frame.html.j2")),
        ("parts.html", include_str!("../assets/parts.html.j2")),
        ("calculator.html", include_str!("../assets/calculator.html.j2")),
    ];
    let values = merge_maps([values, context! { style }]);
    (parts.into_iter().try_for_each(|(name, text)| environment.add_template(name, text)))
        .and_then(|()| environment.render_named_str("page.html", template, values))
        .map(|page| crate::contents::with_contents(&page))
        .expect("the embedded templates fit their values")
}
