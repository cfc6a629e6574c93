//! Prices for cliques, from the relaxation in which each vertex has a share and no clique more than 1.
//!
//! It is solved by primal-dual steps, reflected and anchored as in the kernel, between rounds of
//! [separation](super::separation). Here a row is a list of vertices, and each clique steps in proportion to its own
//! weights, which on a map of populations differ a thousandfold. However far the steps have come, each
//! point's own clique then pays what is missing, so the prices are valid.

use itertools::{Itertools, izip};
use planopt_kernel::search::{Budget, Random};
use rustc_hash::FxHashSet;

use super::parity::violated_cuts;
use super::separation::violated_cliques;
use super::{Clique, Model, Point, Row};

/// The steps of a round at first, how many more each further one takes, and the most. The very first has no
/// conflicts to mind yet, and takes just enough to fill each point.
const OPENING_STEPS: usize = 4;
const FIRST_STEPS: usize = 20;
const MORE_STEPS: usize = 10;
const MAX_STEPS: usize = 300;

/// With cuts, rows are long and the multipliers are nearly right, so two thirds of the vertices can rest.
const CUTTING_PACE: Pace = Pace { steps: 150, balance: 0.5, resting_loss: 0.02 };

/// A row without a multiplier stays while it has less slack than this.
const KEPT_SLACK: f64 = 0.02;

/// So many coefficients, in one step, are one unit of work.
const COEFFICIENTS_PER_WORK: usize = 60;

/// Cliques whose prices pay for every vertex.
pub struct Prices {
    pub cliques: Vec<Clique>,
    /// The cliques of each vertex.
    pub of_vertex: Vec<Vec<u32>>,
    /// The sum of the prices.
    pub ceiling: i64,
    /// Each vertex's share in the relaxation.
    pub shares: Vec<f64>,
}

impl Prices {
    /// The cliques that hold any of the `vertices`.
    pub fn meeting(&self, vertices: &[u32]) -> impl Iterator<Item = &Clique> {
        let all = vertices.iter().flat_map(|&vertex| &self.of_vertex[vertex as usize]);
        all.sorted_unstable().dedup().map(|&clique| &self.cliques[clique as usize])
    }
}

pub struct Relaxation {
    /// The cliques of the points come first, and stay.
    rows: Vec<Row>,
    multipliers: Vec<f64>,
    pub shares: Vec<f64>,
    pub rounds: usize,
}

/// How a round steps.
struct Pace {
    steps: usize,
    /// The factor on the steps of the multipliers. Those of the shares are divided by it.
    balance: f64,
    /// A vertex without a share sits the round out if it is overpaid by this much of its point's weight.
    resting_loss: f64,
}

/// A row as a round sees it, without the vertices that sit it out.
struct ActiveRow {
    length: usize,
    limit: f64,
    step: f64,
}

/// Whole prices that pay for every vertex.
struct Payment<'a> {
    /// Those that have a price, apart from the points' own.
    rows: Vec<(&'a Row, i64)>,
    /// They pay the rest.
    of_points: Vec<Clique>,
}

impl Relaxation {
    pub fn new(model: &Model) -> Self {
        let clique = |point: &Point| Row::of_clique(point.vertices.clone().collect());
        Self {
            rows: model.points.iter().map(clique).collect(),
            multipliers: model.points.iter().map(|point| point.bonus as f64).collect(),
            shares: vec![0.0; model.graph.values.len()],
            rounds: 0,
        }
    }

    pub fn coefficient_count(&self) -> usize {
        self.rows.iter().map(|row| row.members.len()).sum()
    }

    /// One round: drops the cliques that have no multiplier, adds violated ones, and takes some steps.
    pub fn advance(&mut self, model: &Model, budget: &Budget, work: &mut usize) {
        self.renew_cliques(model, work);
        let steps = if self.rounds == 0 {
            OPENING_STEPS
        } else {
            (FIRST_STEPS + MORE_STEPS * self.rounds).min(MAX_STEPS)
        };
        let pace = Pace { steps, balance: 1.0, resting_loss: f64::INFINITY };
        self.take_steps(model, &pace, budget, work);
    }

    /// The same with cuts too. From then on there are no [`Self::prices`], only a [`Self::bound`].
    pub fn advance_with_cuts(
        &mut self,
        model: &Model,
        random: &mut Random,
        budget: &Budget,
        work: &mut usize,
    ) {
        self.renew_cliques(model, work);
        self.add(violated_cuts(&self.rows, &self.shares, random, work));
        self.take_steps(model, &CUTTING_PACE, budget, work);
    }

    fn renew_cliques(&mut self, model: &Model, work: &mut usize) {
        let first = model.points.len();
        for (row, multiplier) in
            izip!(self.rows.split_off(first), self.multipliers.split_off(first))
        {
            if multiplier > 0.0 || row.slack(&self.shares) < KEPT_SLACK {
                self.rows.push(row);
                self.multipliers.push(multiplier);
            }
        }
        let cliques = violated_cliques(&model.graph, &self.shares, work);
        self.add(cliques.into_iter().map(Row::of_clique).collect());
    }

    fn add(&mut self, mut rows: Vec<Row>) {
        let known: FxHashSet<&Row> = self.rows.iter().collect();
        rows.retain(|row| !known.contains(row));
        self.rows.append(&mut rows);
        self.multipliers.resize(self.rows.len(), 0.0);
    }

