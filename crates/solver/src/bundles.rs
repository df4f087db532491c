//! The order in which vector code visits the mesh: bundles of sixteen fans, one fan in each lane.
//!
//! Moving values between nodes and lanes costs more than the arithmetic. Within a fan, each triangle
//! hands a node on to the next, which halves those moves.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use crate::lanes::{LANES, Lanes, PerNode, Row, spare_row};
use crate::state::Workpiece;

/// Stands for no triangle, in a lane whose fan is shorter than the others.
const SPARE: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Bundles {
    /// For each bundle: the row of its hubs, and then the rows of its rims.
    pub rows: Vec<Row>,
    /// The triangles between two rows of a rim are a block.
    pub blocks: Vec<[u32; LANES]>,
    /// How many blocks each bundle has.
    lengths: Vec<usize>,
}

impl Bundles {
    pub fn new(mesh: &Workpiece) -> Self {
        let mut bundles = Self::default();
        for fans in mesh.fans().chunks(LANES) {
            let length = fans[0].triangles().len();
            let (first_row, first_block) = (bundles.rows.len(), bundles.blocks.len());
            bundles.rows.resize(first_row + length + 2, spare_row());
            bundles.blocks.resize(first_block + length, [SPARE; LANES]);
            bundles.lengths.push(length);
            for (lane, fan) in (0..LANES).zip(fans) {
                for (row, &node) in bundles.rows[first_row..].iter_mut().zip(fan.nodes()) {
                    row[lane] = node as u16;
                }
                for (block, &triangle) in
                    bundles.blocks[first_block..].iter_mut().zip(fan.triangles())
                {
                    block[lane] = triangle;
                }
            }
        }
        bundles
    }

    /// Visits every block. `read` gives the values of a row's nodes. `element` turns those at a
    /// block's corners into what each corner gains, and `write` gets the gains of each row once.
    ///
    /// All three must be `#[inline(always)]`, or they lose the instruction set.
    #[inline(always)]
    pub fn sweep<S: Simd, const IN: usize, const OUT: usize>(
        &self,
        simd: S,
        read: impl Fn(usize) -> [f32x16<S>; IN],
        mut element: impl FnMut(usize, [[f32x16<S>; IN]; 3]) -> [[f32x16<S>; OUT]; 3],
        mut write: impl FnMut(usize, [f32x16<S>; OUT]),
    ) {
        let (mut hub_row, mut block) = (0, 0);
        for &length in &self.lengths {
            let (hub, mut before) = (read(hub_row), read(hub_row + 1));
            let [mut of_hub, mut handed_on] = [[f32x16::splat(simd, 0.0); OUT]; 2];
            for row in hub_row + 1..hub_row + 1 + length {
                let after = read(row + 1);
                let gains = element(block, [hub, before, after]);
                for part in 0..OUT {
                    of_hub[part] += gains[0][part];
                    handed_on[part] += gains[1][part];
                }
                write(row, handed_on);
                (before, handed_on, block) = (after, gains[2], block + 1);
            }
            write(hub_row + length + 1, handed_on);
            write(hub_row, of_hub);
            hub_row += length + 2;
        }
    }

    /// Copies one value of each node to the rows.
    ///
    /// This and `add_to_nodes` are faster as scalar loops than with the gathers of inlining.
    #[inline(never)]
    pub fn copy_to_rows(&self, values: &PerNode<f32>, rows: &mut [Lanes]) {
        for (nodes, row) in self.rows.iter().zip(rows) {
            for lane in 0..LANES {
                row[lane] = values[usize::from(nodes[lane])];
            }
        }
    }

    /// Adds one value in each lane of the rows to its node.
    #[inline(never)]
    pub fn add_to_nodes(&self, rows: &[Lanes], sums: &mut PerNode<f32>) {
        for (nodes, row) in self.rows.iter().zip(rows) {
            for lane in 0..LANES {
                sums[usize::from(nodes[lane])] += row[lane];
            }
        }
    }
}

/// 1 in the lanes of a block that hold a triangle, and 0 in the spare ones.
pub(crate) fn presence(block: &[u32; LANES]) -> Lanes {
    block.map(|triangle| f32::from(triangle != SPARE))
}
