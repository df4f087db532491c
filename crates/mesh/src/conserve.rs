//! Keeping the integral of a nodal field through an edit.
//!
//! A split keeps it by itself. Collapses and flips need help: a hot node that takes over its
//! neighbour's area would make heat, and at a cutting edge it does so again and again.

use crate::mesh::{Blend, Mesh};

/// A field over some triangles.
pub(crate) struct Content {
    integral: f64,
    area: f64,
    range: [f32; 2],
}

impl<N: Blend, C: Blend> Mesh<N, C> {
    /// `None` if the nodes have no conserved field.
    pub(crate) fn content(&self, triangles: impl IntoIterator<Item = usize>) -> Option<Content> {
        let mut content = Content { integral: 0.0, area: 0.0, range: [f32::MAX, f32::MIN] };
        for triangle in triangles {
            let area = self.area(triangle).max(0.0);
            content.area += area;
            for node in self.triangles[triangle] {
                let value = *{ self.nodes[node].state }.conserved()?;
                content.integral += area / 3.0 * f64::from(value);
                content.range = [content.range[0].min(value), content.range[1].max(value)];
            }
        }
        Some(content)
    }

    /// Shifts the field at `node` to undo the change of its mean, from `before` to `after`, over the
    /// node's triangles. It makes no value beyond those that were there.
    pub(crate) fn restore(&mut self, before: &Content, after: &Content, node: usize) {
        let lost = before.integral / before.area - after.integral / after.area;
        if let Some(value) = self.nodes[node].state.conserved().filter(|_| lost.is_finite()) {
            // A node stands for a third of its triangles.
            *value = (*value + 3.0 * lost as f32).max(before.range[0]).min(before.range[1]);
        }
    }

    /// Undoes the change of the integral from `before` to `after`. The field at all `nodes` moves the
    /// same share of the way to one end of its range.
    pub(crate) fn share_out(&mut self, before: &Content, after: &Content, nodes: [usize; 4]) {
        let lost = before.integral - after.integral;
        let end = before.range[usize::from(lost > 0.0)];
        let room_at = |node: usize| {
            let area = self.fan(node).map(|spoke| self.area(spoke / 3)).sum::<f64>() / 3.0;
            { self.nodes[node].state }
                .conserved()
                .map_or(0.0, |value| area * f64::from(end - *value))
        };
        let share = (lost / nodes.into_iter().map(room_at).sum::<f64>()) as f32;
        for node in nodes.into_iter().filter(|_| share > 0.0) {
            if let Some(value) = self.nodes[node].state.conserved() {
                *value += share.min(1.0) * (end - *value);
            }
        }
    }
}
