//! A record reduced to the level and the ripple of equally long blocks, on which cuts are sought.

use std::ops::Range;

use rayon::prelude::*;

use crate::{Span, Timeline};

pub(crate) struct Blocks {
    whole: Span,
    pub count: usize,
    /// For each channel, the mean of each block.
    pub levels: Vec<Vec<f64>>,
    /// For each channel, the standard deviation within each block.
    pub ripples: Vec<Vec<f64>>,
}

impl Blocks {
    /// The number of blocks that shows a record's shape and still averages its noise.
    pub fn finest(timeline: &Timeline) -> usize {
        let samples = timeline.times().len();
        (samples / 8).clamp(200, 2000).min(samples)
    }

    /// The samples of `spikes` are left out: cut off at an end of the record, and bridged elsewhere.
    pub fn new(
        timeline: &Timeline,
        channels: &[&[f64]],
        count: usize,
        spikes: &[Range<usize>],
    ) -> Self {
        let kept = without_ends(timeline, spikes);
        let whole = timeline.span(&kept);
        let samples = divide(timeline, &kept, count);
        let overlaps = |block: &Range<usize>, spike: &Range<usize>| {
            block.start < spike.end && spike.start < block.end
        };
        let clear: Vec<usize> = (0..count)
            .filter(|&block| !spikes.iter().any(|spike| overlaps(&samples[block], spike)))
            .collect();
        let nearest_clear = |block: usize| {
            let next = clear.partition_point(|&other| other < block);
            let around = clear.iter().skip(next.saturating_sub(1)).take(2);
            around.copied().min_by_key(|other| other.abs_diff(block)).unwrap_or(block)
        };
        let summary = |values: &[f64], block: usize| {
            let values = &values[samples[nearest_clear(block)].clone()];
            // Measured from the first value, so that an offset costs the ripple no digits.
            let add =
                |(sum, squares): (f64, f64), value: f64| (sum + value, squares + value * value);
            let (sum, squares) = values.iter().map(|value| value - values[0]).fold((0.0, 0.0), add);
            let (rise, square) = (sum / values.len() as f64, squares / values.len() as f64);
            (values[0] + rise, (square - rise * rise).max(0.0).sqrt())
        };
        let channel = |values: &&[f64]| {
            (0..count).into_par_iter().map(|block| summary(values, block)).unzip()
        };
        let (levels, ripples) = channels.iter().map(channel).unzip();
        Self { whole, count, levels, ripples }
    }

    /// Brings channels of unlike units to one scale, on which a step counts for much, and noise
    /// or a tachometer's pulses for little.
    pub fn equalise(&mut self) {
        for (levels, ripples) in self.levels.iter_mut().zip(&mut self.ripples) {
            let jumps = |values: &[f64]| -> f64 {
                values.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum()
            };
            let range = |values: &[f64]| quantile(values, 1.0) - quantile(values, 0.0);
            let jitter = ((jumps(levels) + jumps(ripples)) / self.count as f64).sqrt();
            let scale = (range(levels).max(range(ripples)) / 20.0)
                .max(jitter)
                .max(quantile(ripples, 0.1))
                .max(1e-9 * levels[0].abs());
            // Squaring the advantage keeps a channel that only jitters out of the sum altogether.
            let clarity = (range(levels).max(range(ripples)) / (20.0 * scale)).powi(2);
            let weight = if scale > 0.0 { clarity / scale } else { 0.0 };
            levels.iter_mut().chain(ripples).for_each(|value| *value *= weight);
        }
    }

    /// The length of a block, in s.
    pub fn duration(&self) -> f64 {
        self.whole.duration() / self.count as f64
    }

    pub fn span(&self, blocks: &Range<usize>) -> Span {
        let time = |block: usize| self.whole.from + block as f64 * self.duration();
        let to = if blocks.end == self.count { self.whole.to } else { time(blocks.end) };
        Span { from: time(blocks.start), to }
    }
}

/// The samples that are left between the spikes at the two ends of a record.
pub(crate) fn without_ends(timeline: &Timeline, spikes: &[Range<usize>]) -> Range<usize> {
    let count = timeline.times().len();
    let start = spikes.iter().find(|spike| spike.start == 0).map_or(0, |spike| spike.end);
    start..spikes.iter().find(|spike| spike.end == count).map_or(count, |spike| spike.start)
}

/// The samples of `count` equally long blocks. A block that falls in a pause takes the sample before it.
pub(crate) fn divide(
    timeline: &Timeline,
    samples: &Range<usize>,
    count: usize,
) -> Vec<Range<usize>> {
    let (times, whole) = (&timeline.times()[samples.clone()], timeline.span(samples));
    let edge = |block: usize| {
        let time = whole.from + whole.duration() * block as f64 / count as f64;
        if block == count { times.len() } else { times.partition_point(|&other| other < time) }
    };
    let block = |block: usize| {
        let end = edge(block + 1).max(1);
        samples.start + edge(block).min(end - 1)..samples.start + end
    };
    (0..count).map(block).collect()
}

/// The value that `share` (0 to 1) of the others lie below, or 0 if there are none.
pub(crate) fn quantile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let rank = (share * sorted.len().saturating_sub(1) as f64).round();
    sorted.get(rank as usize).copied().unwrap_or(0.0)
}

pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    quantile(&values.into_iter().collect::<Vec<f64>>(), 0.5)
}

/// The usual change from one value to the next.
pub(crate) fn jitter(values: &[f64]) -> f64 {
    median(values.windows(2).map(|pair| (pair[1] - pair[0]).abs()))
}

pub(crate) fn norm(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(|value| value * value).sum::<f64>().sqrt()
}

pub(crate) fn middle_half(range: &Range<usize>) -> Range<usize> {
    range.start + range.len() / 4..range.end - range.len() / 4
}

/// The stretches of neighbouring values that pass a test.
pub(crate) fn runs(values: &[f64], test: impl Fn(f64) -> bool) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for index in (0..values.len()).filter(|&index| test(values[index])) {
        match runs.last_mut() {
            Some(run) if run.end == index => run.end += 1,
            _ => runs.push(index..index + 1),
        }
    }
    runs
}
