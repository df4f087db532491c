//! Keeping what is brief and large out of the steady window: an amplifier's spike, or a solver's impact.
//!
//! Both show in the extremes of the samples, which the levels of blocks average away.

mod bursts;
mod ringing;
mod spikes;

use std::ops::Range;

use rayon::prelude::*;

use crate::blocks::{Blocks, divide};
use crate::{Span, Timeline};
pub(crate) use ringing::leave_out_ringing;

/// What the channels of a record hold.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// Forces, or other channels that share a unit.
    Forces,
    Unlike,
    Power,
}

/// A record, with the extremes of its equally long blocks.
pub(crate) struct Record<'a> {
    timeline: &'a Timeline,
    kind: Kind,
    /// The samples of each block.
    blocks: Vec<Range<usize>>,
    channels: Vec<Extremes<'a>>,
}

/// One channel, with the lowest and the highest value of each block.
struct Extremes<'a> {
    values: &'a [f64],
    lows: Vec<f64>,
    highs: Vec<f64>,
}

impl<'a> Record<'a> {
    pub fn new(timeline: &'a Timeline, channels: &[&'a [f64]], kind: Kind) -> Self {
        let blocks = divide(timeline, &(0..timeline.times().len()), Blocks::finest(timeline));
        let channel = |&values: &&'a [f64]| {
            let extremes = |block: &Range<usize>| {
                let widen =
                    |(low, high): (f64, f64), &value: &f64| (low.min(value), high.max(value));
                values[block.clone()].iter().fold((f64::MAX, f64::MIN), widen)
            };
            let (lows, highs) = blocks.par_iter().map(extremes).unzip();
            Extremes { values, lows, highs }
        };
        Self { timeline, kind, channels: channels.iter().map(channel).collect(), blocks }
    }

    /// The samples of one or more blocks.
    fn samples(&self, blocks: &Range<usize>) -> Range<usize> {
        self.blocks[blocks.start].start..self.blocks[blocks.end - 1].end
    }

    /// Up to the samples next to these, so that even one sample has a duration.
    fn span_around(&self, samples: &Range<usize>) -> Span {
        let end = (samples.end + 1).min(self.timeline.times().len());
        self.timeline.span(&(samples.start.saturating_sub(1)..end))
    }

    /// For each channel, the size against which a change of it counts as small. An axis that carries
    /// next to no force is judged by the others.
    fn sizes(&self, own: Vec<f64>) -> Vec<f64> {
        let largest = own.iter().copied().fold(0.0, f64::max);
        let least = if self.kind == Kind::Forces { 0.2 * largest } else { 0.0 };
        own.into_iter().map(|size| size.max(least)).collect()
    }
}

impl Extremes<'_> {
    /// The largest magnitude in a block.
    fn peak(&self, block: usize) -> f64 {
        self.highs[block].max(-self.lows[block])
    }
}
