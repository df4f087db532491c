//! The conduction between nodes, as the conductances of the triangles' sides.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use glam::Vec2;

use crate::bundles::{Bundles, presence};
use crate::lanes::{LANES, Lanes, NodeVectors, PerNode, gather, load, per_node, scatter};
use crate::state::Workpiece;

/// A flatter triangle counts as having this area, in units of a side squared.
const LEAST_AREA: f32 = 0.01;

pub(crate) struct ConductanceMatrix {
    level: Level,
    /// Of each block's sides, each opposite the corner of the same index.
    sides: Vec<[Lanes; 3]>,
    fields: Box<NodeVectors>,
    sums: Box<NodeVectors>,
    /// A temperature or an outflow, at the nodes and on its way to and from the blocks.
    values: Box<PerNode<f32>>,
    rows: [Vec<Lanes>; 2],
}

impl ConductanceMatrix {
    pub fn new() -> Self {
        let (sides, rows) = Default::default();
        let (fields, sums, values) = (per_node(), per_node(), per_node());
        Self { level: Level::new(), sides, fields, sums, values, rows }
    }

    /// Renews the conductances, with the `conductivity` at each node's temperature.
    /// Returns each node's area, its own conductance, and the heat that leaves it.
    pub fn assemble(
        &mut self,
        mesh: &Workpiece,
        bundles: &Bundles,
        conductivity: impl Fn(f32) -> f32,
    ) -> &[[f32; 4]] {
        let count = mesh.nodes().len();
        for (fields, node) in self.fields.iter_mut().zip(mesh.nodes()) {
            let (Vec2 { x, y }, temperature) = (node.position.as_vec2(), node.state.temperature);
            *fields = [x, y, temperature, conductivity(temperature)];
        }
        self.sums[..count].fill([0.0; 4]);
        self.sides.resize(bundles.blocks.len(), [[0.0; LANES]; 3]);
        self.rows.iter_mut().for_each(|rows| rows.resize(bundles.rows.len(), [0.0; LANES]));
        let Self { fields, sums, sides, .. } = self;
        dispatch!(self.level, simd => bundles.sweep(
            simd,
            #[inline(always)]
            |row| gather(simd, fields, &bundles.rows[row]),
            #[inline(always)]
            |block, at| element(load(simd, &presence(&bundles.blocks[block])), at, &mut sides[block]),
            #[inline(always)]
            |row, gains| scatter(simd, sums, &bundles.rows[row], gains),
        ));
        &self.sums[..count]
    }

    /// Adds the heat that would leave each node at these temperatures.
    pub fn add_outflow(&mut self, bundles: &Bundles, temperatures: &[f32], outflow: &mut [f32]) {
        let Self { sides, values, rows: [read, written], .. } = self;
        values[..temperatures.len()].copy_from_slice(temperatures);
        bundles.copy_to_rows(values, read);
        dispatch!(self.level, simd => bundles.sweep(
            simd,
            #[inline(always)]
            |row| [load(simd, &read[row])],
            #[inline(always)]
            |block, [[a], [b], [c]]| {
                let [a, b, c] = outflows(simd, &sides[block], [a, b, c]);
                [[a], [b], [c]]
            },
            #[inline(always)]
            |row, [outflow]| outflow.store_array(&mut written[row]),
        ));
        values[..outflow.len()].copy_from_slice(outflow);
        bundles.add_to_nodes(written, values);
        outflow.copy_from_slice(&values[..outflow.len()]);
    }
}

/// A side conducts k/2 times the cotangent opposite it.
#[inline(always)]
fn element<S: Simd>(
    presence: f32x16<S>,
    [[x0, y0, t0, k0], [x1, y1, t1, k1], [x2, y2, t2, k2]]: [[f32x16<S>; 4]; 3],
    sides: &mut [Lanes; 3],
) -> [[f32x16<S>; 4]; 3] {
    let (x, y) = ([x2 - x1, x0 - x2, x1 - x0], [y2 - y1, y0 - y2, y1 - y0]);
    let longest = (x[0] * x[0] + y[0] * y[0]).max(x[1] * x[1] + y[1] * y[1]);
    let area = ((x[1] * y[2] - x[2] * y[1]) * 0.5).max(longest * LEAST_AREA).max(1e-30);
    let factor = (k0 + k1 + k2) * presence / (area * -12.0);
    let bc = factor * (x[1] * x[2] + y[1] * y[2]);
    let ca = factor * (x[2] * x[0] + y[2] * y[0]);
    let ab = factor * (x[0] * x[1] + y[0] * y[1]);
    *sides = [bc.to_array(), ca.to_array(), ab.to_array()];
    let [a, b, c] = outflows(presence.simd, sides, [t0, t1, t2]);
    let third = area * presence * (1.0 / 3.0);
    [[third, ca + ab, a, third], [third, ab + bc, b, third], [third, bc + ca, c, third]]
}

#[inline(always)]
fn outflows<S: Simd>(simd: S, sides: &[Lanes; 3], [a, b, c]: [f32x16<S>; 3]) -> [f32x16<S>; 3] {
    let bc = load(simd, &sides[0]) * (b - c);
    let ca = load(simd, &sides[1]) * (c - a);
    let ab = load(simd, &sides[2]) * (a - b);
    [ab - ca, bc - ab, ca - bc]
}
