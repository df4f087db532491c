//! Cuts in a spindle-power trace, which climbs in steps: machine on, spindle idling, cutting.
//!
//! The idle level is therefore not the lowest one, but the one next to the highest.

use std::ops::Range;

use crate::blocks::{Blocks, jitter, median, quantile, runs};
use crate::steady::{Ends, steady_part};
use crate::transients::{Kind, Record};
use crate::{Cut, Layout, Span, Timeline};

/// A stretch over which the power holds one level.
struct Plateau {
    blocks: Range<usize>,
    level: f64,
}

/// Finds the cuts in a power trace. Its air cuts are where the spindle idles next to a cut.
pub fn find_power_cuts(timeline: &Timeline, power: &[f64]) -> Layout {
    Record::new(timeline, &[power], Kind::Power)
        .without_spikes(|spikes| layout(timeline, power, spikes))
}

fn layout(timeline: &Timeline, power: &[f64], spikes: &[Range<usize>]) -> Layout {
    let blocks = long_blocks(timeline, power, spikes);
    let levels = &blocks.levels[0];
    let tolerance = (4.0 * jitter(levels)).max(0.005 * quantile(levels, 0.9).abs());
    let mut plateaus = plateaus(levels, tolerance);
    drop_surges(&mut plateaus, tolerance);
    let layout = idle_level(&plateaus, tolerance, blocks.count).map(|(idle, height)| {
        let threshold = (0.15 * height).max(tolerance).min(0.5 * height);
        around_idle(&blocks, &plateaus, idle, threshold, height)
    });
    layout.filter(|layout| !layout.cuts.is_empty() && !layout.air.is_empty()).unwrap_or_else(|| {
        let whole = blocks.span(&(0..blocks.count));
        let cut = Cut { engaged: whole, steady: whole, interruptions: 0 };
        Layout { cuts: vec![cut], ..Layout::default() }
    })
}

/// Where the power rises clearly above the rest of a window. A small or brief cut on a long idle
/// looks like this, and the idle then passes for the cut.
pub fn raised_stretch(timeline: &Timeline, power: &[f64], window: Span) -> Option<Span> {
    let blocks = long_blocks(timeline, power, &[]);
    let is_inside = |block: &usize| {
        (window.from..=window.to).contains(&blocks.span(&(*block..block + 1)).middle())
    };
    let inside: Vec<usize> = (0..blocks.count).filter(is_inside).collect();
    let levels = &blocks.levels[0][*inside.first()?..=*inside.last()?];
    let usual = quantile(levels, 0.5);
    let scatter = median(levels.iter().map(|level| (level - usual).abs()));
    let raised = runs(levels, |level| level - usual > (9.0 * scatter).max(0.01 * usual.abs()));
    let longest = raised.into_iter().max_by_key(Range::len)?;
    Some(blocks.span(&(inside[longest.start]..inside[longest.end - 1] + 1)))
}

/// Blocks long enough to average the teeth away. A level has to last seconds, not milliseconds.
fn long_blocks(timeline: &Timeline, power: &[f64], spikes: &[Range<usize>]) -> Blocks {
    Blocks::new(timeline, &[power], Blocks::finest(timeline).min(400), spikes)
}

fn plateaus(levels: &[f64], tolerance: f64) -> Vec<Plateau> {
    let shortest = (levels.len() / 100).max(3);
    let (mut found, mut start) = (Vec::new(), 0);
    while start + shortest <= levels.len() {
        let level = quantile(&levels[start..start + shortest], 0.5);
        // A cut is rougher than the idle, so roughness widens the band. A ramp is smooth.
        let ahead = &levels[start..(start + 4 * shortest).min(levels.len())];
        let bends: Vec<f64> =
            ahead.windows(3).map(|at| (at[0] - 2.0 * at[1] + at[2]).abs()).collect();
        let band = tolerance.max(2.0 * quantile(&bends, 0.3));
        let held = levels[start..].iter().take_while(|value| (*value - level).abs() <= band);
        let blocks = start..start + held.count();
        let values = &levels[blocks.clone()];
        let is_ramp = || values.is_sorted_by(|a, b| a < b) || values.is_sorted_by(|a, b| a > b);
        if values.len() >= shortest && (values.len() > 4 * shortest || !is_ramp()) {
            start = blocks.end;
            found.push(Plateau { level: quantile(values, 0.5), blocks });
        } else {
            start += 1;
        }
    }
    found
}

/// The least difference from `level` that makes another level.
fn least_step(level: f64, tolerance: f64) -> f64 {
    (0.03 * level.abs()).max(1.5 * tolerance)
}

