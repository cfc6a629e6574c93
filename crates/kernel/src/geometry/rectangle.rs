//! Rectangles with sides parallel to the axes.

use super::Point;

/// The rectangle between two corners. It may be flat, or a single point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rectangle {
    /// The lower left corner.
    pub min: Point,
    /// The upper right corner.
    pub max: Point,
}

impl Rectangle {
    /// The smallest rectangle that holds all `points`, if there are any.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(Self::from).reduce(|a, b| Self {
            min: Point::new(a.min.x.min(b.min.x), a.min.y.min(b.min.y)),
            max: Point::new(a.max.x.max(b.max.x), a.max.y.max(b.max.y)),
        })
    }

    /// Whether the interiors share a point. If one is flat, whether it meets the other's interior.
    pub fn overlaps(self, other: Self) -> bool {
        self.min.x < other.max.x
            && other.min.x < self.max.x
            && self.min.y < other.max.y
            && other.min.y < self.max.y
    }
}

impl From<Point> for Rectangle {
    fn from(point: Point) -> Self {
        Self { min: point, max: point }
    }
}
