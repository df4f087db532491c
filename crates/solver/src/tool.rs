//! The rigid tool: rake face, chamfer, edge radius, wear land and flank, as a signed distance.

use glam::DVec2;
use orthocut_mesh::Obstacle;
use orthocut_model::Edge;

use crate::tool_surface::Side;

/// A point this share of the finest element from the tool counts as lying on it.
const TOUCHING: f64 = 0.05;
/// A new node may lie this share of the finest element inside the tool, for contact to push out.
/// Seating it on the rounded edge at once would shave off some volume each time.
const SLACK: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tool {
    pub centre: DVec2,
    pub radius: f64,
    /// The land runs this far from the edge to its heel, which is the tool's lowest point.
    pub land: f64,
    /// The chamfer is flat for this length, from the rounded edge to its shoulder on the rake face.
    chamfer: f64,
    /// Unit vectors along the four faces, away from the edge. Without a chamfer, the first two are the same.
    along_rake: DVec2,
    along_chamfer: DVec2,
    along_flank: DVec2,
    along_land: DVec2,
    finest: f64,
}

impl Tool {
    pub fn new(edge: &Edge, finest: f64) -> Self {
        let along_land = DVec2::from_angle(-Edge::LAND_SLOPE.to_radians());
        let chamfer = edge.flat_of_chamfer();
        let turn = if chamfer > 0.0 { edge.chamfer_angle } else { 0.0 };
        Self {
            along_land,
            chamfer,
            along_chamfer: DVec2::from_angle((90.0 - edge.rake + turn).to_radians()),
            centre: DVec2::new(0.0, edge.radius - edge.flank_wear * along_land.y),
            radius: edge.radius,
            land: edge.flank_wear,
            along_rake: DVec2::from_angle((90.0 - edge.rake).to_radians()),
            along_flank: DVec2::from_angle(edge.clearance.to_radians()),
            finest,
        }
    }

    /// The distance to the surface, negative inside, and the outward normal there.
    pub fn gap(&self, point: DVec2) -> (f64, DVec2) {
        let offset = point - self.centre;
        let heel = offset - self.land * self.along_land;
        let shoulder = offset - self.chamfer * self.along_chamfer;
        let corner = if offset.dot(self.along_chamfer) < 0.0 && offset.dot(self.along_land) < 0.0 {
            Some(offset)
        } else if shoulder.dot(self.along_chamfer) > 0.0 && shoulder.dot(self.along_rake) < 0.0 {
            Some(shoulder)
        } else {
            (heel.dot(self.along_land) >= 0.0 && heel.dot(self.along_flank) < 0.0 && heel.y < 0.0)
                .then_some(heel)
        };
        if let Some(offset) = corner {
            let distance = offset.length();
            return (distance - self.radius, offset / distance);
        }
        let (rake_normal, flank_normal) = (self.along_rake.perp(), -self.along_flank.perp());
        let (chamfer_normal, land_normal) = (self.along_chamfer.perp(), -self.along_land.perp());
        let faces = [
            (offset.dot(chamfer_normal), chamfer_normal),
            (offset.dot(land_normal), land_normal),
            (heel.dot(flank_normal), flank_normal),
        ];
        let (distance, normal) =
            faces.into_iter().fold((shoulder.dot(rake_normal), rake_normal), |outermost, face| {
                if face.0 > outermost.0 { face } else { outermost }
            });
        (distance - self.radius, normal)
    }

    /// How far a point on the surface is from the middle of the edge, in a straight line: positive up the rake face.
    pub fn along_surface(&self, point: DVec2) -> f64 {
        let distance = point.distance(self.centre - self.radius * self.inwards());
        if self.is_above(point) { distance } else { -distance }
    }

    /// As [`Self::along_surface`], but round the corners.
    pub fn arc_length(&self, point: DVec2) -> f64 {
        let [rake, flank] = self.sides();
        let offset = point - self.centre;
        if rake.tip.perp_dot(offset) < 0.0 {
            rake.distance(offset)
        } else {
            -flank.distance(offset)
        }
    }

    /// The point that has this [`Self::arc_length`].
    pub fn surface_point(&self, distance: f64) -> DVec2 {
        self.centre + self.sides()[usize::from(distance < 0.0)].point(distance.abs())
    }

    /// The [`Self::arc_length`] of the land's heel and of its start.
    pub fn land_ends(&self) -> [f64; 2] {
        let start = self.sides()[1].flat_start();
        [-start - self.land, -start]
    }

    /// The rake's side of the edge, and the flank's.
    fn sides(&self) -> [Side; 2] {
        let (radius, tip) = (self.radius, -self.inwards());
        [
            (-1.0, self.chamfer, self.along_chamfer, self.along_rake),
            (1.0, self.land, self.along_land, self.along_flank),
        ]
        .map(|(turn, flat, along_flat, along_face)| Side {
            radius,
            tip,
            turn,
            flat,
            along_flat,
            along_face,
        })
    }

