//! How `auto` works on sliders: through their conflict graph on a [lattice](super::discrete).
//!
//! The graph's bounds hold for the sliders. If the lattice is not exact, its labellings are only suggestions,
//! and it is refined once that hurts more than the graph's own gap.

use std::sync::Arc;

use parking_lot::Mutex;
use planopt_kernel::search::{Budget, Goal, Incumbent, Random};

use super::discrete::Discrete;
use super::lattice::Lattice;
use super::{Sliders, prices, windows};
use crate::instance::Worth;
use crate::methods::climate::{Cooling, WARM};
use crate::methods::graph::{ConflictGraph, Reductions, StableSets};
use crate::methods::memory;
use crate::methods::part::{Choices, Part, Relaxation};
use crate::methods::split::Split;
use crate::methods::tracks::Pair;

/// The lattice lines that a typical label spans at most, across and up, from the first lattice to the last.
const SPANS: [Pair; 3] = [[96, 24], [192, 64], [512, 192]];

/// Beyond this many conflicts for each label, a graph is too slow to be of use.
const MAX_ENTRIES: usize = 40_000;

/// With more pairs of labels that can meet, the graph takes long enough for a bound from [`prices`] to go first.
const QUICK_ENTRIES: usize = 300_000;

/// The steps towards those prices for each unit of effort.
const PRICE_STEPS: usize = 40;

/// The graphs' bounds get so many times the effort, as their cliques are large and their annealing is slow.
const BOUND_EFFORT: usize = 4;

/// The sweeps of a run of annealing on the sliders themselves, and of the first on a graph.
const SWEEPS: usize = 40;
const FIRST_SWEEPS: usize = 20;

/// A unit of effort solves a window for every so many points.
const POINTS_PER_WINDOW: usize = 400;

type Best = Incumbent<Choices<Sliders>>;

#[derive(Default)]
pub struct OnLattice {
    stage: Mutex<Stage>,
    /// Held by the thread that goes on to the next lattice.
    refining: Mutex<()>,
}

#[derive(Default)]
struct Stage {
    graphs: Option<Arc<Graphs>>,
    /// How many of the `SPANS` have been tried.
    tried: usize,
}

/// The components of one lattice's graph.
struct Graphs {
    discrete: Discrete,
    is_exact: bool,
    split: Split<ConflictGraph>,
    searches: Vec<(StableSets, Incumbent<Choices<ConflictGraph>>)>,
}

impl OnLattice {
    /// Whether the first lattice loses nothing.
    pub fn is_exact_for(sliders: &Sliders) -> bool {
        Lattice::new(&sliders.items, SPANS[0]).is_some_and(|lattice| lattice.is_exact)
    }

    fn graphs(&self) -> Option<Arc<Graphs>> {
        self.stage.lock().graphs.clone()
    }

    /// Goes on to the next lattice, if that is due and no other thread is at it.
    fn refine(&self, sliders: &Sliders, budget: &Budget, incumbent: &Best) {
        let Some(_turn) = self.refining.try_lock() else { return };
        let is_coarse = |graphs: Arc<Graphs>| {
            !graphs.is_exact && graphs.value() - incumbent.value() > graphs.bound() - graphs.value()
        };
        let tried = self.stage.lock().tried;
        if let Some(&span) = SPANS.get(tried).filter(|_| self.graphs().is_none_or(is_coarse)) {
            let graphs = Graphs::new(sliders, span, budget).map(Arc::new);
            // A helper's budget ends with the round, and the next round can try again.
            if graphs.is_none() && budget.is_spent() {
                return;
            }
            let mut stage = self.stage.lock();
            stage.tried = if graphs.is_some() { tried + 1 } else { SPANS.len() };
            stage.graphs = graphs.or(stage.graphs.take());
        }
    }
}

impl Relaxation<Sliders> for OnLattice {
    fn try_shortcut(&self, sliders: &Sliders, effort: usize, budget: &Budget, incumbent: &Best) {
        if effort == 1 && sliders.entry_count() > QUICK_ENTRIES {
            incumbent.tighten(prices::bound(sliders, PRICE_STEPS, budget));
        }
    }

