//! All ways to split the places by a line, which tell whether two hulls are disjoint.
//!
//! Two hulls are disjoint if and only if a line has one strictly on each side.

use itertools::Itertools;

use crate::methods::islands::{Geometry, Island, members, only};

/// A set of half-planes, one bit each. The second half of the words stands for the complements of
/// the first.
pub type HalfPlanes = Vec<u64>;

pub struct Separators {
    /// One side of each split.
    sides: Vec<Island>,
    /// For each place, the half-planes that hold it.
    holding: Vec<HalfPlanes>,
}

impl Separators {
    pub fn new(geometry: &Geometry<'_>) -> Self {
        let points = geometry.points();
        let sides = geometry.splits().collect_vec();
        let holding = |place: usize| {
            let word = |sides: &[Island], is_inside: bool| {
                sides.iter().rfold(0, |word, side| {
                    word << 1 | u64::from((side & only(place) != 0) == is_inside)
                })
            };
            [true, false]
                .iter()
                .cartesian_product(sides.chunks(64))
                .map(|(&is_inside, sides)| word(sides, is_inside))
                .collect()
        };
        Self { holding: (0..points.len()).map(holding).collect(), sides }
    }

    /// One side of each split.
    pub fn sides(&self) -> &[Island] {
        &self.sides
    }

    /// The empty set.
    pub fn none(&self) -> HalfPlanes {
        vec![0; self.holding[0].len()]
    }

    /// Sets `around` to the half-planes that hold all of `island`.
    pub fn find_around(&self, island: Island, around: &mut HalfPlanes) {
        around.fill(!0);
        for place in members(island) {
            around
                .iter_mut()
                .zip(&self.holding[place])
                .for_each(|(word, holding)| *word &= holding);
        }
    }
}

/// Whether the complement of a half-plane of `a` is in `b`.
pub fn oppose(a: &HalfPlanes, b: &HalfPlanes) -> bool {
    let (front, back) = b.split_at(b.len() / 2);
    a.iter().zip(back.iter().chain(front)).any(|(a, b)| a & b != 0)
}
