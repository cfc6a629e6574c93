//! A part of the search, and its relaxation.
//!
//! Columns lie in three tiers by their reduced cost. The *active* ones are swept, the *near* ones are looked
//! at between runs of sweeps, and all that are *alive* count in the bound.

use fixedbitset::FixedBitSet;

use super::descent::{Packed, step, worth};
use super::ledger::{CaseId, Ledger};
use super::matrix::{Certificate, Matrix};
use super::scribe::Scribe;
use super::tree::Subproblem;
use crate::SolveError;
use crate::mip::scip::search_within;
use crate::mip::scope::Scope;
use crate::mip::{Model, Problem};
use crate::search::{Budget, Incumbent};

/// The reduced costs below which a column is near, is active, and takes part in estimates.
const NEAR: f64 = 0.25;
const ACTIVE: f32 = 0.03;
const PROBED: f32 = 0.05;

/// The penalty starts low, since a split leaves rows far from satisfied, and grows with each run.
const ROOT_PENALTY: f32 = 0.2;
const FIRST_PENALTY: f32 = 0.5;
const GROWTH: f32 = 1.4;
const MAX_PENALTY: f32 = 3.0;

/// The runs between two bounds. A run ends after so many sweeps, or when a price has moved so far.
const RUNS: usize = 3;
const SWEEPS: usize = 50;
const MAX_DRIFT: f32 = 0.5;

/// The sweeps of an estimate.
const PROBING_SWEEPS: usize = 10;

/// For a proof, tiles are dropped only if at least one in so many goes, since each time its multipliers are kept.
const WORTH_DROPPING: usize = 4;

/// The solutions that use only the `alive` columns.
#[derive(Clone)]
pub struct Node {
    pub alive: FixedBitSet,
    pub bound: f64,
    /// Where the bound was heading when the node or its parent was last relaxed.
    pub hope: f64,
    /// Its place in the ledger, if there is one.
    pub case: CaseId,
    /// The columns that are not 0.
    support: Vec<(u32, f32)>,
    multipliers: Vec<f32>,
}

impl Node {
    pub fn root(matrix: &Matrix, free: &[usize]) -> Self {
        let mut alive = FixedBitSet::with_capacity(matrix.costs.len());
        alive.extend(free.iter().copied().chain(matrix.variables..matrix.costs.len()));
        let multipliers = vec![0.0; matrix.sides.len()];
        Self {
            alive,
            bound: f64::NEG_INFINITY,
            hope: f64::NEG_INFINITY,
            case: CaseId::default(),
            support: Vec::new(),
            multipliers,
        }
    }

    /// The part in which `zeros` are 0.
    pub fn without(&self, zeros: impl IntoIterator<Item = u32>, case: CaseId) -> Self {
        let mut child = Self { case, ..self.clone() };
        zeros.into_iter().for_each(|zero| child.alive.remove(zero as usize));
        child.support.retain(|entry| child.alive.contains(entry.0 as usize));
        child
    }

    /// Gives the node to SCIP, and returns its bound.
    pub fn hand_over<P: Problem<Solution: Send>>(
        &self,
        model: &Model,
        problem: &mut P,
        budget: &Budget,
        incumbent: &Incumbent<P::Solution>,
    ) -> Result<f64, SolveError> {
        let mut zeros = model.free_variables();
        zeros.retain(|&variable| !self.alive.contains(variable));
        let mut model = model.clone();
        zeros.into_iter().for_each(|zero| model.fix(zero, false));
        let scope = Scope { ceiling: f64::INFINITY, elsewhere: f64::NEG_INFINITY };
        search_within(&model, problem, scope, budget, incumbent)
    }
}

impl Subproblem for Node {
    fn bound(&self) -> f64 {
        self.bound
    }

    fn hope(&self) -> f64 {
        self.hope
    }

    fn bytes(&self) -> usize {
        self.alive.len() / 8 + 8 * self.support.len() + 4 * self.multipliers.len()
    }
}

