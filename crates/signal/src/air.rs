//! Deciding what a force record looks like when the tool is in the air.
//!
//! An amplifier's zero is arbitrary and drifts, so the ends of the record are tried as the air
//! first. Only if they do not behave like air is the load measured from zero.

use std::ops::Range;

use crate::blocks::{Blocks, jitter, median, norm};
use crate::cuts::Load;
use crate::transients::{Kind, Record, leave_out_ringing};
use crate::{Layout, Timeline};

/// Finds the cuts in force channels. `alike` says that they share a unit, and `revolution` is the
/// time of one, if it is known.
pub fn find_cuts(
    timeline: &Timeline,
    channels: &[&[f64]],
    alike: bool,
    revolution: Option<f64>,
) -> Layout {
    let record = Record::new(timeline, channels, if alike { Kind::Forces } else { Kind::Unlike });
    let mut layout =
        record.without_spikes(|spikes| layout(timeline, channels, alike, revolution, spikes));
    leave_out_ringing(&record, &mut layout, revolution);
    layout
}

fn layout(
    timeline: &Timeline,
    channels: &[&[f64]],
    alike: bool,
    revolution: Option<f64>,
    spikes: &[Range<usize>],
) -> Layout {
    let blocks_of = |count: usize| {
        let mut blocks = Blocks::new(timeline, channels, count, spikes);
        if !alike {
            blocks.equalise();
        }
        blocks
    };
    let fine = blocks_of(Blocks::finest(timeline));
    // Longer blocks lift a weak cut out of the noise.
    let coarse = || (fine.count >= 200).then(|| blocks_of((fine.count / 8).max(50)));
    from_the_ends(&fine, revolution, 0.03)
        .or_else(|| from_the_ends(&coarse()?, revolution, 0.06))
        .unwrap_or_else(|| {
            let zeros = vec![0.0; channels.len()];
            let zero = State { levels: zeros.clone(), ripples: zeros };
            load(&fine, &zero, &zero).layout(&fine, revolution)
        })
}

/// The usual level and ripple of each channel over some blocks.
struct State {
    levels: Vec<f64>,
    ripples: Vec<f64>,
}

impl State {
    fn of(blocks: &Blocks, chosen: impl Iterator<Item = usize> + Clone) -> Self {
        let usual = |values: &Vec<f64>| median(chosen.clone().map(|block| values[block]));
        Self {
            levels: blocks.levels.iter().map(usual).collect(),
            ripples: blocks.ripples.iter().map(usual).collect(),
        }
    }

    fn level(&self) -> f64 {
        norm(self.levels.iter().copied())
    }

    /// Rounding noise does not count.
    fn ripple(&self) -> f64 {
        norm(self.ripples.iter().copied()).max(1e-9 * self.level())
    }

    /// Air is quieter than a cut. Between states that are as quiet, it is the nearer to zero.
    fn is_more_like_air(&self, other: &Self) -> bool {
        let much_quieter = |one: &Self, other: &Self| 2.0 * one.ripple() < other.ripple();
        much_quieter(self, other) || !much_quieter(other, self) && self.level() <= other.level()
    }
}

/// How far each block is from air whose level moves from `first` to `last` through the record.
fn load(blocks: &Blocks, first: &State, last: &State) -> Load {
    let distance = |block: usize| {
        let share = (block as f64 + 0.5) / blocks.count as f64;
        norm((0..blocks.levels.len()).flat_map(|channel| {
            let level = (1.0 - share) * first.levels[channel] + share * last.levels[channel];
            let ripple = first.ripples[channel].min(last.ripples[channel]);
            let added_ripple = (blocks.ripples[channel][block] - ripple).max(0.0);
            [blocks.levels[channel][block] - level, added_ripple]
        }))
    };
    Load::new((0..blocks.count).map(distance).collect())
}

/// The layout, if one end of the record or both are air that jitters by less than `noise` of the cut.
fn from_the_ends(blocks: &Blocks, revolution: Option<f64>, noise: f64) -> Option<Layout> {
    let count = blocks.count;
    let end = (count / 100).clamp(3, 7).min(count);
    let (head, tail) = (State::of(blocks, 0..end), State::of(blocks, count - end..count));
    let starts_in_air = head.is_more_like_air(&tail);
    let air = if starts_in_air { &head } else { &tail };

    let (still, drifting) = (load(blocks, air, air), load(blocks, &head, &tail));
    let quiet = |load: &Load| load.share_between(0.0, 0.05);
    // A line from the air to an end that is in the cut fits next to nothing.
    let drifts = quiet(&drifting) > quiet(&still) && drifting.is_quiet_at_both_ends();
    let load = if drifts { drifting } else { still };

    let reach = (2 * end).min(count);
    let air_end: Range<usize> = if starts_in_air { 0..reach } else { count - reach..count };
    if load.level <= air.ripple() || jitter(&load.values[air_end]) > noise * load.level {
        return None;
    }
    let cut = State::of(blocks, (0..count).filter(|&block| load.values[block] > 0.7 * load.level));
    let cut_share = load.share_between(0.7, f64::INFINITY);
    let two_levels = load.share_between(0.2, 0.7) < 0.5 * cut_share;
    // The flanks of a brief dip in a cut are rough too.
    let louder =
        cut.ripple() > 3.0 * air.ripple() && (cut.level() > 0.9 * air.level() || cut_share > 0.15);

    let ends_are_the_cut = 2.0 * cut.ripple() < air.ripple() && cut.level() < air.level()
        || cut.ripple() < 1.5 * air.ripple() && cut.level() < 0.25 * air.level();
    if ends_are_the_cut {
        let layout = self::load(blocks, &cut, &cut).layout(blocks, revolution);
        return (two_levels && !layout.air.is_empty()).then_some(layout);
    }
    // The further the supposed air is from zero, the more it takes to tell it from a cut that wanders.
    let convincing = match air.level() / load.level {
        ..0.25 => true,
        ..5.0 if louder => true,
        _ => two_levels && cut_share > 0.15,
    };
    let layout = load.layout(blocks, revolution);
    (convincing && !layout.air.is_empty()).then_some(layout)
}
