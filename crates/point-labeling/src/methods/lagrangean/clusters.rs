//! The clusters of the decomposition, and the model of each.
//!
//! The paper splits with METIS; we grow the clusters greedily, by their most connected neighbours.

use std::collections::BTreeMap;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::mip::{self, Complete, Model, Row, Tuning};
use planopt_kernel::search::{Budget, Goal, Incumbent};

use crate::methods::graph::ConflictGraph;
use crate::methods::mncflp::overlap_row;
use crate::methods::part::Part;

/// A variable of the whole model: a candidate's `x`, or after those a point's `z`.
pub type Variable = usize;

pub struct Cluster {
    points: Vec<usize>,
    /// Its own variables, and then its copies of others.
    pub variables: Vec<Variable>,
    pub own: usize,
    /// In its own numbering.
    rows: Vec<Row>,
}

/// The cluster of each point.
pub fn partition(graph: &ConflictGraph, size: usize) -> Vec<usize> {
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
pub fn clusters(graph: &ConflictGraph, cluster_of: Vec<usize>) -> Vec<Cluster> {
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

/// The best point of a cluster whose variables have these whole `values`, and a bound.
pub fn solve_cluster(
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
    let result = Incumbent::new(Goal::MOST);
    let read = |x: &[f64]| (x.to_vec(), values.iter().zip(x).map(|(value, x)| value * x).sum());
    mip::branch_and_cut(&model, &mut Complete(Tuning::ALL, read), budget, &result)?;
    Ok(result)
}
