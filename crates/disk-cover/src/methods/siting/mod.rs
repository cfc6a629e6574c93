//! The planner's variants: sites with costs, points that take several disks, a budget, and the least conflicts.
//!
//! The first three are one search. It minimises the cost of a cover, or the weight that a budget leaves unserved.
//! Colours seldom bind, so it [solves the instance without them](colored) first. Either way a
//! [relaxation] and a local search [rule out most sites](narrowing), and an [integer program](program) decides
//! among the rest.

mod annealing;
mod colored;
mod conflicts;
mod core;
mod demand;
mod local;
mod narrowing;
mod program;
mod relaxation;
#[cfg(test)]
mod tests;
mod weighting;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::exact::Decimal;
use planopt_kernel::search::{Budget, Incumbent, solve_parts};

use self::demand::Demand;
use super::GOAL;
use super::coloring::{color, useful_colors};
use super::coverage::Coverage;
use super::site::Site;
use super::task::{Cover, Task};
use crate::{Instance, Options, Solution, verify};

/// A task whose incumbent counts units of cost, or under a budget units of the weight that is lost.
#[derive(Clone, Copy)]
struct Siting<'a> {
    task: Task<'a>,
    /// The most that the sites may cost. Without that, every need must be served.
    funds: Option<i64>,
    /// The weight of the needs that the coverage has lost already, for want of sites.
    lost: i64,
}

impl<'a> Siting<'a> {
    fn cheapest(task: Task<'a>) -> Self {
        Self { task, funds: None, lost: 0 }
    }

    /// Drops from `chosen` the sites without which it serves as much, the dearest first. Returns its value.
    fn trim(&self, chosen: &mut Cover, numbers: &[usize]) -> f64 {
        let Coverage { needs, sites, within, .. } = self.task.coverage;
        let mut depth = vec![0; needs.len()];
        numbers.iter().flat_map(|&site| &within[site]).for_each(|&need| depth[need as usize] += 1);
        let mut is_kept = vec![true; numbers.len()];
        let mut cost = 0;
        for at in (0..numbers.len()).sorted_by_key(|&at| -sites[numbers[at]].cost) {
            let served = within[numbers[at]].iter().map(|&need| need as usize);
            is_kept[at] = served.clone().any(|need| depth[need] == needs[need].times);
            if is_kept[at] {
                cost += sites[numbers[at]].cost;
            } else {
                served.for_each(|need| depth[need] -= 1);
            }
        }
        let mut is_kept = is_kept.into_iter();
        chosen.retain(|_| is_kept.next() == Some(true));
        let unserved = needs.iter().zip(depth).filter(|(need, depth)| *depth < need.times);
        match self.funds {
            Some(_) => (self.lost + unserved.map(|(need, _)| need.weight).sum::<i64>()) as f64,
            None => cost as f64,
        }
    }

    /// The cover of some sites with their colours, less those that it can spare, and its value.
    fn cover(&self, colored: &[(usize, usize)]) -> (Cover, f64) {
        let sites = &self.task.coverage.sites;
        let mut cover = colored.iter().map(|&(site, color)| sites[site].colored(color)).collect();
        let value = self.trim(&mut cover, &colored.iter().map(|entry| entry.0).collect_vec());
        (cover, value)
    }

    fn offer(&self, colored: &[(usize, usize)]) {
        let (cover, value) = self.cover(colored);
        self.task.incumbent.offer(cover, value);
    }

    /// Records a bound on the covers of this coverage, which holds every cover that beats the best.
    fn tighten(&self, bound: f64) {
        self.task.incumbent.tighten(bound.min(self.task.incumbent.value()));
    }
}

/// Searches an instance in which nothing is plainly infeasible.
pub fn search(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    if options.budget.is_some() {
        start_from_built(instance, options, budget, incumbent);
    } else {
        incumbent.tighten(0.0);
    }
    let Some(demand) = Demand::new(instance, options, budget) else {
        if !budget.is_spent() {
            let cause = budget.exceeded_by("the list of the points in each disk");
            incumbent.give_up(format!("{cause}; raise --memory-limit, or use fewer sites"));
            return most_weight_in_a_sample(instance, options, budget, incumbent);
        }
        return Ok(());
    };
    let colors = options.color_count();
    match options.budget {
        Some(limit) => most_weight(instance, demand, (limit, colors), budget, incumbent),
        None if options.least_conflicts => {
            conflicts::search(parts(demand, budget), colors, budget, incumbent)
        }
        None => least_cost(instance, &parts(demand, budget), colors, budget, incumbent),
    }
}

