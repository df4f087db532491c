//! A user's table, as a spreadsheet or an editor saved it.

mod column;
mod delimited;
mod grid;
mod layout;
#[cfg(test)]
mod tests;
mod workbook;

use std::fmt::Display;
use std::path::{Path, PathBuf};

use orthocut_base::{InputError, Result, decode, read_bytes, suggestion_or};

use crate::Cells;
use crate::heading::{Heading, bare_unit, folded, narrow};
use grid::{Grid, Row};
use layout::Layout;

pub use column::TableColumn;
pub use grid::{MAX_COLUMNS, MAX_ROWS};

/// How a workbook begins.
pub(crate) const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";

/// Named columns and rows of cells, which remember their lines.
#[derive(Clone, Debug)]
pub struct Table {
    file: PathBuf,
    text: String,
    delimiter: Option<u8>,
    header: Row,
    /// The second header row's text for each column, if there is such a row.
    units: Vec<String>,
    rows: Vec<Row>,
}

impl Table {
    /// Reads delimited text or a workbook. `book.xlsx#Sheet2` names a sheet.
    pub fn read(path: &Path) -> Result<Self> {
        let (file, sheet) = Self::file_and_sheet(path);
        Self::parse(file, &read_bytes(file)?, sheet)
    }

    /// A path without the name of a sheet, and that name.
    pub fn file_and_sheet(path: &Path) -> (&Path, Option<&str>) {
        let split = path.to_str().filter(|_| !path.exists()).and_then(|text| {
            let mut marks =
                text.match_indices('#').map(|(at, _)| (Path::new(&text[..at]), &text[at + 1..]));
            marks.find(|(file, _)| file.is_file())
        });
        split.map_or((path, None), |(file, sheet)| (file, Some(sheet)))
    }

    fn parse(file: &Path, bytes: &[u8], sheet: Option<&str>) -> Result<Self> {
        let (grid, text) = if bytes.starts_with(ZIP_SIGNATURE) || sheet.is_some() {
            let grid = workbook::read(file, bytes, sheet)?;
            let text = workbook::as_text(&grid);
            (grid, text)
        } else {
            let text = decode(file, bytes)?;
            (delimited::split(&text), text)
        };
        Self::of_grid(file, grid, text, layout::find)
    }

    /// From the named columns of a file that has no lines. The names count as line 1.
    pub fn of_columns(file: &Path, columns: &[(String, Cells)]) -> Result<Self> {
        let grid = Grid::of_columns(columns);
        let text = workbook::as_text(&grid);
        Self::of_grid(file, grid, text, layout::first_row)
    }

    fn of_grid(
        file: &Path,
        grid: Grid,
        text: String,
        find_layout: fn(Vec<Row>) -> Option<Layout>,
    ) -> Result<Self> {
        let too_large = |line: usize| {
            let message = format!(
                "a table may have {MAX_ROWS} rows and {MAX_COLUMNS} columns, and this has more"
            );
            let help = "split it, or give a recording to `orthocut signal` as text";
            InputError::new(file, message, help).at(line, &text)
        };
        if let Some(last) = grid.rows.last().filter(|_| grid.is_overfull()) {
            return Err(too_large(last.line));
        }
        let Grid { rows, delimiter } = grid;
        let Layout { header, units, data } = find_layout(rows).ok_or_else(|| {
            let message = "it has no rows of data";
            InputError::new(file, message, "give it a header row and one row for each run")
        })?;
        if let Some(row) = data.get(MAX_ROWS) {
            return Err(too_large(row.line));
        }
        let units =
            units.iter().flat_map(|row| &row.cells).map(|cell| bare_unit(&cell.text)).collect();
        let table = Self { file: file.into(), text, delimiter, header, units, rows: data };
        table.check_rows_are_runs()?;
        table.check_shape()?;
        Ok(table)
    }

    /// Where it was read from.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The name of its file, without the folders.
    pub fn file_name(&self) -> impl Display {
        self.file.file_name().unwrap_or_default().display()
    }

