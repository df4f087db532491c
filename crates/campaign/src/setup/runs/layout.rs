//! `[design]`: from the levels in `[factors]` to each run's values.

use orthocut_base::{Problem, short};
use orthocut_design::{Axial, Cube, Design, DesignError, Surface, decode};
use orthocut_stats::Level;

use crate::config::{Document, Levels};
use crate::tables::interactions;

/// The word in `design.array` or `design.kind` for every combination of levels.
const FULL: &str = "full";
/// The keys that only some kinds of design use.
const OPTIONS: [(&str, &[&str]); 4] = [
    ("array", &["array"]),
    ("interactions", &["array", FULL]),
    ("runs", &["latin-hypercube"]),
    ("axial", &["central-composite"]),
];
/// A solver has no scatter, so more would only be copies.
const CENTRE_POINTS: Option<usize> = Some(1);

pub(super) struct Layout {
    pub description: String,
    /// What is aliased, in sentences.
    pub aliasing: Vec<String>,
    /// For each run, each factor's value.
    pub rows: Vec<Vec<Level>>,
}

impl Layout {
    pub fn new(document: &Document) -> Result<Self, Problem> {
        let kind = document.word("design.kind").unwrap_or("array");
        for (name, kinds) in OPTIONS {
            let path = format!("design.{name}");
            if document.value(&path).is_some() && !kinds.contains(&kind) {
                let fault = format!("`{name}` has no effect when the design's kind is \"{kind}\"");
                return Err(document.problem_with(
                    &path,
                    fault,
                    format!("remove it, or set kind = \"{}\"", kinds[0]),
                ));
            }
        }
        match kind {
            "array" => Self::on_levels(document, document.word("design.array")),
            FULL => Self::on_levels(document, Some(FULL)),
            _ => Self::in_ranges(document, kind),
        }
    }

    fn on_levels(document: &Document, array: Option<&str>) -> Result<Self, Problem> {
        let levels: Vec<usize> =
            document.factors.iter().map(|factor| factor.values.len()).collect();
        let names: Vec<&str> = document.factors.iter().map(|factor| factor.name.as_str()).collect();
        let pairs = interactions(document.texts("design.interactions"), &names)
            .map_err(|error| document.locate(error))?;
        let design = match array {
            None => Design::smallest(&levels, &pairs),
            Some(name) if name.eq_ignore_ascii_case(FULL) => {
                Design::full_factorial(&levels, &pairs)
            }
            Some(_) if levels.is_empty() => {
                return Err(document.problem_with(
                    "design.array",
                    "there are no factors to put on the array",
                    "add [factors], or remove `array`",
                ));
            }
            Some(name) => Design::array(name, &levels, &pairs),
        };
        let design = design.map_err(|error| misfit(document, &levels, &pairs, &error))?;
        let row = |row: &Vec<usize>| {
            document
                .factors
                .iter()
                .zip(row)
                .map(|(factor, &level)| factor.values[level].clone())
                .collect()
        };
        Ok(Self {
            aliasing: if levels.iter().filter(|&&count| count > 1).count() > 1 {
                design.alias_summary(&names)
            } else {
                Vec::new()
            },
            rows: design.rows.iter().map(row).collect(),
            description: design.description,
        })
    }

    fn in_ranges(document: &Document, kind: &str) -> Result<Self, Problem> {
        let count = document.factors.len();
        let surface = match kind {
            "latin-hypercube" => {
                let runs = document.number("design.runs").map_or(10 * count, |runs| runs as usize);
                Surface::latin_hypercube(count, runs, document.seed())
            }
            "box-behnken" => Surface::box_behnken(count, CENTRE_POINTS),
            _ => {
                let axial = match document.word("design.axial") {
                    Some("face-centred") => Axial::FaceCentred,
                    Some("inscribed") => Axial::Inscribed,
                    _ => Axial::Rotatable,
                };
                Surface::central_composite(count, axial, Cube::Fraction, CENTRE_POINTS)
            }
        };
        let surface = surface.map_err(|error| {
            document.problem_with("design.kind", error, "change the factors or the kind")
        })?;
        let row = |point: &Vec<f64>| {
            document
                .factors
                .iter()
                .zip(point)
                .map(|(factor, &coded)| value_at(document, factor, coded))
                .collect()
        };
        Ok(Self {
            rows: surface.points.iter().map(row).collect::<Result<_, Problem>>()?,
            aliasing: vec![surface.aliasing],
            description: surface.description,
        })
    }
}

fn value_at(document: &Document, factor: &Levels, coded: f64) -> Result<Level, Problem> {
    let (name, numbers) =
        (&factor.name, factor.values.iter().filter_map(Level::number).collect::<Vec<f64>>());
    let value = decode(coded, &numbers).map_err(|_| {
        document.problem(
            factor.line,
            format!("this kind of design needs a range of `{name}`"),
            "give two numbers, or three in order",
        )
    })?;
    if !factor.key.allows(value) {
        let cure = format!(
            "it must be {}, so change the range, the kind or `axial`",
            factor.key.expectation()
        );
        return Err(document.problem(
            factor.line,
            format!("the design takes `{name}` to {}", short(value)),
            cure,
        ));
    }
    Ok(Level::Number(value))
}

fn misfit(
    document: &Document,
    levels: &[usize],
    pairs: &[(usize, usize)],
    error: &DesignError,
) -> Problem {
    let fitting =
        Design::array_names().into_iter().find(|name| Design::array(name, levels, pairs).is_ok());
    let cure = match (error, fitting) {
        (DesignError::TooManyRuns, _) => "use fewer levels, or levels that fit an array".into(),
        (_, None) => format!("no array fits these levels, so change them or use \"{FULL}\""),
        (_, Some(name)) => format!("use \"{name}\" or \"{FULL}\", or leave `array` out"),
    };
    let path =
        if document.word("design.array").is_some() { "design.array" } else { "factors.levels" };
    document.problem_with(path, error, cure)
}
