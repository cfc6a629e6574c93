//! The arc model of Cano, de Souza, de Rezende and Yunes, 2015, as far as `auto` and the paper's
//! methods share it: one variable an arc, which is 1 if the arc shows.
//!
//! In a stacking, some arcs can show together if and only if "must lie above" has no cycle. A
//! physically realizable drawing forbids only some of those cycles.

mod cliques;
mod closure;
mod completion;
mod cycles;
pub mod rows;
mod support;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use planopt_kernel::mip::{Problem, Row, Tuning, Verdict};
use planopt_kernel::search::{Budget, Random};

use self::closure::Closure;
use self::completion::{Completion, complete};
use self::support::Support;
use super::contest::Contest;
use super::layering::Layering;
use super::stack::Stack;

/// A rounded point with more undecided arcs than this share is not worth interleaving.
const UNDECIDED_SHARE: f64 = 0.15;

/// How many arcs the rounding may give up, and its effort for each.
const SPARE_ARCS: usize = 30;
const ROUNDING_CONFLICTS: u32 = 1000;

/// What is separated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cuts {
    /// Violated cycles: AM.
    Cycles,
    /// Nearly violated cycles, by each of the two liftings: AM++.
    LiftedCycles,
    /// Cliques, and each cycle by its best lifting and with its easiest arcs: `auto`.
    Strongest,
}

pub struct ArcProblem<'a> {
    contest: &'a Contest,
    rivals: Vec<FixedBitSet>,
    /// `None` if every drawing of the contest is a stacking.
    closure: Option<Closure>,
    cuts: Cuts,
    budget: &'a Budget,
    random: Random,
}

impl<'a> ArcProblem<'a> {
    pub fn new(contest: &'a Contest, cuts: Cuts, budget: &'a Budget) -> Self {
        let closure = contest.can_interleave().then(|| Closure::new(contest));
        Self {
            contest,
            rivals: rows::rival_sets(contest),
            closure,
            cuts,
            budget,
            random: budget.random(),
        }
    }

    /// The arcs above one half, the surest and longest first.
    fn rounded(&self, x: &[f64]) -> Vec<usize> {
        let worth = |arc: usize| self.contest.arcs[arc].length * (x[arc] - 0.5);
        (0..self.contest.arcs.len())
            .filter(|&arc| x[arc] > 0.5)
            .sorted_by(|&a, &b| worth(b).total_cmp(&worth(a)))
            .collect()
    }
}

impl Problem for ArcProblem<'_> {
    type Solution = Layering;

    const HAS_LAZY_ROWS: bool = true;

    fn tuning(&self) -> Tuning {
        if self.cuts == Cuts::Strongest { Tuning::PRESOLVE } else { Tuning::DEGENERATE }
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Layering> {
        let (arcs, stacking) = (self.rounded(x), Layering::stacked(&self.contest.order_for(x)));
        if arcs.iter().all(|&arc| self.contest.arcs[arc].shows(&stacking)) {
            return self.contest.verdict(stacking);
        }
        let rows = self.separate(x);
        if !rows.is_empty() || self.closure.is_none() {
            return Verdict::Violates(rows);
        }
        match complete(self.contest, &arcs, 0, None, self.budget) {
            Completion::Drawing(drawing) => self.contest.verdict(drawing),
            Completion::Conflict(arcs) => Verdict::Violates(vec![Row::not_all(arcs)]),
            Completion::Unknown => Verdict::Undecided,
        }
    }

    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        let support = Support::new(self.contest, &self.rivals, x);
        let limit = cycles::weight_limit(self.cuts);
        let found = match &self.closure {
            Some(closure) => closure.light_walks(&support, limit),
            None => cycles::light_cycles(&support, limit),
        };
        let mut rows =
            if self.cuts == Cuts::Strongest { cliques::separate(&support) } else { Vec::new() };
        rows.extend(cycles::violated_rows(&support, found, self.cuts, self.budget));
        rows
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<(Layering, f64)> {
        let contest = self.contest;
        let weights = contest.arcs.iter().zip(x).map(|(arc, x)| arc.length * x * x).collect_vec();
        let mut drawings = vec![Stack::new(contest, contest.order_for(&weights)).anneal(
            0,
            &mut self.random,
            self.budget,
        )];
        let undecided = x.iter().filter(|&&x| 0.1 < x && x < 0.9).count();
        if self.closure.is_some()
            && (undecided as f64) < UNDECIDED_SHARE * x.len() as f64
            && let Completion::Drawing(drawing) = complete(
                contest,
                &self.rounded(x),
                SPARE_ARCS,
                Some(ROUNDING_CONFLICTS),
                self.budget,
            )
        {
            drawings.push(drawing);
        }
        drawings
            .into_iter()
            .map(|drawing| (contest.value(&drawing), drawing))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(value, drawing)| (drawing, value))
    }
}

#[cfg(test)]
pub mod tests;
