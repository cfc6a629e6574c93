//! How `auto` works on a conflict graph: through its [stable sets](super::stable_sets).

use std::ops::Range;
use std::sync::OnceLock;

use planopt_kernel::search::{Budget, Incumbent, Random};
use rand::Rng;

use super::stable_sets::{Meaning, Translated};
use super::support::Support;
use super::{ConflictGraph, annealing};
use crate::methods::climate::{Cooling, HOT};
use crate::methods::memory;
use crate::methods::part::{Choices, Part, Relaxation};
use crate::methods::stable::{Lead, Search};

/// The work for each candidate and each unit of effort: of elimination without prices, of bounds, and of windows.
const SHORTCUT_WORK: usize = 60;
const BOUND_WORK: usize = 60;
const WINDOW_WORK: usize = 15;

/// Elimination without prices is tried up to this effort and these many candidates.
const SHORTCUT_EFFORT: usize = 16;
const SHORTCUT_CANDIDATES: usize = 6000;

/// With more candidates, annealing is still gaining fast after a second.
const LARGE_CANDIDATES: usize = 10_000;

/// The sweeps of annealing for each unit of effort. A part gets more while it is too large for the shortcut and
/// has no prices, since its solutions then come from nowhere else.
const SWEEPS: usize = 40;
const LARGE_SWEEPS: usize = 1000;

/// Where there is a [`Support`], it gets so many runs for each unit of effort, and the whole's sweeps are divided.
const SUPPORT_RUNS: usize = 2;
const BESIDE_SUPPORT: usize = 4;

/// Once there are prices, one run in so many starts from scratch, to follow them into another arrangement.
const FRESH_RUNS: u32 = 8;

/// Many short runs whose results are crossed do better than a long one.
struct Runs {
    sweeps: usize,
    temperatures: Range<f64>,
}

const MOST_RUNS: Runs = Runs { sweeps: 40, temperatures: 0.12..0.18 };

/// Spoiled labels lie in heaps, which take more heat and time to move.
const CONFLICT_FREE_RUNS: Runs = Runs { sweeps: 100, temperatures: 0.17..0.25 };

type Best = Incumbent<Choices<ConflictGraph>>;

#[derive(Default)]
pub struct StableSets {
    search: OnceLock<Option<(Meaning, Search)>>,
    lead: Lead,
}

impl StableSets {
    /// For the places of sliders, of which a point has too many for regions to grow quickly.
    pub fn of_lattice() -> Self {
        Self { lead: Lead::Cuts, ..Self::default() }
    }

    /// It starts once the required labels are known to fit.
    fn search<'a>(
        &'a self,
        graph: &'a ConflictGraph,
        budget: &Budget,
        incumbent: &'a Best,
    ) -> Option<(&'a Search, Translated<'a>)> {
        if !incumbent.value().is_finite()
            || !budget.fits(graph.entry_count(), memory::CONFLICT_EDGES)
        {
            return None;
        }
        let start = || {
            Meaning::with_model(graph)
                .map(|(meaning, model)| (meaning, Search::new(model, self.lead)))
        };
        let (meaning, search) = self.search.get_or_init(start).as_ref()?;
        Some((search, Translated { graph, meaning, incumbent }))
    }

    /// Each candidate's share in the relaxation, once that is roughly solved.
    fn shares(&self, graph: &ConflictGraph) -> Option<Vec<f64>> {
        let (meaning, search) = self.search.get()?.as_ref()?;
        Some(meaning.shares(graph, &search.shares()?))
    }

    fn is_priced(&self) -> bool {
        self.search.get().and_then(Option::as_ref).is_some_and(|(_, search)| search.is_priced())
    }
}

