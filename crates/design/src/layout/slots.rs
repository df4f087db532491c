//! The places that an array offers to a factor: a column, merged columns, or either one halved.

use std::fmt;

use super::board::{Board, Claim, Columns};
use crate::arrays::Array;
use crate::effect::Effect;

/// Columns whose combinations of levels are a factor's levels.
#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub sources: Vec<usize>,
    /// Whether the combinations are joined in neighbouring pairs, for half as many levels.
    pub halved: bool,
    pub claim: Claim,
}

impl Slot {
    /// The factor's level in each run.
    pub fn column(&self, array: &Array) -> Vec<usize> {
        combined(array, &self.sources, self.halved)
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let numbers: Vec<String> =
            self.sources.iter().map(|column| (column + 1).to_string()).collect();
        write!(out, "{}{}", numbers.join("+"), if self.halved { " halved" } else { "" })
    }
}

/// The number of levels whose room a factor takes, if the array can give it any.
pub(super) fn room_for(array: &Array, levels: usize) -> Option<usize> {
    let room = match array.field {
        Some(4) if levels.is_power_of_two() && levels.ilog2() % 2 == 1 => levels.checked_mul(2)?,
        _ => levels,
    };
    array.runs().is_multiple_of(room).then_some(room)
}

/// Every place for a factor with this many levels, the preferred one first.
pub(super) fn slots(board: &mut Board, levels: usize) -> Vec<Slot> {
    let mut found = Vec::new();
    match (board.array.field, room_for(board.array, levels)) {
        (_, None) => {}
        (Some(order), Some(room)) => {
            subspaces(board, room.ilog(order) as usize, &mut Vec::new(), 0, &mut found);
            found.iter_mut().for_each(|slot| slot.halved = room > levels);
        }
        (None, _) => {
            let array = board.array;
            let mut merged = Vec::new();
            factorials(array, levels, &mut Vec::new(), &mut merged);
            let halved =
                (0..array.levels().len()).filter(|&column| array.levels()[column] == 2 * levels);
            let places = merged.into_iter().map(|sources| (sources, false));
            for (sources, halved) in places.chain(halved.map(|column| (vec![column], true))) {
                let claim = board.claim(Effect::main(&combined(array, &sources, halved)));
                found.push(Slot { sources, halved, claim });
            }
            found.sort_by_key(|slot| (slot.halved, slot.claim.columns.count_ones()));
        }
    }
    found
}

/// Each subspace of the linear forms once, by the basis that always adds its lowest new column.
fn subspaces(
    board: &Board,
    dimensions: usize,
    basis: &mut Vec<usize>,
    span: Columns,
    found: &mut Vec<Slot>,
) {
    if basis.len() == dimensions {
        let claim = Claim::whole(span);
        return found.push(Slot { sources: basis.clone(), halved: false, claim });
    }
    let first = basis.last().map_or(0, |last| last + 1);
    for column in (first..board.array.levels().len()).filter(|column| span >> column & 1 == 0) {
        let added = 1 << column | board.carrying(span, 1 << column);
        if added.trailing_zeros() as usize == column {
            basis.push(column);
            subspaces(board, dimensions, basis, span | added, found);
            basis.pop();
        }
    }
}

/// Each set of columns that shows `levels` combinations equally often.
fn factorials(array: &Array, levels: usize, sources: &mut Vec<usize>, found: &mut Vec<Vec<usize>>) {
    let reached: usize = sources.iter().map(|&column| array.levels()[column]).product();
    if !levels.is_multiple_of(reached) {
        return;
    }
    let mut counts = vec![0; reached];
    combined(array, sources, false).into_iter().for_each(|level| counts[level] += 1);
    if counts.iter().any(|&count| count != counts[0]) {
        return;
    }
    if reached == levels {
        return found.push(sources.clone());
    }
    for column in sources.last().map_or(0, |last| last + 1)..array.levels().len() {
        sources.push(column);
        factorials(array, levels, sources, found);
        sources.pop();
    }
}

/// The combination of the columns in each run, with the last column changing fastest.
fn combined(array: &Array, sources: &[usize], halved: bool) -> Vec<usize> {
    let level = |row: &Vec<usize>| {
        sources.iter().fold(0, |level, &column| level * array.levels()[column] + row[column])
    };
    array.rows.iter().map(|row| level(row) / if halved { 2 } else { 1 }).collect()
}
