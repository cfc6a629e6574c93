//! Closed line segments.

use super::{Orientation, Point, orientation};

/// The segment between two points, which may coincide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Segment(pub Point, pub Point);

impl Segment {
    /// Whether `point` lies on the segment, its ends included.
    pub fn contains(self, point: Point) -> bool {
        let Self(a, b) = self;
        (a.min(b)..=a.max(b)).contains(&point) && orientation(a, b, point) == Orientation::Collinear
    }

    /// Whether `point` lies on the segment and is neither end.
    pub fn passes_through(self, point: Point) -> bool {
        point != self.0 && point != self.1 && self.contains(point)
    }

    /// Whether the segments share exactly one point, which is an end of neither.
    pub fn crosses(self, other: Self) -> bool {
        self.separates(other) && other.separates(self)
    }

    /// Whether the segments share any point.
    pub fn meets(self, other: Self) -> bool {
        self.crosses(other)
            || [other.0, other.1].into_iter().any(|end| self.contains(end))
            || [self.0, self.1].into_iter().any(|end| other.contains(end))
    }

    fn separates(self, other: Self) -> bool {
        matches!(
            [other.0, other.1].map(|end| orientation(self.0, self.1, end)),
            [Orientation::Left, Orientation::Right] | [Orientation::Right, Orientation::Left]
        )
    }
}
