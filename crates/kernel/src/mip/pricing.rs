//! Branch-and-price.
//!
//! The model holds the rows, and 0/1 variables that are linked to the priced columns. Branching and cuts
//! speak only of those variables, so they never change the pricing problem.
//!
//! Every bound is Lagrangean: for any multipliers with dual value `D` and least reduced cost `r ≤ 0`, a
//! solution of at most `κ` columns costs at least `D + κr`. If the cost is the number of columns, that
//! gives `D / (1 − r)`. So no bound rests on the linear program being solved well.
//!
//! Two devices steady the multipliers. The root starts on the first-order method, whose multipliers are
//! central, like an interior-point method's. After that, the simplex method's are smoothed towards the best
//! so far, as Wentges does.

use super::master::Master;
use super::relaxation::Relaxation;
use super::scip::lp::Answer;
use super::{Model, Problem, SafeSum, Verdict};
use crate::SolveError;
use crate::search::{Budget, Incumbent};

/// A column enters if its reduced cost is below this. It is beyond the simplex solver's tolerance, so
/// no column enters twice.
const ENTERING: f64 = -2e-6;

/// The share of the best multipliers in the smoothed ones.
const SMOOTHING: f64 = 0.7;

/// The first-order phase advances so often between two pricings. It ends after `MAX_STALLS` pricings in a
/// row that leave the bound within `STALL`.
const ADVANCES: usize = 5;
const MAX_STALLS: usize = 20;
const STALL: f64 = 0.01;

/// A priced 0/1 variable.
#[derive(Clone, Debug)]
pub struct Column {
    /// What it adds to the objective.
    pub value: f64,
    /// Rows of the model, each at most once, and its coefficients in them.
    pub terms: Vec<(usize, f64)>,
}

/// A pricing problem.
pub struct Prices<'a> {
    /// One for each row.
    pub multipliers: &'a [f64],
    /// What a column's value counts for: 1 to minimise, −1 to maximise, and 0 for Farkas pricing.
    pub factor: f64,
    /// The model with the fixings of this node. The columns that they force to zero may be left out.
    pub model: &'a Model,
}

impl Prices<'_> {
    /// The column's weighted value, less its worth by the multipliers.
    pub fn reduced_cost(&self, column: &Column) -> f64 {
        self.factor * column.value
            - column.terms.iter().map(|&(row, a)| a * self.multipliers[row]).sum::<f64>()
    }
}

/// A problem with more columns than can be listed. Its points have the model's variables only, and a
/// whole one that the columns can complete must stand for a solution that is no worse.
pub trait Pricer: Problem {
    /// Whether the objective is the number of columns taken, and is minimised.
    const COUNTS_COLUMNS: bool;

    /// No solution takes more columns.
    fn most_columns(&self) -> usize;

