//! The measurements that the laws are compared with.

use std::collections::HashMap;

use orthocut_data::{Problem, Table};
use orthocut_report::text::short;
use orthocut_stats::{Column, Observations};

use crate::columns::{Columns, Quantity};
use crate::schema::{Document, Runs, Value, check_levels, column_key, factor_key};
use crate::signals::{Reading, Signals};

pub(crate) const DIRECTION: &str = "process.direction";
const CURE: &str = "make it a factor; to compare all the same, remove the column";

/// The inputs that have one value in every run, by the path of their key.
pub(crate) type Fixed = HashMap<&'static str, f64>;

/// Measurements, and what the user should know of how they were read.
#[derive(Default)]
pub(crate) struct Experiments {
    pub observations: Observations,
    pub readings: Vec<Reading>,
    pub notes: Vec<String>,
}

impl Experiments {
    /// Every one of `factors`, and those of `responses` that the table has, which must be one or more.
    pub fn read(
        table: &Table,
        factors: &[Quantity],
        responses: &[Quantity],
        signals: &Signals,
    ) -> Result<Self, Problem> {
        let names = factors.iter().chain(responses).map(|quantity| quantity.name.as_str());
        let mut columns = Columns::new(table, names.collect());
        let mut observations = Observations::default();
        for factor in factors {
            observations.factors.push(columns.factor(factor)?);
        }
        let found = signals.responses(&mut columns, responses)?;
        if found.columns.is_empty() {
            let names: Vec<&str> =
                responses.iter().map(|response| response.name.as_str()).collect();
            let names = names.join("`, `");
            return Err(found.lack(&format!("any of `{names}`")).unwrap_or_else(|| {
                let cure = format!("name the measured columns `{names}`");
                table.problem_in_header("no column is a response", cure)
            }));
        }
        observations.responses = found.columns;
        Ok(Self { observations, readings: found.readings, notes: columns.notes })
    }

    /// Those of a simulated campaign, or none if it names no file.
    pub fn of_runs(
        document: &Document,
        runs: &Runs,
        responses: &[Quantity],
    ) -> Result<Self, Problem> {
        let Some(file) = document.linked_file("experiments.file")? else {
            return Ok(Self::default());
        };
        let table = Table::read(&file)?;
        let varying = || runs.factors.iter().filter(|factor| factor.column.varies());
        // The table may call an input by another of its names.
        let written = |factor: &crate::schema::Factor| {
            let is_same =
                |name: &String| factor_key(name).is_ok_and(|key| key.path == factor.key.path);
            let name = table.columns().map(|column| column.name().to_string()).find(is_same);
            Quantity {
                name: name.unwrap_or_else(|| factor.column.name.clone()),
                ..Quantity::of_factor(&factor.column)
            }
        };
        let mut fixed = runs.fixed_inputs(document);
        let signals = Signals::of(document, "experiments", fixed.clone())?;
        let factors: Vec<Quantity> = varying().map(written).collect();
        let mut experiments = Self::read(&table, &factors, responses, &signals)?;
        for (column, factor) in experiments.observations.factors.iter_mut().zip(varying()) {
            check_levels(&table, column, factor.key)?;
            column.name.clone_from(&factor.column.name);
        }
        for column in &experiments.observations.responses {
            check_magnitudes(&table, column)?;
        }
        check_forms(&table, document, runs)?;
        // A paper's friction is its model's, and no setting of the machine.
        fixed.retain(|path, _| {
            !path.starts_with("friction.")
                || document.line_setting(path).is_some()
                || runs.setting(path).is_some()
        });
        let names: Vec<&str> = responses.iter().map(|response| response.name.as_str()).collect();
        check_fixed_inputs(&table, &fixed, &names, "the campaign")?;
        Ok(experiments)
    }
}

