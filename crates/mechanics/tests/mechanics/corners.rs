//! Engagement along a path.

use std::f64::consts::PI;

use glam::DVec2;
use orthocut_mechanics::path::{Path, PathCut, Station};
use orthocut_mechanics::straight_cut;
use orthocut_model::{Coefficients, Direction, Milling, Wall};

use crate::{K, MILL};

const J01: Milling = Milling { corner_radius: 2.5, ae: 0.5, fz: 0.02, ..MILL };
const LEG: f64 = 22.0;

/// Along +x to the origin, and on after a turn to the left of so many degrees.
fn turning(degrees: f64, radius: f64, stock_radius: Option<f64>) -> Path {
    let end = DVec2::from_angle(degrees.to_radians()) * LEG;
    Path {
        points: vec![[-LEG, 0.0], [0.0; 2], end.into()],
        radius,
        stock_radius,
        feeds_at_wall: false,
    }
}

fn cut(mill: &Milling, path: &Path) -> PathCut {
    PathCut::new(mill, &Coefficients::constant(K), path).unwrap()
}

fn phases(stations: &[Station]) -> Vec<u8> {
    let mut phases: Vec<u8> = stations.iter().map(|station| station.corner.unwrap().1).collect();
    phases.dedup();
    phases
}

/// The first peak is the ring between 4.5 and 5 mm over the path's 1 mm: (5² − 4.5²) / 2.
#[test]
fn j01_has_five_phases_and_the_known_widths() {
    for (stock_radius, peak) in [(4.5, 2.375), (5.0, 3.135)] {
        let stations = cut(&J01, &turning(90.0, 1.0, Some(stock_radius))).stations();
        let widths: Vec<f64> = stations.iter().map(Station::width).collect();
        let widest = widths.iter().copied().fold(0.0, f64::max);
        assert!((widest - peak).abs() < 5e-4, "{widest} for {peak}");
        assert!((widths[0] - 0.5).abs() < 1e-9 && (widths[widths.len() - 1] - 0.5).abs() < 1e-9);
        assert_eq!(phases(&stations), [1, 2, 3, 4, 5]);
        let is_steady = |station: &&Station| matches!(station.corner, Some((_, 1 | 5)));
        assert!(
            stations.iter().filter(is_steady).all(|station| (station.width() - 0.5).abs() < 1e-5)
        );
    }
}

#[test]
fn a_cut_wider_than_the_radius_has_four_phases() {
    for (ae, expected) in [(3.9, &[1, 2, 3, 4, 5][..]), (4.0, &[1, 2, 3, 5]), (5.5, &[1, 2, 3, 5])]
    {
        assert_eq!(
            phases(&cut(&Milling { ae, ..J01 }, &turning(90.0, 3.0, None)).stations()),
            expected
        );
    }
}

/// Points of the stock at one height, which the tool deletes as it moves over them.
struct Dots(Vec<DVec2>);

/// Of the square that each dot stands for, mm.
const PITCH: f64 = 0.01;

impl Dots {
    /// Near the origin. `face` is how far the walls are from the path, and `radius` rounds their corner.
    fn new(turn: f64, side: f64, face: f64, radius: f64, wall: f64) -> Self {
        // Towards the outside of the turn.
        let normals = [0.0, turn].map(|heading| -DVec2::from_angle(heading).perp() * turn.signum());
        let is_pocket = turn * side < 0.0;
        let level = if is_pocket { face } else { -face } - radius;
        let centre = (normals[0] + normals[1]) * level / (1.0 + normals[0].dot(normals[1]));
        let is_inside = |dot: DVec2| {
            let from = dot - centre;
            let in_fan =
                normals[0].perp_dot(from) * turn > 0.0 && normals[1].perp_dot(from) * turn < 0.0;
            radius
                > if in_fan {
                    from.length()
                } else {
                    from.dot(normals[0]).max(from.dot(normals[1]))
                }
        };
        // The grid is skewed, so that no row of it lines up with a wall.
        let (skew, reach) = (DVec2::from_angle(0.5536), (16.0 / PITCH) as i32);
        let grid = (-reach..reach)
            .flat_map(|x| (-reach..reach).map(move |y| DVec2::new(x.into(), y.into())));
        let is_near =
            |dot: &DVec2| normals.iter().any(|normal| dot.dot(*normal).abs() < wall + 3.0);
        Self(
            grid.map(|dot| skew.rotate(dot * PITCH))
                .filter(|dot| is_near(dot) && is_inside(*dot) != is_pocket)
                .collect(),
        )
    }