    /// Columns of negative reduced cost. If there is any, one of the least must be among them.
    fn price(&mut self, prices: &Prices<'_>) -> Vec<Column>;

    /// Which of the `fractional` variables to branch on.
    fn branching_variable(&self, x: &[f64], fractional: &[usize]) -> usize;

    /// The variables that are 0 whenever this one is 1.
    fn excluded_by(&self, _variable: usize) -> Vec<usize> {
        Vec::new()
    }
}

/// Searches from the `first` columns, which may be none, until the best solution is proved or the budget is
/// spent.
///
/// # Errors
/// If SCIP's simplex solver fails.
pub fn branch_and_price<P: Pricer>(
    model: Model,
    first: Vec<Column>,
    problem: &mut P,
    budget: &Budget,
    incumbent: &Incumbent<P::Solution>,
) -> Result<(), SolveError> {
    let given = model.variables.clone();
    let mut search = Search::start(model, first, problem, budget, incumbent)?;
    let (mut open, mut closed) = (vec![(search.bound, Vec::new())], f64::INFINITY);
    // The least rounded bound goes first, and of those the latest.
    let rank = |bound: f64| incumbent.goal().round_up(bound);
    while let Some(next) =
        (0..open.len()).rev().min_by(|&a, &b| rank(open[a].0).total_cmp(&rank(open[b].0)))
    {
        let (bound, fixings): (f64, Vec<(usize, bool)>) = open.remove(next);
        (search.bound, search.elsewhere) =
            (bound, open.iter().map(|node| node.0).fold(closed, f64::min));
        let mut fixed: Vec<_> = given.iter().map(|variable| variable.fixed).collect();
        fixings.iter().for_each(|&(variable, value)| fixed[variable] = Some(value));
        for (variable, fixed) in fixed.into_iter().enumerate() {
            if search.master.model.fixed(variable) != fixed {
                search.master.set(variable, fixed)?;
            }
        }
        let choice = search.solve_node()?;
        search.center = None;
        search.raise(search.bound);
        if budget.is_spent() || incumbent.is_settled() {
            break;
        }
        let Some(variable) = choice else {
            closed = closed.min(search.bound);
            continue;
        };
        let excluded = search
            .problem
            .excluded_by(variable)
            .into_iter()
            .filter(|&other| search.master.model.fixed(other).is_none());
        let with: Vec<_> = excluded.map(|other| (other, false)).chain([(variable, true)]).collect();
        open.extend(
            [vec![(variable, false)], with]
                .map(|more| (search.bound, [&fixings[..], &more].concat())),
        );
    }
    Ok(())
}

/// Like [`branch_and_price`], but ends before the first branching, with the relaxation's bound.
///
/// # Errors
/// If SCIP's simplex solver fails.
pub fn price_relaxation<P: Pricer>(
    model: Model,
    first: Vec<Column>,
    problem: &mut P,
    budget: &Budget,
    incumbent: &Incumbent<P::Solution>,
) -> Result<(), SolveError> {
    Search::start(model, first, problem, budget, incumbent)?.solve_node().map(drop)
}

/// At most 0, and no more than the reduced cost of any column, given the `best` that a pricer has found.
fn least_reduced_cost(prices: &Prices<'_>, best: &[Column]) -> f64 {
    let found = best.iter().map(|column| prices.reduced_cost(column)).fold(0.0, f64::min);
    // The pricer compares rounded sums, in which each multiplier may occur. No column is better than they
    // say by more than the rounding of two such sums.
    let coefficients = best.iter().flat_map(|column| &column.terms).map(|term| term.1.abs());
    let prices_size =
        coefficients.fold(1.0, f64::max) * prices.multipliers.iter().map(|y| y.abs()).sum::<f64>();
    let value_size = best.iter().map(|column| column.value.abs()).fold(1.0, f64::max);
    let mut least = SafeSum::from_iter([found]);
    least.allow_for(prices.multipliers.len() + 1, value_size + prices_size);
    least.at_least()
}

struct Search<'a, P: Pricer> {
    master: Master,
    problem: &'a mut P,
    budget: &'a Budget,
    incumbent: &'a Incumbent<P::Solution>,
    /// The bound of this node, and of all others.
    bound: f64,
    elsewhere: f64,
    /// The multipliers with the best bound at this node, and that bound.
    center: Option<(Vec<f64>, f64)>,
}

impl<'a, P: Pricer> Search<'a, P> {
    fn start(
        model: Model,
        first: Vec<Column>,
        problem: &'a mut P,
        budget: &'a Budget,
        incumbent: &'a Incumbent<P::Solution>,
    ) -> Result<Self, SolveError> {
        let master = Master::new(model, incumbent.goal().sense.sign())?;
        let (bound, elsewhere) = (f64::NEG_INFINITY, f64::INFINITY);
        let mut search =
            Self { master, problem, budget, incumbent, bound, elsewhere, center: None };
        search.start_centrally(first)?;
        Ok(search)
    }

    fn raise(&mut self, bound: f64) {
        let sign = self.master.sign;
        self.bound = self.bound.max(bound);
        self.incumbent
            .tighten(sign * self.bound.min(self.elsewhere).min(sign * self.incumbent.value()));
    }

    fn is_decided(&self) -> bool {
        let (goal, sign) = (self.incumbent.goal(), self.master.sign);
        self.bound == f64::INFINITY
            || self.budget.is_spent()
            || self.incumbent.is_settled()
            || goal.round_up(self.bound) >= sign * self.incumbent.value()
    }

    /// The columns that should enter at these multipliers, whose bound is taken on the way.
    fn price(&mut self, mut multipliers: Vec<f64>, is_ray: bool) -> Vec<Column> {
        let factor = if is_ray { 0.0 } else { self.master.sign };
        let value = self.master.dual_value(&mut multipliers, factor);
        let prices = Prices { multipliers: &multipliers, factor, model: &self.master.model };
        let mut columns = self.problem.price(&prices);
        let least = least_reduced_cost(&prices, &columns);
        columns.retain(|column| prices.reduced_cost(column) < ENTERING);
        let mut bound =
            SafeSum::from_iter([value, self.problem.most_columns() as f64 * least]).at_least();
        if is_ray {
            self.raise(if bound > 0.0 { f64::INFINITY } else { f64::NEG_INFINITY });
            return columns;
        }
        if P::COUNTS_COLUMNS {
            bound = bound.max(SafeSum::from_iter([value / (1.0 - least)]).at_least());
        }
        self.raise(bound);
        if self.center.as_ref().is_none_or(|center| bound > center.1) {
            self.center = Some((multipliers, bound));
        }
        columns
    }

