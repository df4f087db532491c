//! Energy and volume through a whole cut, with all its remeshing.

use glam::Vec2;
use orthocut_model::{ChipPicture, Material, Resolution, library};

use super::run;
use crate::numerics::Numerics;
use crate::outcome::Outcome;
use crate::problem::{EdgeCut, Stock};
use crate::testing::{ideal_cut, steel_cut};

#[test]
fn the_tools_work_goes_into_flow_friction_and_motion() {
    let cut = EdgeCut { stock: Stock::Steady { thickness: 0.1, length: Some(1.5) }, ..steel_cut() };
    let health = run(&cut, Numerics::new(&cut)).health;
    println!("an oblique cut of steel: {health:.4?}");
    assert!(health.energy_gap.abs() < 0.02 && health.kinetic_share < 0.02);
}

/// An unstable step would make energy. Without its floor, the mass is too small for a ratio of 0.
#[test]
fn the_steps_are_stable_at_any_poissons_ratio() {
    for poisson in [0.0, 0.2, 0.49] {
        let stock = Stock::Steady { thickness: 0.1, length: Some(0.8) };
        let material = Material { poisson, ..library::sets_of("Ti6Al4V")[0].constants.clone() };
        let cut = EdgeCut { stock, material, resolution: Resolution::Normal, ..steel_cut() };
        let gap = run(&cut, Numerics::new(&cut)).health.energy_gap;
        assert!(gap.abs() < 0.02, "{gap} at {poisson}");
    }
}

/// With nothing conducted and all work turned to heat, ∫ ρ c ΔT over the mesh is ∫ Fc ds.
/// The cut is short, so that no heat has left the window yet.
#[test]
fn an_adiabatic_cut_holds_the_tools_work_as_heat() {
    for speed in [100.0, 150.0, 200.0] {
        let stock = Stock::Steady { thickness: 0.1, length: Some(0.42) };
        let mut cut = EdgeCut { speed, stock, resolution: Resolution::Normal, ..ideal_cut() };
        (cut.material.heat_fraction, cut.material.conductivity, cut.edge.conductivity) =
            (1.0, 0.0.into(), 0.0);
        cut.friction.coulomb = Some(0.2.into());
        let Outcome { picture, forces, distances, .. } = run(&cut, Numerics::new(&cut));
        let temperature = &picture.fields.as_ref().unwrap().temperature;
        let warming = |(corners, points): (&[u32; 3], [Vec2; 3])| {
            let rises = corners.map(|node| temperature[node as usize] - 20.0);
            rises.iter().sum::<f32>() / 3.0 * area_above(points, -1.0)
        };
        let warming: f32 = picture.triangles.iter().zip(triangles(&picture)).map(warming).sum();
        let heat = 7870.0 * 486e-6 * f64::from(warming);
        let work = forces.iter().map(|force| force[0]).sum::<f64>() * (distances[1] - distances[0]);
        println!("adiabatic cut: {heat:.1} mJ/mm of heat for {work:.1} of work");
        assert!((heat / work - 1.0).abs() < 0.03);
    }
}

/// The cut is short, so that nothing above the path has left the window yet.
#[test]
fn the_chip_has_the_volume_that_was_cut() {
    let cut =
        EdgeCut { stock: Stock::Steady { thickness: 0.1, length: Some(0.42) }, ..ideal_cut() };
    let outcome = run(&cut, Numerics::new(&cut));
    let [.., before, last] = outcome.distances[..] else { unreachable!() };
    // A distance is the middle of its sample, and the stock starts with a ramp of 45°.
    let swept = 0.1 * (last + 0.5 * (last - before)) - 0.5 * 0.1 * 0.1;
    let uncut = -0.1 * outcome.picture.nodes.iter().map(|node| node[0]).fold(0.0, f32::min);
    let chip =
        triangles(&outcome.picture).map(|points| area_above(points, 0.0)).sum::<f32>() - uncut;
    let drift = f64::from(chip) / swept - 1.0;
    let booked = outcome.health.volume_drift;
    println!("volume: {:+.2} %, and by the solver's books {:+.2} %", 100.0 * drift, 100.0 * booked);
    assert!(drift.abs() < 0.015 && (drift - booked).abs() < 0.01);
}

fn triangles(picture: &ChipPicture) -> impl Iterator<Item = [Vec2; 3]> {
    picture.triangles.iter().map(|corners| corners.map(|node| picture.nodes[node as usize].into()))
}

/// By Green's theorem, as −∮ max(y − level, 0) dx.
fn area_above([a, b, c]: [Vec2; 3], level: f32) -> f32 {
    let under = |from: Vec2, to: Vec2| {
        let [low, high] = [from.y.min(to.y) - level, from.y.max(to.y) - level];
        let mean = if low >= 0.0 {
            0.5 * (low + high)
        } else if high > 0.0 {
            0.5 * high * high / (high - low)
        } else {
            0.0
        };
        (from.x - to.x) * mean
    };
    under(a, b) + under(b, c) + under(c, a)
}