    /// The area that goes with a move of the tool through these places, mm².
    fn cut(&mut self, places: &[DVec2], radius: f64) -> f64 {
        let (before, middle) = (self.0.len(), places[places.len() / 2]);
        let reach = radius + places.iter().map(|place| place.distance(middle)).fold(0.0, f64::max);
        let covers =
            |dot: &DVec2, at: DVec2, radius: f64| dot.distance_squared(at) < radius * radius;
        self.0.retain(|dot| {
            !(covers(dot, middle, reach) && places.iter().any(|&at| covers(dot, at, radius)))
        });
        (before - self.0.len()) as f64 * PITCH * PITCH
    }
}

/// The tool's centre at a distance along such a path, by steps that turn as the arc does.
fn walk(turn: f64, radius: f64) -> impl Fn(f64) -> DVec2 {
    let (arc_start, arc) = (LEG - radius * (0.5 * turn.abs()).tan(), radius * turn.abs());
    move |distance| {
        let turned =
            if distance > arc_start { turn * ((distance - arc_start) / arc).min(1.0) } else { 0.0 };
        let on_arc = DVec2::new(turned.abs().sin(), (1.0 - turned.cos()) * turn.signum()) * radius;
        let after = DVec2::from_angle(turn) * (distance - arc_start - arc).max(0.0);
        DVec2::new(distance.min(arc_start) - LEG, 0.0) + on_arc + after
    }
}

/// The largest difference, over stretches of 0.5 mm, between the mean width of a slice and
/// the area of deleted dots per mm of path, as a share of the latter or, if that is larger, of `ae`.
fn against_dots(mill: &Milling, degrees: f64, radius: f64, stock_radius: f64, slice: usize) -> f64 {
    let cut = cut(mill, &turning(degrees, radius, Some(stock_radius)));
    let (turn, own) = (degrees.to_radians(), cut.slices()[slice][1]);
    let side = if mill.direction == Direction::Up { 1.0 } else { -1.0 };
    let inset = if mill.wall == Wall::Milled { 4.0 - own } else { 0.0 };
    let rounding = (stock_radius + inset * (turn * side).signum()).max(0.0);
    let mut dots = Dots::new(turn, side, 4.0 - mill.ae - inset, rounding, own);
    let centre = walk(turn, radius);
    let mut moved = |from: f64, to: f64| {
        let steps = ((to - from) / 0.01).ceil().max(1.0);
        let places: Vec<DVec2> = (0..=steps as u32)
            .map(|step| centre(from + (to - from) * f64::from(step) / steps))
            .collect();
        dots.cut(&places, own)
    };
    let stations = cut.stations();
    assert!(
        stations
            .iter()
            .all(|station| centre(station.distance).distance(station.position.into()) < 1e-9)
    );
    let width = |distance: f64| {
        let after = stations.partition_point(|station| station.distance < distance);
        let (low, high) = (&stations[after - 1], &stations[after]);
        let share = (distance - low.distance) / (high.distance - low.distance);
        low.widths[slice] + share * (high.widths[slice] - low.widths[slice])
    };
    let first = LEG - 9.0;
    for from in (1..=8).rev().map(|back| first - f64::from(back)) {
        moved(from, from + 1.0);
    }
    let stretches = (0..).map(|part| first + 0.5 * f64::from(part));
    let error = |from: f64| {
        let mean =
            (0..100).map(|step| width(from + 0.005 * (f64::from(step) + 0.5))).sum::<f64>() / 100.0;
        let counted = moved(from, from + 0.5) / 0.5;
        (mean - counted).abs() / counted.max(mill.ae)
    };
    stretches
        .take_while(|&from| from < LEG || centre(from).length() < 6.0)
        .map(error)
        .fold(0.0, f64::max)
}

