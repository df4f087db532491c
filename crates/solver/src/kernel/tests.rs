//! The kernel on a few elements, against the laws that it integrates.

use orthocut_model::{Ageing, Curve, DuctileFailure, FlowTable, Softening, Tanh};

use super::*;
use crate::numerics::SPEED_LIMIT;
use crate::problem::EdgeCut;
use crate::self_contact::SelfContact;
use crate::testing::{add_block, block, ideal_cut, steel_cut};

/// Shears a square homogeneously to γ = 0.2, partly along the edge.
fn sheared(level: Level, change: impl FnOnce(&mut Material)) -> (Workpiece, f64) {
    sheared_under(0.0, 1.0, level, change)
}

/// The same under a pressure in MPa, for a square of any size in mm.
fn sheared_under(
    pressure: f32,
    size: f64,
    level: Level,
    change: impl FnOnce(&mut Material),
) -> (Workpiece, f64) {
    let mut cut = steel_cut();
    change(&mut cut.material);
    shear_square(&cut, pressure, size, level)
}

/// Not generic, so that the kernel is compiled once for all tests.
fn shear_square(cut: &EdgeCut, pressure: f32, size: f64, level: Level) -> (Workpiece, f64) {
    let numerics = Numerics { widest_band: 1.0, ..Numerics::new(cut) };
    let mut kernel = Kernel { level, ..Kernel::new(&cut.material, &numerics, [0.0; 3]) };
    let mut mesh = block(DVec2::ZERO, [1, 1], size);
    mesh.nodes_mut().iter_mut().for_each(|node| node.state.pressure = pressure);
    let per_step = 0.2 / (100 * numerics.steps_per_cycle()) as f32;
    let velocity =
        |point: DVec2| Some([0.6, 0.0, 0.8].map(|share| share * per_step * point.y as f32));
    for _ in 0..100 {
        kernel.cycle(&mut mesh, velocity, &mut SelfContact::default());
    }
    (mesh, f64::from(per_step) / numerics.time_step)
}

#[test]
fn simple_shear_follows_johnson_cook() {
    let (mesh, shear_rate) = sheared(Level::new(), |_| {});
    let cell = mesh.cells()[0];
    let shear_stress = f64::from(cell.stress[2].hypot(cell.stress[4]));
    let strain = (0.2 - shear_stress / (205e3 / 2.58)) / 3f64.sqrt();
    let flow_stress =
        (553.1 + 600.8 * strain.powf(0.234)) * (1.0 + 0.0134 * (shear_rate / 3f64.sqrt()).ln());
    assert!((f64::from(cell.strain) / strain - 1.0).abs() < 0.005);
    assert!((shear_stress * 3f64.sqrt() / flow_stress - 1.0).abs() < 0.005);
    assert!((cell.stress[4] / cell.stress[2] - 0.8 / 0.6).abs() < 0.01);
}

/// In shear σ₁ / σ̄ is 1/√3, so the material fails at √3 times the critical value.
#[test]
fn hardening_stops_at_the_fracture_strain() {
    let cell =
        sheared(Level::new(), |material| material.cockcroft_latham = Some(0.03)).0.cells()[0];
    assert!((cell.hardening / (0.03 * 3f32.sqrt()) - 1.0).abs() < 0.015, "{cell:?}");
    assert!(cell.strain > 0.11);
}

#[test]
fn strength_stays_at_the_hardening_limit() {
    let cell = sheared(Level::new(), |material| {
        (material.hardening_limit, material.johnson_cook.as_mut().unwrap().c) = (Some(0.05), 0.0);
    });
    assert!((cell.0.cells()[0].mises() / (553.1 + 600.8 * 0.05f32.powf(0.234)) - 1.0).abs() < 1e-3);
}

/// In shear σ₁ is σ̄/√3, so at 600 MPa the plain integral reaches 0.1 × 600/√3 by a strain of 0.1.
#[test]
fn material_softens_at_its_onset_and_not_before() {
    let strength = |onset: f64| {
        let softening = Some(Softening { strength: 0.4, onset: Some(onset * 600.0 / 3f64.sqrt()) });
        let softer = Material { softening, ..ideal_cut().material };
        sheared(Level::new(), |material| *material = softer).0.cells()[0].mises()
    };
    assert!((strength(0.085) - 240.0).abs() < 1.0 && (strength(0.13) - 600.0).abs() < 1.0);
}

/// A material of 600 MPa that starts to fail at a strain of 0.02 under no pressure, and then slips by `slip` mm.
fn ductile(slip: f64, welding: Option<f64>) -> impl FnOnce(&mut Material) {
    let (shear_ratio, pressure_sensitivity, crack_friction) = (0.04, 2.0, 0.6);
    let failure = Some(DuctileFailure {
        shear_ratio,
        pressure_sensitivity,
        crack_friction,
        slip: 2.0 * slip,
        welding,
    });
    move |material| {
        *material = Material { failure, fracture_strain: Some(0.5), ..ideal_cut().material }
    }
}

