//! One row of a plain series, and its time.

use super::bulk::QuickReader;
use super::dynoware::SplitDecimals;
use super::lines::Text;
use super::row::{LineError, RowReader};

/// Where the times come from.
#[derive(Clone, Copy)]
pub(super) enum Clock {
    /// A cell, times `seconds`, plus `start`, is the time in s.
    Column { column: usize, seconds: f64, start: f64 },
    /// In Hz and s.
    Rate { rate: f64, start: f64 },
}

#[derive(Clone)]
pub(super) struct PlainRow {
    pub cells: RowReader,
    /// Takes the place of `cells` where commas are both delimiters and decimal marks.
    pub split_decimals: Option<SplitDecimals>,
    pub clock: Clock,
    /// Further columns of times, each of which must be within `slack` of the clock's column.
    pub copies: Vec<usize>,
    pub slack: f64,
}

impl PlainRow {
    pub fn read_carefully(&mut self, line: &Text) -> Result<(), LineError> {
        match &mut self.split_decimals {
            Some(reader) => {
                reader.read(line.text.as_bytes(), line.is_ended, &mut self.cells.values)
            }
            None => self.cells.read_carefully(&line.text),
        }
    }
}

impl QuickReader for PlainRow {
    fn read(&mut self, line: &[u8]) -> Option<()> {
        match &mut self.split_decimals {
            Some(reader) => reader.read(line, true, &mut self.cells.values).ok(),
            None => self.cells.read_quickly(line),
        }
    }

    fn time(&self, index: usize) -> Option<f64> {
        match self.clock {
            Clock::Column { column, seconds, start } => {
                let values = &self.cells.values;
                let differs = |&copy: &usize| (values[copy] - values[column]).abs() > self.slack;
                let agree = self.copies.is_empty() || !self.copies.iter().any(differs);
                agree.then_some(values[column] * seconds + start)
            }
            Clock::Rate { rate, start } => Some(index as f64 / rate + start),
        }
    }

    fn is_counting(&self) -> bool {
        matches!(self.clock, Clock::Rate { .. })
    }

    fn values(&self) -> &[f64] {
        &self.cells.values
    }
}
