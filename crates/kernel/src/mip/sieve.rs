//! Shrinks a model by its relaxation before branch-and-cut sees it.
//!
//! The first-order [`Relaxation`] runs a loop of cuts and heuristics, and fixes each variable that
//! has the same value in all solutions better than the incumbent. That often ends the search. If
//! the objective is a count, the least value that the bound allows is tried first: far more
//! variables can be fixed for that question, and a "no" raises the bound by one.

use std::ops::ControlFlow;

use super::relaxation::Relaxation;
use super::scip::{self, Scale};
use super::scope::Scope;
use super::{Model, Problem, exact_tree};
use crate::SolveError;
use crate::search::{Budget, Incumbent};

/// The most calls of [`Relaxation::advance`] between two rounds of cuts.
const MAX_ADVANCES: usize = 100;

/// A round ends when the bound can rise by only this share of the gap, and no row is missed by more
/// than `MAX_VIOLATION`.
const FIRST_PRECISION: f64 = 0.1;
const MAX_VIOLATION: f64 = 0.02;

/// The loop ends after `MAX_STALLS` rounds in a row that each close less than this share of the gap.
const STALL: f64 = 0.03;
const MAX_STALLS: usize = 3;

/// Fixing variables restarts the method, so it waits until this share of them can be fixed.
const FIXING_SHARE: f64 = 0.1;

/// How many single values are tried before all that are left are searched at once.
const MAX_TRIALS: usize = 4;

/// Each level of first-order branching keeps a copy of the model.
const MAX_DEPTH: usize = 24;

/// With at most this many free variables, a model goes to SCIP.
const SMALL: usize = 1000;

/// Searches for the best solution until it is proved or the budget is spent, like
/// [`branch_and_cut`](super::branch_and_cut) but much faster on large degenerate models, and exact
/// for counts of up to twelve digits.
///
/// # Errors
/// If SCIP fails.
pub fn solve<P: Problem>(
    model: Model,
    problem: &mut P,
    budget: &Budget,
    incumbent: &Incumbent<P::Solution>,
) -> Result<(), SolveError>
where
    P::Solution: Send,
{
    let goal = incumbent.goal();
    let mut sieve = Sieve { problem, budget, incumbent, first_cut: model.rows.len() };
    let mut root = Relaxation::new(model, goal.sense);
    if sieve.is_over() {
        return Ok(());
    }
    // No solution that beats the incumbent costs less.
    let mut floor = goal.round_up(sieve.tighten(&mut root, Scope::WHOLE, MAX_STALLS));
    for number in 0.. {
        if sieve.is_over() {
            break;
        }
        let (mut trial, mut scope) = (root.clone(), Scope::WHOLE);
        let target = floor.max(goal.sense.sign() * incumbent.bound());
        if goal.integral && number < MAX_TRIALS && target + 1.0 < scope.cutoff(incumbent) {
            scope.ceiling = target + 1.0;
            sieve.tighten(&mut trial, scope, MAX_STALLS);
        }
        let proved = sieve.branch(trial, scope)?;
        scope.report(proved, incumbent);
        if goal.round_up(proved) <= floor {
            break;
        }
        floor = goal.round_up(proved);
    }
    Ok(())
}

struct Sieve<'a, P: Problem> {
    problem: &'a mut P,
    budget: &'a Budget,
    incumbent: &'a Incumbent<P::Solution>,
    first_cut: usize,
}

