//! All ways to split the places by a line, which tell whether two hulls are disjoint.
//!
//! Two hulls are disjoint if and only if a line has one strictly on each side. Turn such a line
//! counter-clockwise until it touches a place of each side. So each split belongs to a pair of places
//! with none between them: one side is what lies left of their line, or on it and behind the first.

use itertools::Itertools;
use planopt_kernel::geometry::SideTable;

use super::islands::{Island, left_of, members};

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
    pub fn new(table: &SideTable<'_>) -> Self {
        let points = table.points();
        let side = |(a, b): (usize, usize)| {
            let is_behind = |&place: &usize| {
                (points[place] <= points[a]) == (points[a] < points[b]) || place == a
            };
            let behind: Island = (0..points.len()).filter(is_behind).map(|place| 1 << place).sum();
            left_of(table, a, b) | behind & !left_of(table, b, a)
        };
        let pairs =
            (0..points.len()).tuple_combinations().filter(|&(a, b)| table.between(a, b).is_empty());
        let sides = pairs.map(side).collect_vec();
        let holding = |place: usize| {
            let word = |sides: &[Island], flip: Island| {
                sides.iter().rfold(0, |word, side| word << 1 | ((side ^ flip) >> place & 1) as u64)
            };
            [0, !0]
                .iter()
                .cartesian_product(sides.chunks(64))
                .map(|(&flip, sides)| word(sides, flip))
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
