//! Latin hypercubes and response-surface designs, which place points within ranges.

use orthocut_base::Problem;
use orthocut_design::{Axial, Cube, DesignError, Surface, decode};

use super::arguments::{AxialWord, DesignArguments, Kind};
use super::factors::{self, Factor};
use super::sheet::Cell;
use super::{Runs, problem};

const RUNS_PER_FACTOR: usize = 10;

pub(super) fn runs(
    arguments: &DesignArguments,
    named: &[Factor],
    warnings: &mut Vec<String>,
) -> Result<Runs, Problem> {
    let (names, ranges): (Vec<String>, Vec<Vec<f64>>) = match arguments.coded {
        Some(count) => {
            factors::check_count("--coded", count)?;
            (factors::letters(count), vec![vec![-1.0, 1.0]; count])
        }
        None if named.is_empty() => {
            let cure = "give --factor vc=100,200 for each factor, or their number as in --coded 3";
            return Err(problem("design", "there are no factors", cure));
        }
        None => (
            named.iter().map(|factor| factor.name.clone()).collect(),
            named
                .iter()
                .map(|factor| range(factor, arguments.kind, warnings))
                .collect::<Result<_, _>>()?,
        ),
    };
    let surface = surface(arguments, names.len()).map_err(|error| misfit(arguments, &error))?;
    let mut rows = vec![Vec::new(); surface.points.len()];
    for (factor, (name, range)) in names.iter().zip(&ranges).enumerate() {
        let values = surface.points.iter().map(|point| decode(point[factor], range));
        let values = values.collect::<Result<Vec<f64>, _>>().map_err(|_| not_a_range(name))?;
        let lowest = values.iter().copied().fold(f64::INFINITY, f64::min);
        if lowest <= 0.0 && range.iter().all(|&level| level > 0.0) {
            warnings.push(format!(
                "an axial point takes `{name}` down to {lowest}; if that cannot be, use --axial inscribed or face-centred"
            ));
        }
        rows.iter_mut().zip(values).for_each(|(row, value)| row.push(Cell::from(value)));
    }
    if !named.is_empty() && surface.points.iter().flatten().any(|coded| coded.abs() > 1.0) {
        let advice = "--axial inscribed or face-centred stays within them";
        warnings.push(format!("the axial points lie beyond the given levels; {advice}"));
    }
    Ok(Runs {
        names,
        rows,
        description: surface.description,
        aliasing: vec![surface.aliasing],
        aliases: None,
    })
}

fn surface(arguments: &DesignArguments, factors: usize) -> Result<Surface, DesignError> {
    match arguments.kind {
        Kind::BoxBehnken => Surface::box_behnken(factors, arguments.centre_points),
        Kind::CentralComposite => {
            let axial = match arguments.axial {
                None | Some(AxialWord::Rotatable) => Axial::Rotatable,
                Some(AxialWord::FaceCentred) => Axial::FaceCentred,
                Some(AxialWord::Inscribed) => Axial::Inscribed,
            };
            let cube = if arguments.full_cube { Cube::Full } else { Cube::Fraction };
            Surface::central_composite(factors, axial, cube, arguments.centre_points)
        }
        _ => {
            let runs = arguments.runs.unwrap_or(RUNS_PER_FACTOR * factors);
            Surface::latin_hypercube(factors, runs, arguments.seed())
        }
    }
}

/// A factor's low and high levels, with its middle one if it has three.
fn range(factor: &Factor, kind: Kind, warnings: &mut Vec<String>) -> Result<Vec<f64>, Problem> {
    let name = &factor.name;
    if let Some(word) = factor.first_word() {
        return Err(problem(
            "--factor",
            format!("--kind {} needs numbers, but `{name}` has the level `{word}`", kind.word()),
            "use --kind array or full, or make one design for each of its levels",
        ));
    }
    let levels: Vec<f64> = factor.levels.iter().filter_map(Cell::number).collect();
    decode(0.0, &levels).map_err(|_| not_a_range(name))?;
    if let [low, middle, high] = levels[..]
        && ((middle - low) / (high - low) - 0.5).abs() > 1e-6
    {
        warnings.push(format!(
            "the middle level of `{name}` is not halfway, so the design is balanced in coded units but not in those of `{name}`"
        ));
    }
    Ok(levels)
}

fn not_a_range(name: &str) -> Problem {
    problem(
        "--factor",
        format!("the levels of `{name}` are not a range"),
        "give low and high, or low, middle and high, as in vc=100,200",
    )
}

fn misfit(arguments: &DesignArguments, error: &DesignError) -> Problem {
    match error {
        DesignError::HypercubeRuns(_) => problem("--runs", error, "give a number in that range"),
        DesignError::NoCentrePoint => problem("--centre-points", error, "give 1 or more"),
        DesignError::TooManyRuns => problem("--centre-points", error, "give fewer"),
        _ => problem(arguments.factors_flag(), error, "change the factors, or use another --kind"),
    }
}
