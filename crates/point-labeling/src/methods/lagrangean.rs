//! The Lagrangean decomposition of Mauri, Ribeiro and Lorena, 2010, Section 4.
//!
//! The points are split into clusters. Each conflict between two clusters moves into one of them, by a
//! copy of the other's candidate and of its point's `z`. The equations between copies and originals are
//! relaxed, so the clusters are solved apart and their sum is a bound for any multipliers. Subgradient
//! steps lower it, and a heuristic improves the labelling that the clusters give together.
//!
//! The paper splits with METIS; we grow the clusters greedily, by their most connected neighbours.

use std::collections::BTreeMap;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::mip::{self, Model, Problem, Row, Tuning, Verdict};
use planopt_kernel::search::{Budget, Goal, Incumbent};

use super::graph::ConflictGraph;
use super::memory;
use super::mncflp::overlap_row;
use super::part::{Choices, Part};
use crate::instance::Worth;

/// The most points in a cluster.
const CLUSTER_POINTS: usize = 25;

/// The step's factor starts here, is halved after `PATIENCE` steps without a better bound, and ends the
/// search below `LAST_FACTOR`.
const FIRST_FACTOR: f64 = 2.0;
const LAST_FACTOR: f64 = 0.005;
const PATIENCE: usize = 10;

/// A variable of the whole model: a candidate's `x`, or after those a point's `z`.
type Variable = usize;

