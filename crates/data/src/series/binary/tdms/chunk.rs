//! Where each channel's samples lie in a chunk. A TDMS segment repeats one chunk to its end.

use std::io;

use super::metadata::{Sample, Storage};
use crate::series::binary::input::damaged;

/// Rows of equal width, which hold one sample of each of some channels.
pub(super) struct Block {
    pub rows: u64,
    /// In bytes, above 0.
    pub width: u64,
    /// Each lies within a row.
    pub cells: Vec<Cell>,
}

pub(super) struct Cell {
    /// The channel's place among the objects of the file.
    pub object: usize,
    /// In bytes from the start of a row.
    pub offset: u64,
    pub sample: Sample,
}

/// The blocks of a chunk, for the `channels` that have samples in it. No block is empty.
pub(super) fn blocks(
    channels: &[(usize, &Storage)],
    is_interleaved: bool,
) -> io::Result<Vec<Block>> {
    let alone = |&(object, storage): &(usize, &Storage)| {
        let Storage { sample, count, .. } = *storage;
        Block { rows: count, width: sample.size(), cells: vec![Cell { object, offset: 0, sample }] }
    };
    let daqmx = channels.iter().find_map(|(_, storage)| storage.daqmx.as_ref());
    let mut blocks = match daqmx {
        Some(daqmx) => daqmx_buffers(channels, &daqmx.widths)?,
        None => channels.iter().map(alone).collect(),
    };
    blocks.retain(|block| block.rows > 0 && block.width > 0);
    // Chunks of single samples are rows too, and are much quicker to read as rows.
    if daqmx.is_none() && is_interleaved || blocks.iter().all(|block| block.rows == 1) {
        if blocks.iter().any(|block| block.rows != blocks[0].rows) {
            return Err(damaged("interleaved channels differ in length"));
        }
        blocks = blocks.into_iter().reduce(side_by_side).into_iter().collect();
    }
    Ok(blocks)
}

fn side_by_side(mut left: Block, right: Block) -> Block {
    let moved =
        right.cells.into_iter().map(|cell| Cell { offset: left.width + cell.offset, ..cell });
    left.cells.extend(moved);
    Block { width: left.width + right.width, ..left }
}

fn daqmx_buffers(channels: &[(usize, &Storage)], widths: &[u64]) -> io::Result<Vec<Block>> {
    let misplaced = || damaged("a channel does not fit the DAQmx buffers");
    let mut blocks: Vec<Block> =
        widths.iter().map(|&width| Block { rows: 0, width, cells: Vec::new() }).collect();
    for &(object, &Storage { sample, count, ref daqmx }) in channels {
        let daqmx = daqmx.as_ref().filter(|own| own.widths == widths).ok_or_else(misplaced)?;
        let block = blocks.get_mut(daqmx.buffer).ok_or_else(misplaced)?;
        block.rows = block.rows.max(count);
        if let Sample::Number(number) = sample {
            let (start, end) = (daqmx.offset, daqmx.offset + number.size());
            let overlaps =
                |cell: &Cell| cell.offset < end && start < cell.offset + cell.sample.size();
            if end > block.width || block.cells.iter().any(overlaps) {
                return Err(misplaced());
            }
            block.cells.push(Cell { object, offset: start, sample });
        }
    }
    Ok(blocks)
}
