//! Long stretches of ordinary rows, read on all cores.
//!
//! Nothing is refused here. The first line that is in any way unusual ends the stretch, and is
//! left to the reader that goes line by line.

use orthocut_base::Result;
use rayon::prelude::*;

use super::columns::{Batch, Columns};
use super::lines::Lines;

/// The ordinary rows in a row after which more are to be expected.
pub(super) const STREAK: usize = 2000;

/// The bytes that one core takes at a time.
const PIECE: usize = 1 << 16;

/// Reads ordinary rows, each without regard to the others.
pub(super) trait QuickReader: Clone + Sync {
    /// Whether a whole line is an ordinary row, which the other methods then describe.
    fn read(&mut self, line: &[u8]) -> Option<()>;

    /// In s, for the row that has `index` others before it in the recording. Only a reader that
    /// is [`Self::is_counting`] looks at the index, and it looks at nothing else.
    fn time(&self, index: usize) -> Option<f64>;

    /// Whether the rows have no times of their own.
    fn is_counting(&self) -> bool;

    /// One for each column.
    fn values(&self) -> &[f64];
}

/// The leading ordinary rows of a piece of text.
struct Piece {
    batch: Batch,
    bytes: usize,
    is_complete: bool,
}

/// Reads up to the next line that is not an ordinary row.
pub(super) fn read(
    lines: &mut Lines<'_>,
    reader: &impl QuickReader,
    columns: &mut Columns,
) -> Result<()> {
    let wanted = columns.sources();
    // What lies beyond an unusual line is read in vain, so the bites start small.
    let mut bite = 2;
    loop {
        let texts: Vec<&[u8]> = pieces(lines.pending()?).take(bite).collect();
        let pieces: Vec<Piece> =
            texts.par_iter().map(|text| piece(text, reader.clone(), &wanted)).collect();
        let (mut batches, mut bytes, mut rows) = (Vec::new(), 0, 0);
        let mut last = columns.times().last().copied().unwrap_or(f64::NEG_INFINITY);
        let mut goes_on = false;
        for Piece { mut batch, bytes: length, is_complete } in pieces {
            let start = columns.times().len() + rows;
            if reader.is_counting() {
                let times = batch.times.iter_mut().zip(start..);
                times.for_each(|(time, index)| *time = reader.time(index).unwrap_or(last));
            }
            goes_on = batch.times.first().is_some_and(|&first| first >= last)
                && columns.has_room_for(start + batch.times.len());
            if goes_on {
                last = batch.times[batch.times.len() - 1];
                (bytes, rows) = (bytes + length, rows + batch.times.len());
                batches.push(batch);
            }
            goes_on &= is_complete;
            if !goes_on {
                break;
            }
        }
        columns.extend(&batches);
        lines.skip(bytes, rows);
        if !goes_on {
            return Ok(());
        }
        bite = bite.saturating_mul(2);
    }
}

/// Each ends with a line feed.
fn pieces(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let end = memchr::memrchr(b'\n', &text[..text.len().min(PIECE)])?;
        text.split_off(..end + 1)
    })
}

fn piece(text: &[u8], mut reader: impl QuickReader, wanted: &[usize]) -> Piece {
    let room = || Vec::with_capacity(text.len() / (4 * wanted.len() + 4));
    let mut batch = Batch { times: room(), channels: wanted.iter().map(|_| room()).collect() };
    let (mut bytes, mut last) = (0, f64::NEG_INFINITY);
    for end in memchr::memchr_iter(b'\n', text) {
        let line = &text[bytes..end];
        let time =
            reader.read(line.strip_suffix(b"\r").unwrap_or(line)).and_then(|()| reader.time(0));
        let Some(time) = time.filter(|&time| time >= last) else { break };
        batch.times.push(time);
        let values = reader.values();
        batch.channels.iter_mut().zip(wanted).for_each(|(channel, &at)| channel.push(values[at]));
        (bytes, last) = (end + 1, time);
    }
    Piece { batch, bytes, is_complete: bytes == text.len() }
}
