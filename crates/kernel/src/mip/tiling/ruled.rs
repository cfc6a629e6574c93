//! The tilings' relaxation under a problem's own branching rule, on one thread.

use itertools::Itertools;

use super::ledger::CaseId;
use super::matrix::Matrix;
use super::node::{Node, Relaxation};
use super::patience::Patience;
use super::tree::Tree;
use crate::SolveError;
use crate::mip::{Model, Problem};
use crate::search::{Budget, Goal, Incumbent};

/// A problem that says how to branch.
pub trait Brancher: Problem {
    /// Two sets of variables such that each solution is 0 on one of them, and the point `x` is on neither. The half
    /// that goes without the second is searched first. There are none if `x` is too nearly whole.
    fn halves(&self, x: &[f64]) -> Option<[Vec<usize>; 2]>;
}

/// Searches for the cheapest solution until it is proved or the budget is spent. The model's rows must keep each
/// variable at most 1, and no solution that beats the incumbent may have more than `most_ones` that are 1.
///
/// # Errors
/// If SCIP fails. It gets the nodes that the problem does not split.
///
/// # Panics
/// Unless the goal is [`Goal::FEWEST`] and the problem has no lazy rows.
pub fn branch_and_bound<P: Brancher>(
    model: &Model,
    most_ones: usize,
    problem: &mut P,
    budget: &Budget,
    incumbent: &Incumbent<P::Solution>,
) -> Result<(), SolveError>
where
    P::Solution: Send,
{
    assert!(incumbent.goal() == Goal::FEWEST && !P::HAS_LAZY_ROWS);
    let matrix = Matrix::new(model, model.variables.len(), most_ones);
    let ceiling = matrix.greatest_cost() + 1.0;
    let limit = || Goal::FEWEST.limit_below(incumbent.value().min(ceiling));
    let tree = Tree::new(vec![Node::root(&matrix, &model.free_variables())], budget, incumbent);
    while let Some((node, claim)) = tree.take(0) {
        let mut patience = Patience::new(claim.number == 0);
        let mut relaxation = Relaxation::new(&matrix, None, node);
        let mut halves = None;
        while halves.is_none() && relaxation.bound() <= limit() && !tree.is_over() {
            relaxation.advance(limit(), budget);
            claim.raise(relaxation.bound());
            if relaxation.bound() > limit() || !patience.is_lost(&relaxation) {
                continue;
            }
            let x = relaxation.values(model);
            if let Some((solution, value)) = problem.heuristic(&x) {
                incumbent.offer(solution, value);
            }
            halves = problem.halves(&x);
            if halves.is_none() && !patience.renew() {
                break;
            }
        }
        let node = relaxation.into_node();
        let without = |zeros: Vec<usize>| {
            node.without(zeros.into_iter().map(|zero| zero as u32), CaseId::default())
        };
        match halves {
            _ if node.bound > limit() => claim.replace_by([]),
            Some(halves) => claim.replace_by(halves.into_iter().map(without).collect_vec()),
            None => claim.raise(node.hand_over(model, problem, budget, incumbent)?),
        }
    }
    Ok(())
}
