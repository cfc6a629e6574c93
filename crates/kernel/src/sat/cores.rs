//! Core-guided search for an assignment that satisfies the most goals.
//!
//! All goals are assumed. A core shows that one of its members must fail, so the bound rises by
//! one, and its members are replaced by the new goal "at most one of them fails". When that goal is
//! in a core in turn, "at most two" joins. The number of failed goals always equals the bound plus
//! the number of failed current goals, so an assignment that satisfies all of those is optimal.
//! This is the OLL algorithm. Replacements wait until no further disjoint core is found, which
//! keeps the cores small and gives assignments on the way.

use rustc_hash::{FxHashMap, FxHashSet};

use super::totalizer::Totalizer;
use super::{Answer, Literal, Solver};

/// The effort spent on dropping one member from a core.
const SHRINK_CONFLICTS: u32 = 200;

/// What one step of the search has achieved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// One more goal is proved to fail.
    Raised,
    /// The solver holds an assignment, which may not be the best.
    Assignment,
    /// The solver holds an assignment in which no more goals fail than must.
    Optimum,
    /// The clauses have no assignment.
    Unsatisfiable,
    /// The budget or the limit on conflicts ran out. The search can go on.
    Paused,
}

/// The state of the search. The clauses stay in the caller's [`Solver`].
pub struct CoreSearch {
    goals: Vec<Literal>,
    /// For a goal "fewer than k of a core's members fail", that core's counter and k.
    limits: FxHashMap<Literal, (usize, usize)>,
    counters: Vec<Totalizer>,
    waiting: Vec<Vec<Literal>>,
    failures: usize,
}

impl CoreSearch {
    /// A search for the most of the distinct `goals`.
    pub fn new(goals: Vec<Literal>) -> Self {
        Self {
            goals,
            limits: FxHashMap::default(),
            counters: Vec::new(),
            waiting: Vec::new(),
            failures: 0,
        }
    }

    /// At least this many goals fail in every assignment.
    pub fn failures(&self) -> usize {
        self.failures
    }

    /// Looks for one more core, through at most `conflicts` conflicts. After
    /// [`Step::Assignment`], call [`Self::relax`] once the assignment has been read.
    pub fn step(&mut self, solver: &mut Solver, conflicts: u32) -> Step {
        match solver.solve(&self.goals, Some(conflicts)) {
            Answer::Unknown => Step::Paused,
            Answer::Satisfiable if self.waiting.is_empty() => Step::Optimum,
            Answer::Satisfiable => Step::Assignment,
            Answer::Core(core) => {
                let core = solver.shrink(core, SHRINK_CONFLICTS);
                if core.is_empty() {
                    return Step::Unsatisfiable;
                }
                let members: FxHashSet<_> = core.iter().collect();
                self.goals.retain(|goal| !members.contains(goal));
                self.waiting.push(core);
                self.failures += 1;
                Step::Raised
            }
        }
    }

    /// Replaces the members of the cores found since the last call by their new goals.
    pub fn relax(&mut self, solver: &mut Solver) {
        for core in std::mem::take(&mut self.waiting) {
            for member in &core {
                if let Some((counter, k)) = self.limits.remove(member) {
                    self.add_goal(counter, k + 1, solver);
                }
            }
            let failed: Vec<Literal> = core.iter().map(|&member| !member).collect();
            solver.add_clause(failed.iter().copied());
            self.counters.push(Totalizer::new(&failed));
            self.add_goal(self.counters.len() - 1, 2, solver);
        }
    }

    fn add_goal(&mut self, counter: usize, k: usize, solver: &mut Solver) {
        if let Some(reached) = self.counters[counter].at_least(k, solver) {
            self.goals.push(!reached);
            self.limits.insert(!reached, (counter, k));
        }
    }
}
