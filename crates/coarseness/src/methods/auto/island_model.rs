//! The island model of Chapter 5 of Sapucaia's thesis for one target: choose islands so that every
//! place is in exactly one, and no two hulls meet. Its linear relaxation is weak, so it is solved by
//! propagation and branching instead.
//!
//! - **Propagation.** An island is dropped if some other place has no island left whose hull is
//!   disjoint from its own. With the half-planes that hold an island of each place, that is one test
//!   of bit sets, and not a pass over the islands.
//! - **Splitting.** An island is dropped if a line splits it into two that reach the target, since a
//!   partition can have those in its stead.
//! - **Branching.** Two places are in one island, or they are not.

use itertools::Itertools;
use planopt_kernel::search::Budget;

use super::separators::{Separators, oppose};
use crate::methods::islands::{Geometry, Island, members, only};

/// The budget is looked at after this many islands.
const BATCH: usize = 4096;

pub enum Answer {
    Partition(Vec<Island>),
    Impossible,
    Unknown,
}

/// Looks for a partition into `islands`, which must reach `target` and include those of every such partition.
pub fn solve(
    geometry: &Geometry<'_>,
    separators: &Separators,
    mut islands: Vec<Island>,
    target: i64,
    budget: &Budget,
) -> Answer {
    let mut search = Search {
        separators,
        all: geometry.all,
        failures: vec![1; geometry.points().len()],
        budget,
    };
    if let Err(answer) = search.propagate(&mut islands) {
        return answer;
    }
    let splits = |island: Island| {
        let total = geometry.weight(island);
        let mut parts = separators.sides().iter().map(|side| geometry.weight(island & side));
        parts.any(|part| part.abs() >= target && (total - part).abs() >= target)
    };
    islands.retain(|&island| budget.is_spent() || !splits(island));
    search.branch(islands)
}

struct Search<'a> {
    separators: &'a Separators,
    all: Island,
    /// How often each place was left without an island. The search turns to those that often were.
    failures: Vec<usize>,
    budget: &'a Budget,
}

impl Search<'_> {
    fn branch(&mut self, mut islands: Vec<Island>) -> Answer {
        loop {
            if let Err(answer) = self.propagate(&mut islands) {
                return answer;
            }
            let Some(pair) = self.pair_to_branch_on(&islands) else {
                return Answer::Partition(islands);
            };
            let together = islands
                .iter()
                .copied()
                .filter(|&island| (island & pair).count_ones() != 1)
                .collect();
            match self.branch(together) {
                Answer::Impossible => islands.retain(|&island| island & pair != pair),
                answer => return answer,
            }
        }
    }

    /// A place with few islands for its failures, and another that is in about half of them. There is
    /// none if every place has one island.
    fn pair_to_branch_on(&self, islands: &[Island]) -> Option<Island> {
        let tally = |needed: Island| {
            let mut counts = vec![0; self.failures.len()];
            islands
                .iter()
                .filter(|&&island| island & needed == needed)
                .flat_map(|&island| members(island))
                .for_each(|place| counts[place] += 1);
            counts
        };
        let counts: Vec<usize> = tally(Island::ZERO);
        let open = counts.iter().positions(|&count| count > 1);
        let place = open
            .min_by(|&a, &b| (counts[a] * self.failures[b]).cmp(&(counts[b] * self.failures[a])))?;
        let other = tally(only(place))
            .into_iter()
            .position_max_by_key(|&both| both.min(counts[place] - both))?;
        Some(only(place) | only(other))
    }

    /// Drops islands until each has, for every other place, a disjoint one that holds it.
    fn propagate(&mut self, islands: &mut Vec<Island>) -> Result<(), Answer> {
        let mut around = self.separators.none();
        // For each place, the half-planes around its islands, as of the pass before.
        let mut supports: Option<Vec<_>> = None;
        let mut culprit = 0;
        loop {
            let mut next = vec![self.separators.none(); self.failures.len()];
            let (count, mut kept, mut covered) = (islands.len(), 0, Island::ZERO);
            for index in 0..count {
                if index % BATCH == 0 && self.budget.is_spent() {
                    return Err(Answer::Unknown);
                }
                let island = islands[index];
                self.separators.find_around(island, &mut around);
                let outside = self.all & !island;
                let mut suspects = members(outside & only(culprit)).chain(members(outside));
                match supports
                    .as_ref()
                    .and_then(|supports| suspects.find(|&place| !oppose(&around, &supports[place])))
                {
                    Some(place) => culprit = place,
                    None => {
                        for place in members(island) {
                            next[place]
                                .iter_mut()
                                .zip(&around)
                                .for_each(|(word, around)| *word |= around);
                        }
                        (islands[kept], kept, covered) = (island, kept + 1, covered | island);
                    }
                }
            }
            islands.truncate(kept);
            if covered != self.all {
                self.failures[culprit] += 1;
                return Err(Answer::Impossible);
            }
            if supports.as_ref() == Some(&next) {
                return Ok(());
            }
            supports = Some(next);
        }
    }
}
