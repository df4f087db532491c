//! Cells in rows, before anything is known of their meaning.

use crate::Cells;
use crate::number::{Mark, Written};

/// The most rows of data that a table may have.
pub const MAX_ROWS: usize = 100_000;
/// The most columns that a table may have.
pub const MAX_COLUMNS: usize = 1000;
/// The most rows above the data.
pub(super) const MOST_TITLE_ROWS: usize = 100;

#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    pub text: Box<str>,
    /// Whether a workbook stores it as a number, so that its point is a decimal one.
    pub is_stored_number: bool,
}

impl Cell {
    /// Without the blanks around it, line breaks, or the quote that keeps a spreadsheet from computing it.
    pub fn typed(text: &str) -> Self {
        let is_invisible =
            |letter: char| letter.is_whitespace() || "\u{feff}\u{200b}".contains(letter);
        let text = text.trim_matches(is_invisible);
        let text = text
            .strip_prefix('\'')
            .filter(|rest| rest.starts_with(['=', '+', '-', '@']))
            .unwrap_or(text);
        let one_line = text.replace(|letter: char| letter.is_control() || letter == '\u{a0}', " ");
        Self { text: one_line.into(), is_stored_number: false }
    }

    pub fn stored(number: impl ToString) -> Self {
        Self { text: number.to_string().into(), is_stored_number: true }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn number(&self) -> Option<Written> {
        let written = Written::parse(&self.text)?;
        Some(if self.is_stored_number { Written { mark: Mark::None, ..written } } else { written })
    }
}

/// A row with something in it.
#[derive(Clone, Debug)]
pub(super) struct Row {
    /// From 1.
    pub line: usize,
    pub cells: Vec<Cell>,
}

impl Row {
    pub fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    pub fn number_count(&self) -> usize {
        self.filled().filter(|cell| cell.number().is_some()).count()
    }

    pub fn text_count(&self) -> usize {
        self.filled().count() - self.number_count()
    }

    /// Up to its last filled cell.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Grid {
    pub rows: Vec<Row>,
    /// `None` in a workbook, where a row ends at its last value.
    pub delimiter: Option<u8>,
}

impl Grid {
    /// The names are the first row.
    pub fn of_columns(columns: &[(String, Cells)]) -> Self {
        let mut rows =
            vec![columns.iter().map(|column| Cell::typed(&column.0)).collect::<Vec<Cell>>()];
        for (_, column) in columns {
            let cells: Vec<Cell> = match column {
                Cells::Numbers(values) => {
                    values.iter().map(|value| value.map(Cell::stored).unwrap_or_default()).collect()
                }
                Cells::Texts(texts) => texts.iter().map(|text| Cell::typed(text)).collect(),
            };
            rows.resize(1 + cells.len(), Vec::new());
            rows[1..].iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
        }
        let rows = (1..).zip(rows).map(|(line, cells)| Row { line, cells });
        Self { rows: rows.filter(|row| row.width() > 0).collect(), delimiter: None }
    }

    /// Readers stop here, so that a huge file is refused without being read.
    pub fn is_overfull(&self) -> bool {
        self.rows.len() > MAX_ROWS + MOST_TITLE_ROWS
            || self.rows.last().is_some_and(|row| row.width() > MAX_COLUMNS)
    }
}