    fn improve(
        &self,
        sliders: &Sliders,
        effort: usize,
        random: &mut Random,
        budget: &Budget,
        incumbent: &Best,
    ) {
        if let Some(graphs) = self.graphs() {
            for (graph, search, best) in graphs.open() {
                search.improve(graph, effort, random, budget, best);
            }
            graphs.report(sliders, budget, incumbent);
        } else if sliders.entry_count() <= QUICK_ENTRIES && Self::is_exact_for(sliders) {
            // The graph comes with a labelling, which is as good as one from annealing here and about as soon.
            self.refine(sliders, budget, incumbent);
            self.graphs().inspect(|graphs| graphs.report(sliders, budget, incumbent));
        }
        if self.graphs().is_some_and(|graphs| graphs.is_exact) {
            return;
        }
        for _ in
            (0..effort.div_ceil(2)).take_while(|_| !budget.is_spent() && !incumbent.is_settled())
        {
            let best = incumbent.best().map(|best| best.0);
            let cooling = Cooling { sweeps: SWEEPS, temperature: WARM, start: best.as_deref() };
            sliders.cross(sliders.cool(cooling, random, budget), budget, incumbent);
        }
        windows::improve(
            sliders,
            effort * sliders.point_count() / POINTS_PER_WINDOW,
            random,
            budget,
            incumbent,
        );
    }

    fn bound(&self, sliders: &Sliders, effort: usize, budget: &Budget, incumbent: &Best) {
        self.refine(sliders, budget, incumbent);
        let Some(graphs) = self.graphs() else {
            if effort.ilog2().is_multiple_of(2) {
                incumbent.tighten(prices::bound(sliders, PRICE_STEPS * effort, budget));
            }
            return;
        };
        for (graph, search, best) in graphs.open() {
            search.try_shortcut(graph, effort, budget, best);
            if !best.is_settled() {
                search.bound(graph, effort * BOUND_EFFORT, budget, best);
            }
        }
        graphs.report(sliders, budget, incumbent);
    }

    fn assist(&self, sliders: &Sliders, effort: usize, budget: &Budget, incumbent: &Best) {
        if self.graphs().is_none() {
            self.refine(sliders, budget, incumbent);
        }
        if let Some(graphs) = self.graphs() {
            for (graph, search, best) in graphs.open() {
                search.assist(graph, effort * BOUND_EFFORT, budget, best);
            }
            graphs.report(sliders, budget, incumbent);
        }
    }
}

impl Graphs {
    fn new(sliders: &Sliders, span: Pair, budget: &Budget) -> Option<Self> {
        let lattice = Lattice::new(&sliders.items, span)?;
        let most_entries =
            (MAX_ENTRIES * sliders.point_count()).min(budget.capacity(memory::LATTICE_CONFLICT));
        let discrete = Discrete::new(sliders, lattice, most_entries, budget)?;
        // The rails have no dominated places left to speak of.
        let split = discrete.graph.split(Reductions::Wagner, budget)?;
        let start = |graph: &ConflictGraph| {
            let best = Incumbent::new(Goal::MOST);
            best.tighten(Worth::total(graph.worth()) as f64);
            graph.offer(graph.anneal(FIRST_SWEEPS, &mut budget.random(), budget), &best);
            (StableSets::of_lattice(), best)
        };
        let searches = split.pieces.iter().map(|piece| start(&piece.part)).collect();
        Some(Self { discrete, is_exact: lattice.is_exact, split, searches })
    }

    fn open(
        &self,
    ) -> impl Iterator<Item = (&ConflictGraph, &StableSets, &Incumbent<Choices<ConflictGraph>>)>
    {
        let all = self
            .split
            .pieces
            .iter()
            .zip(&self.searches)
            .map(|(piece, (search, best))| (&piece.part, search, best));
        all.filter(|(.., best)| !best.is_settled())
    }

    fn value(&self) -> f64 {
        self.split.offset as f64 + self.searches.iter().map(|(_, best)| best.value()).sum::<f64>()
    }

    fn bound(&self) -> f64 {
        self.split.offset as f64 + self.searches.iter().map(|(_, best)| best.bound()).sum::<f64>()
    }

    fn report(&self, sliders: &Sliders, budget: &Budget, incumbent: &Best) {
        incumbent.tighten(self.bound());
        let choices: Option<Vec<_>> =
            self.searches.iter().map(|(_, best)| Some(best.best()?.0)).collect();
        if let Some(choices) = choices {
            sliders.cross(
                self.discrete.realise(sliders, &self.split.join(&choices)),
                budget,
                incumbent,
            );
        }
    }
}
