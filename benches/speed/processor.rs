//! How fast one core can add and multiply.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};

use crate::{best, timed};

const ROUNDS: u32 = 20_000_000;

/// Single precision, with the widest vectors, and like the kernel without fused multiply-add.
pub fn operations_per_second() -> f64 {
    // Too few sums wait for each other, and too many leave the registers. The processor decides which is best.
    [rate::<1>(), rate::<3>(), rate::<8>()].into_iter().fold(0.0, f64::max)
}

fn rate<const SUMS: usize>() -> f64 {
    let seconds = best(|| timed(|| dispatch!(Level::new(), simd => work::<_, SUMS>(simd))));
    2.0 * 16.0 * SUMS as f64 * f64::from(ROUNDS) / seconds
}

#[inline(always)]
fn work<S: Simd, const SUMS: usize>(simd: S) {
    let [mut sums, mut products] = black_box([[f32x16::splat(simd, 1.0); SUMS]; 2]);
    let one = black_box(f32x16::splat(simd, 1.0));
    for _ in 0..ROUNDS {
        for (sum, product) in sums.iter_mut().zip(&mut products) {
            *sum += one;
            *product *= one;
        }
    }
    black_box([sums, products]);
}
