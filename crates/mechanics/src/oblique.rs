//! From the axes of an inclined edge to those of the cutting speed.

/// Turns a force per mm of edge into one per mm of width: along the cutting speed, away from the
/// cut surface, and sideways. `inclination` is in degrees.
pub fn per_width([across, thrust, along]: [f64; 3], inclination: f64) -> [f64; 3] {
    let (sin, cos) = inclination.to_radians().sin_cos();
    [across * cos + along * sin, thrust, across * sin - along * cos].map(|force| force / cos)
}

/// The force of [`per_width`] on a whole `width` of cut in mm, so in N.
pub fn on_width(edge_force: [f64; 3], inclination: f64, width: f64) -> [f64; 3] {
    // Adding zero turns −0 into 0.
    per_width(edge_force, inclination).map(|part| part * width + 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_force_along_the_cutting_speed_has_no_side_part() {
        let [cutting, thrust, side] = per_width([50.0, 7.0, 50.0 * 3f64.sqrt()], 60.0);
        // 100 N/mm on an edge twice as long as the width.
        assert!(
            (cutting - 200.0).abs() < 1e-9 && (thrust - 14.0).abs() < 1e-9 && side.abs() < 1e-9
        );
    }
}
