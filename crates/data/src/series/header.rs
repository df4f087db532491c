//! The names and units of a plain series, from the lines above its first row.

use orthocut_base::Result;
use orthocut_model::units;

use super::dialect::{BLANKS, Cell, Dialect, split, width};
use super::lines::{Origin, Text};
use crate::heading::{Heading, bare_unit};

/// Names that only a column of times has, in lower case.
const TIME: [&str; 12] = [
    "time",
    "times",
    "timestamp",
    "time stamp",
    "elapsed time",
    "total time",
    "step time",
    "zeit",
    "temps",
    "tiempo",
    "时间",
    "x_value",
];

pub(super) struct Header {
    pub line: Text,
    pub headings: Vec<Heading>,
}

impl Header {
    /// `None` if the lines `above` a row of `columns` cells are only titles and settings.
    pub fn find(
        origin: Origin<'_>,
        above: &[Text],
        dialect: &Dialect,
        columns: usize,
    ) -> Result<Option<Self>> {
        let rows =
            above.iter().rev().map(|line| (line, cells(&line.text, dialect.delimiter, columns)));
        let is_lone_column = columns == 1 || dialect.may_have_split_decimals && dialect.widest == 2;
        let mut rows = rows.filter(|(_, cells)| match &cells[..] {
            [] => false,
            [first, ..] if first.ends_with(':') || first.starts_with("sep=") => false,
            // Rules under a header have no letter or digit.
            _ if !cells.concat().contains(char::is_alphanumeric) => false,
            [_] => is_lone_column,
            _ => true,
        });
        let Some(lowest) = rows.next() else { return Ok(None) };
        let numbers = lowest.1.iter().filter(|cell| Cell::of(cell).is_number()).count();
        if 2 * numbers >= lowest.1.len() && rows.clone().next().is_some() {
            let message = "this line is neither names nor a row of numbers";
            return Err(origin.error_at(lowest.0, message, "correct or delete it"));
        }
        let ((line, mut names), stated) = match rows.next() {
            Some(upper) if is_units(&lowest.1, &upper.1) => (upper, lowest.1),
            _ => (lowest, Vec::new()),
        };
        if dialect.delimiter == BLANKS && !stated.is_empty() && stated.len() != names.len() {
            let message = format!("there are {} names and {} units", names.len(), stated.len());
            return Err(origin.error_at(line, message, "give each column a unit, or - for none"));
        }
        if names[0] == "X" && dialect.delimiter == BLANKS {
            mend_abaqus_names(&mut names, line, above);
        }
        let mut headings: Vec<Heading> = names.iter().map(|name| Heading::parse(name)).collect();
        for (heading, unit) in headings.iter_mut().zip(stated.iter().map(|unit| bare_unit(unit))) {
            if heading.unit.is_empty() {
                heading.unit = unit;
            } else if !unit.is_empty() && units::convert(1.0, &unit, &heading.unit) != Some(1.0) {
                let Heading { name, unit: own } = heading;
                let message =
                    format!("`{name}` is in {own} by its header, and in {unit} by the row below");
                return Err(origin.error_at(line, message, "state its unit once"));
            }
        }
        Ok(Some(Self { line: line.clone(), headings }))
    }

    /// The column of times, and the seconds in its unit.
    pub fn time_column(
        &self,
        origin: Origin<'_>,
        dialect: &Dialect,
    ) -> Result<Option<(usize, f64)>> {
        let seconds =
            |unit: &str| if unit.is_empty() { Some(1.0) } else { units::convert(1.0, unit, "s") };
        let numeric = || self.headings.iter().enumerate().filter(|(at, _)| !dialect.is_text(*at));
        for (column, Heading { name, unit }) in numeric() {
            let lower = name.to_lowercase();
            if TIME.contains(&&lower[..]) {
                let scale = seconds(unit).ok_or_else(|| {
                    let message = format!("`{name}` is in `{unit}`, which is no unit of time");
                    origin.error_at(&self.line, message, "give it in s, ms, µs or min")
                })?;
                return Ok(Some((column, scale)));
            }
            // Further to the right, `T_min` is a temperature or a torque.
            let short = if column == 0 { &lower } else { name }.strip_prefix("t_");
            let suffix = lower.strip_prefix("time").or(short);
            let suffix = suffix.map(|suffix| suffix.trim_start_matches(['_', ' ', '.', '-']));
            if let Some(scale) = suffix.filter(|_| unit.is_empty()).and_then(seconds) {
                return Ok(Some((column, scale)));
            }
        }
        // The same goes for `T`.
        Ok(numeric().find_map(|(column, Heading { name, unit })| {
            let is_time = name == "t" || column == 0 && (name == "T" || !unit.is_empty());
            Some((column, seconds(unit).filter(|_| is_time)?))
        }))
    }
}

