//! The Lagrangean decomposition of Mauri, Ribeiro and Lorena, 2010, Section 4.
//!
//! The points are split into clusters. Each conflict between two clusters moves into one of them, by a
//! copy of the other's candidate and of its point's `z`. The equations between copies and originals are
//! relaxed, so the clusters are solved apart and their sum is a bound for any multipliers. Subgradient
//! steps lower it, and a heuristic improves the labelling that the clusters give together.
//!
//! The multipliers are rounded to whole *ticks*, a power of two of which make a unit. So each cluster's
//! objective is a count, and the sum of their bounds is exact.

mod clusters;

use itertools::Itertools;
use planopt_kernel::SolveError;

use planopt_kernel::search::{Budget, Incumbent};

use self::clusters::{clusters, partition, solve_cluster};
use super::auto::rounds;
use super::graph::ConflictGraph;
use super::memory;

use super::part::{Choices, Part};
use crate::instance::Worth;

/// The most points in a cluster.
const CLUSTER_POINTS: usize = 25;

/// The step's factor starts here, is halved after `PATIENCE` steps without a better bound, and ends the
/// search below `LAST_FACTOR`.
const FIRST_FACTOR: f64 = 2.0;
const LAST_FACTOR: f64 = 0.005;
const PATIENCE: usize = 10;

/// The mean weight has at least so many ticks. More make finer multipliers, and harder work for SCIP.
const TICKS_PER_WEIGHT: f64 = 4096.0;

/// Sums of ticks are exact while they stay below this.
const MAX_TICKS: f64 = (1u64 << 52) as f64;

pub fn solve(
    graph: &ConflictGraph,
    budget: &Budget,
    incumbent: &Incumbent<Choices<ConflictGraph>>,
) -> Result<(), SolveError> {
    budget.require("the decomposition", graph.entry_count(), memory::CLUSTER_ROW)?;
    solve_with(graph, CLUSTER_POINTS, budget, incumbent)
}

fn solve_with(
    graph: &ConflictGraph,
    size: usize,
    budget: &Budget,
    incumbent: &Incumbent<Choices<ConflictGraph>>,
) -> Result<(), SolveError> {
    let (clusters, candidates) = (clusters(graph, partition(graph, size)), graph.candidate_count());
    let plain = (0..candidates)
        .map(|candidate| -graph.cost(candidate))
        .chain(graph.worth().iter().map(|worth| -worth.weight));
    let plain = plain.map(|value| value as f64).collect_vec();
    let total = Worth::total(graph.worth()) as f64;
    let mean =
        plain.iter().map(|value| value.abs()).sum::<f64>().max(1.0) / graph.point_count() as f64;
    let ticks = (TICKS_PER_WEIGHT / mean).max(1.0).log2().ceil().exp2();
    let in_ticks = |value: &f64| (value * ticks).round();
    let mut multipliers = clusters
        .iter()
        .map(|cluster| vec![0.0_f64; cluster.variables.len() - cluster.own])
        .collect_vec();
    let (mut factor, mut stalls, mut least) = (FIRST_FACTOR, 0, f64::INFINITY);
    while factor >= LAST_FACTOR && !incumbent.is_settled() {
        let moved: f64 = multipliers.iter().flatten().map(|multiplier| multiplier.abs()).sum();
        if ticks * (mean * graph.point_count() as f64 + 2.0 * moved) > MAX_TICKS {
            break;
        }
        let mut values = plain.iter().map(in_ticks).collect_vec();
        for (cluster, multipliers) in clusters.iter().zip(&multipliers) {
            cluster.variables[cluster.own..]
                .iter()
                .zip(multipliers)
                .for_each(|(&variable, multiplier)| values[variable] -= in_ticks(multiplier));
        }
        let solve = |index: usize| {
            let cluster = &clusters[index];
            let values = cluster.variables[..cluster.own]
                .iter()
                .map(|&variable| values[variable])
                .chain(multipliers[index].iter().map(in_ticks));
            solve_cluster(graph, cluster, values.collect(), budget)
        };
        let Some(results) = budget.map(clusters.len(), solve) else { break };
        let results: Vec<Incumbent<Vec<f64>>> = results.into_iter().try_collect()?;
        let bound = total + results.iter().map(Incumbent::bound).sum::<f64>() / ticks;
        incumbent.tighten(bound);
        let Some(points) =
            results.iter().map(|result| Some(result.best()?.0)).collect::<Option<Vec<_>>>()
        else {
            break;
        };

        let mut x = vec![0.0; plain.len()];
        clusters.iter().zip(&points).for_each(|(cluster, local)| {
            cluster.variables[..cluster.own].iter().zip(local).for_each(|(&v, &value)| x[v] = value)
        });
        let choices = (0..graph.point_count())
            .map(|point| graph.candidates(point).find(|&candidate| x[candidate] > 0.5));
        graph.offer(best_changes(graph, choices.collect(), budget), incumbent);
        let reached = total + results.iter().map(Incumbent::value).sum::<f64>() / ticks;
        if reached < incumbent.value() + 1.0 {
            // Any gap that is left is SCIP's, for weights with too many digits, and no multipliers close it.
            return rounds::settle(graph, budget, incumbent);
        }

        let slopes = clusters.iter().zip(&points).map(|(cluster, local)| {
            cluster.variables.iter().zip(local).skip(cluster.own).map(|(&v, copy)| copy - x[v])
        });
        let slopes = slopes.flatten().collect_vec();
        let norm: f64 = slopes.iter().map(|slope| slope * slope).sum();
        if norm == 0.0 {
            break;
        }
        stalls = if bound < least - 1e-3 { 0 } else { stalls + 1 };
        (least, factor) = (
            least.min(bound),
            if stalls % PATIENCE == PATIENCE - 1 { factor / 2.0 } else { factor },
        );
        let step = factor * (bound - incumbent.value()).min(total.max(1.0)) / norm;
        multipliers
            .iter_mut()
            .flatten()
            .zip(slopes)
            .for_each(|(multiplier, slope)| *multiplier -= step * slope);
    }
    Ok(())
}