    /// The number of rows of data, at least 1.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// The columns that have a header.
    pub fn columns(&self) -> impl Iterator<Item = TableColumn<'_>> {
        let named = self.header.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
        named.map(|(index, cell)| TableColumn::new(self, index, Heading::parse(&cell.text)))
    }

    /// The column that `name` stands for: by its whole header, else by its header without the unit,
    /// else in another letter case, else in words. `others` are the other names that may be looked for, since `Fz`
    /// must not be taken for `fz`.
    pub fn find(&self, name: &str, others: &[&str]) -> Result<Option<TableColumn<'_>>> {
        let exactly = |name: &str| -> Vec<TableColumn<'_>> {
            let whole = self.columns().filter(|column| column.header() == name);
            let whole: Vec<TableColumn<'_>> = whole.map(TableColumn::whole).collect();
            let name = narrow(name);
            if whole.is_empty() {
                self.columns().filter(|column| column.name() == name).collect()
            } else {
                whole
            }
        };
        let mut found = exactly(name);
        if found.is_empty() {
            let lower = folded(name);
            let alike = others.iter().filter(|other| **other != name && folded(other) == lower);
            let (claimed, rivals): (Vec<&str>, Vec<&str>) =
                alike.partition(|other| !exactly(other).is_empty());
            let taken: Vec<usize> =
                claimed.into_iter().flat_map(exactly).map(|column| column.index()).collect();
            for column in self.columns().filter(|column| !taken.contains(&column.index())) {
                if folded(column.header()) == lower {
                    found.push(column.whole());
                } else if folded(column.name()) == lower {
                    found.push(column);
                }
            }
            if let Some((column, rival)) = found.first().zip(rivals.first()) {
                let message =
                    format!("the column `{}` could be `{name}` or `{rival}`", column.header());
                let help = "write it in the letter case of the one that it is";
                return Err(self.error_in_header(message, help));
            }
        }
        if found.is_empty() {
            let is_free = |column: &TableColumn<'_>| {
                !others.contains(&column.name()) && !others.contains(&column.header())
            };
            found.extend(self.columns().filter(|column| column.symbol() == name).filter(is_free));
        }
        let [first, second, ..] = &found[..] else { return Ok(found.pop()) };
        let (first, second) = (first.header(), second.header());
        let message = if first == second {
            format!("two columns are named `{first}`")
        } else {
            format!("the columns `{first}` and `{second}` could both be `{name}`")
        };
        Err(self.error_in_header(message, "rename one"))
    }

    /// As [`Self::find`], for a column that must be there.
    pub fn column(&self, name: &str, others: &[&str]) -> Result<TableColumn<'_>> {
        self.find(name, others)?.ok_or_else(|| {
            let help = if self.header.text_count() == 0 {
                "add a first row that names the columns".into()
            } else {
                let headers = self.columns().map(|column| column.header());
                suggestion_or(name, headers, "head one so, or use one of")
            };
            self.error_in_header(format!("there is no column `{name}`"), help)
        })
    }

    /// A problem with the header.
    pub fn error_in_header(&self, message: impl Display, help: impl Display) -> InputError {
        InputError::new(&self.file, message, help).at(self.header.line, &self.text)
    }

    /// A problem with a row of data, counted from 0.
    pub fn error_in_row(
        &self,
        row: usize,
        message: impl Display,
        help: impl Display,
    ) -> InputError {
        InputError::new(&self.file, message, help).at(self.rows[row].line, &self.text)
    }

    fn check_rows_are_runs(&self) -> Result<()> {
        if let Some(row) = self.rows.iter().position(layout::is_summary) {
            let message = "this row sums up others, and is no run";
            return Err(self.error_in_row(row, message, "delete it"));
        }
        // Where every row has the mark, it numbers the runs.
        match self.rows.iter().position(layout::has_remark_mark) {
            Some(row) if !self.rows.iter().all(layout::has_remark_mark) => Err(self.error_in_row(
                row,
                "this row starts with `#` as a remark does, but has cells as a run does",
                "delete the row or its `#`, or put another column first",
            )),
            _ => Ok(()),
        }
    }

    /// In text, a row of another length has lost or gained a delimiter, so its cells may have moved.
    fn check_shape(&self) -> Result<()> {
        let (named, cells) = (self.header.width(), self.header.cells.len());
        let is_ragged = |row: &Row| {
            row.cells.len() < named || (row.width() > named && row.cells.len() != cells)
        };
        let Some(row) = self.rows.iter().position(is_ragged).filter(|_| self.delimiter.is_some())
        else {
            return Ok(());
        };
        let found = self.rows[row].cells.len();
        let help = if found > named && self.delimiter == Some(b',') {
            "if the numbers have decimal commas, save it with semicolons between the columns"
        } else {
            "give each row one cell for each column"
        };
        let line = self.header.line;
        let message =
            format!("this row has {found} cells, but the header on line {line} has {named}");
        Err(self.error_in_row(row, message, help))
    }
}