/// Under a budget, building nothing is a solution.
fn start_from_built(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) {
    incumbent.tighten(instance.weights.value(instance.weights.units.iter().sum()));
    let sites = instance.built.keys().map(|&id| Site::new(instance, id)).collect_vec();
    if let Some(Ok(colors)) = color(&sites, useful_colors(&sites, options.color_count()), budget) {
        let chosen = sites.iter().zip(colors).map(|(site, color)| site.colored(color));
        let solution = Solution::of(chosen.collect());
        if let Ok(value) = verify(instance, options, &solution) {
            incumbent.offer(solution, value);
        }
    }
}

/// The groups of sites that cannot interfere.
fn parts(Demand { coverage, .. }: Demand, budget: &Budget) -> Vec<Coverage> {
    let reduced = match coverage.is_colorless() {
        true => coverage.core(budget),
        false => coverage.without_dominated_needs(budget),
    };
    if reduced.sites.is_empty() { Vec::new() } else { reduced.components() }
}

/// An incumbent that knows that no value is negative.
fn new_incumbent() -> Incumbent<Cover> {
    let incumbent = Incumbent::new(GOAL);
    incumbent.tighten(0.0);
    incumbent
}

/// The sites share the funds, so the instance is one part.
fn most_weight(
    instance: &Instance,
    Demand { coverage, attainable }: Demand,
    (limit, colors): (Decimal, usize),
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let parts = [new_incumbent()];
    let value = |lost: f64| instance.weights.value(attainable - lost as i64);
    let solve = |_, budget: &Budget| {
        let task = Task::new(&coverage, colors, budget, &parts[0]);
        colored::solve(Siting { task, funds: Some(instance.funds(limit)), lost: 0 })
    };
    // The part's best may have changed since it was handed over, so it is fetched again with its value.
    let assemble = |_: &[Cover]| {
        let (cover, lost) = parts[0].best().expect("only a part with a cover is assembled");
        (Solution::of(cover), value(lost))
    };
    incumbent.enter_phase("siting");
    solve_parts(&parts, (incumbent, value), budget, |_| 1, solve, assemble)
}

/// Under a budget, a sample of the sites gives a plan. What is proved of the sample says nothing of the whole.
fn most_weight_in_a_sample(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let Some(limit) = options.budget else { return Ok(()) };
    let Some(Demand { coverage, .. }) = Demand::sampled(instance, options, budget) else {
        return Ok(());
    };
    let parts = [new_incumbent()];
    let solve = |_, budget: &Budget| {
        let task = Task::new(&coverage, options.color_count(), budget, &parts[0]);
        colored::solve(Siting { task, funds: Some(instance.funds(limit)), lost: 0 })
    };
    // A partial cover asks less of a point that the sample hardly reaches, so the checker gives the value.
    let assemble = |covers: &[Cover]| {
        let solution = Solution::of(covers.concat());
        let value = verify(instance, options, &solution).unwrap_or(f64::NEG_INFINITY);
        (solution, value)
    };
    incumbent.enter_phase("sample");
    solve_parts(&parts, (incumbent, |_| f64::INFINITY), budget, |_| 1, solve, assemble)
}

fn least_cost(
    instance: &Instance,
    components: &[Coverage],
    colors: usize,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    type Pass = fn(Siting<'_>) -> Result<(), SolveError>;
    let parts = components.iter().map(|_| new_incumbent()).collect_vec();
    let value = |units: f64| match units.is_finite() {
        true => instance.cost_of(units as i64).to_f64(),
        false => units,
    };
    let assemble = |covers: &[Cover]| {
        let units = covers.iter().flatten().map(|choice| instance.cost(choice.disk)).sum::<i64>();
        (Solution::of(covers.concat()), value(units as f64))
    };
    let passes: [(_, Pass); 3] = [
        ("first cover", colored::find_first_cover),
        ("local search", narrowing::prepare),
        ("siting", colored::solve),
    ];
    for (phase, pass) in passes {
        // A lone part keeps nobody waiting, so it need not be prepared.
        if parts.len() == 1 && phase == "local search" || incumbent.is_refuted() {
            continue;
        }
        incumbent.enter_phase(phase);
        let solve = |part: usize, budget: &Budget| {
            pass(Siting::cheapest(Task::new(&components[part], colors, budget, &parts[part])))
        };
        let size = |part: usize| components[part].pairs();
        solve_parts(&parts, (incumbent, value), budget, size, solve, assemble)?;
    }
    Ok(())
}
