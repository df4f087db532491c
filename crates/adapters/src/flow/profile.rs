//! The tool in the section normal to the edge: wear land, rounded edge, chamfer and rake face.
//!
//! The tool cuts towards +x, and its lowest point is at y = 0. Lengths are in mm.

use std::f64::consts::FRAC_PI_2;

use glam::DVec2;
use orthocut_model::Edge;

/// The largest angle between two sides of an arc, radians.
const ARC_STEP: f64 = 0.15;

/// Three corners, each rounded by the edge radius: the heel of the land, the edge, and the shoulder of the chamfer.
pub(super) struct Profile {
    centres: [DVec2; 3],
    /// Of the outward normal on the flank, the land, the chamfer and the rake face: from straight down towards +x.
    normals: [f64; 4],
    radius: f64,
}

/// A line of straight pieces.
pub(super) struct Contour {
    pub points: Vec<DVec2>,
}

impl Profile {
    pub fn new(edge: &Edge) -> Self {
        let flat = edge.flat_of_chamfer();
        let rake = FRAC_PI_2 + edge.rake.to_radians();
        let chamfer = rake - if flat > 0.0 { edge.chamfer_angle.to_radians() } else { 0.0 };
        let land = Edge::LAND_SLOPE.to_radians();
        let heel = DVec2::new(0.0, edge.radius);
        let tip = heel + edge.flank_wear * DVec2::from_angle(land);
        Self {
            centres: [heel, tip, tip + flat * DVec2::from_angle(chamfer)],
            normals: [-edge.clearance.to_radians(), land, chamfer, rake],
            radius: edge.radius,
        }
    }

    /// From the lowest point to `reach` up the rake face.
    pub fn contour(&self, reach: f64) -> Contour {
        Contour { points: self.line(0.0, self.radius, reach) }
    }

    /// The surface that lies `depth` inside the tool, from `reach` along the flank to `reach` up the rake face.
    pub fn inner_surface(&self, depth: f64, reach: f64) -> Vec<DVec2> {
        let mut points = self.line(self.normals[0], self.radius - depth, reach);
        let (heel, along) = (points[0], DVec2::from_angle(self.normals[0]));
        points.splice(0..0, FACE_SHARES.iter().rev().map(|share| heel - share * reach * along));
        points
    }

    fn line(&self, first_normal: f64, radius: f64, reach: f64) -> Vec<DVec2> {
        let normals = [first_normal, self.normals[1], self.normals[2], self.normals[3]];
        let mut points = Vec::new();
        for (centre, span) in self.centres.iter().zip(normals.windows(2)) {
            let sides = ((span[1] - span[0]) / ARC_STEP).ceil().max(1.0);
            points.extend((0..=sides as u32).map(|side| {
                let angle = span[0] + (span[1] - span[0]) * f64::from(side) / sides;
                *centre - radius * DVec2::from_angle(angle).perp()
            }));
        }
        points.dedup_by(|point, before| point.distance(*before) < 0.1 * ARC_STEP * radius);
        let (shoulder, along) = (points[points.len() - 1], DVec2::from_angle(normals[3]));
        points.extend(FACE_SHARES.map(|share| shoulder + share * reach * along));
        points
    }
}

/// Where a flat face has its points, as shares of its length.
const FACE_SHARES: [f64; 4] = [0.05, 0.15, 0.4, 1.0];

impl Contour {
    /// Each piece's distance from the start of the line, its first point, its direction and its length.
    fn pieces(&self) -> impl Iterator<Item = (f64, DVec2, DVec2, f64)> {
        self.points.windows(2).scan(0.0, |passed: &mut f64, pair| {
            let (direction, length) = (pair[1] - pair[0]).normalize_and_length();
            Some((std::mem::replace(passed, *passed + length), pair[0], direction, length))
        })
    }

    /// The point at a distance along the line, and the line's direction there.
    pub fn at(&self, distance: f64) -> (DVec2, DVec2) {
        let piece = self.pieces().take_while(|piece| piece.0 <= distance.max(0.0)).last();
        let (start, point, direction, _) = piece.unwrap_or_default();
        (point + (distance - start) * direction, direction)
    }

    /// The distance at which the line reaches a height. The line rises all the way.
    pub fn distance_to_height(&self, height: f64) -> f64 {
        let piece = self.pieces().take_while(|piece| piece.1.y <= height.max(0.0)).last();
        piece.map_or(0.0, |(start, point, direction, _)| start + (height - point.y) / direction.y)
    }

    /// The distance at which the line first rises more steeply than an angle in degrees.
    pub fn distance_to_slope(&self, angle: f64) -> f64 {
        let steep = self.pieces().find(|piece| piece.2.to_angle() > angle.to_radians());
        steep.map_or(f64::INFINITY, |piece| piece.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_faces_have_their_angles_and_the_inner_surface_its_depth() {
        let edge = Edge {
            rake: 10.0,
            clearance: 7.0,
            radius: 0.02,
            flank_wear: 0.1,
            chamfer_width: 0.15,
            chamfer_angle: 25.0,
            ..Edge::SHARP
        };
        let profile = Profile::new(&edge);
        let contour = profile.contour(1.0);
        let slope = |distance: f64| contour.at(distance).1.to_angle().to_degrees();
        for (distance, expected) in [(0.05, 0.5), (0.2, 75.0), (0.6, 100.0)] {
            assert!((slope(distance) - expected).abs() < 0.01, "{}", slope(distance));
        }
        assert!((contour.at(contour.distance_to_height(0.3)).0.y - 0.3).abs() < 1e-12);

        let inner = profile.inner_surface(0.005, 1.0);
        let apart = contour.points[contour.points.len() - 1] - inner[inner.len() - 1];
        assert!(apart.abs_diff_eq(0.005 * DVec2::from_angle(10f64.to_radians()), 1e-12));
    }
}
