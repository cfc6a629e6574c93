//! A map on which every disk of the Earth is a disk, so that plane geometry decides by true distances.
//!
//! The WGS 84 ellipsoid goes conformally to a sphere, and that stereographically to the plane. The second
//! step takes circles to circles, wherever they are, though not their centres to centres. So a site's
//! disk is the circle through three places at its true distance. The first step bends a circle of the
//! angular radius `θ` by less than `e²θ²` of its radius, with `e` the eccentricity: 0.0002% at 100 km.

use std::f64::consts::PI;

use planopt_kernel::exact::Decimal;
use proj4rs_geodesic::Geodesic;

use super::local::{ECCENTRICITY, RADIUS};
use super::projection::{DECIMALS, cosine_of_distance};
use super::{Projection, Projector, System};

/// The place opposite the middle is at infinity. If no disk comes this many kilometres near it, the
/// middle of the places serves. No map serves unless there is a gap of the second size.
const AMPLE_GAP: f64 = 3000.0;
const LEAST_GAP: f64 = 100.0;

/// How many other middles are tried.
const CANDIDATES: usize = 500;

/// A projection's own metres are taken while they are true to this share, as those of a UTM zone or a
/// national grid are. That is measured in so many directions.
const MAX_DISTORTION: f64 = 0.005;
const DIRECTIONS: usize = 8;

/// A map in kilometres, rounded to millimetres.
pub struct TrueMap {
    projector: Projector,
    geodesic: Geodesic,
}

impl TrueMap {
    /// A map for `disks`, each a place in degrees and a radius in kilometres, which may be zero. There is
    /// none if they cover nearly all of the Earth.
    pub fn new(disks: &[([f64; 2], f64)]) -> Option<Self> {
        let places: Vec<_> = disks.iter().map(|disk| disk.0).collect();
        let mut projector = Projector::new(Projection::Conformal, &places);
        let gap = |middle: [f64; 2]| {
            let reach = |&(place, radius): &([f64; 2], f64)| {
                RADIUS * cosine_of_distance(middle, place).clamp(-1.0, 1.0).acos() + 1.01 * radius
            };
            PI * RADIUS - disks.iter().map(reach).fold(0.0, f64::max)
        };
        if gap(projector.center()) < AMPLE_GAP {
            // Turns by the golden angle spread the candidates evenly.
            let candidates = (0..CANDIDATES).map(|index| {
                let height = 2.0 * (index as f64 + 0.5) / CANDIDATES as f64 - 1.0;
                [(137.507_764 * index as f64) % 360.0 - 180.0, height.asin().to_degrees()]
            });
            let measured =
                candidates.map(|middle| (gap(middle), middle)).filter(|(gap, _)| *gap >= LEAST_GAP);
            // About a middle near the equator, north is up.
            let merit =
                |&(gap, middle): &(f64, [f64; 2])| gap * middle[1].to_radians().cos().powi(8);
            projector = projector.around(measured.max_by(|a, b| merit(a).total_cmp(&merit(b)))?.1);
        }
        Some(Self { projector, geodesic: Geodesic::wgs84() })
    }

    /// How to put further things on this map.
    pub fn projector(&self) -> Projector {
        self.projector
    }

    /// The position of a place.
    pub fn point(&self, place: [f64; 2]) -> [Decimal; 2] {
        self.projector.project_unwrapped(place).map(rounded)
    }

    /// `[x, y, r]` of the disk of all places within `kilometres` of `place`.
    pub fn disk(&self, place: [f64; 2], kilometres: f64) -> [Decimal; 3] {
        // A disk is never too small to hold its own site.
        let kilometres = kilometres.max(2.0 * 10f64.powi(-DECIMALS));
        let [a, b, c] = [0.0, 120.0, 240.0].map(|azimuth| {
            let (latitude, longitude, _) =
                self.geodesic.direct(place[1], place[0], azimuth, 1000.0 * kilometres);
            self.projector.project_unwrapped([longitude, latitude])
        });
        let [u, v] = [b, c].map(|to| [to[0] - a[0], to[1] - a[1]]);
        let [u_square, v_square] = [u, v].map(|[x, y]| x * x + y * y);
        let area = 2.0 * (u[0] * v[1] - u[1] * v[0]);
        let x = (v[1] * u_square - u[1] * v_square) / area;
        let y = (u[0] * v_square - v[0] * u_square) / area;
        [a[0] + x, a[1] + y, x.hypot(y)].map(rounded)
    }

    /// The greatest relative error of a radius of so many kilometres, rounding included.
    pub fn error(kilometres: f64) -> f64 {
        ECCENTRICITY * (kilometres / RADIUS).powi(2) + 2.0 * 10f64.powi(-DECIMALS) / kilometres
    }

