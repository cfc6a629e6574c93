//! The heuristics of Section 2.4 of Sapucaia's thesis. The edge model's relaxation suggests a
//! triangulation, and the model finds the best partition among its edges and, if asked, their flips.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{Edge, greedy_triangulation, rank_of, triangulation_edges};
use planopt_kernel::mip::{self, Problem, Tuning, Verdict};
use planopt_kernel::search::{Budget, Goal, Incumbent, Rounds};

use super::edge_model::{Crossings, EdgeModel, Plane};
use super::partition::Face;
use crate::Solution;

/// How the triangulation is chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// By falling value, and then by fewest crossings with the support.
    Greedy,
    /// The same, after the edges of a partition that has the most of the support and all edges at 1.
    MaxSup,
}

pub fn solve(
    plane: &Plane<'_>,
    choice: Choice,
    flips: bool,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let mut whole = EdgeModel::new(plane, plane.table.edges());
    incumbent.enter_phase("relaxation");
    let Some(x) = mip::solve_relaxation(
        whole.model(Crossings::Lazy, |_| 1.0),
        &mut whole,
        budget,
        incumbent,
    )?
    else {
        return Ok(());
    };

    let support = whole
        .edges
        .iter()
        .zip(&x)
        .filter(|(_, x)| rank_of(**x) < 0)
        .map(|(&edge, _)| edge)
        .collect_vec();

    let kept = Incumbent::new(Goal::MOST);
    if choice == Choice::MaxSup {
        incumbent.enter_phase("largest support");
        let mut model =
            whole.model(Crossings::Lazy, |edge| f64::from(support.binary_search(&edge).is_ok()));
        model.add_constant(plane.table.points().len() as f64 - 1.0);
        x.iter().positions(|&x| x > 1.0 - 1e-6).for_each(|variable| model.fix(variable, true));
        mip::branch_and_cut(
            &model,
            &mut LargestSupport { inner: &mut whole, support: &support },
            budget,
            &kept,
        )?;
    }
    let kept: Vec<Edge> = kept.best().map(|best| best.0).unwrap_or_default();
    let crossings =
        |edge: Edge| support.iter().filter(|&&other| plane.table.cross(edge, other)).count();
    let triangles = greedy_triangulation(&plane.table, |edge| {
        (kept.binary_search(&edge).is_err(), rank_of(x[whole.variable(edge)]), crossings(edge))
    });
    incumbent.enter_phase("restricted model");
    best_within(plane, &triangles, flips, usize::MAX, budget)?
        .into_iter()
        .for_each(|(solution, faces)| _ = incumbent.offer(solution, faces));
    Ok(())
}

/// The best partition among a triangulation's edges, and their flips if wanted, that is found within
/// so many linear programs.
pub fn best_within(
    plane: &Plane<'_>,
    triangles: &[Face],
    flips: bool,
    rounds: usize,
    budget: &Budget,
) -> Result<Option<(Solution, f64)>, SolveError> {
    let inner = EdgeModel::new(plane, triangulation_edges(&plane.table, triangles, flips));
    let best = Incumbent::new(crate::methods::GOAL);
    let (model, rounds) = (inner.model(Crossings::AtOnce, |_| 1.0), &Rounds::new(rounds));
    mip::branch_and_cut(&model, &mut Restricted { inner, rounds }, &rounds.limit(budget), &best)?;
    Ok(best.best())
}

/// The model with all of its crossing rows, which stops after some `rounds`.
struct Restricted<'a> {
    inner: EdgeModel<'a>,
    rounds: &'a Rounds,
}

impl Problem for Restricted<'_> {
    type Solution = Solution;

    const HAS_LAZY_ROWS: bool = false;

    fn tuning(&self) -> Tuning {
        self.inner.tuning()
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Solution> {
        self.inner.check(x)
    }

    fn separate(&mut self, _: &[f64]) -> Vec<mip::Row> {
        self.rounds.count();
        Vec::new()
    }
}

struct LargestSupport<'a, 'b> {
    inner: &'a mut EdgeModel<'b>,
    support: &'a [Edge],
}

impl Problem for LargestSupport<'_, '_> {
    type Solution = Vec<Edge>;

    const HAS_LAZY_ROWS: bool = true;

    fn tuning(&self) -> Tuning {
        self.inner.tuning()
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Vec<Edge>> {
        let rows = self.inner.separate(x);
        if !rows.is_empty() {
            return Verdict::Violates(rows);
        }
        let taken = self.inner.taken_edges(x);
        let shared = taken.iter().filter(|edge| self.support.contains(edge)).count();
        Verdict::Solution(taken, shared as f64)
    }

    fn separate(&mut self, x: &[f64]) -> Vec<mip::Row> {
        self.inner.separate(x)
    }
}
