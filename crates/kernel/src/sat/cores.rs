//! Core-guided search for an assignment that loses the least weight of goals.
//!
//! All goals are assumed. A core shows that one of its members must fail, so the bound rises by their
//! least weight, which moves from each member to the new goal "at most one of them fails". When that
//! goal is in a core in turn, "at most two" joins. The weight lost always equals the bound plus that of
//! the failed current goals, so an assignment that satisfies all of those is optimal. This is the OLL
//! algorithm. New goals wait until no further disjoint core is found, which keeps the cores small and
//! gives assignments on the way, and light goals wait until the heavy ones are settled.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::totalizer::Totalizer;
use super::{Answer, Literal, Solver};

/// The effort spent on dropping one member from a core.
const SHRINK_CONFLICTS: u32 = 200;

/// What one step of the search has achieved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// More weight is proved to be lost.
    Raised,
    /// The solver holds an assignment, which may not be the best. Call [`CoreSearch::relax`] once it
    /// has been read.
    Assignment,
    /// The solver holds an assignment that loses no more than it must.
    Optimum,
    /// The clauses have no assignment, or none that [beats](CoreSearch::beat) a known one.
    Unsatisfiable,
    /// The budget or the limit on conflicts ran out. The search can go on.
    Paused,
}

/// The state of the search. The clauses stay in the caller's [`Solver`], and may grow between steps.
pub struct CoreSearch {
    goals: BTreeMap<Literal, u64>,
    /// Only goals of at least this weight are assumed.
    threshold: u64,
    /// For a goal "fewer than k of a core's members fail", that core's counter and k.
    limits: FxHashMap<Literal, (usize, usize)>,
    counters: Vec<Totalizer>,
    waiting: Vec<(Vec<Literal>, u64)>,
    loss: u64,
}

impl CoreSearch {
    /// A search for goals with their weights.
    pub fn new(goals: impl IntoIterator<Item = (Literal, u64)>) -> Self {
        let mut weights = BTreeMap::new();
        goals
            .into_iter()
            .filter(|goal| goal.1 > 0)
            .for_each(|(goal, weight)| *weights.entry(goal).or_default() += weight);
        let threshold = weights.values().max().map_or(1, |heaviest: &u64| heaviest.div_ceil(2));
        Self {
            goals: weights,
            threshold,
            limits: FxHashMap::default(),
            counters: Vec::new(),
            waiting: Vec::new(),
            loss: 0,
        }
    }

    /// Every assignment loses at least this weight.
    pub fn loss(&self) -> u64 {
        self.loss
    }

    /// Rules out assignments that lose `known` or more, where a single goal shows it: if that goal fails,
    /// at least its weight is lost on top of the bound. Such a goal becomes a clause, which costs the solver
    /// far less than an assumption. From then on, each step speaks only of assignments that lose less.
    pub fn beat(&mut self, known: u64, solver: &mut Solver) {
        let room = known.saturating_sub(self.loss);
        for (goal, _) in self.goals.extract_if(.., |_, weight| *weight >= room) {
            solver.add_clause([goal]);
        }
    }

    /// Looks for one more core, through at most `conflicts` conflicts.
    pub fn step(&mut self, solver: &mut Solver, conflicts: u32) -> Step {
        let assumed: Vec<Literal> = self
            .goals
            .iter()
            .filter(|goal| *goal.1 >= self.threshold)
            .map(|goal| *goal.0)
            .collect();
        match solver.solve(&assumed, Some(conflicts)) {
            Answer::Unknown => Step::Paused,
            Answer::Satisfiable if self.waiting.is_empty() && assumed.len() == self.goals.len() => {
                Step::Optimum
            }
            Answer::Satisfiable => Step::Assignment,
            Answer::Core(core) => {
                let core = solver.shrink(core, SHRINK_CONFLICTS);
                let Some(least) = core.iter().map(|member| self.goals[member]).min() else {
                    return Step::Unsatisfiable;
                };
                for member in &core {
                    let rest = self.goals.remove(member).map_or(0, |weight| weight - least);
                    self.goals.extend((rest > 0).then_some((*member, rest)));
                }
                self.waiting.push((core, least));
                self.loss += least;
                Step::Raised
            }
        }
    }

    /// Adds the goals that stand for the cores found since the last call, or else takes in lighter ones.
    pub fn relax(&mut self, solver: &mut Solver) {
        if self.waiting.is_empty() {
            let lighter = self.goals.values().filter(|&&weight| weight < self.threshold);
            self.threshold = lighter.max().map_or(1, |heaviest| heaviest.div_ceil(2));
        }
        for (core, weight) in std::mem::take(&mut self.waiting) {
            for member in &core {
                if let Some(&(counter, k)) = self.limits.get(member) {
                    self.add_goal(counter, k + 1, weight, solver);
                }
            }
            let failed: Vec<Literal> = core.iter().map(|&member| !member).collect();
            solver.add_clause(failed.iter().copied());
            self.counters.push(Totalizer::new(&failed));
            self.add_goal(self.counters.len() - 1, 2, weight, solver);
        }
    }

    fn add_goal(&mut self, counter: usize, k: usize, weight: u64, solver: &mut Solver) {
        if let Some(reached) = self.counters[counter].at_least(k, solver) {
            *self.goals.entry(!reached).or_default() += weight;
            self.limits.insert(!reached, (counter, k));
        }
    }
}
