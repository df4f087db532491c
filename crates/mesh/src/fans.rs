//! Covering a mesh with fans. A fan of n triangles names n + 2 nodes, where the triangles alone name 3 n.

use crate::mesh::{Blend, Mesh, NONE, next, previous};

/// The most triangles in a fan. Few nodes have more.
const LONGEST: usize = 7;

/// Triangles that follow each other counter-clockwise round one node, the hub.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fan {
    /// The hub, and then the rim.
    nodes: [u32; LONGEST + 2],
    triangles: [u32; LONGEST],
    length: usize,
}

impl Fan {
    /// The hub, and then the rim. Triangle i has the hub and nodes i + 1 and i + 2, counter-clockwise.
    pub fn nodes(&self) -> &[u32] {
        &self.nodes[..self.length + 2]
    }

    /// The triangles' numbers in the mesh.
    pub fn triangles(&self) -> &[u32] {
        &self.triangles[..self.length]
    }
}

impl<N: Blend, C: Blend> Mesh<N, C> {
    /// Fans that hold each triangle once, the longest first.
    pub fn fans(&self) -> Vec<Fan> {
        let mut is_taken = vec![false; self.triangles.len()];
        let mut by_length: [Vec<Fan>; LONGEST] = Default::default();
        // Whole rings come first. No node on the rim of one can be the hub of another.
        let mut is_on_rim = vec![false; self.nodes.len()];
        for node in 0..self.nodes.len() {
            if !is_on_rim[node] && !self.on_boundary(node) {
                let fan = self.take_fan(self.leaving[node], &mut is_taken);
                fan.nodes().iter().for_each(|&node| is_on_rim[node as usize] = true);
                by_length[fan.length - 1].push(fan);
            }
        }
        for triangle in 0..self.triangles.len() {
            while !is_taken[triangle] {
                let runs = [0, 1, 2].map(|corner| self.free_run(3 * triangle + corner, &is_taken));
                let (_, first) = runs[0].max(runs[1]).max(runs[2]);
                let fan = self.take_fan(first, &mut is_taken);
                by_length[fan.length - 1].push(fan);
            }
        }
        by_length.reverse();
        by_length.concat()
    }

    /// How many free triangles adjoin round the node that `edge` leaves, and the half-edge of the first.
    fn free_run(&self, edge: usize, is_taken: &[bool]) -> (usize, usize) {
        let is_free = |edge: usize| edge != NONE && !is_taken[edge / 3];
        let (mut length, mut first, mut last) = (1, edge, edge);
        while length < LONGEST && is_free(self.twins[first]) {
            (length, first) = (length + 1, next(self.twins[first]));
        }
        while length < LONGEST && is_free(self.twins[previous(last)]) {
            (length, last) = (length + 1, self.twins[previous(last)]);
        }
        (length, first)
    }

    /// Takes the free triangles round the node that `edge` leaves, from that of `edge` on.
    fn take_fan(&self, mut edge: usize, is_taken: &mut [bool]) -> Fan {
        let mut fan = Fan::default();
        (fan.nodes[0], fan.nodes[1]) = (self.from(edge) as u32, self.to(edge) as u32);
        while fan.length < LONGEST && edge != NONE && !is_taken[edge / 3] {
            is_taken[edge / 3] = true;
            fan.triangles[fan.length] = (edge / 3) as u32;
            fan.nodes[fan.length + 2] = self.apex(edge) as u32;
            fan.length += 1;
            edge = self.twins[previous(edge)];
        }
        fan
    }
}