    fn take_steps(&mut self, model: &Model, pace: &Pace, budget: &Budget, work: &mut usize) {
        let values = model.graph.values.iter().map(|&value| value as f64).collect_vec();
        let weight =
            |&vertex: &u32| model.points[model.point_of[vertex as usize] as usize].weight as f64;
        let mut profits = values.clone();
        for (row, multiplier) in self.rows.iter().zip(&self.multipliers) {
            row.members.iter().for_each(|&vertex| profits[vertex as usize] -= multiplier);
        }
        let is_active = izip!(0.., &self.shares, &profits)
            .map(|(vertex, &share, &profit)| {
                share > 0.0 || -profit < pace.resting_loss * weight(&vertex)
            })
            .collect_vec();

        // A row of scale s steps by s over its length, and a vertex by 1 over its rows' scales. By the inequality of
        // Cauchy and Schwarz, that is short enough for any scales.
        let mut share_steps = vec![0.0; values.len()];
        let mut members = Vec::new();
        let mut active_rows = Vec::new();
        for row in &self.rows {
            let start = members.len();
            members.extend(row.members.iter().filter(|&&vertex| is_active[vertex as usize]));
            let length = members.len() - start;
            let scale = pace.balance * row.members.iter().map(weight).sum::<f64>()
                / row.members.len().max(1) as f64;
            members[start..].iter().for_each(|&vertex: &u32| share_steps[vertex as usize] += scale);
            active_rows.push(ActiveRow {
                length,
                limit: row.limit.into(),
                step: scale / length.max(1) as f64,
            });
        }
        share_steps.iter_mut().filter(|step| **step > 0.0).for_each(|step| *step = step.recip());
        self.rounds += 1;
        *work +=
            (pace.steps * members.len() + 30 * self.coefficient_count()) / COEFFICIENTS_PER_WORK;

        let (first_x, first_y) = (self.shares.clone(), self.multipliers.clone());
        let (mut x, mut y) = (first_x.clone(), first_y.clone());
        let mut reflected = vec![0.0; values.len()];
        for step in (0..pace.steps).take_while(|step| step % 8 != 0 || !budget.is_spent()) {
            let pull = 1.0 / (step + 2) as f64;
            for (next, x, reflected, first, step, profit) in
                izip!(&mut self.shares, &mut x, &mut reflected, &first_x, &share_steps, &profits)
            {
                *next = (*x + step * profit).max(0.0);
                *reflected = 2.0 * *next - *x;
                *x = *reflected + pull * (first - *reflected);
            }
            profits.copy_from_slice(&values);
            let mut rest = &members[..];
            for (next, y, first, &ActiveRow { length, limit, step }) in
                izip!(&mut self.multipliers, &mut y, &first_y, &active_rows)
            {
                let row;
                (row, rest) = rest.split_at(length);
                *next = (*y + step * (sum_over(row, &reflected) - limit)).max(0.0);
                let reflected = 2.0 * *next - *y;
                *y = reflected + pull * (first - reflected);
                if *y != 0.0 {
                    row.iter().for_each(|&vertex| profits[vertex as usize] -= *y);
                }
            }
        }
    }

    /// `None` if the multipliers are so far off that sums could overflow.
    fn payment(&self, model: &Model) -> Option<Payment<'_>> {
        let rows = || self.rows.iter().zip(&self.multipliers);
        let total: f64 = rows().map(|(row, multiplier)| f64::from(row.limit) * multiplier).sum();
        if !(0.0..=Model::MAX_TOTAL as f64 * 2.0).contains(&total) {
            return None;
        }
        let priced = rows()
            .skip(model.points.len())
            .map(|(row, multiplier)| (row, multiplier.round() as i64));
        let priced = priced.filter(|&(_, price)| price > 0).collect_vec();
        let mut unpaid = model.graph.values.clone();
        for &(row, price) in &priced {
            row.members.iter().for_each(|&vertex| unpaid[vertex as usize] -= price);
        }
        Some(Payment { rows: priced, of_points: model.point_cliques(&unpaid) })
    }

    /// No set has a greater value: every vertex is paid for, and a set collects a row's price at most `limit` times.
    pub fn bound(&self, model: &Model) -> Option<i64> {
        let Payment { rows, of_points } = self.payment(model)?;
        let of_rows: i64 = rows.iter().map(|(row, price)| i64::from(row.limit) * price).sum();
        Some(of_rows + Clique::total(&of_points))
    }

    /// `None` if they are far off, or a cut has one.
    pub fn prices(&self, model: &Model) -> Option<Prices> {
        let Payment { rows, of_points } = self.payment(model)?;
        let clique = |(row, price): (&Row, i64)| {
            (row.limit == 1).then(|| Clique { members: row.members.clone(), price })
        };
        let mut cliques: Vec<Clique> = rows.into_iter().map(clique).collect::<Option<_>>()?;
        cliques.extend(of_points);
        let mut of_vertex = vec![Vec::new(); self.shares.len()];
        for (clique, number) in cliques.iter().zip(0..) {
            clique.members.iter().for_each(|&member| of_vertex[member as usize].push(number));
        }
        Some(Prices {
            ceiling: Clique::total(&cliques),
            cliques,
            of_vertex,
            shares: self.shares.clone(),
        })
    }
}

#[inline]
fn sum_over(row: &[u32], shares: &[f64]) -> f64 {
    row.iter().map(|&vertex| shares[vertex as usize]).sum()
}
