//! Settings that stand beside the first rows, in columns that are empty further down.

use std::ops::Range;

use super::dialect::{BLANKS, Cell, has_own_value, split, width};
use super::lines::Text;
use super::vocabulary::seconds_in;

/// What was taken out of the rows.
#[derive(Default)]
pub(super) struct Margins {
    pub columns: Vec<Range<usize>>,
    /// The settings, as they would stand above the rows.
    pub lines: Vec<Text>,
}

impl Margins {
    /// Empties the cells of `rows` that hold settings.
    pub fn take(rows: &mut [Text], delimiter: u8) -> Self {
        if delimiter == BLANKS {
            return Self::default();
        }
        let mut cells: Vec<Vec<String>> =
            rows.iter().map(|row| split(&row.text, delimiter)).collect();
        let (upper, lower) = cells.split_at(cells.len() * 3 / 4);
        let widest = cells.iter().map(|row| width(row)).max().unwrap_or(0);
        let mut is_empty = vec![true; widest];
        for row in lower {
            is_empty.iter_mut().zip(row).for_each(|(all, cell)| *all &= cell.is_empty());
        }
        let mut start = 0;
        let mut columns = Vec::new();
        for run in is_empty.chunk_by(|one, other| one == other) {
            let range = start..start + run.len();
            start = range.end;
            let has_setting = |row: &Vec<String>| {
                let filled = filled(row, &range);
                filled.len() > 1 && Cell::of(filled[0]) == Cell::Text
                    || range.start == 0 && filled.iter().any(|cell| has_own_value(cell))
            };
            if run[0] && upper.iter().any(has_setting) {
                columns.push(range);
            }
        }
        let mut lines = Vec::new();
        for (row, cells) in rows.iter_mut().zip(&mut cells) {
            if columns.iter().any(|range| !filled(cells, range).is_empty()) {
                let text = joined(&as_line(cells, &columns, &is_empty), delimiter);
                lines.push(Text { text, ..row.clone() });
                for range in &columns {
                    cells.iter_mut().take(range.end).skip(range.start).for_each(String::clear);
                }
                row.text = joined(cells, delimiter);
            }
        }
        Self { columns, lines }
    }
}

fn filled<'a>(row: &'a [String], range: &Range<usize>) -> Vec<&'a String> {
    row.iter().take(range.end).skip(range.start).filter(|cell| !cell.is_empty()).collect()
}

/// A setting on the left of its samples becomes a label, with the value above the last of them.
fn as_line(row: &[String], margins: &[Range<usize>], is_empty: &[bool]) -> Vec<String> {
    if margins[0].start > 0 {
        return margins.iter().flat_map(|range| filled(row, range)).cloned().collect();
    }
    let mut line = vec![String::new(); is_empty.len()];
    for range in margins {
        let samples = is_empty[range.end..].iter().take_while(|&&is_empty| !is_empty).count();
        let (label, value) = match filled(row, range)[..] {
            [label, value, unit] if seconds_in(unit).is_some() => {
                (label, format!("{value} {unit}"))
            }
            [label, value, ..] => (label, value.clone()),
            [label] => (label, String::new()),
            [] => continue,
        };
        line[range.start].clone_from(label);
        line[range.end + samples - 1] = value;
    }
    line
}

fn joined(cells: &[String], delimiter: u8) -> String {
    let delimiter = char::from(delimiter);
    let quoted = |cell: &String| match cell.contains([delimiter, '"']) {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell.clone(),
    };
    cells.iter().map(quoted).collect::<Vec<_>>().join(&delimiter.to_string())
}
