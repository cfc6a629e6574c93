//! Branch-and-cut for counts whose costs are too large for SCIP to resolve the last unit.
//!
//! The simplex solver only suggests multipliers. A node ends, and a variable is fixed, by the
//! [safe sum](super::SafeSum) of those, or when no variable is free and the point has been judged. So a
//! poorly solved program costs time, and never the optimum.

use super::master::Master;
use super::scip::lp::Answer;
use super::scope::Scope;
use super::{Model, Problem, Verdict};
use crate::SolveError;
use crate::search::{Budget, Incumbent};

/// A node gets at most so many rounds of cuts before it is split.
const CUT_ROUNDS: usize = 3;

/// A value this near to 0 or 1 is tried as whole.
const NEARLY_WHOLE: f64 = 1e-6;

/// The solutions that agree with some fixings, and a bound on their cost.
#[derive(Clone)]
struct Node {
    fixed: Vec<Option<bool>>,
    bound: f64,
}

/// What becomes of a node.
enum Fate {
    /// It holds nothing of interest.
    Closed,
    /// It is split on this variable, and the side with this value goes first.
    Split(usize, bool),
    Interrupted,
}

/// Searches depth first within `scope`. Returns a cost below which the model has no solution left to find.
pub fn search_within<P: Problem>(
    model: &Model,
    problem: &mut P,
    scope: Scope,
    budget: &Budget,
    incumbent: &Incumbent<P::Solution>,
) -> Result<f64, SolveError> {
    let rows = model.rows.iter().filter(|row| model.without_fixed(row).is_some());
    let open_rows =
        Model { rows: rows.cloned().collect(), variables: model.variables.clone(), ..*model };
    let master = Master::for_large_costs(open_rows, incumbent.goal().sense.sign())?;
    let mut search = Search { master, problem, scope, budget, incumbent };

    let fixed = model.variables.iter().map(|variable| variable.fixed).collect();
    let mut open = vec![Node { fixed, bound: f64::NEG_INFINITY }];
    let least = |open: &[Node]| open.iter().map(|node| node.bound).fold(f64::INFINITY, f64::min);
    while let Some(mut node) = open.pop() {
        match search.visit(&mut node)? {
            Fate::Closed => {}
            Fate::Split(variable, first) => open.extend([!first, first].map(|value| {
                let mut child = node.clone();
                child.fixed[variable] = Some(value);
                child
            })),
            Fate::Interrupted => {
                open.push(node);
                break;
            }
        }
        scope.report(least(&open), incumbent);
    }
    Ok(scope.report(least(&open), incumbent))
}

struct Search<'a, P: Problem> {
    master: Master,
    problem: &'a mut P,
    scope: Scope,
    budget: &'a Budget,
    incumbent: &'a Incumbent<P::Solution>,
}

impl<P: Problem> Search<'_, P> {
    /// The greatest cost that is still of interest.
    fn limit(&self) -> f64 {
        self.incumbent.goal().limit_below(self.scope.cutoff(self.incumbent))
    }

    fn visit(&mut self, node: &mut Node) -> Result<Fate, SolveError> {
        let mut rounds = 0;
        while node.bound <= self.limit() {
            if self.budget.is_spent() || self.incumbent.is_settled() {
                return Ok(Fate::Interrupted);
            }
            for (variable, &fixed) in node.fixed.iter().enumerate() {
                if self.master.model.fixed(variable) != fixed {
                    self.master.set(variable, fixed)?;
                }
            }
            let is_leaf = node.fixed.iter().all(Option::is_some);
            let x = if is_leaf { Some(self.master.model.fixed_point()) } else { self.relax(node) };
            let Some(x) = x else { break };

            let rounded: Vec<f64> = x.iter().map(|x| x.round()).collect();
            let is_whole =
                x.iter().zip(&rounded).all(|(x, whole)| (x - whole).abs() < NEARLY_WHOLE);
            let mut rows = Vec::new();
            if is_whole && self.master.model.admits(&rounded) {
                match self.problem.check(&rounded) {
                    Verdict::Solution(solution, value) => _ = self.incumbent.offer(solution, value),
                    Verdict::Violates(violated) => rows = violated,
                    Verdict::Undecided => return Ok(Fate::Interrupted),
                }
            } else if !is_leaf {
                if let Some((solution, value)) = self.problem.heuristic(&x) {
                    self.incumbent.offer(solution, value);
                }
                rounds += 1;
                rows.extend(
                    (rounds <= CUT_ROUNDS).then(|| self.problem.separate(&x)).into_iter().flatten(),
                );
            }
            if is_leaf || node.bound > self.limit() {
                break;
            }
            if !rows.is_empty() {
                self.master.add_rows(rows)?;
            } else if let Some(variable) = self.branching_variable(node, &x) {
                return Ok(Fate::Split(variable, x[variable] >= 0.5));
            }
        }
        Ok(Fate::Closed)
    }

    /// Raises the node's bound, and fixes what its reduced costs allow. Returns a point of the box, unless
    /// the node is proved to hold nothing of interest.
    fn relax(&mut self, node: &mut Node) -> Option<Vec<f64>> {
        match self.master.program.solve(self.budget) {
            Ok(Answer::Optimal { point, mut multipliers, .. }) => {
                let (bound, reduced_costs) =
                    self.master.certify(&mut multipliers, self.master.sign);
                node.bound = node.bound.max(bound);
                let limit = self.limit();
                for (fixed, r) in node.fixed.iter_mut().zip(reduced_costs) {
                    if fixed.is_none() && bound + r.abs() > limit {
                        *fixed = Some(r < 0.0);
                    }
                }
                let point = point.into_iter().map(|x| x.clamp(0.0, 1.0));
                return (node.bound <= limit).then(|| point.collect());
            }
            Ok(Answer::Infeasible(mut ray)) => {
                if self.master.dual_value(&mut ray, 0.0) > 0.0 {
                    return None;
                }
            }
            Ok(Answer::Interrupted) | Err(_) => {}
        }
        // Nothing is proved, and the node is split blindly.
        Some(self.master.model.fixed_point())
    }

    /// The free variable whose fraction is worth the most.
    fn branching_variable(&self, node: &Node, x: &[f64]) -> Option<usize> {
        let rank = |variable: usize| {
            let own = &self.master.model.variables[variable];
            let doubt = x[variable].min(1.0 - x[variable]);
            let worth = (1.0 + own.value.abs()) * (doubt + NEARLY_WHOLE);
            (doubt >= NEARLY_WHOLE, own.priority, worth.to_bits())
        };
        (0..x.len()).filter(|&variable| node.fixed[variable].is_none()).max_by_key(|&j| rank(j))
    }
}