#[test]
fn engagement_matches_a_stock_of_dots() {
    let (top, low) = (96, 24);
    let mut worst = 0f64;
    for corner in [60.0, 90.0, 120.0] {
        let turn = 180.0 - corner;
        for (mill, turn, radius, stock_radius, slice) in [
            (J01, turn, 1.0, 4.5, top),
            (J01, turn, 1.0, 5.0, low),
            (Milling { ae: 5.5, ..J01 }, turn, 2.0, 6.0, top),
            (
                Milling { ae: 2.5, wall: Wall::Square, direction: Direction::Up, ..J01 },
                -turn,
                0.0,
                3.0,
                low,
            ),
            (Milling { ae: 1.5, ..J01 }, -turn, 4.0, 0.0, top),
        ] {
            let error = against_dots(&mill, turn, radius, stock_radius, slice);
            assert!(error < 0.01, "turn {turn}, ae {}, slice {slice}: {error}", mill.ae);
            worst = worst.max(error);
        }
    }
    println!("stock of dots: at worst {:.2} %", 100.0 * worst);
}

/// Round a concentric corner the cut is steady, and the same as a straight one of its width.
#[test]
fn on_the_arc_the_wall_sees_more_feed_but_the_chip_is_no_thicker() {
    let mill = Milling { corner_radius: 0.0, ..J01 };
    for (feeds_at_wall, fz) in [(false, 0.02), (true, 0.004)] {
        let cut = cut(&mill, &Path { feeds_at_wall, ..turning(90.0, 1.0, Some(4.5)) });
        let stations = cut.stations();
        let station = stations.iter().find(|station| station.corner == Some((0, 3))).unwrap();
        assert!((station.wall_fz - 5.0 * fz).abs() < 1e-12);
        // The ring between 4.5 and 5 mm, over the angle that one tooth advances.
        assert!((station.fz * station.width() / (0.5 * (25.0 - 20.25) * fz) - 1.0).abs() < 1e-9);
        let straight = straight_cut(&Milling { ae: 2.375, fz, ..mill }, &Coefficients::constant(K));
        assert!((cut.revolution(station, 1.0).peak() / straight.peak() - 1.0).abs() < 1e-9);
    }
}

/// After a whole lap the tool runs into its own start, and all of the ring of stock is gone.
#[test]
fn a_lap_of_a_pocket_removes_the_ring_of_stock() {
    let points =
        vec![[0.0, 0.0], [20.0, 0.0], [20.0, 30.0], [-20.0, 30.0], [-20.0, 0.0], [0.0, 0.0]];
    let path = Path { points, radius: 2.0, stock_radius: Some(7.0), feeds_at_wall: false };
    let cut = cut(&Milling { ae: 2.0, ..MILL }, &path);
    let stations = cut.stations();
    let strip = |pair: &[Station]| {
        0.5 * (pair[0].width() + pair[1].width()) * (pair[1].distance - pair[0].distance)
    };
    let ring = (48.0 * 38.0 - (4.0 - PI) * 36.0) - (44.0 * 34.0 - (4.0 - PI) * 49.0);
    let at_start = 8.0 * (2.0 * PI / 3.0 - (2.0 * PI / 3.0).sin());
    assert!((stations.windows(2).map(strip).sum::<f64>() / (ring - at_start) - 1.0).abs() < 1e-3);
    assert_eq!(cut.corners.len(), 4);
}
