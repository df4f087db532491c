//! Seeded random cuts over the solver's whole range. `ORTHOCUT_RANDOM_CUTS` sets how many.

mod common;

use std::sync::atomic::{AtomicU64, Ordering};

use common::*;
use orthocut_model::{Direction, Edge, Friction, Milling, Resolution, library};
use orthocut_solver::{EdgeCut, Failure, Stock, simulate};

/// Cuts take every seventh of the library's materials, and are steady, up-milled or down-milled.
/// One in four has no ductile failure, as when a campaign gives its own bounds on hardening.
fn random_cut(case: u64) -> EdgeCut {
    let mut random = fastrand::Rng::with_seed(536 + case);
    let names = library::names();
    let sets = library::sets_of(names[7 * case as usize % names.len()]);
    let (set, kind) = (sets[random.usize(..sets.len())], random.usize(..4));
    let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
    let (radius, worn) = (between(0.005, 0.05), between(0.0, 1.0) < 0.2);
    let thickness = between((0.5 * radius).ln(), 0.5f64.ln()).exp();
    let flank_wear = if worn { between(0.0, 3.0) * thickness } else { 0.0 };
    let (rake, clearance) = (between(-15.0, 30.0), between(2.0, 15.0));
    let (speed, helix) = (between(5f64.ln(), 1000f64.ln()).exp(), between(0.0, 45.0));
    let share = Some(between(0.0, 1.0).into());
    let (ductile, usual_friction) = set.with_family();
    let friction = match between(0.0, 6.0) as u8 {
        0 => Friction { coulomb: share, shear: None },
        1 => Friction { coulomb: None, shear: share },
        2 => Friction { coulomb: share, shear: Some(1.0.into()) },
        _ => usual_friction,
    };
    let mut cut = EdgeCut {
        material: if case % 4 == 3 { set.constants.clone() } else { ductile },
        edge: Edge { rake, clearance, radius, flank_wear, ..CARBIDE },
        friction,
        speed,
        inclination: if kind == 0 { 0.0 } else { helix },
        stock: Stock::Steady { thickness, length: None },
        resolution: Resolution::Coarse,
        ..ideal_cut(0.0, 0.0, 0.0)
    };
    if kind >= 2 {
        let diameter = between(20.0, 150.0) * thickness.max(radius);
        let (ae, direction) =
            (between(0.03, 1.3).min(1.0) * diameter, [Direction::Up, Direction::Down][kind - 2]);
        let (fz, vc) = (thickness, speed);
        let mill = Milling { diameter, teeth: 2, helix, direction, ae, fz, vc, ..MILL };
        cut.material.cockcroft_latham = Some(set.parting_damage());
        cut = tooth_pass(&mill, cut);
    }
    cut
}

/// Whether the cut finishes. A NaN, or a force that no metal needs, fails the test.
fn finishes(case: u64) -> bool {
    let cut = random_cut(case);
    let outcome = match simulate(&cut, |_| {}) {
        Ok(outcome) => outcome,
        Err(failure) => {
            println!("cut {case} failed: {failure}");
            assert!(!matches!(failure, Failure::NotFinite(_) | Failure::Unsolvable(_)));
            return false;
        }
    };
    let peak = outcome.forces.iter().map(|force| force[0]).fold(0.0, f64::max);
    let size = f64::from(outcome.picture.uncut_thickness) + cut.edge.radius + cut.edge.flank_wear;
    println!("cut {case}: {:.0} MPa, {} steps, {:.4?}", peak / size, outcome.steps, outcome.health);
    assert!(outcome.forces.as_flattened().iter().all(|part| part.is_finite()));
    assert!((20.0..50_000.0).contains(&(peak / size)) && outcome.peak_temperature > 20.0);
    true
}

#[test]
fn at_least_999_in_1000_random_cuts_finish() {
    let count: u64 =
        std::env::var("ORTHOCUT_RANDOM_CUTS").map_or(40, |count| count.parse().unwrap());
    let next = AtomicU64::new(0);
    let failures = || {
        let cases = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        cases.take_while(|&case| case < count).filter(|&case| !finishes(case)).count()
    };
    let failed: usize = std::thread::scope(|scope| {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(failures)).collect();
        workers.into_iter().map(|worker| worker.join().unwrap()).sum()
    });
    println!("{failed} of {count} failed");
    assert!(1000 * failed as u64 <= count);
}