    fn inwards(&self) -> DVec2 {
        (self.along_chamfer + self.along_flank).normalize()
    }

    pub fn touches(&self, point: DVec2) -> bool {
        self.is_within(point, TOUCHING * self.finest)
    }

    /// Whether the gap is under `reach`. Most points are far beyond the plane of the rake face or of the land.
    #[inline]
    pub fn is_within(&self, point: DVec2, reach: f64) -> bool {
        let offset = point - self.centre;
        let beyond_rake = self.along_rake.perp_dot(offset - self.chamfer * self.along_chamfer);
        let beyond_land = -self.along_land.perp_dot(offset);
        beyond_rake.max(beyond_land) - self.radius < reach && self.gap(point).0 < reach
    }

    /// Whether a point is on the rake's side of the wedge's bisector, not the flank's.
    pub fn is_above(&self, point: DVec2) -> bool {
        (self.along_rake + self.along_flank).perp_dot(point - self.centre) > 0.0
    }

    /// Whether a point lies ahead of the edge, and over 30° from the rake face.
    pub fn is_ahead(&self, point: DVec2) -> bool {
        point.x < 0.0
            && self.along_chamfer.dot((point - self.centre).normalize_or_zero())
                < 30f64.to_radians().cos()
    }

    /// The distance to the rounded edge.
    pub fn distance_to_edge(&self, point: DVec2) -> f64 {
        (point.distance(self.centre) - self.radius).max(0.0)
    }

    /// The outline, with faces of the given length.
    pub fn outline(&self, length: f64) -> Vec<DVec2> {
        const ARC_POINTS: u32 = 12;
        let first = self.along_chamfer.perp();
        let sweep = first.angle_to(-self.along_land.perp()).rem_euclid(std::f64::consts::TAU);
        let on_edge = |normal: DVec2| self.centre + self.radius * normal;
        let arc = (0..=ARC_POINTS).map(|point| {
            on_edge(
                DVec2::from_angle(sweep * f64::from(point) / f64::from(ARC_POINTS)).rotate(first),
            )
        });
        let heel = on_edge(-self.along_flank.perp()) + self.land * self.along_land;
        let shoulder = on_edge(self.along_rake.perp()) + self.chamfer * self.along_chamfer;
        let rake_end = shoulder + length * self.along_rake;
        let (flank_end, back) =
            (heel + length * self.along_flank, rake_end + (length + self.land) * self.along_flank);
        let rake_face = std::iter::once(rake_end).chain((self.chamfer > 0.0).then_some(shoulder));
        rake_face.chain(arc).chain([heel, flank_end, back]).collect()
    }
}

impl Obstacle for Tool {
    fn seat(&self, wanted: DVec2, ends: [DVec2; 2]) -> DVec2 {
        let (gap, normal) = self.gap(wanted);
        let spans_wedge = self.is_above(ends[0]) != self.is_above(ends[1]);
        let inwards = self.inwards();
        if gap < 0.0 && spans_wedge && (wanted - self.centre).dot(inwards) > 0.0 {
            // The nearest face would leave the edge uncovered.
            self.centre - self.radius * inwards
        } else if gap < 0.0 {
            wanted - (gap + SLACK * self.finest).min(0.0) * normal
        } else if ends.iter().all(|&end| self.touches(end)) {
            wanted - gap * normal
        } else {
            wanted
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A sharp insert at a rake of 0, with a chamfer of 0.2 mm × 30°: its shoulder is at (−0.1, 0.1732).
    #[test]
    fn a_chamfer_is_a_land_of_its_width_that_leans_forward_by_its_angle() {
        let edge = Edge { clearance: 6.0, chamfer_width: 0.2, chamfer_angle: 30.0, ..Edge::SHARP };
        let tool = Tool::new(&edge, 0.001);
        for (point, expected) in [
            ([-0.3, 1.0], 0.2),
            ([-0.05, 0.5], -0.05),
            ([-0.1, 0.0], 0.1 * 0.75f64.sqrt()),
            ([-0.22, 0.123_205], 0.13),
        ] {
            let found = tool.gap(DVec2::from(point)).0;
            assert!((found - expected).abs() < 1e-5, "{point:?}: {found}");
        }
        // A hone rounds the two corners and moves no face: the rake face stays 0.1 mm ahead of the sharp corner.
        let honed = Tool::new(&Edge { radius: 0.02, ..edge }, 0.001);
        let flank = honed.gap(DVec2::new(5.0, 0.0));
        let chamfer = honed.gap(DVec2::new(-0.1, 0.05));
        let faces = glam::DMat2::from_cols(flank.1, chamfer.1).transpose();
        let corner = faces.inverse()
            * DVec2::new(5.0 * flank.1.x - flank.0, chamfer.1.dot([-0.1, 0.05].into()) - chamfer.0);
        assert!((honed.gap(corner + DVec2::Y).0 + 0.1).abs() < 1e-9);
    }
}
