//! The short quadrangles: those whose corners are near each other in the Delaunay triangulation, and of those the
//! ones with the least perimeters. The first measure follows the points' density, and the second picks a grid's cells.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_kernel::geometry::{Orientation, Patch, Rectangle, RectangleIndex, edges_of};
use planopt_kernel::search::Budget;

use super::{Failure, Quadrangle};
use crate::methods::quadrangles::for_each_quadrangle;

/// How short the quadrangles of a list are.
#[derive(Clone, Copy)]
pub struct Tier {
    /// A side, and one diagonal, cross at most so many edges of the triangulation.
    depth: usize,
    /// A quadrangle is among so many shortest at one of its corners.
    rank: usize,
}

/// So many times as many quadrangles as a list may have are looked at for it.
const OVERSAMPLING: usize = 4;

impl Tier {
    pub const FIRST: Self = Self { depth: 1, rank: 4 };

    pub fn next(self) -> Self {
        // The first depth holds far more than the first rank.
        let depth = if self.rank == Self::FIRST.rank { self.depth } else { 2 * self.depth };
        Self { depth, rank: self.rank.saturating_mul(4) }
    }

    /// The quadrangles, unless they are more than `most`, and whether the patch has no others.
    pub fn list(
        self,
        patch: &Patch,
        most: usize,
        budget: &Budget,
    ) -> Result<(Vec<Quadrangle>, bool), Failure> {
        let points = patch.points();
        let index = RectangleIndex::new(points.iter().map(|&point| point.into()));
        // A vertex on a side would have hidden its end.
        let is_empty = |corners: &Quadrangle| {
            let is_inside = |vertex: usize| {
                let mut sides = corners.iter().circular_tuple_windows();
                sides.all(|(&a, &b)| patch.turn(a, b, vertex) == Orientation::Left)
            };
            let around = Rectangle::around(corners.map(|corner| points[corner]));
            !index.near(around.expect("there are corners")).any(is_inside)
        };
        let sees_all = (0..points.len())
            .all(|vertex| !budget.is_spent() && patch.sight(vertex, self.depth).is_whole);
        let mut all = Vec::new();
        let listing = for_each_quadrangle(patch, self.depth, budget, |corners| {
            all.extend((sees_all || is_empty(&corners)).then_some(corners));
            if all.len() > OVERSAMPLING * most {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        if listing.is_break() {
            return Err(if budget.is_spent() { Failure::OutOfTime } else { Failure::TooMany });
        }
        let count = all.len();
        let shortest = self.shortest(patch, all);
        let is_whole = sees_all && shortest.len() == count;
        if shortest.len() > most { Err(Failure::TooMany) } else { Ok((shortest, is_whole)) }
    }

    /// From the shortest on.
    fn shortest(self, patch: &Patch, mut all: Vec<Quadrangle>) -> Vec<Quadrangle> {
        let length = |[a, b]: [usize; 2]| {
            let [x, y] = patch.points()[a].offset_from(patch.points()[b]);
            x.hypot(y)
        };
        all.sort_by_cached_key(|corners| edges_of(corners).map(length).sum::<f64>().to_bits());
        let mut ranks = vec![0; patch.points().len()];
        all.retain(|corners| {
            corners.iter().for_each(|&corner| ranks[corner] += 1);
            corners.iter().any(|&corner| ranks[corner] <= self.rank)
        });
        all
    }
}
