//! One column of a table, as numbers in a chosen unit or as labels.

use std::cell::LazyCell;

use orthocut_base::{InputError, Result};
use orthocut_model::units;

use super::Table;
use super::grid::Cell;
use crate::heading::{Heading, folded};
use crate::number::{Mark, Written};
use crate::symbols;

/// A column that has a header.
#[derive(Clone, Debug)]
pub struct TableColumn<'a> {
    table: &'a Table,
    index: usize,
    heading: Heading,
}

impl<'a> TableColumn<'a> {
    pub(super) fn new(table: &'a Table, index: usize, heading: Heading) -> Self {
        Self { table, index, heading }
    }

    /// As the user asked for it by its whole header, which then carries any unit in the name.
    pub(super) fn whole(self) -> Self {
        Self { heading: Heading { name: self.header().into(), unit: String::new() }, ..self }
    }

    /// Its place in the table, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Its header as written.
    pub fn header(&self) -> &'a str {
        &self.table.header.cells[self.index].text
    }

    /// Its header without the unit.
    pub fn name(&self) -> &str {
        &self.heading.name
    }

    /// The shop floor's symbol for a name in words, or else the name.
    pub fn symbol(&self) -> &str {
        symbols::symbol(self.name(), self.header_units().next().unwrap_or_default())
            .unwrap_or(self.name())
    }

    /// The unit in its header, in the units row or after its first number, or nothing.
    pub fn unit(&self) -> String {
        let mut units = self.cells().filter_map(Cell::number).map(|number| number.unit);
        let in_cells = || units.find(|unit| !unit.is_empty());
        self.header_units().next().map(String::from).or_else(in_cells).unwrap_or_default()
    }

    /// Whether it holds words and no number. A date or a mistyped number is no word.
    pub fn is_text(&self) -> bool {
        let is_word = |cell: &Cell| {
            cell.text.starts_with(|first: char| !first.is_ascii_digit() && !"-.,#".contains(first))
        };
        self.cells().all(|cell| cell.number().is_none()) && self.cells().any(is_word)
    }

    /// Each cell's text, which may be empty.
    pub fn texts(&self) -> Vec<&'a str> {
        self.cells().map(|cell| &*cell.text).collect()
    }

    /// Each cell's text. None may be empty, and no two may differ only as a slip of the hand does.
    pub fn labels(&self) -> Result<Vec<&'a str>> {
        let mut seen = std::collections::HashMap::new();
        for (row, label) in self.texts().into_iter().enumerate() {
            if label.is_empty() {
                return Err(self.empty(row));
            }
            let first = *seen.entry(folded(label.trim_end_matches('.'))).or_insert(label);
            if first != label {
                let message = format!("`{}` has both `{first}` and `{label}`", self.name());
                let help = "spell one level in one way, and two levels differently";
                return Err(self.table.error_in_row(row, message, help));
            }
        }
        Ok(self.texts())
    }

    /// As [`Self::optional_numbers`], with no cell empty.
    pub fn numbers(&self, unit: &str) -> Result<Vec<f64>> {
        let values = self.optional_numbers(unit)?.into_iter().enumerate();
        values.map(|(row, value)| value.ok_or_else(|| self.empty(row))).collect()
    }

    /// Each cell as a finite number in `unit`, or `None` if it is empty. Where the table states no
    /// unit, the numbers are taken to be in `unit` already.
    pub fn optional_numbers(&self, unit: &str) -> Result<Vec<Option<f64>>> {
        let (name, stated) = (self.name(), self.unit());
        let differs = |other: &&str| units::convert(1.0, other, &stated) != Some(1.0);
        if let Some(other) = self.header_units().find(differs) {
            let message =
                format!("`{name}` is in {stated} by its header, and in {other} by the row below");
            return Err(self.table.error_in_header(message, "state its unit once"));
        }
        let of_column = Conversion::new(&stated, unit);
        if of_column.is_none() && self.header_units().next().is_some() {
            let (message, help) = self.wrong_unit(&stated, unit);
            return Err(self.table.error_in_header(message, help));
        }
        let in_cells_only = !stated.is_empty() && self.header_units().next().is_none();
        let marks = LazyCell::new(|| Marks::of(self.table));
        let number = |(row, cell): (usize, &Cell)| {
            let refuse = |message: &str, help: &str| {
                let message = format!("`{name}` is `{}`, {message}", cell.text);
                self.table.error_in_row(row, message, help)
            };
            if cell.is_empty() {
                return Ok(None);
            }
            let written = cell.number().ok_or_else(|| {
                let message = "which is not a number";
                refuse(message, "write a number, or nothing where a response was not measured")
            })?;
            let value = match written.mark {
                Mark::Doubtful { mark, as_thousands } => {
                    marks.choose(mark, written.value, as_thousands).ok_or_else(|| {
                        let help =
                            "write the table with one decimal mark and no thousands separators";
                        refuse(&format!("which could be {} or {as_thousands}", written.value), help)
                    })?
                }
                _ => written.value,
            };
            let conversion = match written {
                Written { unit, .. }
                    if unit.is_empty() && in_cells_only && of_column != Some(Conversion::NONE) =>
                {
                    let message = &format!("with no unit, and other rows are in {stated}");
                    return Err(refuse(message, "state the unit in the header"));
                }
                Written { unit, .. } if unit.is_empty() || unit == stated => of_column,
                Written { unit: ref own, .. } => Conversion::new(own, unit),
            };
            let conversion = conversion.ok_or_else(|| {
                let (message, help) = self.wrong_unit(&cell.text, unit);
                self.table.error_in_row(row, message, help)
            })?;
            conversion
                .apply(value)
                .map(Some)
                .ok_or_else(|| refuse("which is too large", "check it"))
        };
        self.cells().enumerate().map(number).collect()
    }

    fn cells(&self) -> impl Iterator<Item = &'a Cell> + use<'a> {
        static EMPTY: std::sync::LazyLock<Cell> = std::sync::LazyLock::new(Cell::default);
        let index = self.index;
        self.table.rows.iter().map(move |row| row.cells.get(index).unwrap_or(&EMPTY))
    }

    fn header_units(&self) -> impl Iterator<Item = &str> {
        let units = std::iter::once(&self.heading.unit).chain(self.table.units.get(self.index));
        units.map(String::as_str).filter(|unit| !unit.is_empty())
    }

    fn empty(&self, row: usize) -> InputError {
        let message = format!("`{}` is empty", self.name());
        self.table.error_in_row(row, message, "fill it in or delete the row")
    }

    fn wrong_unit(&self, stated: &str, wanted: &str) -> (String, String) {
        let wanted = if wanted.is_empty() { "plain numbers" } else { wanted };
        let name = self.name();
        (
            format!("`{name}` is given as `{stated}`, which cannot be converted to {wanted}"),
            format!("give it in {wanted}, or rename the column if it is another quantity"),
        )
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Conversion {
    scale: f64,
    offset: f64,
}

impl Conversion {
    const NONE: Self = Self { scale: 1.0, offset: 0.0 };

    fn new(from: &str, to: &str) -> Option<Self> {
        if from.is_empty() {
            return Some(Self::NONE);
        }
        // Far from zero, so that an offset costs the scale no digits.
        const FAR: f64 = (1u64 << 40) as f64;
        let offset = units::convert(0.0, from, to)?;
        Some(Self { scale: (units::convert(FAR, from, to)? - offset) / FAR, offset })
    }

    /// Rounded, so that 30 µm is the same level as 0.03 mm.
    fn apply(self, value: f64) -> Option<f64> {
        if self == Self::NONE {
            return Some(value);
        }
        let rounded = format!("{:.12e}", value * self.scale + self.offset);
        rounded.parse().ok().filter(|value: &f64| value.is_finite())
    }
}

/// What the cells of a whole table prove of its decimal mark.
struct Marks {
    decimal: Vec<char>,
    /// Whether some cell shows that its writer groups thousands.
    grouping: bool,
    delimiter: Option<u8>,
}

impl Marks {
    fn of(table: &Table) -> Self {
        let mut marks = Self { decimal: Vec::new(), grouping: false, delimiter: table.delimiter };
        for number in table.rows.iter().flat_map(|row| &row.cells).filter_map(Cell::number) {
            marks.grouping |= matches!(number.mark, Mark::Grouped { .. });
            if let Mark::Decimal(decimal) | Mark::Grouped { decimal } = number.mark
                && !marks.decimal.contains(&decimal)
            {
                marks.decimal.push(decimal);
            }
        }
        marks
    }

    /// The meaning of `1,364` or `1.364`, unless the table leaves it open.
    fn choose(&self, mark: char, as_decimal: f64, as_thousands: f64) -> Option<f64> {
        match self.decimal[..] {
            [decimal] if decimal == mark => Some(as_decimal),
            // Among commas between columns, a quoted comma is a spreadsheet's doing and no slip of the hand.
            [_] if self.grouping || (mark == ',' && self.delimiter == Some(b',')) => {
                Some(as_thousands)
            }
            [] if mark == '.' && self.delimiter != Some(b';') => Some(as_decimal),
            _ => None,
        }
    }
}
