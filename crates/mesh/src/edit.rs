//! The three local edits: split, flip and collapse. Each keeps the mesh manifold.

use glam::DVec2;

use crate::mesh::{Blend, Mesh, NONE, Node, next, previous, signed_area};

/// A collapse may always leave triangles of this quality, even where they were better before.
const ACCEPTABLE_QUALITY: f64 = 0.2;

/// 1 for an equilateral triangle, 0 for a flat one, negative for an inverted one.
pub fn quality([a, b, c]: [DVec2; 3]) -> f64 {
    let squares = a.distance_squared(b) + b.distance_squared(c) + c.distance_squared(a);
    4.0 * 3f64.sqrt() * signed_area([a, b, c]) / squares.max(f64::MIN_POSITIVE)
}

impl<N: Blend, C: Blend> Mesh<N, C> {
    /// An unpinned node at `position`, with the state found at `share` of the way along `edge`.
    pub(crate) fn node_along(&self, edge: usize, share: f64, position: DVec2) -> Node<N> {
        let (from, to) = (&self.nodes[self.from(edge)], &self.nodes[self.to(edge)]);
        Node {
            position,
            size: from.size + share * (to.size - from.size),
            pinned: false,
            state: from.state.blend(to.state, share),
        }
    }

    /// Puts `node` into `edge`, and returns the half-edge from it to the apex.
    /// The halves of a triangle inherit its state.
    pub(crate) fn split(&mut self, edge: usize, node: Node<N>) -> usize {
        let (twin, middle) = (self.twins[edge], self.nodes.len());
        self.nodes.push(node);
        self.leaving.push(NONE);
        let rest = self.split_side(edge, middle);
        if twin != NONE {
            let twin_rest = self.split_side(twin, middle);
            self.link(edge, twin_rest);
            self.link(twin, rest);
            self.reanchor(twin_rest);
        }
        self.reanchor(rest);
        next(edge)
    }

    /// Shortens `edge` to end at `middle`, and returns the half-edge for the rest of it.
    fn split_side(&mut self, edge: usize, middle: usize) -> usize {
        let outer = self.twins[next(edge)];
        let rest =
            self.push_triangle([middle, self.to(edge), self.apex(edge)], self.cells[edge / 3]);
        self.set_from(next(edge), middle);
        self.link(rest + 1, outer);
        self.link(rest + 2, next(edge));
        rest
    }

    fn reanchor(&mut self, edge: usize) {
        for side in [edge, next(edge), previous(edge)] {
            self.anchor(side);
        }
    }

    /// Turns an interior edge to join the two apexes, unless that inverts a triangle.
    /// Both new triangles overlap the old ones in the ratio of their areas, and get that mix.
    /// The new edge is the first half-edge of each.
    pub(crate) fn flip(&mut self, edge: usize) -> bool {
        let twin = self.twins[edge];
        let [a, b, c, d] = [self.from(edge), self.to(edge), self.apex(edge), self.apex(twin)];
        let upright =
            |corners: [usize; 3]| signed_area(corners.map(|node| self.position(node))) > 0.0;
        if !upright([d, c, a]) || !upright([c, d, b]) || self.neighbours(c).any(|node| node == d) {
            return false;
        }
        let (left, right) = (edge / 3, twin / 3);
        let before = self.content([left, right]);
        let (left_area, right_area) = (self.area(left).max(0.0), self.area(right).max(0.0));
        let cell = self.cells[left].blend(self.cells[right], right_area / (left_area + right_area));
        let [bc, ca, ad, db] =
            [next(edge), previous(edge), next(twin), previous(twin)].map(|side| self.twins[side]);
        for (triangle, corners, outer) in
            [(left, [d, c, a], [ca, ad]), (right, [c, d, b], [db, bc])]
        {
            self.triangles[triangle] = corners;
            self.cells[triangle] = cell;
            self.link(3 * triangle + 1, outer[0]);
            self.link(3 * triangle + 2, outer[1]);
        }
        self.link(3 * left, 3 * right);
        // Each node's outer half-edge has a new number. On the boundary, that half-edge comes first in its fan.
        for (node, outer) in
            [(c, 3 * left + 1), (a, 3 * left + 2), (d, 3 * right + 1), (b, 3 * right + 2)]
        {
            if [left, right].contains(&(self.leaving[node] / 3)) {
                self.leaving[node] = outer;
            }
        }
        if let Some((before, after)) = before.zip(self.content([left, right])) {
            self.share_out(&before, &after, [a, b, c, d]);
        }
        true
    }

    /// Merges the ends of `edge` into `node`, unless that tears the mesh or spoils a triangle.
    /// The triangles that remain keep their state.
    pub(crate) fn collapse(&mut self, edge: usize, node: Node<N>) -> bool {
        if !self.stays_manifold(edge) || !self.stays_shapely(edge, node.position) {
            return false;
        }
        let [kept, lost] = self.ends(edge);
        let of_lost_only =
            self.fan(lost).filter(|&spoke| !self.triangles[spoke / 3].contains(&kept));
        let before = self.content(self.fan(kept).chain(of_lost_only).map(|spoke| spoke / 3));
        let mut spoke = self.leaving[lost];
        while spoke != NONE && self.from(spoke) == lost {
            self.set_from(spoke, kept);
            spoke = self.twins[previous(spoke)];
        }
        self.nodes[kept] = node;
        self.leaving[lost] = NONE;
        let mut survivors = [NONE; 4];
        for (index, side) in [edge, self.twins[edge]].into_iter().enumerate() {
            if side != NONE {
                let outer = [self.twins[next(side)], self.twins[previous(side)]];
                self.link(outer[0], outer[1]);
                self.triangles[side / 3] = [NONE; 3];
                survivors[2 * index..2 * index + 2].copy_from_slice(&outer);
            }
        }
        for survivor in survivors.into_iter().filter(|&survivor| survivor != NONE) {
            self.anchor(survivor);
            self.anchor(next(survivor));
        }
        if let Some((before, after)) =
            before.zip(self.content(self.fan(kept).map(|spoke| spoke / 3)))
        {
            self.restore(&before, &after, kept);
        }
        true
    }

    /// The link condition: the ends may share no neighbour but the apexes.
    fn stays_manifold(&self, edge: usize) -> bool {
        let ([a, b], twin) = (self.ends(edge), self.twins[edge]);
        if twin != NONE && self.on_boundary(a) && self.on_boundary(b) {
            return false;
        }
        if self.twins[next(edge)] == NONE && self.twins[previous(edge)] == NONE {
            return false;
        }
        let shared =
            self.neighbours(a).filter(|&node| self.neighbours(b).any(|other| other == node));
        shared.count() == if twin == NONE { 1 } else { 2 }
    }

    fn stays_shapely(&self, edge: usize, target: DVec2) -> bool {
        let ends = self.ends(edge);
        let (mut before, mut after) = (ACCEPTABLE_QUALITY, f64::INFINITY);
        for spoke in self.fan(ends[0]).chain(self.fan(ends[1])) {
            let (to, apex) = (self.to(spoke), self.apex(spoke));
            before = before.min(quality(self.corners(spoke / 3)));
            if !ends.contains(&to) && !ends.contains(&apex) {
                after = after.min(quality([target, self.position(to), self.position(apex)]));
            }
        }
        after >= before && after > 0.0
    }
}
