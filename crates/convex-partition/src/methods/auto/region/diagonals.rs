//! A bound on the edges inside a large region, from clusters of its reflex vertices.
//!
//! Each edge is paid for by its reflex ends, in equal shares. What one cluster pays is at least the optimum of the
//! edge model for its vertices alone: they have no angle above 180°, and their edges do not cross. The clusters'
//! bounds add up. Only the edges between two clusters are undercharged, so the bound is good where sight is short.

use itertools::Itertools;
use parking_lot::Mutex;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{Edge, Orientation, Patch, Segment};
use planopt_kernel::mip::{self, Model, Problem, Row, Tuning, Verdict};
use planopt_kernel::search::{Budget, Incumbent, Rounds};
use rustc_hash::FxHashMap;

use super::super::windows::cut;
use super::rounding::is_diagonal;
use crate::methods::GOAL;
use crate::methods::partition::Face;

/// A cluster has the vertices of so many faces. A larger one loses less at its rim, and takes longer for each.
const CLUSTER_FACES: usize = 400;

/// A cluster whose vertices see more others in all has the bound from counting.
const MAX_SEEN: usize = 20_000;

/// A cluster's search ends after so many looks for edges that cross.
const SEPARATIONS: usize = 30;

/// Tells `report` ever higher bounds on the edges inside a patch, of which `faces` are a partition.
pub fn bound(
    patch: &Patch,
    faces: Vec<Face>,
    budget: &Budget,
    report: impl Fn(f64) + Sync,
) -> Result<(), SolveError> {
    let windows = cut(patch.points().len(), faces, CLUSTER_FACES, &mut budget.random());
    let mut is_free = (0..patch.points().len()).map(|vertex| patch.is_reflex(vertex)).collect_vec();
    let cluster = |window: &Vec<Face>| {
        let vertices = window.iter().flatten().copied();
        vertices.filter(|&vertex| std::mem::take(&mut is_free[vertex])).sorted().collect_vec()
    };
    let mut clusters: Vec<Vec<usize>> = Vec::new();
    // What is left between the windows is small, and shares a model.
    for own in windows.iter().map(cluster) {
        match clusters.last_mut().filter(|last| last.len() + own.len() <= CLUSTER_FACES) {
            Some(last) => last.extend(own),
            None => clusters.push(own),
        }
    }
    bound_by_clusters(patch, &clusters, budget, report)
}

/// Each reflex vertex must be in one of the `clusters`.
fn bound_by_clusters(
    patch: &Patch,
    clusters: &[Vec<usize>],
    budget: &Budget,
    report: impl Fn(f64) + Sync,
) -> Result<(), SolveError> {
    let counted = |cluster: &Vec<usize>| {
        cluster.iter().map(|&vertex| least_edges(patch, vertex)).sum::<f64>()
    };
    let halves = Mutex::new(clusters.iter().map(counted).sum::<f64>());
    let solve = |number: usize| {
        let cluster = &clusters[number];
        let gain =
            least_halves(patch, cluster, &budget.clone().with_threads(1))? - counted(cluster);
        let mut halves = halves.lock();
        *halves += gain.max(0.0);
        report(*halves / 2.0);
        Ok(())
    };
    budget.map(clusters.len(), solve).into_iter().flatten().collect()
}

/// The edges that a reflex vertex needs in any case.
pub fn least_edges(patch: &Patch, vertex: usize) -> f64 {
    if patch.rim(vertex).is_some() { 1.0 } else { 2.0 }
}

/// A bound on what a cluster pays, in halves of an edge.
fn least_halves(patch: &Patch, cluster: &[usize], budget: &Budget) -> Result<f64, SolveError> {
    let mut stars = Vec::new();
    let mut seen = 0;
    for &vertex in cluster {
        let star = patch.sight(vertex, usize::MAX).vertices;
        seen += star.len();
        if seen > MAX_SEEN || budget.is_spent() {
            return Ok(0.0);
        }
        stars.push((vertex, star));
    }
    let mut edges = Vec::new();
    let mut variables = FxHashMap::<Edge, usize>::default();
    let mut halves = Vec::new();
    let mut rows = Vec::new();
    for (vertex, star) in &stars {
        let mut variable = |other: usize| {
            let edge = [other.min(*vertex), other.max(*vertex)];
            let variable = *variables.entry(edge).or_insert_with(|| {
                edges.push(Segment(patch.points()[edge[0]], patch.points()[edge[1]]));
                halves.push(0.0);
                edges.len() - 1
            });
            halves[variable] += if patch.is_reflex(other) { 1.0 } else { 2.0 };
            variable
        };
        let own =
            star.iter().map(|&other| is_diagonal(patch, [*vertex, other]).then(|| variable(other)));
        rows.extend(angle_rows(patch, *vertex, star, &own.collect_vec()));
    }
    if rows.is_empty() {
        return Ok(0.0);
    }
    let mut model = Model::default();
    halves.iter().for_each(|&cost| _ = model.add_variable(cost));
    model.add_rows(rows);
    let rounds = &Rounds::new(SEPARATIONS);
    let incumbent = Incumbent::new(GOAL);
    let mut problem = Crossings { edges, halves, rounds };
    mip::branch_and_cut(&model, &mut problem, &rounds.limit(budget), &incumbent)?;
    Ok(incumbent.bound())
}

