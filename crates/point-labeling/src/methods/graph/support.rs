//! Annealing on just the candidates that have a share in the relaxation.
//!
//! A slider in a crowd has many places that are all but equal, and few of them pack tightly. The relaxation knows
//! which. Without the others, a step is several times as quick, and a run ends with more labels.

use std::ops::Range;

use itertools::Itertools;
use planopt_kernel::search::{Budget, Goal, Incumbent, Random};
use rand::Rng;

use super::{ConflictGraph, annealing};
use crate::methods::climate::Cooling;
use crate::methods::part::{Choices, Part};

/// Smaller shares are overlooked.
const LEAST_SHARE: f64 = 0.004;

/// With more than this part of the candidates, a support is no quicker than the whole.
const MAX_PART: f64 = 0.6;

/// The sweeps of a run, and the temperatures to which it warms up the best labelling.
const SWEEPS: usize = 200;
const TEMPERATURES: Range<f64> = 0.14..0.22;

pub struct Support<'a> {
    whole: &'a ConflictGraph,
    graph: ConflictGraph,
    shares: Vec<f64>,
    start: Choices<ConflictGraph>,
}

impl<'a> Support<'a> {
    /// It also has the candidates of `start`. `None` if that leaves too many to be of use.
    pub fn new(
        whole: &'a ConflictGraph,
        shares: &[f64],
        start: &Choices<ConflictGraph>,
    ) -> Option<Self> {
        let kept = |point: usize| {
            whole
                .candidates(point)
                .filter(move |&own| shares[own] > LEAST_SHARE || start[point] == Some(own))
        };
        let points = || 0..whole.point_count();
        if points().flat_map(kept).count() as f64 > MAX_PART * whole.candidate_count() as f64 {
            return None;
        }
        let graph = whole.restricted(
            points().map(|point| (whole.worth[point], kept(point).collect())).collect(),
        );
        let local = |choice: &Option<usize>| graph.parent.binary_search(choice.as_ref()?).ok();
        Some(Self {
            whole,
            shares: graph.parent.iter().map(|&candidate| shares[candidate]).collect(),
            start: start.iter().map(local).collect(),
            graph,
        })
    }

    /// Anneals so many times, and gives the incumbent of the whole each gain.
    pub fn anneal(
        &self,
        runs: usize,
        random: &mut Random,
        budget: &Budget,
        incumbent: &Incumbent<Choices<ConflictGraph>>,
    ) {
        let graph = &self.graph;
        let best = Incumbent::new(Goal::MOST);
        graph.offer(self.start.clone(), &best);
        for run in (1..=runs).take_while(|_| !budget.is_spent() && !incumbent.is_settled()) {
            let Some((start, before)) = best.best() else { return };
            let temperature = random.random_range(TEMPERATURES);
            let cooling = Cooling { sweeps: SWEEPS, temperature, start: Some(&start) };
            graph.cross(
                annealing::anneal(graph, cooling, Some(&self.shares), random, budget),
                budget,
                &best,
            );
            if let Some((choices, _)) = best.best().filter(|best| best.1 > before || run == runs) {
                let lifted = choices.into_iter().map(|choice| Some(graph.lift(choice?)));
                self.whole.cross(lifted.collect_vec(), budget, incumbent);
            }
        }
    }
}
