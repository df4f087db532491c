//! Sixteen triangles at a time: moving data between nodes and lanes, and the functions that lanes need.
//!
//! Only exactly rounded operations are used, and no fused multiply-add, so every instruction set
//! gives the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x16, i32x16};

pub(crate) const LANES: usize = 16;

/// One value for each triangle of a block.
pub(crate) type Lanes = [f32; LANES];

/// One node for each triangle of a block.
pub(crate) type Row = [u16; LANES];

/// One value per node. Every `u16` is a valid index, so the hot loops need no bounds checks.
/// Pages beyond the nodes in use are never touched.
pub(crate) type PerNode<T> = [T; NODE_CAPACITY];

/// Four values per node.
pub(crate) type NodeVectors = PerNode<[f32; 4]>;

pub(crate) const NODE_CAPACITY: usize = 1 << 16;

/// Nodes that no mesh has. Each lane has its own, so that no lane waits for the sum of another.
pub(crate) fn spare_row() -> Row {
    std::array::from_fn(|lane| (NODE_CAPACITY - 1 - lane) as u16)
}

pub(crate) fn per_node<T: Copy + Default>() -> Box<PerNode<T>> {
    let values = vec![T::default(); NODE_CAPACITY].into_boxed_slice();
    values.try_into().unwrap_or_else(|_| unreachable!("the length is the capacity"))
}

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, lanes: &Lanes) -> f32x16<S> {
    f32x16::load_array_ref(simd, lanes)
}

/// Four values of each lane's node, as four vectors.
#[inline(always)]
pub(crate) fn gather<S: Simd>(simd: S, values: &NodeVectors, row: &Row) -> [f32x16<S>; 4] {
    by_value([
        four_nodes(simd, values, row, 0),
        four_nodes(simd, values, row, 4),
        four_nodes(simd, values, row, 8),
        four_nodes(simd, values, row, 12),
    ])
}

#[inline(always)]
fn four_nodes<S: Simd>(simd: S, values: &NodeVectors, row: &Row, lane: usize) -> f32x16<S> {
    let a = f32x4::load_array_ref(simd, &values[usize::from(row[lane])]);
    let b = f32x4::load_array_ref(simd, &values[usize::from(row[lane + 1])]);
    let c = f32x4::load_array_ref(simd, &values[usize::from(row[lane + 2])]);
    let d = f32x4::load_array_ref(simd, &values[usize::from(row[lane + 3])]);
    simd.combine_f32x8(simd.combine_f32x4(a, b), simd.combine_f32x4(c, d))
}

/// Adds four vectors to the four values of each lane's node.
#[inline(always)]
pub(crate) fn scatter<S: Simd>(simd: S, sums: &mut NodeVectors, row: &Row, parts: [f32x16<S>; 4]) {
    let parts = by_node(parts);
    for (&node, part) in row.iter().zip(parts.as_flattened().as_chunks::<4>().0) {
        let sum = &mut sums[usize::from(node)];
        (f32x4::load_array_ref(simd, sum) + f32x4::load_array_ref(simd, part)).store_array(sum);
    }
}

/// As [`gather`], for the nodes from 16 × `chunk` on.
#[inline(always)]
pub(crate) fn load_nodes<S: Simd>(simd: S, values: &NodeVectors, chunk: usize) -> [f32x16<S>; 4] {
    let quarters = &values.as_flattened().as_chunks::<LANES>().0[4 * chunk..][..4];
    by_value([
        load(simd, &quarters[0]),
        load(simd, &quarters[1]),
        load(simd, &quarters[2]),
        load(simd, &quarters[3]),
    ])
}

/// The reverse of [`load_nodes`].
#[inline(always)]
pub(crate) fn store_nodes<S: Simd>(values: &mut NodeVectors, chunk: usize, parts: [f32x16<S>; 4]) {
    values.as_flattened_mut().as_chunks_mut::<LANES>().0[4 * chunk..][..4]
        .copy_from_slice(&by_node(parts));
}

