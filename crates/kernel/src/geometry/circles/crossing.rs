//! The exact order of the points where other circles cross one circle.
//!
//! With `d` the vector between the centres, `r` and `r'` the radii, `a = |d|² + r² − r'²` and
//! `D = 4|d|²r² − a²`, the crossings lie at `(a·d ± √D·d⊥) / 2|d|²` from the centre. Angles in
//! floating point order most pairs; close ones are compared by these coordinates, exactly.

use std::cmp::Ordering;
use std::f64::consts::TAU;

use rug::Integer;

use crate::exact::{Coordinate, sign};
use crate::geometry::Disk;

/// Angles that differ by more than this are in the right order: their error is below 1e-14.
const MARGIN: f64 = 1e-11;

/// The binary places, in grid steps, to which [`Crossing::distance_to`] locates a crossing.
const PLACES: u32 = 256;

/// A point where a circle, run counter-clockwise, enters or leaves another disk.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    /// From the positive x axis, in `[0, 2π]`.
    pub angle: f64,
    pub disk: u32,
    pub enters: bool,
}

impl Crossing {
    /// Where `circle` enters `disks[disk]`, which crosses it, and where it leaves.
    pub fn pair(circle: Disk, disks: &[Disk], disk: usize) -> [Self; 2] {
        let [x, y] = disks[disk].center.offset_from(circle.center);
        let (middle, half) = (y.atan2(x), circle.half_angle_under(disks[disk]));
        [(middle - half, true), (middle + half, false)].map(|(angle, enters)| {
            let mut crossing = Self { angle: angle.rem_euclid(TAU), disk: disk as u32, enters };
            if crossing.angle < MARGIN || crossing.angle > TAU - MARGIN {
                // Rounding may have put it on the wrong side of the axis, a full turn away.
                let distance = crossing.angle.min(TAU - crossing.angle);
                let lower = crossing.exact(circle, disks).is_lower;
                crossing.angle = if lower { TAU - distance } else { distance };
            }
            crossing
        })
    }

    /// Orders two crossings of `circle` by their true angles.
    pub fn compare(self, other: Self, circle: Disk, disks: &[Disk]) -> Ordering {
        if (self.angle - other.angle).abs() > MARGIN {
            return self.angle.total_cmp(&other.angle);
        }
        let (p, q) = (self.exact(circle, disks), other.exact(circle, disks));
        p.is_lower.cmp(&q.is_lower).then_with(|| {
            let by_x = sign::with_two_roots(
                &(p.rational * &q.denominator - q.rational * &p.denominator),
                &(p.factor * &q.denominator),
                &p.radicand,
                &(-q.factor * &p.denominator),
                &q.radicand,
            );
            if p.is_lower { by_x } else { by_x.reverse() }
        })
    }

    /// The distance between two crossings of `circle`, in grid steps, however close they are.
    pub fn distance_to(self, other: Self, circle: Disk, disks: &[Disk]) -> f64 {
        let [from_x, from_y] = self.fixed_point(circle, disks);
        let [to_x, to_y] = other.fixed_point(circle, disks);
        (to_x - from_x).to_f64().hypot((to_y - from_y).to_f64()) / 2f64.powi(PLACES as i32)
    }

    /// Its offset from the centre, times 2 to the [`PLACES`]. Each coordinate is off by less than two.
    fn fixed_point(self, circle: Disk, disks: &[Disk]) -> [Integer; 2] {
        let Terms { x, y, a, side, radicand, denominator } = self.terms(circle, disks);
        let a = a << PLACES;
        let root = (radicand << (2 * PLACES)).sqrt() * side;
        let denominator = denominator * 2u32;
        [a.clone() * x - root.clone() * y, a * y + root * x].map(|sum| sum / &denominator)
    }

    fn terms(self, circle: Disk, disks: &[Disk]) -> Terms {
        let other = disks[self.disk as usize];
        let (x, y) = (other.center.x - circle.center.x, other.center.y - circle.center.y);
        let denominator = sign::wide_power([x, y, 0, 0]);
        let a = sign::wide_power([x, y, circle.radius, other.radius]);
        let radicand = denominator.clone() * 4 * circle.radius * circle.radius - a.clone().square();
        Terms { x, y, a, side: if self.enters { -1 } else { 1 }, radicand, denominator }
    }

    fn exact(self, circle: Disk, disks: &[Disk]) -> Position {
        let Terms { x, y, a, side, radicand, denominator } = self.terms(circle, disks);
        let (rational, factor) = (a.clone() * x, Integer::from(-side * y));
        let height = sign::with_root(&(a * y), &Integer::from(side * x), &radicand);
        let is_lower = height.then_with(|| sign::with_root(&rational, &factor, &radicand)).is_lt();
        Position { is_lower, rational, factor, radicand, denominator }
    }
}

/// The terms of the formula above: `d` is `(x, y)`, `D` the radicand, and `|d|²` the denominator.
struct Terms {
    x: Coordinate,
    y: Coordinate,
    a: Integer,
    /// The sign before the root.
    side: Coordinate,
    radicand: Integer,
    denominator: Integer,
}

/// A point of a circle: its half, and twice its x as `(rational + factor·√radicand) / denominator`.
struct Position {
    /// Whether its angle is in `[π, 2π)`.
    is_lower: bool,
    rational: Integer,
    factor: Integer,
    radicand: Integer,
    denominator: Integer,
}
