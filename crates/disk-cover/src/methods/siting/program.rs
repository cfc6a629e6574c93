//! The integer program: a variable for each site, and under a budget one for each need that is lost.
//!
//! Colours enter as cuts. Of sites that all meet, at most one for each colour is chosen, and of any other set that
//! cannot be coloured not all are.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::mip::{self, Model, Problem, Row, Tuning, Verdict, ones};

use super::Siting;
use super::local::Local;
use super::narrowing::Listener;
use crate::methods::coverage::Coverage;
use crate::methods::site::{Site, conflicts};
use crate::methods::task::{BYTES_PER_COEFFICIENT, Cover};

/// A program with more pairs than this would not get past its root.
const MAX_PAIRS: usize = 1_500_000;

/// The row of the funds counts in units so coarse that they are at most this many, which SCIP can tell apart.
const MAX_FUNDS: i64 = 50_000;

/// The most cuts in a round, and the most sites in one.
const MAX_CUTS: usize = 60;
const MAX_CLIQUE: usize = 500;

/// The steps of local search after each linear program, for each pair.
const WORK_PER_PAIR: usize = 10;

pub fn fits(siting: Siting<'_>) -> bool {
    let pairs = siting.task.coverage.pairs();
    pairs <= MAX_PAIRS && siting.task.budget.fits(pairs, 3 * BYTES_PER_COEFFICIENT)
}

/// Proves the optimum, as far as the budget allows.
pub fn solve<'a>(
    siting: Siting<'a>,
    local: Option<&mut Local<'_>>,
    listener: Listener<'_>,
) -> Result<(), SolveError> {
    let task = siting.task;
    let model = model(siting);
    if task.coverage.is_colorless() && siting.funds.is_none_or(|funds| funds < MAX_FUNDS) {
        mip::solve(
            model,
            &mut Program::<false> { siting, local, listener },
            task.budget,
            task.incumbent,
        )
    } else {
        mip::solve(
            model,
            &mut Program::<true> { siting, local, listener },
            task.budget,
            task.incumbent,
        )
    }
}

fn model(siting: Siting<'_>) -> Model {
    let Coverage { needs, sites, over, .. } = siting.task.coverage;
    let mut model = Model::default();
    model.add_constant(siting.lost as f64);
    for site in sites {
        let variable =
            model.add_variable(if siting.funds.is_some() { 0.0 } else { site.cost as f64 });
        model.branch_first_on(variable);
        if site.is_built {
            model.fix(variable, true);
        }
    }
    for (need, sites) in needs.iter().zip(over).filter(|entry| entry.0.point.is_some()) {
        let times = f64::from(need.times);
        let mut row = Row::at_least(Row::sum(sites.iter().map(|&site| site as usize)), times);
        row.extend(siting.funds.map(|_| (model.add_variable(need.weight as f64), times)));
        model.add_rows([row]);
    }
    if let Some(funds) = siting.funds {
        // Rounding each cost down keeps every choice that the funds allow, and `check` rejects the others.
        let unit = funds / MAX_FUNDS + 1;
        let terms = sites.iter().map(|site| (site.cost / unit) as f64).enumerate();
        model.add_rows([Row::at_most(terms.filter(|term| term.1 > 0.0), (funds / unit) as f64)]);
    }
    model
}

struct Program<'a, 'b, 'c, 'd, const IS_LAZY: bool> {
    siting: Siting<'a>,
    local: Option<&'b mut Local<'c>>,
    listener: Listener<'d>,
}

impl<const IS_LAZY: bool> Program<'_, '_, '_, '_, IS_LAZY> {
    /// The row for the sites of a `clique`, and for the nearest others that meet them all and each other.
    fn clique_row(&self, mut clique: Vec<usize>) -> Row {
        let sites = &self.siting.task.coverage.sites;
        let meets_all = |site: usize, members: &[usize]| {
            members.iter().all(|&member| member != site && sites[site].meets(&sites[member]))
        };
        let farthest = |&site: &usize| {
            clique
                .iter()
                .map(|&member| sites[site].squared_distance(&sites[member]).to_bits())
                .max()
        };
        let others = (0..sites.len()).filter(|&site| meets_all(site, &clique));
        let given = clique.len();
        for site in others.sorted_by_cached_key(farthest).take(MAX_CLIQUE) {
            if meets_all(site, &clique[given..]) {
                clique.push(site);
            }
        }
        Row::at_most(Row::sum(clique), self.siting.task.colors as f64)
    }

    /// A row that rules out some sites that cannot be coloured.
    fn obstacle_row(&self, members: Vec<usize>) -> Row {
        let sites = self.siting.task.coverage.select(&members);
        let is_clique = sites.iter().tuple_combinations().all(|(a, b): (&Site, _)| a.meets(b));
        if is_clique && members.len() > self.siting.task.colors {
            self.clique_row(members)
        } else {
            Row::not_all(members)
        }
    }
}

impl<const IS_LAZY: bool> Problem for Program<'_, '_, '_, '_, IS_LAZY> {
    type Solution = Cover;

    const HAS_LAZY_ROWS: bool = IS_LAZY;

    fn tuning(&self) -> Tuning {
        Tuning { general_cuts: self.siting.funds.is_none(), ..Tuning::ALL }
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Cover> {
        let task = self.siting.task;
        let chosen = ones(&x[..task.coverage.sites.len()]);
        let sites = task.coverage.select(&chosen);
        let cost = sites.iter().map(|site| site.cost).sum::<i64>();
        if self.siting.funds.is_some_and(|funds| cost > funds) {
            let costly = chosen.into_iter().filter(|&site| task.coverage.sites[site].cost > 0);
            return Verdict::Violates(vec![Row::not_all(costly.collect())]);
        }
        match task.color(&sites) {
            None => Verdict::Undecided,
            Some(Ok(cover)) => {
                let colored = chosen.into_iter().zip(cover.iter().map(|choice| choice.color));
                let (cover, value) = self.siting.cover(&colored.collect_vec());
                Verdict::Solution(cover, value)
            }
            Some(Err(members)) => {
                let members = members.into_iter().map(|at| chosen[at]).collect();
                Verdict::Violates(vec![self.obstacle_row(members)])
            }
        }
    }

    /// Grows a clique from each site in use, the greatest fractions first.
    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        let task = self.siting.task;
        if task.coverage.is_colorless() {
            return Vec::new();
        }
        let used = (0..task.coverage.sites.len()).filter(|&site| x[site] > 0.01);
        let used = used.sorted_by(|&a, &b| x[b].total_cmp(&x[a])).collect_vec();
        let neighbours = conflicts(&task.coverage.select(&used));
        let mut is_in_cut = vec![false; used.len()];
        let mut rows = Vec::new();
        for seed in 0..used.len() {
            if is_in_cut[seed] || rows.len() == MAX_CUTS {
                continue;
            }
            let mut clique = vec![seed];
            for &other in &neighbours[seed] {
                if clique.iter().all(|member| neighbours[other].binary_search(member).is_ok()) {
                    clique.push(other);
                }
            }
            if clique.iter().map(|&member| x[used[member]]).sum::<f64>() > task.colors as f64 + 0.05
            {
                clique.iter().for_each(|&member| is_in_cut[member] = true);
                rows.push(self.clique_row(clique.into_iter().map(|member| used[member]).collect()));
            }
        }
        rows
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<(Cover, f64)> {
        let coverage = self.siting.task.coverage;
        let work = WORK_PER_PAIR * coverage.pairs();
        if let Some(local) = &mut self.local {
            local.take_turn(work, &x[..coverage.sites.len()]);
        }
        (self.listener)(work);
        None
    }
}
