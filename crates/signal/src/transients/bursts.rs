//! The stretches in which a channel leaves by far the band of values that the rest of the record keeps to.

use std::ops::Range;

use super::{Extremes, Record};
use crate::blocks::{norm, quantile, runs};

/// A burst leaves the band by this share of the band's width. Twice the cut's load leaves it by 1.
const FAR_BEYOND: f64 = 0.6;
/// A burst begins and ends at this share of its least height, or else above the noise.
const FOOT: f64 = 0.2;
/// In fewer samples, a level cannot be told from a peak.
const SHORTEST_PLATEAU: usize = 6;

/// A stretch far beyond the band, with its flanks.
pub(super) struct Burst {
    pub samples: Range<usize>,
    /// The channel that leaves its band furthest.
    pub channel: usize,
    /// The samples of its upper part, if it stays at one level there as a cut does.
    pub plateau: Option<Range<usize>>,
}

/// The values that one channel keeps to.
struct Band {
    low: f64,
    high: f64,
    /// A burst is further outside than this.
    margin: f64,
    /// A burst begins and ends this far outside, in margins.
    foot: f64,
}

impl Band {
    fn size(&self) -> f64 {
        self.high.max(-self.low)
    }

    /// How much further from zero than the band a value is, in margins.
    fn height(&self, value: f64) -> f64 {
        (value.abs() - self.size()) / self.margin
    }

    /// How far some values reach outside, in margins.
    fn excess(&self, lowest: f64, highest: f64) -> f64 {
        (self.low - lowest).max(highest - self.high) / self.margin
    }
}

