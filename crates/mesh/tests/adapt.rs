//! A mesh stays valid, and keeps its area and its fields, through many edits.

use std::collections::HashSet;

use glam::DVec2;
use orthocut_mesh::{Blend, Mesh, Node, quality};

#[derive(Clone, Copy, Debug)]
struct Value(f64);

impl Blend for Value {
    fn blend(self, other: Self, share: f64) -> Self {
        Self(self.0 + share * (other.0 - self.0))
    }
}

type Square = Mesh<Value, Value>;
const GRADIENT: DVec2 = DVec2::new(2.0, 3.0);

/// The unit square with pinned corners, whose nodes carry 2x + 3y.
fn square(size: f64) -> Square {
    let nodes = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|position| Node {
        position,
        size,
        pinned: true,
        state: Value(position.dot(GRADIENT)),
    });
    let mut mesh =
        Mesh::new(nodes.to_vec(), vec![([0, 1, 2], Value(7.0)), ([0, 2, 3], Value(7.0))]);
    for _ in 0..12 {
        mesh.adapt(&());
    }
    mesh
}

fn assert_is_discs(mesh: &Square, count: usize) {
    let directed: HashSet<[usize; 2]> =
        mesh.triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    assert_eq!(directed.len(), 3 * mesh.triangles().len());
    let unpaired: HashSet<[usize; 2]> =
        directed.iter().copied().filter(|&[a, b]| !directed.contains(&[b, a])).collect();
    assert_eq!(unpaired, mesh.boundary().collect());
    let edges = (directed.len() + unpaired.len()) / 2;
    assert_eq!(mesh.is_simple(), count == 1);
    assert_fans_hold_each_triangle_once(mesh);
    assert_eq!(mesh.nodes().len() + mesh.triangles().len(), edges + count, "Euler's formula");
}

fn assert_fans_hold_each_triangle_once(mesh: &Square) {
    let (fans, mut held) = (mesh.fans(), Vec::new());
    for fan in &fans {
        for (&triangle, rim) in fan.triangles().iter().zip(fan.nodes()[1..].windows(2)) {
            let [a, b, c] = mesh.triangles()[triangle as usize].map(|node| node as u32);
            assert!([[a, b, c], [b, c, a], [c, a, b]].contains(&[fan.nodes()[0], rim[0], rim[1]]));
            held.push(triangle as usize);
        }
    }
    held.sort_unstable();
    assert!(held.into_iter().eq(0..mesh.triangles().len()));
    assert!(fans.is_sorted_by(|one, next| one.triangles().len() >= next.triangles().len()));
}

#[test]
fn a_wandering_fine_spot_keeps_the_area_and_a_linear_field() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut mesh = square(0.2);
    for _ in 0..20 {
        let spot = DVec2::new(random.f64(), random.f64());
        for _ in 0..10 {
            mesh.nodes_mut()
                .iter_mut()
                .for_each(|node| node.size = 0.01 + 0.3 * node.position.distance(spot));
            mesh.adapt(&());
        }
        assert_is_discs(&mesh, 1);
        assert!((mesh.total_area() - 1.0).abs() < 1e-12);
        assert!((0..mesh.triangles().len()).all(|triangle| quality(mesh.corners(triangle)) > 0.3));
        let error = |node: &Node<Value>| node.state.0 - node.position.dot(GRADIENT);
        assert!(mesh.nodes().iter().all(|node| error(node).abs() < 1e-9));
        assert!(mesh.cells().iter().all(|cell| (cell.0 - 7.0).abs() < 1e-12));
        assert!(mesh.nodes().iter().any(|node| node.position.distance(spot) < 0.02));
    }
}

#[test]
fn a_body_sheared_and_bent_far_keeps_its_area() {
    let mut mesh = square(0.05);
    for _ in 0..300 {
        for node in mesh.nodes_mut() {
            node.position.x += 0.004 * (3.0 * node.position.y).sin();
        }
        let before = mesh.total_area();
        let reported: f64 = mesh.adapt(&()).iter().map(|change| change.1).sum();
        assert!((mesh.total_area() - before - reported).abs() < 1e-12);
    }
    assert_is_discs(&mesh, 1);
    assert!((mesh.total_area() - 1.0).abs() < 0.005);
}

#[test]
fn removing_a_band_parts_the_body() {
    let mut mesh = square(0.1);
    let removed = mesh.remove(|mesh, triangle| {
        let left = mesh.corners(triangle).iter().filter(|point| point.x < 0.52).count();
        left == 1 || left == 2
    });
    assert!((mesh.total_area() + removed - 1.0).abs() < 1e-12);
    assert_is_discs(&mesh, 2);
    let source = mesh.nodes().iter().position(|node| node.position == DVec2::ZERO).unwrap();
    for (node, distance) in mesh.nodes().iter().zip(mesh.distances_from(source)) {
        assert_eq!(distance.is_finite(), node.position.x < 0.52);
        assert!(distance >= node.position.length() - 1e-12);
    }
}

#[derive(Clone, Copy, Debug)]
struct Heat(f32);

impl Blend for Heat {
    fn blend(self, other: Self, share: f64) -> Self {
        Self(self.0 + share as f32 * (other.0 - self.0))
    }

    fn conserved(&mut self) -> Option<&mut f32> {
        Some(&mut self.0)
    }
}

/// A flat rhombus of area 0.6 is split along its long diagonal. One end of the short diagonal is at 90,
/// so the integral is 0.3 × 90 / 3. A plain flip would double that.
#[test]
fn a_flip_keeps_the_integral_of_a_conserved_field() {
    let corners = [(-1.0, 0.0, 0.0), (0.0, -0.3, 0.0), (1.0, 0.0, 0.0), (0.0, 0.3, 90.0)];
    let nodes = corners.map(|(x, y, value)| Node {
        position: DVec2::new(x, y),
        size: 1.5,
        pinned: true,
        state: Heat(value),
    });
    let mut mesh = Mesh::new(nodes.to_vec(), vec![([0, 1, 2], Heat(0.0)), ([0, 2, 3], Heat(0.0))]);
    mesh.adapt(&());
    let (mut integral, nodes) = (0.0, mesh.nodes());
    for (triangle, corners) in mesh.triangles().iter().enumerate() {
        assert!(corners.contains(&1) && corners.contains(&3));
        let sum: f32 = corners.iter().map(|&node| nodes[node].state.0).sum();
        integral += mesh.area(triangle) * f64::from(sum) / 3.0;
    }
    assert!((integral - 9.0).abs() < 1e-5 && nodes.iter().all(|node| node.state.0 >= 0.0));
}
