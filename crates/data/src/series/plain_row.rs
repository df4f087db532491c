//! One row of a plain series, and its time.

use super::bulk::QuickReader;
use super::dynoware::SplitDecimals;
use super::lines::Text;
use super::row::{LineError, RowReader};

/// Where the times come from.
#[derive(Clone, Copy)]
pub(super) enum Clock {
    Column { column: usize, seconds: f64 },
    Rate(f64),
}

#[derive(Clone)]
pub(super) struct PlainRow {
    pub cells: RowReader,
    /// Takes the place of `cells` where commas are both delimiters and decimal marks.
    pub split_decimals: Option<SplitDecimals>,
    pub clock: Clock,
}

impl PlainRow {
    pub fn read_carefully(&mut self, line: &Text, is_ended: bool) -> Result<(), LineError> {
        match &mut self.split_decimals {
            Some(reader) => reader.read(line.text.as_bytes(), is_ended, &mut self.cells.values),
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
        Some(match self.clock {
            Clock::Column { column, seconds } => self.cells.values[column] * seconds,
            Clock::Rate(rate) => index as f64 / rate,
        })
    }

    fn is_counting(&self) -> bool {
        matches!(self.clock, Clock::Rate(_))
    }

    fn values(&self) -> &[f64] {
        &self.cells.values
    }
}
