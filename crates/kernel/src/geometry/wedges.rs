//! The faces of the arrangement of all segments of a point set that touch a point: its *wedges*.
//!
//! Around each point, the directions to the others are numbered as [`compare_directions`] orders them, and
//! wedge `k` lies between direction `k` and the next. They take O(n² log n), where all faces take O(n⁴).

use std::ops::Range;

use itertools::Itertools;

use super::{Point, compare_directions};

/// The wedges of all points, numbered point by point. A point of the hull has one that is unbounded.
pub struct Wedges {
    /// For each point and each other, the wedge that begins at the direction to the other.
    after: Vec<Vec<usize>>,
    starts: Vec<usize>,
}

impl Wedges {
    /// The wedges of distinct points.
    pub fn new(points: &[Point]) -> Self {
        let (mut after, mut starts) = (vec![vec![0; points.len()]; points.len()], vec![0]);
        for (center, after) in after.iter_mut().enumerate() {
            let direction =
                |a: &usize, b: &usize| compare_directions(points[center], points[*a], points[*b]);
            let others = (0..points.len())
                .filter(|&other| other != center)
                .sorted_by(direction)
                .collect_vec();
            let mut wedge = starts[center];
            for ray in others.chunk_by(|a, b| direction(a, b).is_eq()) {
                ray.iter().for_each(|&other| after[other] = wedge);
                wedge += 1;
            }
            starts.push(wedge);
        }
        Self { after, starts }
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.starts[self.after.len()]
    }

    pub(super) fn point_count(&self) -> usize {
        self.after.len()
    }

    /// The wedges of one point.
    pub fn around(&self, point: usize) -> Range<usize> {
        self.starts[point]..self.starts[point + 1]
    }

    /// The wedge of `from` that lies just left of the segment to `to`.
    pub fn left_of(&self, from: usize, to: usize) -> usize {
        self.after[from][to]
    }

    /// The wedges outside the hull, whose `boundary` runs counter-clockwise.
    pub fn unbounded(&self, boundary: &[usize]) -> Vec<usize> {
        boundary.iter().circular_tuple_windows().map(|(&a, &b)| self.left_of(b, a)).collect()
    }

    /// The wedges in an empty convex polygon, given with every point of its boundary, counter-clockwise.
    /// For the hull's boundary, these are the bounded wedges of its points.
    pub fn within(&self, polygon: &[usize]) -> impl Iterator<Item = usize> {
        polygon.iter().circular_tuple_windows().flat_map(|(&before, &point, &next)| {
            let (from, to, all) =
                (self.left_of(point, next), self.left_of(point, before), self.around(point));
            if from <= to { (from..to).chain(0..0) } else { (from..all.end).chain(all.start..to) }
        })
    }
}
