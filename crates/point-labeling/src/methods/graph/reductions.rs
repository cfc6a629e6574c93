//! Reductions that keep an optimal labelling, applied until none applies.
//!
//! - **Dominated position.** If a candidate overlaps everything that another of its point does, and costs
//!   no less, it is dropped: moving the label to the other creates no overlap.
//! - **Closed group.** If some points have candidates of their least cost that overlap neither each other
//!   nor any candidate of a point outside the group, they take them. All their labels are then free, and no
//!   other label is worse off. Groups of one and two points are Rules 1 and 2 of Wagner et al., as Mauri,
//!   Ribeiro and Lorena give and use them. They leave out Rule 3, and so do we.
//! - **Dominated label**, for most labels only. If `v` overlaps `u`, excludes everything that `u` excludes,
//!   gains no more and is not required, it is dropped: a labelling with `v` can have `u` instead. With the
//!   conflict-free objective the point of `v` would still need a place.

use std::collections::VecDeque;

use planopt_kernel::search::Budget;

use super::ConflictGraph;
use crate::Objective;
use crate::methods::part::{Choices, Part};

/// The most points in a closed group, and the most candidates tried in the search for one.
const GROUP_POINTS: usize = 12;
const GROUP_STEPS: usize = 60;

/// Which reductions to apply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reductions {
    None,
    /// Closed groups of one or two points.
    Wagner,
    All,
}

/// Which candidates are still to be decided, and the labels that are decided and free whatever the
/// others do.
pub fn reduce(
    graph: &ConflictGraph,
    reductions: Reductions,
    budget: &Budget,
) -> (Vec<bool>, Choices<ConflictGraph>) {
    let mut reducer = Reducer {
        graph,
        alive: vec![true; graph.candidate_count()],
        fixed: vec![None; graph.point_count()],
        group_points: if reductions == Reductions::All { GROUP_POINTS } else { 2 },
        queue: (0..graph.point_count()).filter(|_| reductions != Reductions::None).collect(),
        is_queued: vec![true; graph.point_count()],
    };
    while let Some(point) = reducer.queue.pop_front()
        && !budget.is_spent()
    {
        reducer.is_queued[point] = false;
        for candidate in graph.candidates(point) {
            if reducer.alive[candidate] {
                if reductions == Reductions::All {
                    reducer.drop_dominated_by(candidate);
                }
                reducer.fix_group_around(candidate);
            }
        }
    }
    (reducer.alive, reducer.fixed)
}

struct Reducer<'a> {
    graph: &'a ConflictGraph,
    alive: Vec<bool>,
    fixed: Choices<ConflictGraph>,
    group_points: usize,
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
}

impl Reducer<'_> {
    fn overlapping(&self, candidate: usize) -> impl Iterator<Item = usize> {
        self.graph.neighbours(candidate).iter().copied().filter(|&other| self.alive[other])
    }

    fn positions(&self, point: usize) -> impl Iterator<Item = usize> {
        self.graph.candidates(point).filter(|&candidate| self.alive[candidate])
    }

    fn drop_dominated_by(&mut self, u: usize) {
        let (graph, point) = (self.graph, self.graph.point_of(u));
        let others = if graph.objective == Objective::Most { graph.neighbours(u) } else { &[] };
        for v in graph.candidates(point).chain(others.iter().copied()) {
            let excludes =
                |w: usize| graph.point_of(v) == graph.point_of(w) || graph.conflict(v, w);
            let is_spare =
                graph.point_of(v) == point || !graph.worth()[graph.point_of(v)].is_required;
            if v != u
                && is_spare
                && graph.gain(v) <= graph.gain(u)
                && self.alive[v]
                && self.positions(point).chain(self.overlapping(u)).all(excludes)
            {
                self.remove(v);
            }
        }
    }

    fn fix_group_around(&mut self, candidate: usize) {
        let mut group = Vec::new();
        if self.close(&mut group, &mut vec![self.graph.point_of(candidate)], candidate, &mut {
            GROUP_STEPS
        }) {
            for candidate in group {
                let point = self.graph.point_of(candidate);
                self.fixed[point] = Some(candidate);
                self.graph.candidates(point).for_each(|position| self.remove(position));
            }
        }
    }

    /// Tries to complete `group` with `candidate` and further ones. `points` are those of the group,
    /// followed by those that it overlaps and must therefore take in.
    fn close(
        &self,
        group: &mut Vec<usize>,
        points: &mut Vec<usize>,
        candidate: usize,
        steps: &mut usize,
    ) -> bool {
        let (graph, point) = (self.graph, self.graph.point_of(candidate));
        let is_best = self.positions(point).all(|other| graph.cost(other) >= graph.cost(candidate))
            && (graph.objective == Objective::ConflictFree
                || graph.worth()[point].accepts(graph.cost(candidate)));
        if *steps == 0
            || !is_best
            || group.iter().any(|&member| self.graph.conflict(member, candidate))
        {
            return false;
        }
        *steps -= 1;
        let known = points.len();
        let fits =
            self.overlapping(candidate).map(|other| self.graph.point_of(other)).all(|point| {
                if !points.contains(&point) {
                    points.push(point);
                }
                points.len() <= self.group_points
            });
        group.push(candidate);
        let next = points.get(group.len()).copied();
        if fits
            && next.is_none_or(|point| {
                self.positions(point).any(|next| self.close(group, points, next, steps))
            })
        {
            return true;
        }
        group.pop();
        points.truncate(known);
        false
    }

    fn remove(&mut self, candidate: usize) {
        if std::mem::take(&mut self.alive[candidate]) {
            for &affected in self.graph.neighbours(candidate).iter().chain([&candidate]) {
                let point = self.graph.point_of(affected);
                if !std::mem::replace(&mut self.is_queued[point], true) {
                    self.queue.push_back(point);
                }
            }
        }
    }
}
