//! Fields that spread along the edges of a mesh.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::Vec3Swizzles;

use crate::mesh::{Blend, Mesh};
use crate::sides::Sides;

impl<N: Blend, C: Blend> Mesh<N, C> {
    /// One sweep that lowers sizes towards growing by at most `slope` per unit of distance.
    pub fn grade_sizes(&mut self, slope: f64) {
        let mut points = self.points();
        for &corners in &self.triangles {
            let sides = Sides::of(&points, corners);
            let (sizes, steps) =
                (sides.sizes, slope as f32 * sides.squared_lengths().map(f32::sqrt));
            let graded = sizes.min(sizes.yzx() + steps).min((sizes + steps).zxy());
            for (node, size) in corners.into_iter().zip(graded.to_array()) {
                points[node].z = size;
            }
        }
        for (node, point) in self.nodes.iter_mut().zip(points) {
            node.size = point.z.into();
        }
    }

    /// The distance along edges from `source` to each node; infinite for a part that has come off.
    pub fn distances_from(&self, source: usize) -> Vec<f64> {
        let mut distances = vec![f64::INFINITY; self.nodes.len()];
        distances[source] = 0.0;
        // The bits of non-negative floats sort as the floats do.
        let mut frontier = BinaryHeap::from([Reverse((0f64.to_bits(), source))]);
        while let Some(Reverse((bits, node))) = frontier.pop() {
            if f64::from_bits(bits) > distances[node] {
                continue;
            }
            for neighbour in self.neighbours(node) {
                let distance =
                    distances[node] + self.position(node).distance(self.position(neighbour));
                if distance < distances[neighbour] {
                    distances[neighbour] = distance;
                    frontier.push(Reverse((distance.to_bits(), neighbour)));
                }
            }
        }
        distances
    }
}
