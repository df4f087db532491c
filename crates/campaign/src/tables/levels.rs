//! Levels of a factor that differ only by round-off, such as 0.3 and 0.30000000000000004.

use std::collections::HashMap;

use orthocut_base::{short, to_digits};
use orthocut_stats::{Column, Level};

/// The round-off of a 32-bit number, with some room.
const SINGLE_PRECISION: f64 = 2e-7;
/// Twins are nearer to each other than this share of their distance from any other level.
const NEAR: f64 = 0.02;

/// For the analysis alone, since a simulated run is known by its exact inputs. Returns notes for the user.
pub(crate) fn merge_levels(factors: &mut [Column<Level>]) -> Vec<String> {
    let merge = |factor: &mut Column<Level>| {
        let mut values = factor.values.iter().map(Level::number).collect::<Option<Vec<f64>>>()?;
        let twins = merge_twins(&mut values);
        factor.values = values.into_iter().map(Level::Number).collect();
        let [twin, kept] = twins?.map(short);
        Some(format!("The level {twin} of {} is taken as {kept}.", factor.name))
    };
    factors.iter_mut().filter_map(merge).collect()
}

/// Gives such twins one value. Returns the first that differ by more than a computer's round-off, with the kept one last.
fn merge_twins(values: &mut [f64]) -> Option<[f64; 2]> {
    let mut levels = values.to_vec();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    let span = levels.last()? - levels.first()?;
    // Among the many values of a Latin hypercube, two may be near by chance.
    let has_few_levels = levels.len() < values.len() && levels.len() <= 30;
    let are_twins = |&low: &f64, &high: &f64| {
        let (gap, size) = (high - low, low.abs().max(high.abs()));
        let [shorter, longer] = if digits(low) <= digits(high) { [low, high] } else { [high, low] };
        let is_alone = || {
            levels
                .iter()
                .all(|&other| (other - low).abs() <= 2.0 * gap || NEAR * (other - low).abs() > gap)
        };
        let is_typed_shorter = digits(shorter) >= 3
            && shorter.fract() != 0.0
            && to_digits(longer, digits(shorter)) == shorter
            && gap < NEAR * span;
        let is_single = gap <= SINGLE_PRECISION * size && digits(shorter) + 2 < digits(longer);
        gap <= 1e-13 * size.max(span)
            || has_few_levels && (is_single || is_typed_shorter) && is_alone()
    };
    let (mut kept_for, mut visible) = (HashMap::new(), None);
    for twins in levels.chunk_by(are_twins).filter(|twins| twins.len() > 1) {
        let kept = twins.iter().copied().min_by_key(|&level| digits(level))?;
        for &level in twins {
            kept_for.insert(level.to_bits(), kept);
            visible = visible.or(((level - kept).abs() > SINGLE_PRECISION * span.max(kept.abs()))
                .then_some([level, kept]));
        }
    }
    values.iter_mut().for_each(|value| *value = *kept_for.get(&value.to_bits()).unwrap_or(value));
    visible
}

/// The significant digits of its shortest form. Zero has none.
fn digits(value: f64) -> usize {
    let text = format!("{value:e}");
    let count = text.bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).count();
    if value == 0.0 { 0 } else { count }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn round_off_is_merged_and_near_levels_are_not() {
        let single = f64::from(0.2f32);
        for (mut values, expected, is_told) in [
            ([0.1, 0.1 + 0.2, 0.3, 0.1], [0.1, 0.3, 0.3, 0.1], false),
            ([0.1, single, 0.2, 0.1], [0.1, 0.2, 0.2, 0.1], false),
            ([-1.0, 5.5e-17, 0.0, 1.0], [-1.0, 0.0, 0.0, 1.0], false),
            ([1.667, 1.66667, 2.5, 2.5], [1.667, 1.667, 2.5, 2.5], true),
            ([100.0, 100.4, 200.0, 200.0], [100.0, 100.4, 200.0, 200.0], false),
            (
                [1000000.1, 1000000.2, 1000000.3, 1000000.1],
                [1000000.1, 1000000.2, 1000000.3, 1000000.1],
                false,
            ),
            ([1.25, 1.254, 1.26, 1.26], [1.25, 1.254, 1.26, 1.26], false),
        ] {
            assert_eq!((merge_twins(&mut values).is_some(), values), (is_told, expected));
        }
    }
}