/// The half turn after each direction in a vertex's `star` holds an edge, unless it reaches the boundary. Of two
/// that end alike, the later implies the earlier. `variables` has that of each direction, unless it is the boundary's.
fn angle_rows(
    patch: &Patch,
    vertex: usize,
    star: &[usize],
    variables: &[Option<usize>],
) -> Vec<Row> {
    let count = star.len();
    let is_inner = patch.rim(vertex).is_none();
    let half_turn = |first: usize| {
        let later = first + 1..if is_inner { first + count } else { count };
        first + 1
            ..first
                + 1
                + later
                    .take_while(|at| patch.is_convex(star[at % count], vertex, star[first]))
                    .count()
    };
    let turns = (0..count).map(half_turn).filter(|turn| is_inner || turn.end < count).collect_vec();
    let is_straight = |turn: &std::ops::Range<usize>| {
        patch.turn(star[turn.start - 1], vertex, star[(turn.end - 1) % count])
            == Orientation::Collinear
    };
    let at_least = |turn: std::ops::Range<usize>, least: f64| {
        Row::at_least(Row::sum(turn.filter_map(|at| variables[at % count])), least)
    };
    // An inner vertex has three edges, unless two are opposite.
    let degree = (is_inner && !turns.iter().any(is_straight)).then(|| at_least(0..count, 3.0));
    let strongest = turns.into_iter().rev().dedup_by(|later, earlier| later.end == earlier.end);
    strongest.map(|turn| at_least(turn, 1.0)).chain(degree).collect()
}

/// Variable `i` is edge `i`.
struct Crossings<'a> {
    edges: Vec<Segment>,
    halves: Vec<f64>,
    rounds: &'a Rounds,
}

impl Problem for Crossings<'_> {
    type Solution = ();

    const HAS_LAZY_ROWS: bool = true;

    fn tuning(&self) -> Tuning {
        Tuning { general_heuristics: false, ..Tuning::ALL }
    }

    fn check(&mut self, x: &[f64]) -> Verdict<()> {
        let rows = self.separate(x);
        let cost = mip::ones(x).into_iter().map(|edge| self.halves[edge]).sum();
        if rows.is_empty() { Verdict::Solution((), cost) } else { Verdict::Violates(rows) }
    }

    /// Of edges that all cross each other, one at most is taken. Each violated pair grows into such a set.
    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        self.rounds.count();
        let cross = |a: usize, b: usize| self.edges[a].crosses(self.edges[b]);
        let by_value = (0..x.len()).sorted_by(|&a, &b| x[b].total_cmp(&x[a])).collect_vec();
        let used = &by_value[..by_value.partition_point(|&edge| x[edge] > 1e-6)];
        let grow = |mut set: Vec<usize>, candidates: &[usize]| {
            for &edge in candidates {
                if set.iter().all(|&member| cross(member, edge)) {
                    set.push(edge);
                }
            }
            set
        };
        let sets =
            used.iter().map(|&edge| grow(vec![edge], used).into_iter().sorted().collect_vec());
        let violated =
            sets.filter(|set| set.iter().map(|&edge| x[edge]).sum::<f64>() > 1.001).unique();
        violated.map(|set| Row::at_most(Row::sum(grow(set, &by_value)), 1.0)).collect()
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::{lattice_regions, seeded};
    use proptest::prelude::*;

    use super::super::faces_less_edges;
    use super::*;
    use crate::{Decimal, Instance};

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn one_cluster_gives_the_optimum_and_more_give_no_more(given in lattice_regions(10), size in 1..4usize) {
            let mut fewest = usize::MAX;
            given.for_each_tiling(&given.pieces(), |faces| {
                fewest = faces.len();
                fewest - 1
            });
            let (polygons, inner) = given.map(Decimal::from);
            let instance = Instance::of_region(&polygons, &inner).unwrap();
            let region = instance.region.as_ref().unwrap();
            let patch = region.patch(instance.sites.shapes(), region.any_triangles());
            let reflex = (0..patch.points().len()).filter(|&vertex| patch.is_reflex(vertex)).collect_vec();
            let faces = |size: usize| {
                let clusters = reflex.chunks(size).map(<[usize]>::to_vec).collect_vec();
                let edges = Mutex::new(0.0);
                bound_by_clusters(&patch, &clusters, &Budget::default().with_threads(1), |bound| *edges.lock() = bound).unwrap();
                edges.into_inner() + faces_less_edges(&patch)
            };
            prop_assert_eq!(faces(usize::MAX), fewest as f64);
            prop_assert!(faces(size) <= fewest as f64);
        }
    }
}