/// A node that is being solved.
pub struct Relaxation<'a> {
    matrix: &'a Matrix,
    scribe: Option<&'a Scribe<'a>>,
    node: Node,
    alive: Vec<u32>,
    near: Vec<u32>,
    x: Vec<f32>,
    /// The mean prices of the last run.
    mean: Vec<f32>,
    penalty: f32,
    /// Where the bound is heading. It proves nothing.
    pub hope: f64,
    /// The bound of the latest multipliers alone.
    pub latest: f64,
}

impl<'a> Relaxation<'a> {
    pub fn new(matrix: &'a Matrix, scribe: Option<&'a Scribe<'a>>, node: Node) -> Self {
        let mut x = vec![0.0; matrix.costs.len()];
        node.support.iter().for_each(|&(j, value)| x[j as usize] = value);
        let alive: Vec<u32> = node.alive.ones().map(|j| j as u32).collect();
        let mean = node.multipliers.clone();
        let penalty = if node.support.is_empty() { ROOT_PENALTY } else { FIRST_PENALTY };
        Self {
            matrix,
            scribe,
            near: alive.clone(),
            alive,
            x,
            mean,
            penalty,
            hope: f64::NEG_INFINITY,
            latest: f64::NEG_INFINITY,
            node,
        }
    }

    /// No solution of the node that is within the limit costs less.
    pub fn bound(&self) -> f64 {
        self.node.bound
    }

    /// The value of each column.
    pub fn point(&self) -> &[f32] {
        &self.x
    }

    /// The value of each of the model's variables, the fixed ones too.
    pub fn values(&self, model: &Model) -> Vec<f64> {
        let values = self.x.iter().zip(&model.variables);
        values.map(|(&x, own)| own.fixed.map_or(x.into(), f64::from)).collect()
    }

    /// The node as it stands, to go on from.
    pub fn into_node(mut self) -> Node {
        self.node.hope = self.hope;
        self.node.alive.clear();
        self.node.alive.extend(self.alive.iter().map(|&j| j as usize));
        self.node
    }

    /// Takes a few runs of sweeps, raises the bound, and drops the columns that are in no solution of a cost
    /// up to `limit`. Any multipliers give a bound, so the sweeps may end whenever the budget does.
    pub fn advance(&mut self, limit: f64, budget: &Budget) {
        for _ in (0..RUNS).take_while(|_| !budget.is_spent()) {
            self.run(budget);
            self.penalty = (self.penalty * GROWTH).min(MAX_PENALTY);
        }
        if self.scribe.is_some() {
            Scribe::round(&mut self.mean);
        }
        let certificate = self.matrix.certify(&self.alive, &self.mean);
        let droppable = match self.scribe {
            Some(scribe) => self.note(scribe, &certificate, limit, budget),
            None => self.matrix.costs.len(),
        };
        (self.node.bound, self.hope, self.latest) =
            (self.node.bound.max(certificate.bound), certificate.hope, certificate.bound);
        self.near.clear();
        let mut reduced_costs = certificate.reduced_costs.iter();

        self.alive.retain(|&j| {
            let reduced_cost = *reduced_costs.next().expect("there is one for each column");
            if (j as usize) < droppable
                && self.matrix.bound_with(&certificate, j, reduced_cost) > limit
            {
                self.x[j as usize] = 0.0;
                return false;
            }
            if reduced_cost < NEAR || self.x[j as usize] != 0.0 {
                self.near.push(j);
            }
            true
        });
        self.node.support.retain(|entry| self.x[entry.0 as usize] != 0.0);
    }

    /// Keeps the multipliers if the proof needs them, and returns how many of the first columns they may drop.
    fn note(
        &self,
        scribe: &Scribe<'_>,
        proved: &Certificate,
        limit: f64,
        budget: &Budget,
    ) -> usize {
        let columns = self.alive.iter().zip(&proved.reduced_costs);
        let tiles = columns.take_while(|entry| (*entry.0 as usize) < self.matrix.tiles);
        let dear = tiles.filter(|&(&j, &cost)| self.matrix.bound_with(proved, j, cost) > limit);
        let drops = WORTH_DROPPING * dear.count() >= self.alive.len();
        if drops || Ledger::is_news(proved.bound, self.node.bound) {
            let multipliers = scribe.translate(self.matrix, &self.alive, &self.mean);
            scribe.ledger().price(self.node.case, multipliers, proved.bound, drops, budget);
        }
        if drops { self.matrix.tiles } else { 0 }
    }

