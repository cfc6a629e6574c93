//! A bound for a region that is too large for a tree, from the relaxation of its [polygon model](super::exact).
//!
//! The rows are the edge rows, and the method is the tiling search's coordinate descent on the augmented Lagrangean.
//! That search has tables of all pairs of points; here a piece takes four bytes a side and little else.
//!
//! For any multipliers `y`, a partition has `y·b` faces plus the reduced costs of its pieces. No two of those have the
//! same first side. So the least reduced cost for each side, where it is negative, is all that can come off `y·b`.
//! The multipliers are rounded to whole [`UNIT`]s, and that sum is exact.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_kernel::geometry::{Edge, Patch};
use planopt_kernel::search::{Budget, Incumbent};
use rustc_hash::FxHashMap;

use super::exact::{Listing, for_each_listed};
use crate::methods::partition::{Face, cyclic_pairs};

/// The most sides of all pieces together, and the memory for each, at its peak.
const MAX_ENTRIES: usize = 60_000_000;
const BYTES_EACH: usize = 20;

/// If the reflex vertices see more others in all, the pieces would be far too many.
const MAX_SEEN: usize = 5_000_000;

/// So many make one face.
const UNIT: f64 = (1 << 20) as f64;

/// The penalty starts low, while rows are far from satisfied, and grows with each run.
const FIRST_PENALTY: f32 = 0.2;
const GROWTH: f32 = 1.15;
const MAX_PENALTY: f32 = 2.0;

/// A run sweeps the pieces whose reduced cost is below `ACTIVE` so many times. Each run has one more than the last,
/// since the first prices are far off.
const ACTIVE: f32 = 0.05;
const FIRST_SWEEPS: usize = 3;
const RUNS: usize = 40;

/// The share of the way to the prices that the multipliers go after a sweep. The whole way can diverge.
const ASCENT: f32 = 0.75;

/// Some pieces, each as its sides. A side is twice its edge's row, and one more if it runs backwards.
#[derive(Default)]
struct Pieces {
    sides: Vec<u32>,
    lengths: Vec<u32>,
}

impl Pieces {
    fn push(&mut self, sides: impl IntoIterator<Item = u32>) {
        let before = self.sides.len();
        self.sides.extend(sides);
        self.lengths.push((self.sides.len() - before) as u32);
    }

    fn iter(&self) -> impl Iterator<Item = &[u32]> {
        let mut rest = &self.sides[..];
        self.lengths.iter().map(move |&length| {
            let own;
            (own, rest) = rest.split_at(length as usize);
            own
        })
    }
}

fn row(side: u32) -> usize {
    side as usize / 2
}

fn sign(side: u32) -> f32 {
    1.0 - 2.0 * (side % 2) as f32
}

/// Raises the bound of a connected patch, unless its pieces are too many.
pub fn bound(patch: &Patch, budget: &Budget, incumbent: &Incumbent<Vec<Face>>) {
    let Some((pieces, right_sides)) = list(patch, budget) else { return };
    let mut x = vec![0.0; pieces.lengths.len()];
    let mut multipliers = vec![0.0; right_sides.len()];
    let mut penalty = FIRST_PENALTY;
    for run in (0..RUNS).take_while(|_| !budget.is_spent() && !incumbent.is_settled()) {
        let mut prices =
            multipliers.iter().zip(&right_sides).map(|(y, b)| y + penalty * b).collect_vec();
        for (sides, x) in pieces.iter().zip(&x).filter(|entry| *entry.1 > 0.0) {
            charge(sides, &mut prices, penalty * x);
        }
        let mut active = Pieces::default();
        let mut numbers = Vec::new();
        for (number, (sides, x)) in pieces.iter().zip(&mut x).enumerate() {
            if step(sides, x, &mut prices, penalty) < ACTIVE || *x > 0.0 {
                active.push(sides.iter().copied());
                numbers.push(number);
            }
        }
        let sweeps = FIRST_SWEEPS + run;
        let mut mean = vec![0.0; prices.len()];
        for _ in (0..sweeps).take_while(|_| !budget.is_spent()) {
            for (sides, &number) in active.iter().zip(&numbers) {
                step(sides, &mut x[number], &mut prices, penalty);
            }
            for (y, price, mean) in itertools::izip!(&mut multipliers, &mut prices, &mut mean) {
                *mean += *price / sweeps as f32;
                let change = (*price - *y) * ASCENT;
                *y += change;
                *price += change;
            }
        }
        incumbent.tighten(certify(&pieces, &right_sides, &mean));
        penalty = (penalty * GROWTH).min(MAX_PENALTY);
    }
}

