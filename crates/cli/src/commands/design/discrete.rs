//! Orthogonal arrays and full factorials, which pick among given levels.

use std::collections::HashSet;

use orthocut_base::Problem;
use orthocut_design::{Array, Design, DesignError, MAX_RUNS};

use super::arguments::{DesignArguments, Kind};
use super::factors::{self, Factor};
use super::sheet::Cell;
use super::{Runs, problem};

pub(super) fn runs(
    arguments: &DesignArguments,
    named: &[Factor],
    warnings: &mut Vec<String>,
) -> Result<Runs, Problem> {
    let (levels, names): (Vec<usize>, Vec<String>) = if named.is_empty() {
        let levels = unnamed_levels(arguments, warnings)?;
        (levels.to_vec(), factors::letters(levels.len()))
    } else {
        named.iter().map(|factor| (factor.levels.len(), factor.name.clone())).unzip()
    };
    let interactions = factors::interactions(&arguments.interactions, &names)?;
    let design = match &arguments.array {
        Some(name) => Design::array(name, &levels, &interactions),
        None if arguments.kind == Kind::Full => Design::full_factorial(&levels, &interactions),
        None => Design::smallest(&levels, &interactions),
    };
    let design = design.map_err(|error| misfit(arguments, &levels, &interactions, &error))?;
    let distinct = design.rows.iter().collect::<HashSet<&Vec<usize>>>().len();
    if distinct < design.rows.len() {
        warnings.push(format!("only {distinct} of the {} runs differ", design.rows.len()));
    }
    let cell = |(factor, &level): (usize, &usize)| match named.get(factor) {
        Some(factor) => factor.levels[level].clone(),
        None => Cell::from((level + 1) as f64),
    };
    Ok(Runs {
        rows: design.rows.iter().map(|row| row.iter().enumerate().map(cell).collect()).collect(),
        aliasing: design.alias_summary(&names),
        aliases: Some(design.aliases(&names)),
        description: design.description,
        names,
    })
}

/// Those of `--levels`, or else those of all the columns of `--array`.
fn unnamed_levels<'a>(
    arguments: &'a DesignArguments,
    warnings: &mut Vec<String>,
) -> Result<&'a [usize], Problem> {
    factors::check_count("--levels", arguments.levels.len())?;
    match &arguments.array {
        _ if !arguments.levels.is_empty() => Ok(&arguments.levels),
        Some(name) => {
            let arrays = Array::named(name).map_err(|error| unknown_array(&error))?;
            if let [first, second] = arrays[..] {
                let (this, other) = (first.notation(), second.notation());
                warnings
                    .push(format!("this is {this}; for {other}, use --array {}", second.name()));
            }
            Ok(arrays[0].levels())
        }
        None => Err(problem(
            "design",
            "there are no factors",
            "give --levels 3,3,3,3, or --factor vc=100,150,200 for each factor, or --array L9",
        )),
    }
}

fn unknown_array(error: &DesignError) -> Problem {
    let names: Vec<String> = Array::catalogue().iter().map(Array::name).collect();
    let cure = format!("use one of {}; columns are merged as the levels need", names.join(", "));
    problem("--array", error, cure)
}

fn misfit(
    arguments: &DesignArguments,
    levels: &[usize],
    interactions: &[(usize, usize)],
    error: &DesignError,
) -> Problem {
    let fewer = match interactions {
        [] => "use fewer factors or levels",
        _ => "use fewer interactions, factors or levels",
    };
    let too_large = format!("the full factorial has more than {MAX_RUNS} runs");
    match error {
        DesignError::UnknownArray(_) => unknown_array(error),
        DesignError::TooManyRuns if arguments.kind == Kind::Full => {
            problem("--kind full", too_large, "use fewer factors or levels, or --kind array")
        }
        DesignError::TooManyRuns => problem(
            arguments.factors_flag(),
            format!("no array fits, and {too_large}"),
            format!("{fewer}; --list shows the arrays"),
        ),
        _ if arguments.array.is_none() => problem(arguments.factors_flag(), error, fewer),
        _ if arguments.levels.is_empty() && arguments.factor.is_empty() => {
            problem("--array", error, "give --levels or --factor, so that columns are left over")
        }
        _ => match Design::smallest(levels, interactions) {
            Ok(design) => {
                let runs = design.rows.len();
                problem("--array", error, format!("leave --array out for a design of {runs} runs"))
            }
            Err(_) => problem("--array", error, fewer),
        },
    }
}
