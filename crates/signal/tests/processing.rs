//! Statistics, the filter, zeroing, teeth and clipping against closed forms.

use std::f64::consts::{PI, TAU};

use orthocut_signal::{
    Span, Timeline, ToothPasses, clipped_at, low_pass, remove_drift, remove_offset,
};

fn sampled(count: usize, rate: f64, signal: impl Fn(f64) -> f64) -> (Timeline, Vec<f64>) {
    let times: Vec<f64> = (0..count).map(|index| index as f64 / rate).collect();
    let values = times.iter().map(|&time| signal(time)).collect();
    (Timeline::new(times).unwrap(), values)
}

#[test]
fn whole_periods_of_a_sine_give_its_closed_forms() {
    let (timeline, values) = sampled(1070, 1000.0, |time| -3.0 + 2.0 * (TAU * 10.0 * time).sin());
    let (samples, count) = timeline.whole_periods(&(0..1070), 0.1).unwrap();
    let found = timeline.statistics(&samples, |index| values[index]);
    assert_eq!(count, 10);
    let pairs =
        [(found.mean, -3.0), (found.rms, 11f64.sqrt()), (found.peak, 5.0), (found.max, -1.0)];
    assert!(pairs.iter().all(|(found, exact)| (found - exact).abs() < 1e-9), "{found:?}");
}

#[test]
fn uneven_samples_of_a_ramp_keep_its_mean_and_its_line() {
    let times = vec![0.0, 0.01, 0.02, 0.03, 1.0];
    let timeline = Timeline::new(times.clone()).unwrap();
    assert!((timeline.statistics(&(0..5), |index| times[index]).mean - 0.5).abs() < 1e-12);
    let even = timeline.evened();
    let resampled = timeline.resample(&times, &even);
    assert!(resampled.iter().zip(even.times()).all(|(value, time)| (value - time).abs() < 1e-12));
}

#[test]
fn the_filter_has_the_butterworth_gain_and_no_lag() {
    for frequency in [0.005, 0.04, 0.05, 0.07, 0.2] {
        let gain = 1.0 / (1.0 + ((PI * frequency).tan() / (PI * 0.05).tan()).powi(8));
        let (_, wave) = sampled(2000, 1.0, |time| (TAU * frequency * time + 1.0).sin());
        let mut values: Vec<f64> = wave.iter().map(|wave| 500.0 + wave).collect();
        low_pass(&mut values, 0.05).unwrap();
        assert!((300..1700).all(|at| (values[at] - 500.0 - gain * wave[at]).abs() < 1e-9));
    }
}

#[test]
fn the_filter_smooths_the_ends_too() {
    let (_, mut values) = sampled(2001, 1.0, |time| 100.0 + 50.0 * (TAU * 0.2 * time).cos());
    low_pass(&mut values, 0.01).unwrap();
    assert!(values.iter().all(|value| (value - 100.0).abs() < 1e-3));
}

#[test]
fn offset_and_drift_come_from_the_air() {
    let signal =
        |time: f64| 7.0 + 2.0 * time + if (3.0..7.0).contains(&time) { 100.0 } else { 0.0 };
    let air = [Span { from: 0.0, to: 2.0 }, Span { from: 8.0, to: 9.5 }];
    let (timeline, mut values) = sampled(10_000, 1000.0, signal);
    let mut offset = values.clone();
    remove_drift(&timeline, &mut values, &air);
    remove_offset(&timeline, &mut offset, &air);
    assert!((values[5000] - 100.0).abs() < 0.01 && (offset[5000] - 108.0).abs() < 0.01);
}

#[test]
fn run_out_shows_even_when_the_spindle_slips() {
    for (slip, revolutions) in [(0.0, 1), (0.0, 2), (0.0, 20), (-0.012, 400), (0.004, 400)] {
        let heights = [100.0, 80.0, 120.0];
        let (timeline, values) = sampled(200 * revolutions, 10_000.0, |time| {
            let passes = 150.0 * (1.0 + slip) * time + 2.3;
            -heights[passes as usize % 3] * (PI * (passes.fract() / 0.6).min(1.0)).sin()
        });
        let passes = ToothPasses::find(&timeline, &(0..values.len()), &[&values], 0.02, 3);
        let peaks = passes.peaks(|index| values[index]);
        assert!(
            (0..3).all(|tooth| (peaks[tooth] - heights[tooth]).abs() < 0.2),
            "{slip}: {peaks:?}"
        );
        assert!((0.02 / passes.revolution.unwrap() - 1.0 - slip).abs() < 1e-4);
    }
}

#[test]
fn the_ripple_gives_the_speed_only_within_three_percent_of_the_set_one() {
    // Two teeth that pass at 170 Hz turn 85 times a second.
    let (timeline, values) = sampled(10_000, 10_000.0, |time| (TAU * 170.0 * time).sin());
    for (set, expected) in [(82, None), (83, Some(85.0)), (87, Some(85.0)), (88, None), (100, None)]
    {
        let passes = ToothPasses::find(&timeline, &(0..10_000), &[&values], 1.0 / set as f64, 2);
        assert_eq!(passes.revolution.map(|time| (100.0 / time).round() / 100.0), expected, "{set}");
    }
}

#[test]
fn a_flat_top_is_clipping_but_a_coarse_step_or_a_rest_is_not() {
    let limit = |shape: fn(f64) -> f64| {
        let (timeline, values) = sampled(5000, 1000.0, |time| shape((TAU * 7.3 * time).sin()));
        clipped_at(&values, &(0..5000), timeline.statistics(&(0..5000), |index| values[index]))
    };
    assert_eq!(limit(|wave| (12.0 * wave).max(-10.0)), Some(-10.0));
    assert_eq!(limit(|wave| (20.0 * wave).round()), None);
    assert_eq!(limit(|wave| wave.max(0.0)), None);
}
