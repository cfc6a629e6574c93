//! Rules out islands for one target without listing them.
//!
//! In a partition, each place outside an island lies in another island, and some line has the two on its two
//! sides. An island lies in a half-plane if its walk is in it just after the half-plane's direction. So:
//!
//! 1. For each half-plane, find the places that lie in a remaining island within it.
//! 2. A rest of a walk *serves* the places found for the complement of any half-plane that it is in at that
//!    half-plane's direction. An island of a partition holds or serves every place.
//! 3. Drop each choice for which some place is reached by no heavy enough island with that choice.
//!
//! That is repeated while it pays, at O(n⁴/16) a round. Most targets beyond the optimum end here.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_kernel::search::Budget;

use super::losses::Losses;
use crate::methods::forest::{Forest, Index, Part};
use crate::methods::islands::{Geometry, Island, only};

/// Another round follows one that drops this share of the choices.
const WORTHWHILE: f64 = 0.02;

/// The memory that an island takes in the search that follows.
const BYTES_EACH: usize = 160;

/// The budget is looked at after so many steps of the listing.
const BATCH: usize = 1 << 14;

/// A half-plane, with the sector of its direction and the number of its complement.
struct HalfPlane {
    places: Island,
    sector: usize,
    complement: usize,
}

pub struct Sieve<'a> {
    geometry: &'a Geometry<'a>,
    /// The islands, weighed for a blue majority and for a red one.
    forests: [Forest; 2],
    index: Index,
    /// The numbers of each place's rests.
    rests: Vec<Vec<usize>>,
    half_planes: Vec<HalfPlane>,
}

impl<'a> Sieve<'a> {
    /// The memory that it takes at its peak, for `count` places.
    pub fn bytes(count: usize) -> usize {
        64 * count.pow(3)
    }

    /// For at least two places. `None` if the budget runs out.
    pub fn new(geometry: &'a Geometry<'a>, budget: &Budget) -> Option<Self> {
        let directions = geometry.directions();
        let (forest, index) = Forest::new(geometry, &directions, budget)?;
        let pairs = directions
            .iter()
            .zip(&index.leaves)
            .flat_map(|(pairs, &sector)| pairs.iter().map(move |&pair| (pair, sector)));
        let pairs =
            pairs.filter(|&([a, b], _)| geometry.table.between(a, b).is_empty()).collect_vec();
        let half_plane = |(number, &([a, b], sector)): (usize, &([usize; 2], usize))| HalfPlane {
            places: geometry.half_plane(a, b),
            sector,
            complement: (number + pairs.len() / 2) % pairs.len(),
        };
        let mut rests = vec![Vec::new(); geometry.points().len()];
        index.rests.iter().enumerate().for_each(|(number, rest)| rests[rest.place].push(number));
        let half_planes = pairs.iter().enumerate().map(half_plane).collect();
        Some(Self { geometry, forests: [forest.negated(), forest], index, rests, half_planes })
    }

    /// The greatest discrepancy of a red island, and of a blue one.
    pub fn heaviest(&self) -> [i64; 2] {
        [1, 0].map(|sign| self.forests[sign].inside.last().map_or(0, |&weight| weight.max(0)))
    }

    /// At least those islands that are in a partition of value `target ≥ 1`, and none of a lesser discrepancy.
    /// `None` if they do not fit in memory or the budget runs out.
    pub fn islands(&self, target: i64, budget: &Budget) -> Option<Vec<Island>> {
        let (all, size) = (self.geometry.all, |forests: &[Forest]| {
            forests.iter().map(Forest::choice_count).sum::<usize>() as f64
        });
        let mut forests = budget.map(2, |sign| self.forests[sign].pruned(target, |_| true))?;
        let served = loop {
            let held = for_both_signs(budget, |sign| self.held(&forests[sign], target, budget))?;
            let served = self.served(&self.supports(&held));
            let sift = |sign: usize| {
                let mut is_kept = vec![false; forests[sign].choice_count()];
                Losses::new(self.geometry, &forests[sign], &served, target, budget)?
                    .for_each_reach(|number, _, reached| {
                        is_kept[number] = reached == all;
                        is_kept[number]
                    })?;
                Some(forests[sign].pruned(target, |number| is_kept[number]))
            };
            let before = size(&forests);
            forests = for_both_signs(budget, sift)?;

            if size(&forests) >= (1.0 - WORTHWHILE) * before || size(&forests) == 0.0 {
                break served;
            }
        };
        let most = budget.capacity(2 * BYTES_EACH);
        let list = |sign: usize| {
            let (mut islands, mut steps) = (Vec::new(), 0);
            let listing = Losses::new(self.geometry, &forests[sign], &served, target, budget)?
                .for_each_island(&mut |island| {
                    islands.extend(island);
                    steps += 1;
                    if islands.len() > most || steps % BATCH == 0 && budget.is_spent() {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(())
                    }
                });

            listing.is_continue().then_some(islands)
        };
        Some(for_both_signs(budget, list)?.concat())
    }

    /// For each rest, the places in the islands with it.
    fn held(&self, forest: &Forest, target: i64, budget: &Budget) -> Option<Vec<Island>> {
        let mut held = vec![Island::ZERO; self.index.rests.len()];
        Losses::new(self.geometry, forest, &[], target, budget)?.for_each_reach(
            |_, choice, reached| {
                for part in choice.parts() {
                    if let Part::Rest(rest) = part {
                        held[rest as usize] |= reached;
                    }
                }
                true
            },
        )?;
        Some(held)
    }

    /// For each half-plane, the places in the islands within it.
    fn supports(&self, held: &[Vec<Island>]) -> Vec<Island> {
        let mut supports = vec![Island::ZERO; self.half_planes.len()];
        for (place, rests) in self.rests.iter().enumerate() {
            let mut sectors = self.empty_sectors();
            for (&rest, held) in rests.iter().cartesian_product(held) {
                sectors[self.index.rests[rest].sector] |= held[rest];
            }
            for sector in 2..sectors.len() {
                sectors[sector] = sectors[sector] | sectors[sector / 2];
            }
            self.holding(place)
                .for_each(|(number, half_plane)| supports[number] |= sectors[half_plane.sector]);
        }
        supports
    }

    /// For each rest, the places that it serves.
    fn served(&self, supports: &[Island]) -> Vec<Island> {
        let mut served = vec![Island::ZERO; self.index.rests.len()];
        for (place, rests) in self.rests.iter().enumerate() {
            let mut sectors = self.empty_sectors();
            self.holding(place).for_each(|(_, half_plane)| {
                sectors[half_plane.sector] |= supports[half_plane.complement]
            });
            for sector in (2..sectors.len()).rev() {
                sectors[sector / 2] = sectors[sector / 2] | sectors[sector];
            }
            rests.iter().for_each(|&rest| served[rest] = sectors[self.index.rests[rest].sector]);
        }
        served
    }

    fn empty_sectors(&self) -> Vec<Island> {
        vec![Island::ZERO; self.index.leaves.len().next_power_of_two() * 2]
    }

    fn holding(&self, place: usize) -> impl Iterator<Item = (usize, &HalfPlane)> {
        let place = only(place);
        self.half_planes
            .iter()
            .enumerate()
            .filter(move |(_, half_plane)| half_plane.places & place != 0)
    }
}

/// The `work` on each of the two forests, side by side, unless either gives up.
fn for_both_signs<T: Send>(
    budget: &Budget,
    work: impl Fn(usize) -> Option<T> + Sync,
) -> Option<Vec<T>> {
    budget.map(2, work)?.into_iter().collect()
}
