//! The phases of a corner, after Zhang and others (2025).

use glam::DVec2;

use super::contour::{NOTHING, Piece};

/// One corner, as the top of the cut meets it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    /// Which of the path's points it is, from 0.
    pub point: usize,
    /// Between the two walls, degrees. A straight wall has 180.
    pub angle: f64,
    /// Whether the wall is on the outside of the turn, as in a pocket.
    pub is_pocket: bool,
    /// Of the stock's corner, at the full diameter, mm.
    pub stock_radius: f64,
    /// Distances along the path: where the edge reaches the stock's arc, where the tool's centre enters
    /// its own, where the edge leaves the stock's arc, and where the centre leaves its own.
    pub(super) events: [f64; 4],
}

impl Corner {
    /// At a distance along the path: 1 before the corner, 2 once the edge is in the stock's arc, 3 once
    /// the centre is past the start of its own, 4 if the edge has left the stock's arc first, and 5 after both.
    pub(super) fn phase(&self, distance: f64) -> u8 {
        1 + self.events.iter().position(|&event| distance < event).unwrap_or(4) as u8
    }

    /// The phases that the corner has between the two steady ones.
    pub fn phases(&self) -> Vec<u8> {
        let [reaches, enters, passes, leaves] = self.events;
        let lengths =
            [(2, enters - reaches), (3, passes - enters), (4, leaves - passes.max(enters))];
        lengths.into_iter().filter(|phase| phase.1 > 1e-6).map(|phase| phase.0).collect()
    }

    /// The distances at which [`Self::phases`] start and end.
    pub fn stretch(&self) -> [f64; 2] {
        [self.events[0], self.events[2].max(self.events[3])]
    }
}

/// The [`Corner::events`] at a point of the path. Each piece has its distance from the start.
pub(super) fn events(
    path: &[(f64, Piece)],
    point: usize,
    stock_arc: Option<&Piece>,
    radius: f64,
) -> [f64; 4] {
    let line = |vertex: usize| {
        path.iter()
            .position(|(_, piece)| piece.curvature == 0.0 && piece.vertex == vertex)
            .unwrap_or(0)
    };
    let around = &path[line(point - 1)..=line(point)];
    let (enters, leaves) = (around[0].0 + around[0].1.length, around[around.len() - 1].0);
    let touch = |along: fn(&Piece) -> f64| {
        stock_arc.and_then(|arc| first_touch(around, arc.at(along(arc)).0, radius))
    };
    let reaches = touch(|_| 0.0).map_or(enters, |distance| distance.min(enters));
    [reaches, enters, touch(|arc| arc.length).unwrap_or(leaves), leaves]
}

/// The distance at which the tool first covers a point.
fn first_touch(path: &[(f64, Piece)], point: DVec2, radius: f64) -> Option<f64> {
    path.iter().find_map(|(start, piece)| {
        let crossings =
            piece.crossings(0.0, point, radius).into_iter().map(|crossing| piece.nearest(crossing));
        let covers = |&along: &f64| piece.at(along).0.distance(point) < radius + NOTHING;
        Some(start + crossings.chain([0.0]).filter(covers).reduce(f64::min)?)
    })
}