/// A unit of time, or else of a channel, that the titles above a table mention, unless it is one
/// that is assumed anyway.
pub(super) fn unit_in_titles(titles: &[Text], of_time: bool) -> Option<&str> {
    let units: &[&str] = if of_time {
        &["ms", "µs", "μs"]
    } else {
        &["kN", "daN", "mN", "kgf", "lbf", "kW", "mV", "Volts", "volts"]
    };
    let mut words =
        titles.iter().flat_map(|line| line.text.split(|letter: char| !letter.is_alphabetic()));
    words.find(|word| units.contains(word))
}

/// An Abaqus report calls the time X, and begins long names on the lines above it.
fn mend_abaqus_names(names: &mut [String], line: &Text, above: &[Text]) {
    names[0] = "time".into();
    let higher = above.iter().rev().filter(|other| other.number < line.number);
    for (other, number) in higher.zip((1..line.number).rev()) {
        let starts = widely_spaced(&other.text);
        let is_next_above = other.number == number && other.text.starts_with("  ");
        if !is_next_above || starts.len() + 1 != names.len() {
            break;
        }
        for (name, start) in names[1..].iter_mut().zip(starts) {
            *name = format!("{start} {name}");
        }
    }
}

/// The parts of a line that stand two blanks or more apart.
fn widely_spaced(line: &str) -> Vec<String> {
    split(&line.replace("  ", "\t"), b'\t').into_iter().filter(|cell| !cell.is_empty()).collect()
}

/// A header's cells. Between blanks a name may have blanks of its own, as `Fx (N)` does.
fn cells(line: &str, delimiter: u8, columns: usize) -> Vec<String> {
    let line = line.trim_start_matches(' ');
    let is_remark = line.starts_with(['#', '%']);
    let line = if is_remark { line.trim_start_matches(['#', '%']) } else { line };
    let mut cells = split(line, delimiter);
    cells.truncate(width(&cells));
    if delimiter != BLANKS && cells.len() != 1 || cells.len() == columns {
        return cells;
    }
    let mut joined: Vec<String> = Vec::new();
    for word in split(line, BLANKS) {
        match joined.last_mut() {
            Some(name) if word.starts_with(['(', '[']) => *name += &word,
            _ => joined.push(word),
        }
    }
    let spaced = widely_spaced(line);
    if spaced.len() == columns {
        spaced
    } else if joined.len() == columns && (delimiter == BLANKS || line.contains(['(', '['])) {
        joined
    } else if delimiter == BLANKS && is_remark {
        vec![line.into()]
    } else if delimiter == BLANKS && spaced.len() > 1 {
        spaced
    } else {
        cells
    }
}

/// Whether `row` gives the units of the `names` above it.
fn is_units(row: &[String], names: &[String]) -> bool {
    let is_unit =
        |cell: &&String| units::is_known(&bare_unit(cell)) || cell.starts_with(['(', '[']);
    let filled = || row.iter().filter(|cell| !cell.is_empty());
    let begins_with_time = units::convert(1.0, &bare_unit(&row[0]), "s").is_some();
    names.len() >= row.len()
        && !row.iter().any(|cell| Cell::of(cell).is_number() && cell != "1")
        && (begins_with_time || 2 * filled().filter(is_unit).count() >= filled().count())
}