pub(crate) fn check_magnitudes(table: &Table, column: &Column<Option<f64>>) -> Result<(), Problem> {
    match column.values.iter().position(|value| value.is_some_and(|value| value < 0.0)) {
        Some(row) => Err(table.problem_in_row(
            row,
            format!("`{}` is negative", column.name),
            "give magnitudes",
        )),
        None => Ok(()),
    }
}

/// The laws know nothing of an input that `holder` holds fixed, so a table must share its value.
/// The columns `taken` stand for something else.
pub(crate) fn check_fixed_inputs(
    table: &Table,
    fixed: &Fixed,
    taken: &[&str],
    holder: &str,
) -> Result<(), Problem> {
    for column in table.columns().filter(|column| !taken.contains(&column.name())) {
        let Some(key) = column_key(column.name()) else { continue };
        let is_another = |name: &&str| {
            name.eq_ignore_ascii_case(column.name())
                || crate::extract::response_unit(column.name()).is_some()
        };
        if factor_key(column.name()).is_err() && taken.iter().any(is_another) {
            continue;
        }
        // A speed that follows from the other one is usually written rounded.
        let (held, tolerance) = match (fixed.get(key.path), other_speed(key.path, fixed)) {
            (Some(&held), _) => (held, 1e-9),
            (None, Some(held)) => (held, 0.01),
            (None, None) => continue,
        };
        let differs = |(row, value): (usize, Option<f64>)| {
            Some((row, value.filter(|value| (value - held).abs() > tolerance * held.abs())?))
        };
        if let Some((row, value)) =
            column.optional_numbers(key.table_unit())?.into_iter().enumerate().find_map(differs)
        {
            let fault = format!(
                "this experiment has `{}` {}, but {holder} holds it at {}",
                column.name(),
                short(value),
                short(held)
            );
            return Err(table.problem_in_row(
                row,
                fault,
                "make it a factor or remove the row; to compare all the same, remove the column",
            ));
        }
    }
    Ok(())
}

/// `vc` from a fixed `n`, or `n` from a fixed `vc`.
fn other_speed(path: &str, fixed: &Fixed) -> Option<f64> {
    let metres = std::f64::consts::PI
        * fixed.get("tool.diameter").or(fixed.get("process.work_diameter"))?
        / 1000.0;
    match path {
        "process.vc" => Some(fixed.get("process.n")? * metres),
        "process.n" => Some(fixed.get("process.vc")? / metres),
        _ => None,
    }
}

/// The fixed inputs that are no plain numbers: a table over temperature or speed, and the direction.
fn check_forms(table: &Table, document: &Document, runs: &Runs) -> Result<(), Problem> {
    for column in table.columns() {
        let name = column.name();
        let Some(key) = factor_key(name).ok().filter(|key| runs.setting(key.path).is_none()) else {
            continue;
        };
        match document.value(key.path) {
            Some(Value::Table(_))
                if key.parts().0 != "friction" || document.line_setting(key.path).is_some() =>
            {
                let fault = format!(
                    "the experiments have a column `{name}`, but in the campaign it is a table"
                );
                return Err(table.problem_in_header(fault, CURE));
            }
            Some(Value::Text(held)) if key.path == DIRECTION => {
                check_direction(table, held, "the campaign")?
            }
            _ => {}
        }
    }
    Ok(())
}

/// Refuses a row that is not milled in the direction that `holder` has.
pub(crate) fn check_direction(table: &Table, held: &str, holder: &str) -> Result<(), Problem> {
    let differs = |text: &&str| !text.is_empty() && !text.eq_ignore_ascii_case(held);
    for column in table.columns() {
        let is_direction = factor_key(column.name()).is_ok_and(|key| key.path == DIRECTION);
        if is_direction && let Some(row) = column.texts().iter().position(differs) {
            let fault =
                format!("this experiment's `{}` is not {holder}'s \"{held}\"", column.name());
            return Err(table.problem_in_row(row, fault, CURE));
        }
    }
    Ok(())
}
