//! The fastest route: largest-first at once, then the greedy stacking for Max-Min, or for
//! Max-Total each group of crossing circles on its own.

mod annealing;
mod arc_model;
mod cliques;
mod contest;
mod cycles;
mod decomposition;
mod max_min;
mod subsets;
mod support;

use std::f64::consts::TAU;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::CircleArrangement;
use planopt_kernel::search::{Budget, Incumbent, solve_parts};

use self::annealing::Stack;
use self::contest::Contest;
use self::decomposition::Decomposition;
use crate::{GOAL, Instance, Objective, Options, Solution};

/// Listing the disks over every arc takes the square of each disk's neighbours. Beyond this sum,
/// about 2 GB, Max-Total keeps the greedy stacking.
const MAX_ARC_ENTRIES: usize = 100_000_000;

pub fn search(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let (disks, step) = (instance.symbols.shapes(), instance.grid.step());
    let circumferences = disks.iter().map(|disk| TAU * step * disk.radius as f64);
    incumbent.tighten(combine(options.objective, circumferences));

    incumbent.enter_phase("arrangement");
    // Without it there is no solution to give, so it is built even if the time is already up.
    let unlimited = Budget::default().with_threads(budget.threads());
    let is_small = disks.len() <= 1000;
    let Some(arrangement) =
        CircleArrangement::new(disks, if is_small { &unlimited } else { budget })
    else {
        return Ok(());
    };
    let measure = |order: &[usize]| measure(instance, &arrangement, options.objective, order);
    let largest_first = (0..disks.len()).sorted_by_key(|&disk| -disks[disk].radius).collect_vec();
    let (solution, value) = measure(&largest_first);
    incumbent.offer(solution, value);

    let neighbours =
        arrangement.rims().iter().map(|rim| (rim.crossing().count(), rim.containing().len()));
    let entries: usize =
        neighbours.map(|(crossing, containing)| crossing * (crossing + 2 * containing)).sum();
    if options.objective == Objective::Min || entries > MAX_ARC_ENTRIES {
        incumbent.enter_phase("greedy stacking");
        if let Some(order) = max_min::greedy_stacking(&arrangement, budget) {
            let (solution, value) = measure(&order);
            incumbent.offer(solution, value);
            if options.objective == Objective::Min {
                incumbent.tighten(value);
            }
        }
        return Ok(());
    }

    incumbent.enter_phase("decomposition");
    let decomposition = Decomposition::new(disks, &arrangement, step);
    let contests = decomposition.contests();
    let parts = contests.iter().map(start).collect_vec();
    incumbent.enter_phase("arc model");
    solve_parts(
        &parts,
        (incumbent, decomposition.uncontested()),
        budget,
        |part| contests[part].arcs().len().pow(2),
        |part, budget| solve_contest(&contests[part], budget, &parts[part]),
        |orders| measure(&decomposition.join(orders)),
    )
}

/// The disks of a contest are numbered largest first, which is the order to start from.
fn start(contest: &Contest) -> Incumbent<Vec<usize>> {
    let incumbent = Incumbent::new(GOAL);
    let order = (0..contest.disk_count()).collect_vec();
    incumbent.tighten(contest.face_bound());
    let value = contest.value(&order);
    incumbent.offer(order, value);
    incumbent
}

fn solve_contest(
    contest: &Contest,
    budget: &Budget,
    incumbent: &Incumbent<Vec<usize>>,
) -> Result<(), SolveError> {
    if let Some((order, value)) = subsets::best_order(contest) {
        incumbent.offer(order, value);
        incumbent.tighten(value);
        return Ok(());
    }
    let anneal = |budget: &Budget, sweeps: &mut dyn Iterator<Item = usize>| {
        let mut random = budget.random();
        for sweeps in sweeps.take_while(|_| !budget.is_spent() && !incumbent.is_settled()) {
            let mut stack = Stack::new(contest, (0..contest.disk_count()).collect());
            stack.anneal(sweeps, &mut random, budget);
            let (order, value) = stack.finish();
            incumbent.offer(order, value);
        }
    };
    anneal(budget, &mut [0, 100].into_iter());
    budget.with_helpers(
        |budget| anneal(budget, &mut (1..).map(|round| 200 * round)),
        |budget| arc_model::solve(contest, budget, incumbent),
    )
}

/// The solution in which the symbols lie in `order`, and its value.
fn measure(
    instance: &Instance,
    arrangement: &CircleArrangement,
    objective: Objective,
    order: &[usize],
) -> (Solution, f64) {
    let (level, step) = (contest::levels(order), instance.grid.step());
    let shown = arrangement.rims().iter().zip(&level);
    let shown = shown
        .map(|(rim, &own)| step * rim.length_outside(|other| level[other] > own))
        .collect_vec();
    let mut visible = vec![0.0; instance.disk_count()];
    for (symbol, &length) in shown.iter().enumerate() {
        visible[instance.symbols.rows(symbol)[0]] = length;
    }
    let order = order
        .iter()
        .flat_map(|&symbol| instance.symbols.rows(symbol).iter().rev().copied())
        .collect();
    let base = arrangement.rims().iter().map(|rim| step * rim.length_outside(|_| true)).sum();
    (Solution { order, visible, base: Some(base) }, combine(objective, shown.into_iter()))
}

fn combine(objective: Objective, lengths: impl Iterator<Item = f64>) -> f64 {
    match objective {
        Objective::Total => lengths.sum(),
        Objective::Min => lengths.fold(f64::INFINITY, f64::min),
    }
}
