//! Straight cuts.

use std::f64::consts::{PI, TAU};

use glam::{DVec3, DVec4, Vec4Swizzles};
use orthocut_mechanics::{mean_force, straight_cut};
use orthocut_model::{Coefficients, Direction, Milling, Wall};

use crate::{K, MILL};

/// The textbook means, with z towards the spindle. Then the torque, N m.
fn closed_form(mill: &Milling, from: f64, to: f64) -> DVec4 {
    let [ktc, krc, kac, kte, kre, kae] = K;
    let antiderivative = |phi: f64| {
        let (cos2, swept) = ((2.0 * phi).cos(), 2.0 * phi - (2.0 * phi).sin());
        DVec4::new(
            0.25 * mill.fz * (ktc * cos2 - krc * swept) - kte * phi.sin() + kre * phi.cos(),
            0.25 * mill.fz * (ktc * swept + krc * cos2) - kte * phi.cos() - kre * phi.sin(),
            kac * mill.fz * phi.cos() - kae * phi,
            5e-4 * mill.diameter * (kte * phi - ktc * mill.fz * phi.cos()),
        )
    };
    (antiderivative(to) - antiderivative(from)) * f64::from(mill.teeth) * mill.ap / TAU
}

#[test]
fn mean_forces_and_torque_match_the_closed_forms() {
    let (law, mut worst) = (Coefficients::constant(K), 0f64);
    for (direction, ae) in [Direction::Up, Direction::Down]
        .into_iter()
        .flat_map(|way| [8.0, 6.0, 4.0, 1.0, 0.05].map(|ae| (way, ae)))
    {
        for (helix, ap, teeth) in [(0.0, 2.0, 1), (0.2, 2.0, 7), (30.0, 0.3, 2), (45.0, 40.0, 3)] {
            let mill = Milling { direction, ae, helix, ap, teeth, ..MILL };
            let swept = (1.0 - ae / 4.0).acos();
            let expected = match direction {
                Direction::Up => closed_form(&mill, 0.0, swept),
                Direction::Down => closed_form(&mill, PI - swept, PI),
            };
            let revolution = straight_cut(&mill, &law);
            let history = revolution.history(mill.period()).unwrap();
            let found = DVec3::from([0, 1, 2].map(|axis| history.signed_mean(axis)));
            worst = worst.max(
                (found.extend(revolution.torque_range().mean) / expected - 1.0).abs().max_element(),
            );
            assert!(DVec3::from(mean_force(&mill, &law)).distance(expected.xyz()) < 1e-9);
        }
    }
    println!("closed forms: at worst {:.4} %", 100.0 * worst);
    assert!(worst < 0.005);
}

/// The force and the torque at one angle, from points of each edge in space. A point's chip is its
/// distance, along the tool's normal, to the nearest surface that the teeth before it left.
fn brute_force(mill: &Milling, law: &dyn Fn(f64) -> [f64; 6], angle: f64) -> DVec4 {
    const POINTS: u32 = 1500;
    let (full, corner) = (0.5 * mill.diameter, mill.corner_radius);
    let radius = |z: f64| full - corner + (corner * corner - (corner - z).max(0.0).powi(2)).sqrt();
    let behind = |tooth: i64, z: f64| {
        TAU * tooth as f64 / f64::from(mill.teeth) + z * mill.helix.to_radians().tan() / full
    };
    let wobble = |tooth: i64, z: f64| {
        mill.runout * (behind(tooth, z) - mill.runout_angle.to_radians()).cos()
    };
    let mut sum = DVec4::ZERO;
    for (tooth, point) in
        (0..i64::from(mill.teeth)).flat_map(|tooth| (0..POINTS).map(move |point| (tooth, point)))
    {
        let [low, high] =
            [point, point + 1].map(|end| mill.ap * (f64::from(end) / f64::from(POINTS)).powi(2));
        let (z, widening) = (0.5 * (low + high), radius(high) - radius(low));
        let phi = angle - behind(tooth, z);
        let (outward, motion) =
            (DVec3::new(phi.sin(), phi.cos(), 0.0), DVec3::new(phi.cos(), -phi.sin(), 0.0));
        let profile = outward * widening + DVec3::Z * (high - low);
        let normal = (outward * (high - low) - DVec3::Z * widening).normalize();
        let gap = |back: i64| {
            let shift = DVec3::X * mill.fz * back as f64
                + outward * (wobble(tooth, z) - wobble(tooth - back, z));
            shift.dot(normal)
        };
        let chip = (1..=i64::from(mill.teeth)).map(gap).fold(f64::INFINITY, f64::min);
        let face = if mill.wall == Wall::Square { full } else { radius(z) } - mill.ae;
        let towards_wall =
            radius(z) * if mill.direction == Direction::Up { outward.y } else { -outward.y };
        if chip > 0.0 && towards_wall > face {
            let [t, r, a] =
                [0, 1, 2].map(|part| (law(z)[part] * chip + law(z)[3 + part]) * profile.length());
            sum +=
                (-motion * t - normal * r - profile.normalize() * a).extend(1e-3 * t * radius(z));
        }
    }
    sum
}