impl Record<'_> {
    /// The band holds all but the share `outside` of the blocks, on each side. A burst also leaves
    /// the band by the share `least` of the channel's size, which the noise on a steady cut does not.
    pub(super) fn bursts(&self, outside: f64, least: f64) -> Vec<Burst> {
        let (count, bands) = (self.blocks.len(), self.bands(outside, least));
        let channels = || self.channels.iter().zip(&bands);
        let excess = |block: usize| {
            channels()
                .map(|(channel, band)| {
                    band.excess(channel.lows[block], channel.highs[block]) / band.foot
                })
                .fold(0.0, f64::max)
        };
        let excess: Vec<f64> = (0..count).map(excess).collect();
        // The swings of a ringing are one burst.
        let mut stretches: Vec<Range<usize>> = Vec::new();
        for run in runs(&excess, |excess| excess > 1.0) {
            match stretches.last_mut() {
                Some(last) if run.start - last.end <= count / 100 => last.end = run.end,
                _ => stretches.push(run),
            }
        }
        stretches.iter().filter_map(|blocks| self.burst(blocks, &bands)).collect()
    }

    /// The part of some blocks that is far from zero. A rise from zero leaves the band too, but inwards.
    fn burst(&self, blocks: &Range<usize>, bands: &[Band]) -> Option<Burst> {
        let channels = || self.channels.iter().zip(bands);
        let height = |(channel, band): (&Extremes<'_>, &Band)| {
            band.height(blocks.clone().map(|block| channel.peak(block)).fold(0.0, f64::max))
        };
        let highest = channels().map(height).enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
        let (channel, _) = highest.filter(|&(_, height)| height > 1.0)?;
        let is_high = |&at: &usize| {
            channels().any(|(channel, band)| band.height(channel.values[at]) > band.foot)
        };
        let mut high = self.samples(blocks).filter(is_high);
        let first = high.next()?;
        let core = first..high.next_back().unwrap_or(first) + 1;
        let plateau = plateau(self.channels[channel].values, &core, bands[channel].size());
        let mut samples = self.with_flanks(channel, &core, 0.1 * bands[channel].margin);
        // An impact rises from zero, and a spike against the sign of the load passes through zero.
        let (outside, length) = (self.samples(blocks), self.timeline.times().len());
        let (reach, is_brief) =
            (self.blocks[blocks.start].len(), 12 * blocks.len() <= self.blocks.len());
        let rise = core.start - outside.start;
        let has_rise = match (&plateau, outside.start) {
            // That is the air before a short cut.
            (Some(_), 0) => false,
            (None, 0) => is_brief || 2 * rise <= core.len(),
            _ => is_brief && rise >= reach,
        };
        if has_rise {
            samples.start = samples.start.min(outside.start);
        }
        if is_brief && outside.end - core.end >= reach {
            samples.end = samples.end.max(outside.end);
        }
        // A few samples between a burst and an end of the record tell nothing. A tail takes longer than a rise.
        let few = |parts: usize| if plateau.is_some() { 2 } else { 2.max(length / parts) };
        if samples.start <= few(200) {
            samples.start = 0;
        }
        if samples.end + few(33) >= length {
            samples.end = length;
        }
        Some(Burst { samples, channel, plateau })
    }

    fn bands(&self, outside: f64, least: f64) -> Vec<Band> {
        let band = |channel: &Extremes<'_>| {
            let (low, high) =
                (quantile(&channel.lows, outside), quantile(&channel.highs, 1.0 - outside));
            Band { low, high, margin: FAR_BEYOND * (high - low), foot: FOOT }
        };
        let mut bands: Vec<Band> = self.channels.iter().map(band).collect();
        let sizes = self.sizes(bands.iter().map(Band::size).collect());
        for ((band, size), channel) in bands.iter_mut().zip(sizes).zip(&self.channels) {
            band.margin = band.margin.max(least * size).max(f64::MIN_POSITIVE);
            let noise = 1.8 * roughness(channel.values, &(0..channel.values.len()));
            band.foot = (noise / band.margin).clamp(FOOT, 1.0);
        }
        bands
    }

    /// A flank goes on inside the band, while the channel falls as fast as a decay does and has more than
    /// `noise` left to fall.
    fn with_flanks(&self, channel: usize, core: &Range<usize>, noise: f64) -> Range<usize> {
        let flank = |outwards: &mut dyn Iterator<Item = usize>| {
            let peaks: Vec<f64> =
                outwards.map(|block| self.channels[channel].peak(block)).collect();
            let falls = peaks.windows(2).take_while(|pair| pair[1] < 0.97 * pair[0]).count();
            peaks[1..=falls].iter().filter(|&&peak| peak > peaks[falls] + noise).count()
        };
        let block_of = |sample: usize| self.blocks.partition_point(|block| block.end <= sample);
        let (first, last) = (block_of(core.start), block_of(core.end - 1));
        match (flank(&mut (0..=first).rev()), flank(&mut (last..self.blocks.len()))) {
            (0, 0) => core.clone(),
            (before, after) => self.samples(&(first - before..last + 1 + after)),
        }
    }
}

/// The middle two thirds of some samples, if the values exceed `size` by as much all along them.
fn plateau(values: &[f64], samples: &Range<usize>, size: f64) -> Option<Range<usize>> {
    if samples.len() < SHORTEST_PLATEAU {
        return None;
    }
    let edge = |sixth: usize| samples.start + sixth * samples.len() / 6;
    let rms = |sixth: usize| {
        let part = &values[edge(sixth)..edge(sixth + 1)];
        norm(part.iter().map(|value| (value.abs() - size).max(0.0))) / (part.len() as f64).sqrt()
    };
    let sizes = [1, 2, 3, 4].map(rms);
    (quantile(&sizes, 0.0) > 0.75 * quantile(&sizes, 1.0)).then(|| edge(1)..edge(5))
}

/// The upper quartile of the change from one sample to the next, in the middle of some samples. It is
/// 1.6 standard deviations of noise. The median would jump between a tooth and its gap.
pub(super) fn roughness(values: &[f64], samples: &Range<usize>) -> f64 {
    const ENOUGH: usize = 20_000;
    let spare = samples.len().saturating_sub(ENOUGH) / 2;
    let pairs = values[samples.start + spare..samples.end - spare].windows(2);
    quantile(&pairs.map(|pair| (pair[1] - pair[0]).abs()).collect::<Vec<f64>>(), 0.75)
}