impl Relaxation<ConflictGraph> for StableSets {
    /// Dominance alone does little for conflict-free labels, so they get one short try.
    fn try_shortcut(
        &self,
        graph: &ConflictGraph,
        effort: usize,
        budget: &Budget,
        incumbent: &Best,
    ) {
        let is_due = effort.ilog2().is_multiple_of(2)
            && effort <= if graph.labels_all() { 1 } else { SHORTCUT_EFFORT };
        let work = effort * SHORTCUT_WORK / if graph.labels_all() { 2 } else { 1 };
        if is_due
            && graph.candidate_count() <= SHORTCUT_CANDIDATES
            && let Some((search, record)) = self.search(graph, budget, incumbent)
        {
            search.eliminate(work * graph.candidate_count(), &record, budget);
        }
    }

    fn improve(
        &self,
        graph: &ConflictGraph,
        effort: usize,
        random: &mut Random,
        budget: &Budget,
        incumbent: &Best,
    ) {
        let shares = self.shares(graph);
        let support = shares
            .as_ref()
            .filter(|_| !graph.labels_all())
            .and_then(|shares| Support::new(graph, shares, &incumbent.best()?.0));
        if let Some(support) = &support {
            support.anneal((effort + 4) * SUPPORT_RUNS, random, budget, incumbent);
        }
        let shares = shares.filter(|_| self.is_priced());
        let runs = if graph.labels_all() { CONFLICT_FREE_RUNS } else { MOST_RUNS };
        let is_alone = shares.is_none() && graph.candidate_count() > SHORTCUT_CANDIDATES;
        let sweeps = ((effort + 4) * SWEEPS).max(if is_alone { LARGE_SWEEPS } else { 0 });
        let sweeps = if support.is_some() { sweeps / BESIDE_SUPPORT } else { sweeps };
        for _ in
            (0..sweeps / runs.sweeps).take_while(|_| !budget.is_spent() && !incumbent.is_settled())
        {
            let is_fresh = shares.is_some() && random.random_ratio(1, FRESH_RUNS);
            let best = incumbent.best().map(|best| best.0).filter(|_| !is_fresh);
            let temperature =
                if best.is_some() { random.random_range(runs.temperatures.clone()) } else { HOT };
            let cooling = Cooling { sweeps: runs.sweeps, temperature, start: best.as_deref() };
            graph.cross(
                annealing::anneal(graph, cooling, shares.as_deref(), random, budget),
                budget,
                incumbent,
            );
        }
        if shares.is_some()
            && let Some((search, record)) = self.search(graph, budget, incumbent)
        {
            search.improve(effort * WINDOW_WORK * graph.candidate_count(), &record, random, budget);
        }
    }

    fn bound(&self, graph: &ConflictGraph, effort: usize, budget: &Budget, incumbent: &Best) {
        if let Some((search, record)) = self.search(graph, budget, incumbent) {
            search.bound(effort * BOUND_WORK * graph.candidate_count(), &record, budget);
        }
    }

    /// A large part needs all threads for its first solutions.
    fn assist(&self, graph: &ConflictGraph, effort: usize, budget: &Budget, incumbent: &Best) {
        if self.is_priced() || graph.candidate_count() <= LARGE_CANDIDATES {
            self.bound(graph, effort, budget, incumbent);
        }
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::seeded;
    use planopt_kernel::search::Goal;
    use proptest::prelude::*;

    use super::*;
    use crate::Objective;
    use crate::methods::samples::{self, by_cores};

    proptest! {
        #![proptest_config(seeded(60))]

        /// On maps of several regions. Nothing but the search for bounds has to find the optimum, which
        /// core-guided search knows.
        #[test]
        fn prices_and_regions_alone_agree_with_cores(seed: u64, labels_all: bool, variant in samples::variants()) {
            let objective = if labels_all { Objective::ConflictFree } else { Objective::Most };
            let graph = samples::graph(&samples::map(seed, 32, [44, 16], variant), objective);
            let budget = Budget::default();
            let best = Incumbent::new(Goal::MOST);
            graph.offer(graph.anneal(0, &mut budget.random(), &budget), &best);
            prop_assume!(best.value().is_finite());
            let search = StableSets::default();
            for round in (0..20).take_while(|_| !best.is_settled()) {
                search.bound(&graph, 1 << round, &budget, &best);
            }
            prop_assert_eq!([best.value(), best.bound()], [by_cores(&graph); 2]);
        }
    }
}
