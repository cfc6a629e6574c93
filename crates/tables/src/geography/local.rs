//! A stereographic projection of the WGS 84 ellipsoid, for a tool that measures distances on its map.
//!
//! A place is projected onto the plane that touches the ellipsoid at the map's middle, from the far pole of
//! the sphere that fits best there. At an angle `θ` from the middle, lengths are `1 + tan²(θ/2)` times too
//! long: 0.006% at 100 km, and 0.5% at 880 km.

/// The equator's radius in kilometres, and the square of the eccentricity.
pub const RADIUS: f64 = 6378.137;
pub const ECCENTRICITY: f64 = 0.006_694_379_990_14;

/// Allows for the difference between the ellipsoid and the sphere.
const MARGIN: f64 = 1.05;

/// Kilometres east and north of `center`. Both are in degrees.
pub fn project(center: [f64; 2], place: [f64; 2]) -> [f64; 2] {
    // With the centre's meridian as the prime one.
    let in_space = |[longitude, latitude]: [f64; 2]| {
        let (sin, cos) = latitude.to_radians().sin_cos();
        let (east, out) = (longitude - center[0]).to_radians().sin_cos();
        let normal = RADIUS / (1.0 - ECCENTRICITY * sin * sin).sqrt();
        [cos * out, cos * east, (1.0 - ECCENTRICITY) * sin].map(|share| normal * share)
    };
    let ([from_out, _, from_up], [out, east, up]) = (in_space(center), in_space(place));
    let (sin, cos) = center[1].to_radians().sin_cos();
    let (out, up) = (out - from_out, up - from_up);
    let diameter = 2.0 * RADIUS * (1.0 - ECCENTRICITY).sqrt() / (1.0 - ECCENTRICITY * sin * sin);
    let scale = diameter / (diameter + cos * out + sin * up);
    [scale * east, scale * (cos * up - sin * out)]
}

/// The greatest relative error of a distance within an angle from the middle.
pub fn error(angle: f64) -> f64 {
    MARGIN * (angle.min(3.0) / 2.0).tan().powi(2)
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;
    use crate::geography::{Projection, Projector};

    /// Short steps are measured against the ellipsoid's two radii of curvature.
    #[test]
    fn distances_are_within_the_stated_error() {
        let offsets = [-6.0, -1.0, 0.3, 6.0];
        for (middle, east, north) in iproduct!([-70.0, 0.0, 45.0, 80.0], offsets, offsets) {
            let (center, place) = ([179.0, middle], [179.0 + east, middle + north]);
            let projector = Projector::new(Projection::Local, &[center]);
            let error = Projector::local_error(projector.kilometres_from_center(place));
            let (sin, cos) = f64::to_radians(place[1]).sin_cos();
            let w = (1.0 - ECCENTRICITY * sin * sin).sqrt();
            let radii = [RADIUS * cos / w, RADIUS * (1.0 - ECCENTRICITY) / w.powi(3)];
            for [x, y] in [[1e-4, 0.0], [0.0, 1e-4], [1e-4, 1e-4], [1e-4, -1e-4]] {
                let [a, b] =
                    [-0.5, 0.5].map(|t| project(center, [place[0] + t * x, place[1] + t * y]));
                let on_earth = (radii[0] * x.to_radians()).hypot(radii[1] * y.to_radians());
                let ratio = (a[0] - b[0]).hypot(a[1] - b[1]) / on_earth;
                assert!((ratio - 1.0).abs() <= error, "{ratio} at {place:?}, {error}");
            }
        }
    }
}
