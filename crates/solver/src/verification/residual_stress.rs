//! Residual stresses with closed forms. Each goes the way of a cut's: the kernel, the sampling, the plate.

use glam::DVec2;
use orthocut_model::{Material, Resolution, library};

use crate::kernel::Kernel;
use crate::numerics::Numerics;
use crate::outcome::Slice;
use crate::problem::{EdgeCut, Stock, SurfaceCut};
use crate::self_contact::SelfContact;
use crate::state::Workpiece;
use crate::surface::{Plate, Sampling};
use crate::testing::{block, ideal_cut, steel_cut};

const YIELD: f64 = 600.0;
const YOUNG: f64 = 205e3;
const SIZE: f64 = 0.025;

/// Steps so slow that the body is always in balance.
fn slow(cut: &EdgeCut) -> Numerics {
    let (step_travel, time_step) = (1e-4, 1.0);
    Numerics { step_travel, time_step, finest: SIZE, steps_per_refresh: 25, ..Numerics::new(cut) }
}

/// Of the part of a mesh that is within 0.1 mm of x = 0, whose top is 1 mm above its bottom.
fn released(mesh: &Workpiece, material: &Material, thickness: f64, expansion: f64) -> Vec<Slice> {
    let mut sampling = Sampling::new(0.999, |_| SIZE);
    sampling.add(mesh, |point| point.x.abs() < 0.11);
    let mut plate = Plate::new(material, sampling.slices(), thickness, 20.0);
    plate.release(expansion, 20.0);
    plate.profile(0.0)
}

/// A bar bent to κ has an elastic core of c = κ_y / κ of its height, and the moment M_y (3 − c²) / 2.
/// It springs back elastically. In plane strain, incompressible metal yields at 2 σ / √3.
#[test]
fn a_bar_bent_past_yield_and_released_keeps_the_stress_of_beam_theory() {
    const CORE: f64 = 0.25;
    let mut cut = ideal_cut();
    cut.material.poisson = 0.49;
    let mut bar = block(DVec2::new(-1.0, -1.0), [80, 40], SIZE);
    let mut kernel = Kernel::new(&cut.material, &slow(&cut), [0.0; 3]);
    kernel.keeps_stress = true;
    let strength = 2.0 * YIELD / 3f64.sqrt();
    let curvature = strength * (1.0 - 0.49 * 0.49) / YOUNG / (0.5 * CORE);
    const CYCLES: u32 = 400;
    for cycle in 0..CYCLES {
        let pace =
            1.0 - (std::f64::consts::TAU * (f64::from(cycle) + 0.5) / f64::from(CYCLES)).cos();
        let rate = pace * curvature / f64::from(CYCLES * 100);
        let turn_ends = |point: DVec2| {
            let (x, y) = (point.x, point.y + 0.5);
            (x.abs() > 0.98)
                .then(|| [rate * x * y, -0.5 * rate * y * y, 0.0].map(|part| part as f32))
        };
        kernel.cycle(&mut bar, turn_ends, &mut SelfContact::default());
    }
    let mut worst = 0f64;
    for slice in released(&bar, &cut.material, 1.0, 0.0) {
        let height = 1.0 - 2.0 * slice.depth;
        let exact = (height / CORE).clamp(-1.0, 1.0) - 0.5 * (3.0 - CORE * CORE) * height;
        // The largest residual stress is at the edge of the core.
        let largest = 1.0 - 0.5 * (3.0 - CORE * CORE) * CORE;
        worst = worst.max((slice.along / strength - exact).abs() / largest);
        if slice.depth < SIZE {
            println!("bent bar: {:.0} MPa at the surface for {:.0}", slice.along, strength * exact);
            assert!((slice.along / (strength * exact) - 1.0).abs() < 0.05);
        }
    }
    println!("bent bar: off by at most {:.1} % of the largest stress", 100.0 * worst);
    assert!(worst < 0.05);
}

/// A thin layer on a thick body yields in compression as it warms by ΔT, and then cools to the
/// tension E α ΔT / (1 − ν) − σ in both directions, or to σ if that is less.
#[test]
fn a_heated_layer_that_yields_is_left_in_tension() {
    const EXPANSION: f64 = 12e-6;
    let cut = ideal_cut();
    for rise in [100.0, 280.0, 500.0] {
        let mut body = block(DVec2::new(-0.1, -1.0), [8, 40], SIZE);
        let mut kernel = Kernel::new(&cut.material, &slow(&cut), [0.0; 3]);
        kernel.keeps_stress = true;
        for cycle in 0..500 {
            let before: Vec<f32> = body.nodes().iter().map(|node| node.state.temperature).collect();
            for node in body.nodes_mut().iter_mut().filter(|node| node.position.y > -0.21) {
                node.state.temperature = 20.0 + rise as f32 * (cycle as f32 / 400.0).min(1.0);
            }
            kernel.expand(&mut body, &before, EXPANSION);
            let sideways = &mut Sideways(body.nodes().len());
            kernel.cycle(&mut body, |point| (point.y < -0.99).then_some([0.0; 3]), sideways);
        }
        let profile = released(&body, &cut.material, 1000.0, EXPANSION);
        let exact = (YOUNG * EXPANSION * rise / 0.71 - YIELD).clamp(0.0, YIELD);
        let Slice { along, across, .. } = profile[3];
        println!("layer heated by {rise} K: {along:.0} and {across:.0} MPa for {exact:.0}");
        let allowed = if exact > 0.0 { 0.05 * exact } else { 0.01 * YIELD };
        assert!((along - exact).abs() < allowed && (across - exact).abs() < allowed);
    }
}

/// Lets none of this many nodes move along x, as in a layer without ends.
struct Sideways(usize);

impl crate::kernel::Constraint for Sideways {
    fn refresh(&mut self, _: &Workpiece, _: &crate::kernel::Nodes, _: usize) {}

    fn apply<S: fearless_simd::Simd>(&mut self, _: S, nodes: &mut crate::kernel::Nodes) {
        nodes.velocity[..self.0].iter_mut().for_each(|velocity| velocity[0] = 0.0);
    }
}

#[test]
fn the_profile_of_a_cut_has_no_net_force_and_leaves_the_depth_almost_free() {
    let cut = EdgeCut {
        material: library::sets_of("Ti6Al4V")[0].constants.clone(),
        stock: Stock::Steady { thickness: 0.1, length: None },
        surface: Some(SurfaceCut { expansion: 9.2e-6, second_pass: true }),
        resolution: Resolution::Coarse,
        ..steel_cut()
    };
    let profiles = crate::simulate(&cut, |_| {}).unwrap().profiles;
    assert_eq!(profiles.len(), 2);
    for (profile, stress) in profiles.iter().flat_map(|profile| {
        [(profile, (|slice| slice.along) as fn(&Slice) -> f64), (profile, |slice| slice.across)]
    }) {
        let net: f64 = profile.iter().map(|slice| stress(slice) * slice.thickness).sum();
        let gross: f64 = profile.iter().map(|slice| stress(slice).abs() * slice.thickness).sum();
        let largest = |below: f64| {
            let deeper = profile.iter().filter(|slice| slice.depth > below);
            deeper.map(|slice| stress(slice).abs()).fold(0.0, f64::max)
        };
        println!(
            "profile: net {net:.1e} of {gross:.1} N/mm; {:.0} MPa, and {:.0} below 0.3 mm",
            largest(0.0),
            largest(0.3)
        );
        assert!(
            net.abs() < 1e-6 * gross && largest(0.0) > 100.0 && largest(0.3) < 0.05 * largest(0.0)
        );
    }
}
