//! Points, and the predicates on three of them.

use std::cmp::Ordering;

use crate::exact::{Coordinate, sign};

/// A point of the grid. Points are ordered by `x`, then by `y`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    /// Steps to the right.
    pub x: Coordinate,
    /// Steps up.
    pub y: Coordinate,
}

impl Point {
    /// The point at `(x, y)`.
    pub fn new(x: Coordinate, y: Coordinate) -> Self {
        Self { x, y }
    }

    /// The vector from `origin` to this point, rounded after the exact subtraction.
    pub fn offset_from(self, origin: Self) -> [f64; 2] {
        [(self.x - origin.x) as f64, (self.y - origin.y) as f64]
    }
}

impl From<[Coordinate; 2]> for Point {
    fn from([x, y]: [Coordinate; 2]) -> Self {
        Self { x, y }
    }
}

/// Which way a path through three points turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Orientation {
    /// Counter-clockwise.
    Left,
    /// Not at all, or right round: the points lie on one line.
    Collinear,
    /// Clockwise.
    Right,
}

/// Where `c` lies, seen along the line from `a` to `b`.
#[inline]
pub fn orientation(a: Point, b: Point, c: Point) -> Orientation {
    match sign::of_determinant(b.x - a.x, c.y - a.y, b.y - a.y, c.x - a.x) {
        Ordering::Greater => Orientation::Left,
        Ordering::Equal => Orientation::Collinear,
        Ordering::Less => Orientation::Right,
    }
}

/// Orders the directions from `origin` to two other points counter-clockwise, starting just after
/// straight down.
pub fn compare_directions(origin: Point, a: Point, b: Point) -> Ordering {
    (a < origin).cmp(&(b < origin)).then_with(|| match orientation(origin, a, b) {
        Orientation::Left => Ordering::Less,
        Orientation::Collinear => Ordering::Equal,
        Orientation::Right => Ordering::Greater,
    })
}