    fn add(&mut self, columns: &[Column]) -> Result<(), SolveError> {
        columns.iter().try_for_each(|column| {
            self.master.program.add_column(self.master.sign * column.value, &column.terms)
        })
    }

    fn try_heuristic(&mut self, x: &[f64]) {
        if let Some((solution, value)) = self.problem.heuristic(x) {
            self.incumbent.offer(solution, value);
        }
    }

    /// Generates columns and cuts at the root with the first-order method.
    fn start_centrally(&mut self, mut columns: Vec<Column>) -> Result<(), SolveError> {
        let count = self.master.model.variables.len();
        let mut relaxation =
            Relaxation::new(self.master.model.clone(), self.incumbent.goal().sense);
        let (mut stalls, mut reached, mut known) =
            (0, f64::NEG_INFINITY, rustc_hash::FxHashSet::default());
        loop {
            columns.retain(|column| {
                known.insert(
                    column.terms.iter().map(|&(row, a)| (row, a.to_bits())).collect::<Vec<_>>(),
                )
            });
            self.add(&columns)?;
            columns.iter().for_each(|column| relaxation.add_variable(column.value, &column.terms));
            if stalls == MAX_STALLS {
                self.try_heuristic(&relaxation.point()[..count]);
                let cuts = self.problem.separate(&relaxation.point()[..count]);
                if cuts.is_empty() {
                    return Ok(());
                }
                relaxation.add_rows(cuts.clone());
                self.master.add_rows(cuts)?;
                stalls = MAX_STALLS / 2;
            }
            if self.is_decided() {
                return Ok(());
            }
            (0..ADVANCES)
                .take_while(|_| !self.budget.is_spent())
                .for_each(|_| relaxation.advance());
            columns = self.price(relaxation.multipliers().to_vec(), false);
            (stalls, reached) = if self.bound > reached + STALL && relaxation.bound().is_finite() {
                (0, self.bound)
            } else {
                (stalls + 1, reached)
            };
        }
    }

    /// Returns the variable to branch on, unless the node is done with.
    fn solve_node(&mut self) -> Result<Option<usize>, SolveError> {
        let (goal, count) = (self.incumbent.goal(), self.master.model.variables.len());
        while !self.is_decided() {
            let (cost, point, multipliers) = match self.master.program.solve(self.budget)? {
                Answer::Optimal { cost, point, multipliers } => {
                    (cost + self.master.sign * self.master.model.constant, point, multipliers)
                }
                Answer::Interrupted => break,
                Answer::Infeasible(ray) => {
                    let largest = ray.iter().fold(f64::MIN_POSITIVE, |most, y| y.abs().max(most));
                    let columns = self.price(ray.iter().map(|y| y / largest).collect(), true);
                    if columns.is_empty() && !self.is_decided() {
                        return Err(SolveError::Scip(
                            "its proof of infeasibility does not hold".into(),
                        ));
                    }
                    self.add(&columns)?;
                    continue;
                }
            };
            let mut columns = Vec::new();
            if let Some((center, _)) = &self.center {
                let mixed =
                    multipliers.iter().zip(center).map(|(y, best)| y + SMOOTHING * (best - y));
                columns = self.price(mixed.collect(), false);
                let prices = Prices {
                    multipliers: &multipliers,
                    factor: self.master.sign,
                    model: &self.master.model,
                };
                columns.retain(|column| prices.reduced_cost(column) < ENTERING);
            }
            if columns.is_empty() {
                columns = self.price(multipliers, false);
            }
            self.add(&columns)?;
            // Pricing stops early once it can no longer raise the rounded bound.
            if !columns.is_empty() && goal.round_up(self.bound) < goal.round_up(cost) {
                continue;
            }
            let x = &point[..count];
            let mut rows = self.problem.separate(x);
            let fractional: Vec<_> = (0..count)
                .filter(|&variable| (x[variable] - x[variable].round()).abs() > 1e-4)
                .collect();
            if rows.is_empty() && !fractional.is_empty() {
                self.try_heuristic(x);
                return Ok(
                    (!self.is_decided()).then(|| self.problem.branching_variable(x, &fractional))
                );
            }
            if rows.is_empty() {
                match self.problem.check(&x.iter().map(|x| x.round()).collect::<Vec<_>>()) {
                    Verdict::Violates(violated) => rows = violated,
                    Verdict::Undecided => break,
                    Verdict::Solution(solution, value) => {
                        self.incumbent.offer(solution, value);
                        break;
                    }
                }
            }
            self.master.add_rows(rows)?;
        }
        Ok(None)
    }
}
