//! An R-tree that narrows down which shapes can meet, before the exact predicates decide.

use rstar::primitives::{GeomWithData, Rectangle as Envelope};
use rstar::{AABB, RTree};

use super::{Point, Rectangle};

/// Rectangles that can be looked up by position.
pub struct RectangleIndex {
    tree: RTree<GeomWithData<Envelope<[f64; 2]>, usize>>,
}

impl RectangleIndex {
    /// Indexes the rectangles under their positions in the sequence.
    pub fn new(rectangles: impl IntoIterator<Item = Rectangle>) -> Self {
        let entries = rectangles.into_iter().enumerate();
        let entries = entries.map(|(index, r)| GeomWithData::new(envelope(r).into(), index));
        Self { tree: RTree::bulk_load(entries.collect()) }
    }

    /// Every rectangle that shares a point with `query`, and perhaps some that nearly do.
    ///
    /// None is missed, because rounding to `f64` keeps `a ≤ b` true.
    pub fn near(&self, query: Rectangle) -> impl Iterator<Item = usize> {
        self.tree.locate_in_envelope_intersecting(envelope(query)).map(|entry| entry.data)
    }
}

fn envelope(rectangle: Rectangle) -> AABB<[f64; 2]> {
    let [min, max] = [rectangle.min, rectangle.max].map(|p| p.offset_from(Point::default()));
    AABB::from_corners(min, max)
}
