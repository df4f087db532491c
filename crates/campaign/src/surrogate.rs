//! `model.json`: the fitted laws, and predictions from them.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use orthocut_data::{Problem, read_text, refuse_later_format, suggestion};
use orthocut_report::text::{level, span};
use orthocut_stats::{Factor, Law, Level, Point, Prediction, Span};
use serde::{Deserialize, Serialize};

use crate::output::MODEL_FILE;
use crate::summary::Summary;
use crate::{FORMAT_VERSION, GENERATOR};

/// A stored set of laws.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Surrogate {
    format_version: u32,
    generator: String,
    name: String,
    solver: Option<String>,
    statistic: Option<String>,
    factors: IndexMap<String, Factor>,
    responses: IndexMap<String, Response>,
    #[serde(skip)]
    file: PathBuf,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Response {
    unit: String,
    /// The mean error on the experiments, if there were any. A summary lacks the field, and is no model.
    #[serde(deserialize_with = "Option::deserialize")]
    experiment_error_percent: Option<f64>,
    #[serde(flatten)]
    law: Law,
}

/// Every response at one point.
#[derive(Clone, Debug, Serialize)]
pub struct Forecast {
    format_version: u32,
    /// The point.
    pub factors: Point,
    /// The responses there.
    pub responses: IndexMap<String, Estimate>,
    /// One for each factor outside its fitted range.
    pub warnings: Vec<String>,
}

/// One response at one point.
#[derive(Clone, Debug, Serialize)]
pub struct Estimate {
    /// The value and its interval.
    #[serde(flatten)]
    pub prediction: Prediction,
    /// Its unit, or nothing.
    pub unit: String,
    /// The law's mean error on experiments, which the interval does not include.
    pub experiment_error_percent: Option<f64>,
}

impl Surrogate {
    pub(crate) fn new(summary: &Summary) -> Self {
        let responses = summary.study.responses.iter().filter_map(|(name, analysis)| {
            let experiment_error_percent =
                analysis.validation.as_ref().map(|validation| validation.mean_error_percent);
            Some((
                name.clone(),
                Response {
                    unit: analysis.unit.clone(),
                    experiment_error_percent,
                    law: analysis.law.clone()?,
                },
            ))
        });
        Self {
            format_version: FORMAT_VERSION,
            generator: GENERATOR.into(),
            name: summary.name.clone(),
            solver: summary.solver.clone(),
            statistic: summary.statistic.map(String::from),
            factors: summary.study.factors.clone(),
            responses: responses.collect(),
            file: PathBuf::new(),
        }
    }

    /// Reads a `model.json`, or the one in an output folder.
    pub fn read(path: &Path) -> Result<Self, Problem> {
        let file = if path.is_dir() { path.join(MODEL_FILE) } else { path.into() };
        let text = read_text(&file)?;
        let not_a_model = |detail: String| {
            Problem::new(
                &file,
                format!("it is not a whole model ({detail})"),
                format!("give the {MODEL_FILE} that `orthocut run` or `orthocut fit --out` wrote"),
            )
        };
        let json: serde_json::Value =
            serde_json::from_str(&text).map_err(|error| not_a_model(error.to_string()))?;
        refuse_later_format(&file, &json, FORMAT_VERSION)?;
        let surrogate: Self =
            serde_json::from_value(json).map_err(|error| not_a_model(error.to_string()))?;
        for (name, response) in &surrogate.responses {
            if !response.law.is_whole() {
                return Err(not_a_model(format!("the parts of the law of `{name}` do not agree")));
            }
        }
        if surrogate.responses.is_empty() {
            return Err(Problem::new(
                &file,
                "it holds no law",
                format!("see {} beside it for why none could be fitted", crate::REPORT_FILE),
            ));
        }
        Ok(Self { file, ..surrogate })
    }

    /// The responses at a point that gives each factor once.
    pub fn predict(&self, settings: &[(String, String)]) -> Result<Forecast, Problem> {
        if let Some((name, _)) = settings.iter().find(|(name, _)| !self.factors.contains_key(name))
        {
            return Err(Problem::new(
                &self.file,
                format!("the model has no factor `{name}`"),
                suggestion(name, self.factors.keys()),
            ));
        }
        let (mut factors, mut warnings) = (IndexMap::new(), Vec::new());
        for (name, factor) in &self.factors {
            let given: Vec<&str> = settings
                .iter()
                .filter(|setting| setting.0 == *name)
                .map(|setting| setting.1.as_str())
                .collect();
            let value = self.level(name, factor, &given)?;
            if !factor.covers(&value) {
                warnings.push(format!(
                    "{name} = {} is outside the fitted range of {}, so this is an extrapolation",
                    level(&value),
                    span(factor)
                ));
            }
            factors.insert(name.clone(), value);
        }
        let mut responses = IndexMap::new();
        for (name, Response { unit, experiment_error_percent, law }) in &self.responses {
            let prediction = law.predict(&factors).ok_or_else(|| {
                Problem::new(
                    &self.file,
                    format!("`{name}` has no value at this point"),
                    "stay nearer to the runs that it was fitted to",
                )
            })?;
            let estimate = Estimate {
                prediction,
                unit: unit.clone(),
                experiment_error_percent: *experiment_error_percent,
            };
            responses.insert(name.clone(), estimate);
        }
        Ok(Forecast { format_version: FORMAT_VERSION, factors, responses, warnings })
    }

    /// A factor's value, from all that was given for it.
    fn level(&self, name: &str, factor: &Factor, given: &[&str]) -> Result<Level, Problem> {
        let needs_positive =
            self.responses.values().any(|response| response.law.needs_positive(name));
        let value = match (given, &factor.span) {
            ([text], Span::Labels { .. }) => {
                Some(Level::Label((*text).into())).filter(|label| factor.covers(label))
            }
            ([text], Span::Numbers { .. }) => {
                let number = text.parse::<f64>().ok().filter(|number| number.is_finite());
                number.filter(|&number| number > 0.0 || !needs_positive).map(Level::Number)
            }
            _ => None,
        };
        let wanted = match factor.span {
            Span::Labels { .. } => "of its levels",
            Span::Numbers { .. } if needs_positive => "positive value",
            Span::Numbers { .. } => "number",
        };
        value.ok_or_else(|| {
            Problem::new(
                &self.file,
                format!("`{name}` needs exactly one {wanted}"),
                format!("give {name}=VALUE; it was fitted for {}", span(factor)),
            )
        })
    }
}
