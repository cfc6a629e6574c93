//! Which disk lies above which.

use itertools::Itertools;
use planopt_kernel::graph::{pairs, strong_components};
use rustc_hash::FxHashSet;

/// A drawing of either kind.
#[derive(Clone, Debug)]
pub enum Layering {
    /// Each disk's position in a stacking, from the bottom.
    Levels(Vec<usize>),
    /// `(upper, lower)` for each overlapping pair.
    Pairs(FxHashSet<(usize, usize)>),
}

impl Layering {
    /// The stacking with this order, from the bottom.
    pub fn stacked(order: &[usize]) -> Self {
        Self::Levels(levels(order))
    }

    /// Asks `is_above(a, b)` once for each overlapping pair, with `a < b`.
    pub fn from_pairs(
        neighbours: &[Vec<usize>],
        mut is_above: impl FnMut(usize, usize) -> bool,
    ) -> Self {
        Self::Pairs(
            pairs(neighbours).map(|(a, b)| if is_above(a, b) { (a, b) } else { (b, a) }).collect(),
        )
    }

    /// Whether `a` lies above `b`, which it overlaps.
    pub fn is_above(&self, a: usize, b: usize) -> bool {
        match self {
            Self::Levels(level) => level[a] > level[b],
            Self::Pairs(pairs) => pairs.contains(&(a, b)),
        }
    }

    /// The `count` disks from the bottom. Where the drawing is interleaved no order is right, and the
    /// disks that lie above more others come later.
    pub fn order(&self, count: usize) -> Vec<usize> {
        match self {
            Self::Levels(level) => levels(level),
            Self::Pairs(pairs) => {
                let mut lead = vec![0i64; count];
                for &(upper, lower) in pairs {
                    (lead[upper], lead[lower]) = (lead[upper] + 1, lead[lower] - 1);
                }
                let components = strong_components(count, pairs.iter().copied().sorted_unstable());
                components
                    .into_iter()
                    .flat_map(|disks| disks.into_iter().sorted_by_key(|&disk| lead[disk]))
                    .collect()
            }
        }
    }
}

/// Each disk's position in `order`.
pub fn levels(order: &[usize]) -> Vec<usize> {
    let mut level = vec![0; order.len()];
    for (position, &disk) in order.iter().enumerate() {
        level[disk] = position;
    }
    level
}