/// The one value of the nodes from 16 × `chunk` on.
#[inline(always)]
pub(crate) fn chunk_of(values: &mut PerNode<f32>, chunk: usize) -> &mut Lanes {
    &mut values.as_chunks_mut::<LANES>().0[chunk]
}

/// From four nodes in each vector to one value in each.
#[inline(always)]
fn by_value<S: Simd>([a, b, c, d]: [f32x16<S>; 4]) -> [f32x16<S>; 4] {
    let ((even_low, odd_low), (even_high, odd_high)) = (a.deinterleave(b), c.deinterleave(d));
    let (first, third) = even_low.deinterleave(even_high);
    let (second, fourth) = odd_low.deinterleave(odd_high);
    [first, second, third, fourth]
}

#[inline(always)]
fn by_node<S: Simd>([a, b, c, d]: [f32x16<S>; 4]) -> [Lanes; 4] {
    let ((even_low, even_high), (odd_low, odd_high)) = (a.interleave(c), b.interleave(d));
    let (first, second) = even_low.interleave(odd_low);
    let (third, fourth) = even_high.interleave(odd_high);
    [first.to_array(), second.to_array(), third.to_array(), fourth.to_array()]
}

/// The natural logarithm of positive, normal numbers, to about 1e-6.
#[inline(always)]
pub(crate) fn ln<S: Simd>(value: f32x16<S>) -> f32x16<S> {
    const SQRT_HALF_BITS: i32 = 0x3f35_04f3;
    let bits: i32x16<S> = value.bitcast();
    let exponent = (bits - SQRT_HALF_BITS) >> 23;
    let mantissa: f32x16<S> = (bits - (exponent << 23)).bitcast();
    // ln m = 2 atanh((m − 1) / (m + 1)), and that ratio is at most 0.172.
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let square = ratio * ratio;
    let series = ((square * (2.0 / 7.0) + 0.4) * square + 2.0 / 3.0) * square + 2.0;
    exponent.to_float::<f32x16<S>>() * std::f32::consts::LN_2 + ratio * series
}

/// `base` to a power, to about 1e-5. A base of zero or less counts as nearly zero.
#[inline(always)]
pub(crate) fn power<S: Simd>(base: f32x16<S>, exponent: f32) -> f32x16<S> {
    exp2(ln(base.max(1e-30)) * (exponent * std::f32::consts::LOG2_E))
}

/// The exponential function, to about 1e-5.
#[inline(always)]
pub(crate) fn exp<S: Simd>(value: f32x16<S>) -> f32x16<S> {
    exp2(value * std::f32::consts::LOG2_E)
}

/// The hyperbolic tangent, to about 1e-5.
#[inline(always)]
pub(crate) fn tanh<S: Simd>(value: f32x16<S>) -> f32x16<S> {
    (exp(value * 2.0) + 1.0).recip() * -2.0 + 1.0
}

#[inline(always)]
fn exp2<S: Simd>(doublings: f32x16<S>) -> f32x16<S> {
    let doublings = doublings.max(-60.0).min(60.0);
    let whole = doublings.round_ties_even();
    let x = (doublings - whole) * std::f32::consts::LN_2;
    let series =
        ((((x * (1.0 / 120.0) + 1.0 / 24.0) * x + 1.0 / 6.0) * x + 0.5) * x + 1.0) * x + 1.0;
    let scale: f32x16<S> = ((whole.to_int::<i32x16<S>>() + 127) << 23).bitcast();
    series * scale
}

/// The von Mises stress of a deviator given as xx, yy, xy, zx, zy.
#[inline(always)]
pub(crate) fn mises<S: Simd>([xx, yy, xy, zx, zy]: [f32x16<S>; 5]) -> f32x16<S> {
    ((xx * xx + yy * yy + xx * yy + xy * xy + zx * zx + zy * zy) * 3.0).sqrt()
}