#[test]
fn failed_material_carries_shear_by_friction_unless_it_welds() {
    let strength = |pressure: f32, welding: Option<f64>| {
        sheared_under(pressure, 1.0, Level::new(), ductile(0.01, welding)).0.cells()[0].mises()
    };
    assert!((strength(0.0, None) - 60.0).abs() < 0.5);
    assert!((strength(300.0, None) - 600.0 * (3f32.sqrt() * 0.6 * 0.5).tanh()).abs() < 0.5);
    assert!((strength(0.0, Some(-20.0)) - 600.0).abs() < 0.5);
}

#[test]
fn pressure_delays_failure_and_a_band_fails_over_a_length() {
    for (pressure, size) in [(0.0, 1.0), (0.0, 0.5), (0.0, 2.0), (300.0, 1.0), (600.0, 1.0)] {
        let cell = sheared_under(pressure, size, Level::new(), ductile(0.2, None)).0.cells()[0];
        let start = 0.02 * (2.0 * pressure / 600.0).exp();
        let slipped = (cell.strain - start) * size.min(1.0) as f32 / 0.2;
        let expected = if slipped < 0.0 { cell.strain / start } else { 1.0 + slipped };
        // The refresh in which failure starts adds up to 0.015.
        assert!((cell.history - expected).abs() < 0.02, "{cell:?} for {expected}");
    }
}

/// The model's own formulas, in double precision, are tested against hand calculations.
#[test]
fn the_other_flow_laws_and_ageing_give_the_models_stress() {
    let steel = steel_cut().material;
    let (strains, rates, temperatures) = (vec![0.0, 0.5], vec![1.0, 1e9], vec![0.0]);
    let table =
        FlowTable { strains, rates, temperatures, stresses: vec![300.0, 800.0, 400.0, 900.0] };
    for material in [
        Material { tanh: Some(Tanh { a: 0.5, b: 0.2, c: 3.0, d: 0.3, s: 2.0 }), ..steel.clone() },
        Material { flow_table: Some(table), ..steel.clone() },
        Material {
            ageing: Some(Ageing { rise: 0.5, temperature: 120.0, width: 100.0 }),
            ..steel.clone()
        },
    ] {
        let cell = sheared(Level::new(), |own| *own = material.clone()).0.cells()[0];
        let stress =
            |of: &Material| of.flow_stress(cell.strain.into(), cell.strain_rate.into(), 20.0);
        assert!((f64::from(cell.mises()) / stress(&material) - 1.0).abs() < 2e-3, "{material:?}");
        assert!((stress(&material) / stress(&steel) - 1.0).abs() > 0.02);
    }
}

#[test]
fn the_modulus_is_that_at_the_temperature() {
    let cell = sheared(Level::new(), |material| {
        material.young = Curve::table(vec![[-180.0, 3000.0], [220.0, 1000.0]]).unwrap();
    });
    // It stays elastic: σ̄ = √3 G γ, with E = 2000 MPa at 20 °C.
    assert!((cell.0.cells()[0].mises() / (3f32.sqrt() * 2000.0 / 2.58 * 0.2) - 1.0).abs() < 0.01);
}

#[test]
fn every_instruction_set_gives_the_same_bits() {
    let bits = |level: Level| {
        let failing = sheared_under(300.0, 1.0, level, ductile(0.2, None)).0;
        format!("{:?} {:?}", sheared(level, |_| {}).0.cells(), failing.cells())
    };
    assert_eq!(bits(Level::new()), bits(Level::baseline()));
}

#[test]
fn a_block_pushes_another_instead_of_passing_through_it() {
    let cut = steel_cut();
    let numerics = Numerics::new(&cut);
    let (size, speed) = (numerics.finest, numerics.step_travel as f32);
    let mut mesh = block(DVec2::ZERO, [4, 6], size);
    let pusher = mesh.nodes().len();
    add_block(&mut mesh, DVec2::new(4.5, 1.3) * size, [3, 3], size);
    let mut kernel = Kernel::new(&cut.material, &numerics, [0.0; 3]);
    for cycle in 0..10 {
        let back = (f64::from(cycle) + 0.5) * numerics.cycle_travel();
        let contact = &mut SelfContact::new(&mesh, SPEED_LIMIT * numerics.cycle_travel());
        kernel.cycle(&mut mesh, |point| (point.x < back).then_some([speed, 0.0, 0.0]), contact);
    }
    let front = mesh.nodes()[..pusher].iter().map(|node| node.position.x).fold(0.0, f64::max);
    assert!(front > 7.0 * size);
    assert!(mesh.nodes()[pusher..].iter().all(|node| node.position.x > front - 0.2 * size));
}
