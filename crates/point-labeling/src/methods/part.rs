//! What the methods need of a set of labels, whether they have fixed positions or slide.
//!
//! Values are whole numbers of the instance's unit: the weights of the free labels, less the costs of
//! all positions taken.

use std::cmp::Reverse;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::sat::{Literal, Solver};
use planopt_kernel::search::{Budget, Incumbent, Random};

use crate::instance::Worth;

/// The place of each point's label, if it has one.
pub type Choices<P> = Vec<Option<<P as Part>::Choice>>;

pub trait Part: Sized + Send + Sync {
    type Choice: Copy + Send + Sync + PartialEq;

    fn worth(&self) -> &[Worth];

    /// The points whose labels can overlap this one's.
    fn adjacent(&self, point: usize) -> &[usize];

    /// The value of valid choices, unless a required label is not free.
    fn value(&self, choices: &Choices<Self>) -> Option<i64>;

    /// The best choices met while cooling from scratch, with `sweeps` tries of every position.
    fn anneal(&self, sweeps: usize, random: &mut Random, budget: &Budget) -> Choices<Self>;

    /// The memory that the clauses of [`Self::encode`] take.
    fn encoding_bytes(&self) -> usize;

    fn encode(&self, solver: &mut Solver) -> Box<dyn Encoding<Self::Choice> + Send + '_>;

    /// The problem of placing only these `points` while all others keep their `choices`, and the
    /// choices that it has now. Its first points are the given ones.
    fn window(&self, points: &[usize], choices: &Choices<Self>) -> (Self, Choices<Self>);

    /// A choice of a window or a component, as the part that it was cut from names it.
    fn lift(&self, choice: Self::Choice) -> Self::Choice;

    /// Bounds the value by a linear relaxation, with work in proportion to `effort`.
    fn relax(
        &self,
        effort: usize,
        budget: &Budget,
        incumbent: &Incumbent<Choices<Self>>,
    ) -> Result<(), SolveError>;

    fn point_count(&self) -> usize {
        self.worth().len()
    }

    fn offer(&self, choices: Choices<Self>, incumbent: &Incumbent<Choices<Self>>) {
        if let Some(value) = self.value(&choices) {
            incumbent.offer(choices, value as f64);
        }
    }
}

/// A part's clauses in a SAT solver.
pub trait Encoding<C> {
    /// For each point, a literal that makes its label free.
    fn goals(&self) -> &[Literal];

    /// Literals that hold if a position is taken, and their costs.
    fn costs(&self) -> Vec<(Literal, i64)>;

    /// Reads the solver's assignment, or adds clauses that it violates.
    fn decode(&mut self, solver: &mut Solver) -> Option<Vec<Option<C>>>;
}

impl Worth {
    /// What a label adds, unless it is required and not free.
    pub fn gain(self, is_free: bool, cost: i64) -> Option<i64> {
        (is_free || !self.is_required).then(|| i64::from(is_free) * self.weight - cost)
    }

    /// Whether a free label at this cost is no worse than none.
    pub fn accepts(self, cost: i64) -> bool {
        self.is_required || cost <= self.weight
    }

    /// The points, the required and then the heavy ones first.
    pub fn order(all: &[Self]) -> impl DoubleEndedIterator<Item = usize> {
        (0..all.len()).sorted_by_key(|&point| Reverse((all[point].is_required, all[point].weight)))
    }

    pub fn total(all: &[Self]) -> i64 {
        all.iter().map(|worth| worth.weight).sum()
    }
}