impl<P: Problem> Sieve<'_, P> {
    fn is_over(&self) -> bool {
        self.budget.is_spent() || self.incumbent.is_settled()
    }

    /// The greatest cost that is still of interest.
    fn limit(&self, scope: Scope) -> f64 {
        self.incumbent.goal().limit_below(scope.cutoff(self.incumbent))
    }

    /// How far the bound has to rise to be of use: by one for a count, or else up to the limit.
    fn gap(&self, relaxation: &Relaxation, scope: Scope) -> f64 {
        let gap = self.limit(scope) - relaxation.bound();
        if self.incumbent.goal().integral { gap.min(1.0) } else { gap }
    }

    /// Decides a tightened relaxation, and returns its case's bound. A large model is split depth first,
    /// since a step of the simplex method on it costs as much as many of the first-order method.
    fn branch(&mut self, root: Relaxation, scope: Scope) -> Result<f64, SolveError>
    where
        P::Solution: Send,
    {
        let (mut open, mut closed) = (vec![(root, true)], f64::INFINITY);
        while let Some((mut node, is_tight)) = open.pop() {
            let waiting = open.iter().map(|(node, _)| node.bound()).fold(closed, f64::min);
            let within = Scope { elsewhere: scope.elsewhere.min(waiting), ..scope };
            if !is_tight {
                self.tighten(&mut node, within, MAX_STALLS - 1);
            }
            if self.is_over() {
                return Ok(node.bound().min(waiting).min(scope.cutoff(self.incumbent)));
            }
            if node.bound() >= self.limit(scope) {
                continue;
            }
            let is_large = node.model().free_variables().len() > SMALL && open.len() < MAX_DEPTH;
            match node
                .branching_variable()
                .filter(|_| is_large && self.problem.tuning().first_order_branching)
            {
                None => closed = closed.min(self.finish(node.model(), within)?.max(node.bound())),
                Some(variable) => {
                    let likely = node.point()[variable] > 0.5;
                    for (mut child, value) in [(node.clone(), !likely), (node, likely)] {
                        child.fix(variable, value);
                        open.push((child, false));
                    }
                }
            }
        }
        Ok(closed.min(scope.cutoff(self.incumbent)))
    }

    /// Decides a model by the simplex method, and returns its case's bound.
    fn finish(&mut self, model: &Model, scope: Scope) -> Result<f64, SolveError>
    where
        P::Solution: Send,
    {
        if Scale::new(model, self.incumbent.goal(), P::HAS_LAZY_ROWS).is_large_count() {
            exact_tree::search_within(model, self.problem, scope, self.budget, self.incumbent)
        } else {
            scip::search_within(model, self.problem, scope, self.budget, self.incumbent)
        }
    }

    /// Solves the relaxation and adds cuts for as long as that pays. Returns the case's bound.
    fn tighten(&mut self, relaxation: &mut Relaxation, scope: Scope, max_stalls: usize) -> f64 {
        let (mut stalls, mut precision) = (0, FIRST_PRECISION);
        while stalls < max_stalls {
            let before = relaxation.bound();
            if let ControlFlow::Break(bound) = self.converge(relaxation, scope, precision) {
                return bound;
            }
            if let Some((solution, value)) = self.problem.heuristic(relaxation.point()) {
                self.incumbent.offer(solution, value);
            }
            stalls = if relaxation.bound() - before < STALL * self.gap(relaxation, scope) {
                stalls + 1
            } else {
                0
            };
            relaxation.drop_slack_rows(self.first_cut);
            let cuts = self.problem.separate(relaxation.point());
            if cuts.is_empty() {
                (stalls, precision) = (stalls + 1, precision / 4.0);
            } else {
                relaxation.add_rows(cuts);
            }
        }
        relaxation.fix_beyond(self.limit(scope), 0.0);
        scope.report(relaxation.bound(), self.incumbent)
    }

    /// Advances the relaxation to `precision`. Breaks with the case's bound if the case is decided or
    /// the search is over.
    fn converge(
        &self,
        relaxation: &mut Relaxation,
        scope: Scope,
        precision: f64,
    ) -> ControlFlow<f64> {
        for _ in 0..MAX_ADVANCES {
            relaxation.advance();
            let bound = scope.report(relaxation.bound(), self.incumbent);
            if relaxation.bound() >= self.limit(scope) || self.is_over() {
                return ControlFlow::Break(bound);
            }
            if relaxation.remaining_rise().abs() < precision * self.gap(relaxation, scope)
                && relaxation.violation() < MAX_VIOLATION
            {
                break;
            }
            relaxation.fix_beyond(self.limit(scope), FIXING_SHARE);
        }
        ControlFlow::Continue(())
    }
}