/// Drops the brief plateau of a spindle that speeds up, which may well be higher than the cut.
fn drop_surges(plateaus: &mut Vec<Plateau>, tolerance: f64) {
    let is_surge = |plateaus: &[Plateau], index: usize| {
        let [this, next, later @ ..] = &plateaus[index..] else { return false };
        let margin = least_step(next.level, tolerance);
        let first_idle =
            plateaus[..index].iter().all(|before| (before.level - next.level).abs() > margin);
        let cuts_later = later.iter().filter(|later| later.level > next.level + margin);
        first_idle
            && this.level > next.level + margin
            && this.blocks.len() < cuts_later.map(|later| later.blocks.len()).sum::<usize>() / 2
    };
    while let Some(surge) = (0..plateaus.len()).find(|&index| is_surge(plateaus, index)) {
        plateaus.remove(surge);
    }
}

/// The idle level, and the height of the highest plateau above it.
fn idle_level(plateaus: &[Plateau], tolerance: f64, count: usize) -> Option<(f64, f64)> {
    let by_level = |one: &&Plateau, other: &&Plateau| one.level.total_cmp(&other.level);
    let (top, bottom) = (plateaus.iter().max_by(by_level)?, plateaus.iter().min_by(by_level)?);
    let index = plateaus.iter().position(|plateau| plateau.blocks == top.blocks)?;
    let (before, after) = plateaus.split_at(index);
    let beside = |drop: f64, shortest: usize| {
        let lower = |plateau: &&Plateau| {
            plateau.level < top.level - drop && plateau.blocks.len() >= shortest
        };
        [before.iter().rev().find(lower), after.iter().find(lower)]
    };
    // A small step is a cut only if the power comes back to where it was, and holds it there.
    let small = least_step(top.level, tolerance);
    let large = small.max(0.2 * (top.level - bottom.level));
    let longest = plateaus.iter().map(|plateau| plateau.blocks.len()).max()?;
    let idle = match beside(small, count / 40) {
        [Some(before), Some(after)]
            if (before.level - after.level).abs() < 0.25 * (top.level - after.level)
                && 10 * (after.blocks.start - before.blocks.end) > longest =>
        {
            after.level
        }
        // Of unlike neighbours, the lower has the spindle stopped.
        _ => beside(large, 0).into_iter().flatten().max_by(by_level)?.level,
    };
    Some((idle, top.level - idle))
}

fn around_idle(
    blocks: &Blocks,
    plateaus: &[Plateau],
    idle: f64,
    threshold: f64,
    height: f64,
) -> Layout {
    let load: Vec<f64> = blocks.levels[0].iter().map(|level| level - idle).collect();
    // The idle power sinks as the spindle warms up.
    let idle_band = -(0.25 * height).min(0.15 * idle.abs()).max(threshold)..=threshold;
    let is_idle = |plateau: &&Plateau| idle_band.contains(&(plateau.level - idle));
    let previous =
        |run: &Range<usize>| plateaus.iter().rfind(|other| other.blocks.start < run.start);
    let starts_spindle = |run: &Range<usize>| !previous(run).is_some_and(|other| is_idle(&other));

    let mut raised = runs(&load, |value| value > threshold);
    let length = Range::<usize>::len;
    let longest = raised.iter().map(length).max().unwrap_or(0);
    if raised.iter().any(|run| !starts_spindle(run) && 4 * run.len() >= longest) {
        raised.retain(|run| !starts_spindle(run) || run.start == 0 && run.len() == longest);
    }
    let longest = raised.iter().map(length).max().unwrap_or(0);
    // Rapid moves and braking draw power too, but briefly.
    let (raised, brief): (Vec<_>, Vec<_>) =
        raised.into_iter().partition(|run| 5 * run.len() >= longest && run.len() >= 3);

    let knocks = brief.iter().filter(|run| run.len() >= 3).map(|run| blocks.span(run)).collect();
    let mut layout = Layout { knocks, ..Layout::default() };
    for run in &raised {
        let ends = Ends { entry: run.start > 0, exit: run.end < blocks.count };
        let steady = blocks.span(&steady_part(&load, run, ends, 0.0));
        layout.cuts.push(Cut { engaged: blocks.span(run), steady, interruptions: 0 });
    }
    let mut idling = runs(&load, |value| idle_band.contains(&value));
    idling.retain(|run| {
        let holds =
            |plateau: &Plateau| run.contains(&(plateau.blocks.start + plateau.blocks.len() / 2));
        plateaus.iter().filter(is_idle).any(holds)
    });
    let clear = |run: &Range<usize>| run.start + run.len() / 5..run.end - run.len() / 5;
    layout.air = idling.iter().map(|run| blocks.span(&clear(run))).collect();
    layout
}
