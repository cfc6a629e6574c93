//! Closed disks, and the predicates on them.

use rug::{Integer, Rational};

use super::{Point, Rectangle};
use crate::exact::{Coordinate, sign};

/// A closed disk with a positive radius.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Disk {
    /// The centre.
    pub center: Point,
    /// The radius, in grid steps.
    pub radius: Coordinate,
}

/// How the interior of one disk lies to that of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    /// They share no point, though the disks may touch.
    Apart,
    /// The circles cross in two points.
    Crossing,
    /// The first lies in the second, and may touch its rim.
    Inside,
    /// The second lies in the first, and may touch its rim.
    Around,
    /// They are the same disk.
    Identical,
}

impl Disk {
    /// Whether `point` lies in the disk or on its rim.
    #[inline]
    pub fn contains(self, point: Point) -> bool {
        sign::of_power(point.x - self.center.x, point.y - self.center.y, self.radius).is_le()
    }

    /// Whether the closed disks share a point.
    #[inline]
    pub fn meets(self, other: Self) -> bool {
        Self { radius: self.radius + other.radius, ..self }.contains(other.center)
    }

    /// Whether this disk holds the point that divides the segment between the centres of `a` and `b` as
    /// their radii do. If those two meet, they both hold it.
    pub fn contains_between(self, a: Self, b: Self) -> bool {
        // All lengths are multiplied by the sum of the two radii.
        let offset = |of: fn(Point) -> Coordinate| {
            let from = |disk: Self| Integer::from(of(disk.center) - of(self.center));
            (from(a) * b.radius + from(b) * a.radius).square()
        };
        offset(|p| p.x) + offset(|p| p.y)
            <= (Integer::from(self.radius) * (a.radius + b.radius)).square()
    }

    /// How this disk's interior lies to that of `other`.
    pub fn overlap(self, other: Self) -> Overlap {
        let (x, y) = (other.center.x - self.center.x, other.center.y - self.center.y);
        if self == other {
            Overlap::Identical
        } else if sign::of_power(x, y, self.radius + other.radius).is_ge() {
            Overlap::Apart
        } else if sign::of_power(x, y, self.radius - other.radius).is_gt() {
            Overlap::Crossing
        } else if self.radius < other.radius {
            Overlap::Inside
        } else {
            Overlap::Around
        }
    }

    /// Whether some point lies strictly inside all three disks.
    ///
    /// The greatest of the three powers `|p − c|² − r²` is convex in `p`. It is least at a centre, or
    /// between two centres where their powers are equal, or where all three are. These points are
    /// rational, so they are tested exactly.
    pub fn share_interior(disks: [Self; 3]) -> bool {
        // Each power is `|p|² + a·x + b·y + c`.
        let linear = disks.map(|Self { center: Point { x, y }, radius }| {
            [
                Rational::from(-2 * x),
                Rational::from(-2 * y),
                sign::wide_power([x, y, 0, radius]).into(),
            ]
        });
        let radical_axis =
            |i: usize, j: usize| [0, 1, 2].map(|k| linear[i][k].clone() - &linear[j][k]);
        let through_centers = |i: usize, j: usize| {
            let (Point { x, y }, to) = (disks[i].center, disks[j].center);
            [
                Rational::from(y - to.y),
                Rational::from(to.x - x),
                Rational::from(x) * to.y - Rational::from(y) * to.x,
            ]
        };
        let meet = |[a, b, c]: [Rational; 3], [d, e, f]: [Rational; 3]| {
            let determinant = a.clone() * &e - b.clone() * &d;
            (determinant != 0)
                .then(|| [(b * &f - c.clone() * e) / &determinant, (c * d - a * f) / determinant])
        };
        let centers =
            disks.iter().map(|disk| Some([disk.center.x, disk.center.y].map(Rational::from)));
        let between = [(0, 1), (1, 2), (2, 0)]
            .into_iter()
            .map(|(i, j)| meet(radical_axis(i, j), through_centers(i, j)));
        let mut candidates =
            centers.chain(between).chain([meet(radical_axis(0, 1), radical_axis(1, 2))]).flatten();
        candidates.any(|[x, y]| {
            linear.iter().all(|[a, b, c]| (x.clone() + a) * &x + (y.clone() + b) * &y + c < 0)
        })
    }

    /// For a crossing disk `other`, half the angle at this centre of the arc that it covers.
    ///
    /// By the law of cosines, with `d` the distance of the centres, `2dr·cos = d² + r² − r'²` and
    /// `(2dr·sin)² = ((r + r')² − d²)·(d² − (r − r')²)`. Each bracket is computed exactly, so the
    /// angle is right to a few units in the last place even where the circles almost touch.
    pub fn half_angle_under(self, other: Self) -> f64 {
        let (x, y) = (other.center.x - self.center.x, other.center.y - self.center.y);
        let outer = -sign::rounded_power(x, y, 0, self.radius + other.radius);
        let inner = sign::rounded_power(x, y, 0, self.radius - other.radius);
        (outer * inner).sqrt().atan2(sign::rounded_power(x, y, self.radius, other.radius))
    }

    /// The smallest rectangle that holds the disk.
    pub fn bounds(self) -> Rectangle {
        let Self { center: Point { x, y }, radius } = self;
        Rectangle {
            min: Point::new(x - radius, y - radius),
            max: Point::new(x + radius, y + radius),
        }
    }
}

impl From<[Coordinate; 3]> for Disk {
    fn from([x, y, radius]: [Coordinate; 3]) -> Self {
        Self { center: Point::new(x, y), radius }
    }
}
