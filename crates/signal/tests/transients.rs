//! Made-up records with a spike or an impact, and records that only look so.

use std::f64::consts::{PI, TAU};

use orthocut_signal::{Layout, Statistics, Timeline, find_cuts, find_power_cuts};

const SAMPLES: usize = 2000;

/// One second of three forces, with noise of up to 2 N.
struct Record {
    timeline: Timeline,
    channels: [Vec<f64>; 3],
}

impl Record {
    const FORCES: [f64; 3] = [120.0, -80.0, 300.0];

    /// `load` is a share of [`Self::FORCES`].
    fn at(times: Vec<f64>, mut load: impl FnMut(f64) -> f64) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let mut channel = |force: f64| {
            times.iter().map(|&time| force * load(time) + 4.0 * random.f64() - 2.0).collect()
        };
        Self { channels: Self::FORCES.map(&mut channel), timeline: Timeline::new(times).unwrap() }
    }

    fn new(load: impl FnMut(f64) -> f64) -> Self {
        Self::at((0..SAMPLES).map(|at| at as f64 / SAMPLES as f64).collect(), load)
    }

    fn layout(&self) -> Layout {
        find_cuts(&self.timeline, &self.channels.each_ref().map(Vec::as_slice), true, None)
    }

    /// Of one channel, over the longest cut.
    fn measure(&self, layout: &Layout, channel: usize) -> Statistics {
        let windows = layout.cuts.iter().map(|cut| cut.steady);
        let window = windows.max_by(|a, b| a.duration().total_cmp(&b.duration())).unwrap();
        self.timeline.statistics(&self.timeline.samples(window), |at| self.channels[channel][at])
    }

    #[track_caller]
    fn expect_the_forces(&self, name: &str, peak_tolerance: f64) -> Layout {
        let layout = self.layout();
        for (channel, force) in Self::FORCES.into_iter().enumerate() {
            let Statistics { mean, peak, .. } = self.measure(&layout, channel);
            let is_right = (mean / force - 1.0).abs() < 0.01
                && peak < (1.0 + peak_tolerance) * force.abs() + 2.0;
            assert!(is_right, "{name}: mean {mean} and peak {peak} for {force}, in {layout:?}");
        }
        layout
    }
}

/// 1 from `from` to `to`, with a ramp outside each.
fn plateau(time: f64, from: f64, to: f64, ramp: f64) -> f64 {
    (1.0 + (time - from).min(to - time) / ramp).clamp(0.0, 1.0)
}

#[test]
fn a_spike_of_any_place_length_size_and_sign_stays_out_of_the_window() {
    let in_air = [0.0, 0.1, 0.3, 0.85, 1.0].map(|place| (place, [0.3, 0.7]));
    for (place, [from, to]) in in_air.into_iter().chain([0.0, 1.0].map(|end| (end, [-1.0, 2.0]))) {
        for length in [1, 10, SAMPLES / 20] {
            for (size, channel) in [(2.0, 0), (-2.0, 2), (30.0, 1), (-1000.0, 0), (1000.0, 2)] {
                let mut record = Record::new(|time| plateau(time, from, to, 0.01));
                let start = ((place * SAMPLES as f64) as usize).min(SAMPLES - length);
                record.channels[channel][start..start + length]
                    .fill(size * Record::FORCES[channel]);
                record.expect_the_forces(&format!("{length} samples of {size} at {place}"), 0.0);
            }
        }
    }
}

#[test]
fn an_impact_stays_out_of_a_solvers_window_however_it_dies_away() {
    for (height, decay) in [(0.4, 0.01), (0.8, 0.005), (0.8, 0.06), (3.0, 0.02), (20.0, 0.01)] {
        for variant in 0..8 {
            let [rings, falls, is_uneven] = [1, 2, 4].map(|bit| variant & bit > 0);
            let times = (0..SAMPLES).map(|at| at as f64 / SAMPLES as f64);
            let times = times.map(|time| if is_uneven { time.powf(1.4) } else { time }).collect();
            let record = Record::at(times, |time| {
                let age = time / decay;
                let impact = match rings {
                    true => (-age).exp() * (TAU * 1.5 * age).sin(),
                    false => 2.0 * age * (1.0 - 2.0 * age).exp(),
                };
                let fall = if falls { (1.0 - 5.0 * (time - 0.85)).min(1.0) } else { 1.0 };
                (1.0 - (-8.0 * age).exp() + height * impact) * fall
            });
            record.expect_the_forces(&format!("{height}, {decay}, variant {variant}"), 0.05);
        }
    }
}

#[test]
fn a_spike_is_not_the_cut_of_a_power_trace() {
    for (start, length) in [(0, 100), (300, 100), (1000, 1), (1900, 100)] {
        let Record { timeline, channels: [_, _, mut power] } =
            Record::new(|time| 3.0 + 2.0 * plateau(time, 0.4, 0.7, 0.01));
        power[start..start + length].fill(90_000.0);
        let window = timeline.samples(find_power_cuts(&timeline, &power).cuts[0].steady);
        let mean = timeline.statistics(&window, |at| power[at]).mean;
        assert!((mean - 1500.0).abs() < 5.0, "{start}: {mean}");
    }
}

#[test]
fn a_short_heavy_cut_is_no_spike() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut rough = || 0.9 + 0.2 * random.f64();
    let records = [
        Record::new(|time| plateau(time, 0.5, 0.53, 0.003)),
        Record::new(|time| 0.1 + plateau(time, 0.5, 0.53, 0.003)),
        // The amplifier does not come back to zero.
        Record::new(|time| plateau(time, 0.1, 0.14, 0.003).max(0.05 * f64::from(time > 0.12))),
        // The recording starts in the cut, and the air has an offset.
        Record::new(|time| 0.1 + rough() * plateau(time, -1.0, 0.04, 0.003)),
    ];
    for record in records {
        let layout = record.layout();
        assert!(record.measure(&layout, 2).mean > 290.0 && layout.spikes.is_empty(), "{layout:?}");
    }
}

#[test]
fn teeth_segments_and_a_hard_inclusion_stay_in_the_window() {
    let tooth = |time: f64, count: f64| (PI * ((time * count).fract() / 0.1).min(1.0)).sin();
    let rise = |time: f64| 1.0 - (-time / 0.01).exp();
    let records = [
        Record::new(|time| tooth(time, 3.0)),
        Record::new(|time| 0.1 + tooth(time, 20.0) * (1.0 + 0.3 * (TAU * 10.0 * time).cos())),
        Record::new(|time| rise(time) * (1.0 + 0.6 * (time * 4.0).fract())),
        Record::new(|time| rise(time) * (1.3 - 0.6 * (time * 30.0).fract())),
        Record::new(|time| 1.2 - 0.2 * time),
        Record::new(|time| plateau(time, 0.2, 0.8, 0.01) + plateau(time, 0.5, 0.5, 0.001)),
    ];
    for record in records {
        let layout = record.layout();
        assert!(layout.spikes.is_empty() && layout.impacts.is_empty(), "{layout:?}");
    }
}