/// The pieces, and the right side of each row.
fn list(patch: &Patch, budget: &Budget) -> Option<(Pieces, Vec<f32>)> {
    let most_entries = MAX_ENTRIES.min(budget.capacity(BYTES_EACH));
    let mut reflex = (0..patch.points().len()).filter(|&vertex| patch.is_reflex(vertex));
    reflex.try_fold(MAX_SEEN.min(most_entries), |left, vertex| {
        left.checked_sub(patch.sight(vertex, usize::MAX).vertices.len())
            .filter(|_| !budget.is_spent())
    })?;
    let mut rows = FxHashMap::<Edge, u32>::default();
    let mut side = |(a, b): (usize, usize)| {
        let count = rows.len() as u32;
        2 * *rows.entry([a.min(b), a.max(b)]).or_insert(count) + u32::from(a > b)
    };
    // The boundary's edges are the first rows.
    let mut right_sides = patch.boundary().map(|[a, b]| sign(side((a, b)))).collect_vec();
    let mut pieces = Pieces::default();
    let listing = for_each_listed(patch, Listing::Needed, budget, |piece| {
        pieces.push(cyclic_pairs(piece).map(&mut side));
        if pieces.sides.len() > most_entries {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    right_sides.resize(rows.len(), 0.0);
    listing.is_continue().then_some((pieces, right_sides))
}

/// Moves one piece to its best value, and returns the reduced cost that it had.
#[inline]
fn step(sides: &[u32], x: &mut f32, prices: &mut [f32], penalty: f32) -> f32 {
    let reduced_cost = 1.0 - sides.iter().map(|&side| sign(side) * prices[row(side)]).sum::<f32>();
    if *x > 0.0 || reduced_cost < 0.0 {
        let next = (*x - reduced_cost / (penalty * sides.len() as f32)).max(0.0);
        charge(sides, prices, penalty * (next - *x));
        *x = next;
    }
    reduced_cost
}

/// Lowers the prices of a piece's rows, for a rise of its value times the penalty.
#[inline]
fn charge(sides: &[u32], prices: &mut [f32], rise: f32) {
    sides.iter().for_each(|&side| prices[row(side)] -= sign(side) * rise);
}

fn certify(pieces: &Pieces, right_sides: &[f32], multipliers: &[f32]) -> f64 {
    // Each is below 2³¹ in size, so no sum of fewer than 2³² overflows.
    let whole = multipliers.iter().map(|&y| i64::from((f64::from(y) * UNIT) as i32)).collect_vec();
    let mut least = vec![0; 2 * whole.len()];
    for sides in pieces.iter() {
        let worth: i64 = sides.iter().map(|&side| sign(side) as i64 * whole[row(side)]).sum();
        let own = &mut least[sides[0] as usize];
        *own = (UNIT as i64 - worth).min(*own);
    }
    let hope = whole.iter().zip(right_sides).map(|(y, &b)| y * b as i64);
    hope.chain(least).sum::<i64>() as f64 / UNIT
}

#[cfg(test)]
mod tests {
    use planopt_conformance::{lattice_regions, seeded};
    use proptest::prelude::*;

    use super::*;
    use crate::methods::GOAL;
    use crate::{Decimal, Instance};

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn any_multipliers_give_a_bound_and_the_descent_a_good_one(
            given in lattice_regions(10),
            noise in prop::collection::vec(-0.5..0.5f32, 50),
        ) {
            let mut fewest = usize::MAX;
            given.for_each_tiling(&given.pieces(), |faces| {
                fewest = faces.len();
                fewest - 1
            });
            let (polygons, inner) = given.map(Decimal::from);
            let instance = Instance::of_region(&polygons, &inner).unwrap();
            let region = instance.region.as_ref().unwrap();
            let budget = &Budget::default();
            let (mut found, mut guessed) = (0.0, 0.0);
            for part in region.patch(instance.sites.shapes(), region.any_triangles()).parts() {
                let incumbent = Incumbent::new(GOAL);
                bound(&part, budget, &incumbent);
                found += incumbent.bound();
                let (pieces, right_sides) = list(&part, budget).unwrap();
                let multipliers = right_sides.iter().zip(noise.iter().cycle()).map(|(b, noise)| b + noise);
                guessed += certify(&pieces, &right_sides, &multipliers.collect_vec());
            }
            prop_assert!(guessed <= fewest as f64 && found <= fewest as f64 && found >= fewest as f64 - 1.0);
        }
    }
}
