//! What a problem supplies to branch-and-cut besides its model.

use super::Row;

/// A problem's answer on a 0/1 point that satisfies the model's rows.
pub enum Verdict<S> {
    /// The point stands for this solution, whose value is no worse than the model's objective.
    Solution(S, f64),
    /// The point is no solution. It violates these rows, which every solution satisfies.
    Violates(Vec<Row>),
    /// The budget ran out before that was known. The search ends.
    Undecided,
}

/// Which of the solver's general devices pay off for a model.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// Simplify the model before the first linear program.
    pub presolve: bool,
    /// Separate general cuts, such as Gomory's, besides the problem's own.
    pub general_cuts: bool,
    /// Run general rounding and diving heuristics besides the problem's own.
    pub general_heuristics: bool,
    /// Branch on the first-order relaxation while the model is large. That suits a small tree.
    pub first_order_branching: bool,
}

impl Tuning {
    /// For a model whose own cuts and heuristic do the work.
    pub const PRESOLVE: Self = Self {
        presolve: true,
        general_cuts: false,
        general_heuristics: false,
        first_order_branching: true,
    };
    /// Everything.
    pub const ALL: Self = Self {
        presolve: true,
        general_cuts: true,
        general_heuristics: true,
        first_order_branching: false,
    };
    /// Everything, but SCIP gets only small models. For relaxations on which the simplex method stalls.
    pub const DEGENERATE: Self = Self { first_order_branching: true, ..Self::ALL };
}

/// The part of an integer program that is not written down in its [`Model`](super::Model).
///
/// A point `x` has one value for each variable of the model.
pub trait Problem {
    /// What a feasible point stands for.
    type Solution;

    /// Whether [`Self::check`] can answer [`Verdict::Violates`]. The solver then draws no
    /// conclusions from the absence of rows.
    const HAS_LAZY_ROWS: bool;

    /// Which general devices to use.
    fn tuning(&self) -> Tuning {
        Tuning::PRESOLVE
    }

    /// Decides whether a 0/1 point that satisfies the model's rows is a solution.
    fn check(&mut self, x: &[f64]) -> Verdict<Self::Solution>;

    /// Rows that every solution satisfies and that the fractional point `x` violates.
    fn separate(&mut self, _x: &[f64]) -> Vec<Row> {
        Vec::new()
    }

    /// A solution suggested by the fractional point `x`, and its value.
    fn heuristic(&mut self, _x: &[f64]) -> Option<(Self::Solution, f64)> {
        None
    }
}

/// A problem whose model has all its rows: a tuning, and how to read a solution and its value from a
/// 0/1 point.
#[derive(Clone)]
pub struct Complete<F>(pub Tuning, pub F);

impl<S, F: FnMut(&[f64]) -> (S, f64)> Problem for Complete<F> {
    type Solution = S;
    const HAS_LAZY_ROWS: bool = false;

    fn tuning(&self) -> Tuning {
        self.0
    }

    fn check(&mut self, x: &[f64]) -> Verdict<S> {
        let (solution, value) = self.1(x);
        Verdict::Solution(solution, value)
    }
}

/// The variables that are 1 at a 0/1 point.
pub fn ones(x: &[f64]) -> Vec<usize> {
    (0..x.len()).filter(|&variable| x[variable] > 0.5).collect()
}

/// A problem without its heuristic. On a small instance a heuristic finds the optimum and hides a
/// wrong row; this way the model has to find it.
#[derive(Clone)]
pub struct Unaided<P>(pub P);

impl<P: Problem> Problem for Unaided<P> {
    type Solution = P::Solution;

    const HAS_LAZY_ROWS: bool = P::HAS_LAZY_ROWS;

    fn tuning(&self) -> Tuning {
        self.0.tuning()
    }

    fn check(&mut self, x: &[f64]) -> Verdict<P::Solution> {
        self.0.check(x)
    }

    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        self.0.separate(x)
    }
}
