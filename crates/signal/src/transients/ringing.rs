//! An overshoot or a ring-down at the start of a steady part, whose mean may be right long before its peak is.

use std::ops::Range;

use super::{Extremes, Record};
use crate::blocks::{median, quantile, runs};
use crate::{Cut, Layout, Span};

/// An overshoot exceeds the later peak by this share of the channel's size,
const LEAST_OVERSHOOT: f64 = 0.04;
/// and by this share of the later swing, which a saw-tooth chip or a tooth with run-out does not.
const BEYOND_THE_SWING: f64 = 0.75;
/// A slow change by less than this share of the size is no impact.
const LARGEST_WANDER: f64 = 0.25;
/// With fewer blocks, teeth or revolutions, the later half does not show the usual peak.
const FEWEST_BLOCKS: usize = 30;
const FEWEST_PULSES: usize = 8;

/// Starts each steady part after its overshoot.
pub(crate) fn leave_out_ringing(record: &Record<'_>, layout: &mut Layout, revolution: Option<f64>) {
    for cut in &mut layout.cuts {
        let reach = cut.steady.from - 0.05 * cut.steady.duration();
        let spike =
            layout.spikes.iter_mut().find(|spike| (reach..=cut.steady.from).contains(&spike.to));
        if let Some(settled) = settling_time(record, cut, revolution, spike.is_some()) {
            match spike {
                Some(spike) => spike.to = settled,
                None => layout.impacts.push(Span { from: cut.engaged.from, to: settled }),
            }
            cut.steady.from = settled;
        }
    }
}

/// Just after a spike, any overshoot is that spike's tail.
fn settling_time(
    record: &Record<'_>,
    cut: &Cut,
    revolution: Option<f64>,
    follows_spike: bool,
) -> Option<f64> {
    let samples = record.timeline.samples(cut.steady);
    let first = record.blocks.partition_point(|block| block.end <= samples.start);
    let end = record.blocks.partition_point(|block| block.end <= samples.end);
    let has_few_pulses = (1..FEWEST_PULSES).contains(&cut.interruptions)
        || revolution.is_some_and(|time| cut.steady.duration() < FEWEST_PULSES as f64 * time);
    if end < first + FEWEST_BLOCKS || has_few_pulses {
        return None;
    }
    let later = (first + end) / 2..end;
    let peaks = |channel: &Extremes<'_>| {
        // The first block may begin before the steady part does.
        let inside = &channel.values[samples.start..record.blocks[first].end];
        let start = inside.iter().fold(0.0, |peak: f64, value| peak.max(value.abs()));
        std::iter::once(start).chain((first + 1..end).map(|block| channel.peak(block))).collect()
    };
    let peaks: Vec<Vec<f64>> = record.channels.iter().map(peaks).collect();
    let sizes =
        record.sizes(peaks.iter().map(|peaks| quantile(&peaks[peaks.len() / 2..], 1.0)).collect());
    let unsettled = |index: usize| {
        let channel = &record.channels[index];
        let middle = |block: usize| 0.5 * (channel.lows[block] + channel.highs[block]).abs();
        let (level, size) = (median(later.clone().map(middle)), sizes[index]);
        let (count, overshoot) = unsettled_blocks(&peaks[index], level, size, follows_spike)?;
        let width = |blocks: Range<usize>| {
            quantile(&channel.highs[blocks.clone()], 1.0) - quantile(&channel.lows[blocks], 0.0)
        };
        // A load may wander a little for a long time, but does not swing while it does.
        let is_wander = 10 * count > end - first
            && overshoot < LARGEST_WANDER * size
            && width(first + 1..first + (end - first) / 10) < 2.0 * width(later.clone());
        (follows_spike || !is_wander).then_some(count)
    };
    let count = (0..peaks.len()).filter_map(unsettled).max()?;
    Some(record.timeline.times()[record.blocks[first + count].start])
}

/// How many of the first `peaks` of a channel belong to an overshoot, and its height. `level` is the later half's.
fn unsettled_blocks(
    peaks: &[f64],
    level: f64,
    size: f64,
    follows_spike: bool,
) -> Option<(usize, f64)> {
    let count = peaks.len();
    let highest = |from: usize, to: usize| quantile(&peaks[from..to], 1.0);
    let (third, fourth) = (highest(count / 2, 3 * count / 4), highest(3 * count / 4, count));
    let (usual, swing) = (third.max(fourth), third.max(fourth) - level);
    let overshoot = highest(0, count / 10) - usual;
    // A load that sinks all along, as in a drift, starts 2 (third − fourth) above the later half.
    let least = (LEAST_OVERSHOOT * size).max(BEYOND_THE_SWING * swing).max(4.0 * (third - fourth));
    if overshoot <= if follows_spike { 0.01 * size } else { least } {
        return None;
    }
    let settled = usual + (0.15 * swing).max(0.005 * size);
    // The crests of a ringing fill a good part of its time, and stray peaks do not.
    let (mut high, mut unsettled) = (0, None);
    for crest in runs(peaks, |peak| peak > settled) {
        high += crest.len();
        if crest.end <= count / 50 || high >= 3 && 5 * high >= crest.end {
            unsettled = Some(crest.end);
        }
    }
    let unsettled = unsettled?;
    // A load that stays high for long is a heavier part of the cut.
    let decays =
        10 * unsettled <= count || highest(2 * unsettled / 3, unsettled) - usual < 0.7 * overshoot;
    decays.then_some((unsettled + count / 100, overshoot))
}