struct Cluster {
    points: Vec<usize>,
    /// Its own variables, and then its copies of others.
    variables: Vec<Variable>,
    own: usize,
    /// In its own numbering.
    rows: Vec<Row>,
}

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
    let mut multipliers = clusters
        .iter()
        .map(|cluster| vec![0.0; cluster.variables.len() - cluster.own])
        .collect_vec();
    let (mut factor, mut stalls, mut least) = (FIRST_FACTOR, 0, f64::INFINITY);
    while factor >= LAST_FACTOR && !incumbent.is_settled() {
        let mut values = plain.clone();
        for (cluster, multipliers) in clusters.iter().zip(&multipliers) {
            cluster.variables[cluster.own..]
                .iter()
                .zip(multipliers)
                .for_each(|(&variable, multiplier)| values[variable] -= multiplier);
        }
        let solve = |index: usize| {
            let cluster = &clusters[index];
            let values = cluster.variables[..cluster.own]
                .iter()
                .map(|&variable| values[variable])
                .chain(multipliers[index].iter().copied());
            solve_cluster(graph, cluster, values.collect(), budget)
        };
        let Some(results) = budget.map(clusters.len(), solve) else { break };
        let results: Vec<Incumbent<Vec<f64>>> = results.into_iter().try_collect()?;
        let bound = total + results.iter().map(Incumbent::bound).sum::<f64>();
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

/// The cluster of each point.
fn partition(graph: &ConflictGraph, size: usize) -> Vec<usize> {
    let size = graph.point_count().div_ceil(graph.point_count().div_ceil(size));
    let mut cluster_of = vec![usize::MAX; graph.point_count()];
    let mut count = 0;
    for seed in (0..graph.point_count()).sorted_by_key(|&point| graph.adjacent(point).len()) {
        let mut links = BTreeMap::from_iter((cluster_of[seed] == usize::MAX).then_some((seed, 0)));
        for _ in 0..size {
            let Some((&point, _)) = links
                .iter()
                .max_by_key(|&(&point, &inside)| 2 * inside - graph.adjacent(point).len() as i64)
            else {
                break;
            };
            links.remove(&point);
            cluster_of[point] = count;
            graph
                .adjacent(point)
                .iter()
                .filter(|&&other| cluster_of[other] == usize::MAX)
                .for_each(|&other| *links.entry(other).or_default() += 1);
        }
        count += usize::from(cluster_of[seed] == count);
    }
    cluster_of
}

/// Sachdeva's rule, as the paper gives it: the candidate with the most conflicts across clusters is copied
/// into the cluster that has most of them, until none is left.
fn clusters(graph: &ConflictGraph, cluster_of: Vec<usize>) -> Vec<Cluster> {
    let home = |candidate: usize| cluster_of[graph.point_of(candidate)];
    let z = |candidate: usize| graph.candidate_count() + graph.point_of(candidate);
    let members = (0..graph.point_count())
        .into_group_map_by(|&point| cluster_of[point])
        .into_iter()
        .sorted_unstable()
        .map(|entry| entry.1)
        .collect_vec();
    let mut conflicts = vec![Vec::new(); members.len()];
    let mut crossing = vec![Vec::new(); graph.candidate_count()];
    for (a, &b) in
        (0..graph.candidate_count()).flat_map(|a| std::iter::repeat(a).zip(graph.neighbours(a)))
    {
        if home(a) != home(b) {
            crossing[a].push(b)
        } else {
            conflicts[home(a)].extend((a < b).then_some((a, b)))
        }
    }
    while let Some(copied) = crossing
        .iter()
        .position_max_by_key(|others| others.len())
        .filter(|&copied| !crossing[copied].is_empty())
    {
        let target = crossing[copied]
            .iter()
            .map(|&other| home(other))
            .sorted_unstable()
            .dedup_with_count()
            .max()
            .map_or(0, |most| most.1);
        for other in crossing[copied].extract_if(.., |other| home(*other) == target).collect_vec() {
            crossing[other].retain(|&candidate| candidate != copied);
            conflicts[target].push((other, copied));
        }
    }

    let cluster = |(points, conflicts): (Vec<usize>, Vec<(usize, usize)>)| {
        let own = points
            .iter()
            .flat_map(|&point| graph.candidates(point).chain([graph.candidate_count() + point]))
            .collect_vec();
        let variables = own
            .iter()
            .copied()
            .chain(conflicts.iter().flat_map(|&(_, b)| [b, z(b)]))
            .unique()
            .collect_vec();
        let local: BTreeMap<Variable, usize> = variables.iter().copied().zip(0..).collect();
        // (15) to (18)
        let one_label = points.iter().map(|&point| {
            Row::exactly(Row::sum(graph.candidates(point).map(|candidate| local[&candidate])), 1.0)
        });
        let overlaps = conflicts.iter().flat_map(|&(a, b)| {
            [a, b].map(|spoiled| overlap_row(local[&a], &[local[&b]], local[&z(spoiled)]))
        });
        Cluster { rows: one_label.chain(overlaps).collect(), own: own.len(), variables, points }
    };
    members.into_iter().zip(conflicts).map(cluster).collect()
}

fn solve_cluster(
    graph: &ConflictGraph,
    cluster: &Cluster,
    values: Vec<f64>,
    budget: &Budget,
) -> Result<Incumbent<Vec<f64>>, SolveError> {
    let mut model = Model::default();
    values.iter().for_each(|&value| _ = model.add_variable(value));
    model.add_rows(cluster.rows.clone());
    for &point in cluster.points.iter().filter(|&&point| graph.worth()[point].is_required) {
        cluster
            .variables
            .iter()
            .positions(|&variable| variable == graph.candidate_count() + point)
            .for_each(|z| model.fix(z, false));
    }
    let result = Incumbent::new(Goal::LONGEST);
    mip::branch_and_cut(&model, &mut Subproblem(values), budget, &result)?;
    Ok(result)
}

struct Subproblem(Vec<f64>);

impl Problem for Subproblem {
    type Solution = Vec<f64>;

    const HAS_LAZY_ROWS: bool = false;

    fn tuning(&self) -> Tuning {
        Tuning::ALL
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Vec<f64>> {
        Verdict::Solution(x.to_vec(), self.0.iter().zip(x).map(|(value, x)| value * x).sum())
    }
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
    use proptest::prelude::*;

    use super::*;
    use crate::{Instance, Objective, Options};

    proptest! {
        #![proptest_config(seeded(6))]

        /// Clusters of three points force copies on a graph that is small enough to solve.
        #[test]
        fn the_bound_holds_across_clusters(edges in prop::collection::vec((0..16usize, 0..16usize), 20..45)) {
            let mut lists = vec![Vec::new(); 16];
            for (a, b) in edges {
                lists[a].push(b);
                lists[b].push(a);
            }
            let instance = Instance::from_conflicts(2, lists).unwrap();
            let crate::instance::Layout::Graph { neighbours, .. } = &instance.layout else { unreachable!() };
            let (budget, objective) = (Budget::default(), Objective::ConflictFree);
            let incumbent = Incumbent::new(Goal::MOST);
            solve_with(&ConflictGraph::of_lists(2, neighbours, &instance.worth, objective), 3, &budget, &incumbent).unwrap();
            let best = crate::solve(&instance, &Options { objective, ..Options::default() }, &budget).unwrap().objective.unwrap();
            prop_assert!(incumbent.value() <= best && best <= incumbent.bound() && incumbent.bound() <= best + 2.0);
        }
    }
}