#[test]
fn rounded_cutters_with_run_out_match_a_fine_integration() {
    let tapering = |z: f64| K.map(|value| value * (1.5 - 0.125 * z.min(4.0)));
    let law = Coefficients::table(&[(0.0, tapering(0.0)), (4.0, tapering(4.0))]).unwrap();
    let bull = Milling { corner_radius: 2.5, ae: 3.0, ..MILL };
    let ball = Milling { corner_radius: 4.0, ..MILL };
    let (mut of_means, mut of_samples) = (0f64, 0f64);
    for mill in [
        ball,
        Milling { ap: 0.3, ae: 0.5, ..ball },
        Milling { ap: 3.0, ae: 1.5, wall: Wall::Square, direction: Direction::Up, ..ball },
        bull,
        Milling { ap: 1.0, ..bull },
        Milling { teeth: 3, runout: 0.01, runout_angle: 70.0, ..bull },
        Milling { teeth: 3, runout: 0.06, ap: 12.0, ..MILL },
    ] {
        let revolution = straight_cut(&mill, &law);
        let samples: Vec<(f64, DVec4)> = revolution
            .samples()
            .map(|(angle, force, torque)| (angle, DVec3::from(force).extend(torque)))
            .collect();
        // Where teeth enter at a jump, single samples say nothing, so the mean has angles of its own.
        let angles = (0..720).map(|step| TAU * (f64::from(step) + 0.5) / 720.0);
        let mean = angles.map(|angle| brute_force(&mill, &tapering, angle)).sum::<DVec4>() / 720.0;
        let found = DVec3::from(revolution.force_ranges(0.0).map(|range| range.mean));
        for found in [found, mean_force(&mill, &law).into()] {
            of_means = of_means.max(found.distance(mean.xyz()) / mean.xyz().length());
        }
        of_means = of_means.max((revolution.torque_range().mean / mean.w - 1.0).abs());
        for (angle, load) in samples.iter().step_by(13) {
            let error = load.xyz().distance(brute_force(&mill, &tapering, *angle).xyz());
            of_samples = of_samples.max(error / revolution.peak());
        }
    }
    println!(
        "fine integration: means {:.3} %, samples {:.3} % of the peak",
        100.0 * of_means,
        100.0 * of_samples
    );
    assert!(of_means < 0.002 && of_samples < 0.01);
}

/// A straight tooth takes its thickest chip at the very moment when it enters.
#[test]
fn a_straight_tooth_peaks_at_its_entry() {
    let mill = Milling { helix: 0.0, ae: 0.1, ..MILL };
    let chip = mill.fz * (1.0 - 0.975f64.powi(2)).sqrt();
    let expected =
        5.0 * DVec3::new(800.0 * chip + 20.0, 240.0 * chip + 25.0, 150.0 * chip + 2.0).length();
    assert!((straight_cut(&mill, &Coefficients::constant(K)).peak() / expected - 1.0).abs() < 1e-3);
}

/// With an offset of half the feed, one of two teeth takes both feeds.
#[test]
fn run_out_can_leave_all_to_one_tooth() {
    let law = Coefficients::constant(K);
    let lone = straight_cut(&Milling { helix: 0.0, teeth: 1, fz: 0.1, ..MILL }, &law);
    let offset = straight_cut(&Milling { helix: 0.0, runout: 0.025, ..MILL }, &law);
    assert!((offset.peak() / lone.peak() - 1.0).abs() < 1e-9);
    assert!((offset.torque_range().mean / lone.torque_range().mean - 1.0).abs() < 1e-6);
}
