//! How the numbers of each column run in the first rows of a table.

use super::dialect::{Cell, Dialect, split, width};
use super::dynoware::SplitDecimals;
use super::lines::Text;

/// The rows that are enough to tell times from forces.
const ROWS: usize = 400;

/// The first rows of a table.
pub(super) struct Preview {
    /// The cells that most rows fill.
    pub width: usize,
    /// The most cells in a row, empty ones included.
    pub cells: usize,
    /// Each column's numbers, without the missing ones.
    columns: Vec<Vec<f64>>,
}

impl Preview {
    pub fn of(rows: &[Text], dialect: &Dialect) -> Self {
        let (mut columns, mut widths) = (Vec::<Vec<f64>>::new(), Vec::new());
        for row in rows.iter().take(ROWS) {
            let cells = split(&row.text, dialect.delimiter);
            widths.push(width(&cells));
            columns.resize(columns.len().max(cells.len()), Vec::new());
            for (column, cell) in columns.iter_mut().zip(&cells) {
                if let Cell::Number(number) = Cell::of(cell) {
                    column.extend({ dialect.marks }.value(&number, dialect.delimiter));
                }
            }
        }
        widths.sort_unstable();
        let width = widths.get(widths.len() / 2).copied().unwrap_or(0);
        Self { width, cells: columns.len(), columns }
    }

    /// For rows of `width` numbers whose decimal mark is the delimiter too.
    pub fn of_split_decimals(rows: &[Text], width: usize) -> Self {
        let (mut columns, mut values) = (vec![Vec::new(); width], vec![0.0; width]);
        let mut reader = SplitDecimals::default();
        for row in rows.iter().take(ROWS) {
            if reader.read(row.text.as_bytes(), row.is_ended, &mut values).is_ok() {
                columns.iter_mut().zip(&values).for_each(|(column, value)| column.push(*value));
            }
        }
        Self { width, cells: width, columns }
    }

    pub fn values(&self, column: usize) -> &[f64] {
        self.columns.get(column).map_or(&[], Vec::as_slice)
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        !self.values(column).is_empty()
    }

    /// Whether the numbers go down somewhere, which those of a time or a counter never do.
    pub fn falls(&self, column: usize) -> bool {
        !self.values(column).is_sorted()
    }

    /// The mean step of a column that rises and never falls.
    pub fn step(&self, column: usize) -> Option<f64> {
        let step = super::columns::mean_step(self.values(column));
        (step > 0.0 && !self.falls(column)).then_some(step)
    }

    pub fn is_whole(&self, column: usize) -> bool {
        self.values(column).iter().all(|value| value.fract() == 0.0)
    }

    /// Whether the column has at least that many `rows`, and counts them one by one.
    pub fn counts(&self, column: usize, rows: usize) -> bool {
        let values = self.values(column);
        values.len() >= rows
            && self.is_whole(column)
            && values.windows(2).all(|pair| pair[1] - pair[0] == 1.0)
    }

    /// Whether another column has the same numbers, in more rows than chance would explain.
    pub fn repeats(&self, column: usize, other: usize) -> bool {
        self.values(column).len() >= 10 && self.values(column) == self.values(other)
    }

    /// Whether two columns of times stay within a step of each other.
    pub fn keeps_pace(&self, column: usize, other: usize) -> bool {
        let step = self.step(column).unwrap_or(0.0);
        let mut pairs = self.values(column).iter().zip(self.values(other));
        self.step(other).is_some() && pairs.all(|(one, other)| (one - other).abs() <= 1.01 * step)
    }
}
