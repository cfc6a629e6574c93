//! Annealing that moves one label to a random position.
//!
//! For most labels, the labels in its way are taken off the map. For conflict-free labels, they
//! stay and are spoiled.

use planopt_kernel::search::{Budget, Incumbent};
use rand::Rng;

use super::graph::{Choices, ConflictGraph};
use crate::Objective;

/// The first and the last temperature, in labels.
const HOT: f64 = 0.3;
const COLD: f64 = 0.08;

/// Cools from scratch, trying each candidate `sweeps` times on average.
pub fn improve(
    graph: &ConflictGraph,
    objective: Objective,
    sweeps: usize,
    budget: &Budget,
    incumbent: &Incumbent<Choices>,
) {
    let mut random = budget.random();
    let first = |point: usize| {
        (objective == Objective::ConflictFree).then(|| graph.candidates(point).start)
    };
    let mut labelling =
        Labelling::new(graph, objective, &(0..graph.point_count()).map(first).collect());
    incumbent.offer(labelling.choices.clone(), labelling.free as f64);
    for sweep in (1..=sweeps).take_while(|_| !budget.is_spent() && !incumbent.is_settled()) {
        let temperature = HOT * (COLD / HOT).powf(sweep as f64 / sweeps as f64);
        // The chance to accept a loss of k labels is this to the power of k.
        let chance = (-1.0 / temperature).exp();
        for _ in 0..graph.candidate_count() {
            let candidate = random.random_range(0..graph.candidate_count());
            labelling.try_move(candidate, |loss| {
                loss <= 0 || random.random::<f64>() < chance.powi(loss)
            });
        }
        if labelling.free as f64 > incumbent.value() {
            incumbent.offer(labelling.choices.clone(), labelling.free as f64);
        }
    }
}

/// Choices that keep count of their free labels.
pub struct Labelling<'a> {
    graph: &'a ConflictGraph,
    objective: Objective,
    choices: Choices,
    is_placed: Vec<bool>,
    /// For each candidate, how many placed labels overlap it.
    load: Vec<i32>,
    free: i32,
}

impl<'a> Labelling<'a> {
    pub fn new(graph: &'a ConflictGraph, objective: Objective, choices: &Choices) -> Self {
        let count = graph.candidate_count();
        let mut labelling = Self {
            graph,
            objective,
            choices: vec![None; choices.len()],
            is_placed: vec![false; count],
            load: vec![0; count],
            free: 0,
        };
        choices.iter().flatten().for_each(|&candidate| labelling.place(candidate));
        labelling
    }

    /// How many placed labels overlap no other.
    pub fn free_count(&self) -> usize {
        self.free as usize
    }

    fn try_move(&mut self, candidate: usize, mut accepts: impl FnMut(i32) -> bool) {
        let old = self.choices[self.graph.point_of(candidate)];
        match (self.objective, old) {
            _ if old == Some(candidate) => {}
            (Objective::ConflictFree, Some(old)) => {
                let freed = |&&other: &&usize| {
                    self.is_placed[other]
                        && self.load[other] == 1
                        && !self.graph.conflict(candidate, other)
                };
                let spoiled = |&&other: &&usize| self.is_placed[other] && self.load[other] == 0;
                // A label that overlaps nothing counts for itself, and changes no other.
                let gain = if self.load[old] == 0 {
                    -1
                } else {
                    self.graph.neighbours(old).iter().filter(freed).count() as i32
                };
                let loss = if self.load[candidate] == 0 {
                    -1
                } else {
                    self.graph.neighbours(candidate).iter().filter(spoiled).count() as i32
                };
                if accepts(loss - gain) {
                    self.lift(old);
                    self.place(candidate);
                }
            }
            _ if accepts(self.load[candidate] - i32::from(old.is_none())) => {
                for &other in self.graph.neighbours(candidate).iter().chain(&old) {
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
        self.free += i32::from(self.load[candidate] == 0);
        for &other in self.graph.neighbours(candidate) {
            self.free -= i32::from(self.is_placed[other] && self.load[other] == 0);
            self.load[other] += 1;
        }
    }

    fn lift(&mut self, candidate: usize) {
        self.choices[self.graph.point_of(candidate)] = None;
        self.is_placed[candidate] = false;
        self.free -= i32::from(self.load[candidate] == 0);
        for &other in self.graph.neighbours(candidate) {
            self.load[other] -= 1;
            self.free += i32::from(self.is_placed[other] && self.load[other] == 0);
        }
    }
}