    /// The prices at the present point.
    fn prices(&self) -> Vec<f32> {
        let rows = self.node.multipliers.iter().zip(&self.matrix.sides);
        let mut prices: Vec<f32> = rows.map(|(y, &side)| y + self.penalty * side as f32).collect();
        for &(j, x) in &self.node.support {
            self.matrix
                .column(j)
                .iter()
                .for_each(|&(i, a)| prices[i as usize] -= self.penalty * a * x);
        }
        prices
    }

    /// Gives each near column a step, and packs those whose reduced cost is below `threshold`.
    fn choose(&mut self, threshold: f32) -> Packed {
        let (mut prices, mut active) = (self.prices(), Vec::new());
        for &j in &self.near {
            let (column, x) = (self.matrix.column(j), &mut self.x[j as usize]);
            let reduced_cost = self.matrix.costs[j as usize] - worth(column, &prices);
            if reduced_cost < threshold || *x != 0.0 {
                active.push(j);
            }
            if reduced_cost < 0.0 || *x != 0.0 {
                let next = (*x - step(column) / self.penalty * reduced_cost).max(0.0);
                column
                    .iter()
                    .for_each(|&(i, a)| prices[i as usize] -= self.penalty * a * (next - *x));
                *x = next;
            }
        }
        let values = active.iter().map(|&j| (j, self.x[j as usize]));
        self.node.support = values.filter(|entry| entry.1 != 0.0).collect();
        Packed::new(self.matrix, active, &self.x)
    }

    /// Sweeps until the prices have moved so far that other columns may be wanted.
    fn run(&mut self, budget: &Budget) {
        let packed = self.choose(ACTIVE);
        let mut descent = packed.start(&self.x, &self.node.multipliers, self.penalty);

        let (first, mut sums, mut count) =
            (descent.prices.clone(), vec![0.0; packed.rows.len()], 0);
        let is_near_first = |prices: &[f32]| {
            prices.iter().zip(&first).all(|(w, first)| (w - first).abs() < MAX_DRIFT)
        };
        while count < SWEEPS && (count % 4 != 0 || is_near_first(&descent.prices)) {
            descent.sweep();
            sums.iter_mut().zip(&descent.prices).for_each(|(sum, &w)| *sum += f64::from(w));
            descent.ascend();
            count += 1;
            if count % 4 == 0 && budget.is_spent() {
                break;
            }
        }

        self.mean.clone_from(&self.node.multipliers);
        for (&i, &y, sum) in itertools::izip!(&packed.rows, &descent.multipliers, sums) {
            (self.node.multipliers[i as usize], self.mean[i as usize]) =
                (y, (sum / count as f64) as f32);
        }
        let values = packed.columns.iter().copied().zip(descent.x);
        let values = values.inspect(|&(j, x)| self.x[j as usize] = x);
        self.node.support = values.filter(|entry| entry.1 != 0.0).collect();
    }

    /// Calls `probe` with a function that estimates how far the bound rises when some columns are 0.
    pub fn with_estimates<T>(
        &mut self,
        probe: impl FnOnce(&dyn Fn(&FixedBitSet) -> f64) -> T,
    ) -> T {
        let packed = self.choose(PROBED);
        let mut base = packed.start(&self.x, &self.mean, FIRST_PENALTY);
        (0..2 * PROBING_SWEEPS).for_each(|_| base.sweep());
        let value = |zeros: &FixedBitSet| {
            let mut trial = base.clone();
            trial.ban(|j| zeros.contains(j as usize));
            (0..PROBING_SWEEPS).for_each(|_| trial.sweep());
            trial.value()
        };
        let before = value(&FixedBitSet::new());
        probe(&|zeros| value(zeros) - before)
    }
}
