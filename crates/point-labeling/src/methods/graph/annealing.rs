//! Annealing that moves one label to a random position.
//!
//! For most labels, the labels in its way are taken off the map. For conflict-free labels, they stay
//! and are spoiled.

use planopt_kernel::search::{Budget, Random};
use rand::Rng;

use super::ConflictGraph;
use crate::Objective;
use crate::methods::climate::{Climate, accepts};
use crate::methods::part::{Choices, Part};

pub fn anneal(
    graph: &ConflictGraph,
    sweeps: usize,
    random: &mut Random,
    budget: &Budget,
) -> Choices<ConflictGraph> {
    let (climate, count) = (Climate::new(graph.worth(), graph.step_cost), graph.candidate_count());
    let mut state = State {
        graph,
        weights: (0..count).map(|candidate| climate.weights[graph.point_of(candidate)]).collect(),
        choices: vec![None; graph.point_count()],
        load: vec![0; count],
        threat: vec![0.0; count],
        is_placed: vec![false; count],
        value: 0.0,
    };
    graph.first_fit().into_iter().flatten().for_each(|candidate| state.place(candidate));
    let mut best = (state.value, state.choices.clone());
    for temperature in climate.schedule(sweeps).take_while(|_| !budget.is_spent()) {
        for _ in 0..count {
            let candidate = random.random_range(0..count as u32) as usize;
            state.try_move(candidate, |loss| accepts(loss, temperature, random));
        }
        if state.value >= best.0 {
            best.0 = state.value;
            best.1.clone_from(&state.choices);
        }
    }
    best.1
}

struct State<'a> {
    graph: &'a ConflictGraph,
    weights: Vec<f64>,
    choices: Choices<ConflictGraph>,
    is_placed: Vec<bool>,
    /// For each candidate, how many placed labels overlap it, and what the free ones among them add.
    load: Vec<u32>,
    threat: Vec<f64>,
    value: f64,
}

impl State<'_> {
    fn try_move(&mut self, candidate: usize, mut accepts: impl FnMut(f64) -> bool) {
        let (graph, old) = (self.graph, self.choices[self.graph.point_of(candidate)]);
        let cost = |candidate: usize| graph.cost(candidate) as f64;
        match (graph.objective, old) {
            _ if old == Some(candidate) => {}
            (Objective::ConflictFree, Some(old)) => {
                let own =
                    |at: usize| if self.load[at] == 0 { self.weights[at] } else { 0.0 } - cost(at);
                let is_freed = |&&other: &&usize| {
                    self.is_placed[other]
                        && self.load[other] == 1
                        && !graph.conflict(candidate, other)
                };
                let freed: f64 = if self.load[old] == 0 {
                    0.0
                } else {
                    graph
                        .neighbours(old)
                        .iter()
                        .filter(is_freed)
                        .map(|&other| self.weights[other])
                        .sum()
                };
                if accepts(own(old) - own(candidate) + self.threat[candidate] - freed) {
                    self.lift(old);
                    self.place(candidate);
                }
            }
            _ if accepts(
                self.threat[candidate] + cost(candidate)
                    - old.map_or(self.weights[candidate], cost),
            ) =>
            {
                for &other in graph.neighbours(candidate).iter().chain(&old) {
                    if self.is_placed[other] {
                        self.lift(other);
                    }
                }
                self.place(candidate);
            }
            _ => {}
        }
    }

    fn place(&mut self, candidate: usize) {
        self.choices[self.graph.point_of(candidate)] = Some(candidate);
        self.is_placed[candidate] = true;
        self.value -= self.graph.cost(candidate) as f64;
        if self.load[candidate] == 0 {
            self.count_free(candidate, 1.0);
        }
        for &other in self.graph.neighbours(candidate) {
            if self.is_placed[other] && self.load[other] == 0 {
                self.count_free(other, -1.0);
            }
            self.load[other] += 1;
        }
    }

    fn lift(&mut self, candidate: usize) {
        self.choices[self.graph.point_of(candidate)] = None;
        self.is_placed[candidate] = false;
        self.value += self.graph.cost(candidate) as f64;
        if self.load[candidate] == 0 {
            self.count_free(candidate, -1.0);
        }
        for &other in self.graph.neighbours(candidate) {
            self.load[other] -= 1;
            if self.is_placed[other] && self.load[other] == 0 {
                self.count_free(other, 1.0);
            }
        }
    }

    /// Books that a placed label has become free, or with the `sign` −1 that it no longer is.
    fn count_free(&mut self, candidate: usize, sign: f64) {
        self.value += sign * self.weights[candidate];
        // A label that is taken off the map no longer pays for its position.
        let refund = if self.graph.objective == Objective::Most {
            self.graph.cost(candidate) as f64
        } else {
            0.0
        };
        let change = sign * (self.weights[candidate] - refund);
        self.graph.neighbours(candidate).iter().for_each(|&other| self.threat[other] += change);
    }
}
