//! The feed along a path that holds the peak force under a limit.

use super::{PathCut, Station};

/// The feed is lowered in this many equal steps, so by 5 % at a time.
const LEVELS: u32 = 20;
/// A peak may exceed the limit by this share, so that the straight cut holds its own peak.
const ROUNDING: f64 = 1e-6;

/// A stretch of the path with one feed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Block {
    /// The station at which it starts.
    pub from: usize,
    /// The one at which it ends.
    pub to: usize,
    /// Of the programmed feed.
    pub share: f64,
}

impl Block {
    /// Its share, as an override shows it.
    pub fn percent(&self) -> f64 {
        (100.0 * self.share).round()
    }
}

/// A feed for every part of a path. It is never above the programmed one.
#[derive(Clone, Debug)]
pub struct FeedPlan {
    /// From the start to the end.
    pub blocks: Vec<Block>,
    /// At each station, the share of its feed. Where that changes, it is the higher one.
    pub shares: Vec<f64>,
    /// At each station, the peak force at that share, N.
    pub peaks: Vec<f64>,
    /// Whether every peak is under the limit. Edge forces do not fall with the feed, so they can prevent it.
    pub holds: bool,
}

impl PathCut {
    /// `limit` is for the resultant, in N.
    pub fn plan_feed(&self, stations: &[Station], limit: f64) -> FeedPlan {
        let share = |level: u32| f64::from(level) / f64::from(LEVELS);
        let peak = |station: &Station, share: f64| self.revolution(station, share).peak();
        let mut level = LEVELS;
        let highest = |station: &Station| {
            let holds = |level: u32| peak(station, share(level)) <= limit * (1.0 + ROUNDING);
            // The last station's level is nearly right.
            level = match holds(level) {
                true => {
                    (level + 1..=LEVELS).take_while(|&level| holds(level)).last().unwrap_or(level)
                }
                false => (1..level).rfind(|&level| holds(level)).unwrap_or(1),
            };
            share(level)
        };
        let allowed: Vec<f64> = stations.iter().map(highest).collect();
        let (mut blocks, mut shares) = (Vec::<Block>::new(), vec![0.0; stations.len()]);
        for to in (1..stations.len())
            .filter(|&to| stations[to].distance > stations[to - 1].distance + 1e-9)
        {
            let share = allowed[to - 1].min(allowed[to]);
            (shares[to - 1], shares[to]) = (share.max(shares[to - 1]), share);
            match blocks.last_mut() {
                Some(block) if block.share == share => block.to = to,
                _ => blocks.push(Block { from: to - 1, to, share }),
            }
        }
        let peaks: Vec<f64> =
            stations.iter().zip(&shares).map(|(station, &share)| peak(station, share)).collect();
        let holds = peaks.iter().all(|&peak| peak <= limit * (1.0 + ROUNDING));
        FeedPlan { blocks, shares, peaks, holds }
    }
}