    /// The greatest relative error of short distances on the plane of a projected `system` at some
    /// `positions`, if that is small enough to measure on the plane itself.
    pub fn error_on(system: &System, positions: impl IntoIterator<Item = [f64; 2]>) -> Option<f64> {
        let mut worst = 0.0f64;
        for position in positions {
            worst = scales(system, position)?
                .iter()
                .fold(worst, |worst, scale| worst.max((scale - 1.0).abs()));
        }
        (worst <= MAX_DISTORTION).then_some(worst)
    }

    /// The length of a metre on the ground at a `position` on the plane of a projected `system`.
    pub(super) fn metre_on(system: &System, position: [f64; 2]) -> Option<f64> {
        let mean = scales(system, position)?.iter().sum::<f64>() / DIRECTIONS as f64;
        Some(if (mean - 1.0).abs() <= MAX_DISTORTION { 1.0 } else { mean } / system.unit()?)
    }
}

/// By how much the plane enlarges a short step in each direction, unless that is nowhere on the Earth.
fn scales(system: &System, [x, y]: [f64; 2]) -> Option<Vec<f64>> {
    const METRES: f64 = 100.0;
    let geodesic = Geodesic::wgs84();
    let step = METRES / system.unit()?;
    let from = system.to_degrees([x, y])?;
    let scale = |direction: usize| {
        let (up, across) = (PI * direction as f64 / DIRECTIONS as f64).sin_cos();
        let to = system.to_degrees([x + step * across, y + step * up])?;
        Some(METRES / geodesic.inverse(from[1], from[0], to[1], to[0]).0)
            .filter(|scale| scale.is_finite())
    };
    (0..DIRECTIONS).map(scale).collect()
}

fn rounded(kilometres: f64) -> Decimal {
    Decimal::rounded(kilometres, 1.0, DECIMALS + 1)
}

/// Kilometres east and north of `center`, where the scale is one. Both are in degrees.
pub(super) fn project(center: [f64; 2], place: [f64; 2]) -> [f64; 2] {
    let (sin_middle, cos_middle) = on_sphere(center[1]);
    let (sin, cos) = on_sphere(place[1]);
    let (east, out) = (place[0] - center[0]).to_radians().sin_cos();
    // The sphere's parallel through the middle is as long as the ellipsoid's.
    let latitude = center[1].clamp(-89.9, 89.9);
    let (sin_true, cos_true) = latitude.to_radians().sin_cos();
    let radius = RADIUS * cos_true
        / (1.0 - ECCENTRICITY * sin_true * sin_true).sqrt()
        / on_sphere(latitude).1;
    let scale = 2.0 * radius / (1.0 + sin_middle * sin + cos_middle * cos * out).max(1e-9);
    [scale * cos * east, scale * (cos_middle * sin - sin_middle * cos * out)]
}

/// The sine and cosine of the conformal latitude.
fn on_sphere(latitude: f64) -> (f64, f64) {
    let eccentricity = ECCENTRICITY.sqrt();
    let radians = latitude.to_radians();
    let isometric = radians.tan().asinh() - eccentricity * (eccentricity * radians.sin()).atanh();
    (isometric.tanh(), 1.0 / isometric.cosh())
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn a_disk_holds_the_places_within_its_true_radius_and_no_others() {
        let sites = [[-150.0, 61.0], [-80.0, 25.0], [179.9, -0.3], [20.0, 89.99], [-70.0, -45.0]];
        for kilometres in [0.005, 3.0, 100.0, 1500.0, 3000.0] {
            let map = TrueMap::new(&sites.map(|site| (site, kilometres))).unwrap();
            let error = TrueMap::error(kilometres);
            for (site, azimuth, sign) in iproduct!(sites, (0..360).step_by(15), [-1.0, 1.0]) {
                let metres = 1000.0 * kilometres * (1.0 + sign * error);
                let (latitude, longitude, _) =
                    map.geodesic.direct(site[1], site[0], azimuth.into(), metres);
                let [x, y, r] = map.disk(site, kilometres).map(Decimal::to_f64);
                let [a, b] = map.point([longitude, latitude]).map(Decimal::to_f64);
                assert_eq!(
                    (a - x).hypot(b - y) <= r,
                    sign < 0.0,
                    "{site:?} {kilometres} {azimuth}"
                );
            }
        }
    }

    #[test]
    fn there_is_no_map_for_disks_that_cover_the_earth() {
        assert!(TrueMap::new(&[([0.0, 90.0], 11_000.0), ([0.0, -90.0], 11_000.0)]).is_none());
    }
}