/// The paper's Figure 6: the best change of one label's position, for as long as one gains.
fn best_changes(
    graph: &ConflictGraph,
    mut choices: Choices<ConflictGraph>,
    budget: &Budget,
) -> Choices<ConflictGraph> {
    let around = |point: usize, choices: &Choices<ConflictGraph>| -> (i64, i64) {
        let labels = graph
            .adjacent(point)
            .iter()
            .chain([&point])
            .filter_map(|&other| Some((graph.worth()[other], choices[other]?)));
        let gains = labels.map(|(worth, candidate)| {
            worth.gain(graph.is_clear(candidate, choices), graph.cost(candidate))
        });
        gains.fold((0, 0), |(missing, sum), gain| {
            (missing - i64::from(gain.is_none()), sum + gain.unwrap_or(0))
        })
    };
    while !budget.is_spent() {
        let mut gain = |candidate: usize| {
            let point = graph.point_of(candidate);
            let (before, old) = (around(point, &choices), choices[point].replace(candidate));
            let after = around(point, &choices);
            choices[point] = old;
            ((after.0 - before.0, after.1 - before.1), candidate)
        };
        let Some((_, candidate)) =
            (0..graph.candidate_count()).map(&mut gain).max().filter(|best| best.0 > (0, 0))
        else {
            break;
        };
        choices[graph.point_of(candidate)] = Some(candidate);
    }
    choices
}

#[cfg(test)]
mod tests {
    use planopt_conformance::seeded;
    use planopt_kernel::search::Goal;
    use proptest::prelude::*;

    use super::*;
    use crate::{Instance, Objective, Options};

    proptest! {
        #![proptest_config(seeded(8))]

        /// Clusters of three points force copies on a graph that is small enough to solve.
        #[test]
        fn the_bound_holds_across_clusters(edges in prop::collection::vec((0..16usize, 0..16usize), 20..45), weight in prop::sample::select(&[1, 1, 10_000_000, 100_000_000_000][..])) {
            let mut lists = vec![Vec::new(); 16];
            for (a, b) in edges {
                lists[a].push(b);
                lists[b].push(a);
            }
            let mut instance = Instance::from_conflicts(2, lists).unwrap();
            for (worth, little) in instance.worth.iter_mut().zip(0..) {
                worth.weight = if weight > 1 { weight + little } else { 1 };
            }
            let crate::instance::Layout::Graph { neighbours, .. } = &instance.layout else { unreachable!() };
            let (budget, objective) = (Budget::default(), Objective::ConflictFree);
            let incumbent = Incumbent::new(Goal::MOST);
            solve_with(&ConflictGraph::of_lists(2, neighbours, &instance.worth, objective), 3, &budget, &incumbent).unwrap();
            let best = crate::solve(&instance, &Options { objective, ..Options::default() }, &budget).unwrap().objective.unwrap();
            prop_assert!(incumbent.value() <= best && best <= incumbent.bound() && incumbent.bound() <= best + 2.0 * weight as f64);
        }
    }
}
