//! Reductions that keep an optimal labelling, applied until none applies.
//!
//! - **Dominated position.** If a candidate overlaps everything that another of its point does, it
//!   is dropped: moving the label to the other creates no overlap.
//! - **Closed group.** If some points have candidates that overlap neither each other nor any
//!   candidate of a point outside the group, they take them. All their labels are then free, and no
//!   other label is worse off.
//! - **Dominated label**, for most labels only. If `v` overlaps `u` and excludes everything that
//!   `u` excludes, it is dropped: a labelling with `v` can have `u` instead. With the conflict-free
//!   objective the point of `v` would still need a place.

use std::collections::VecDeque;

use planopt_kernel::search::Budget;

use super::graph::{Choices, ConflictGraph};
use crate::Objective;

/// The most points in a closed group, and the most candidates tried in the search for one.
const GROUP_POINTS: usize = 12;
const GROUP_STEPS: usize = 60;

pub struct Reduced {
    /// The candidates that are still to be decided.
    pub alive: Vec<bool>,
    /// The labels that are decided. They are free whatever the others do.
    pub fixed: Choices,
}

pub fn reduce(graph: &ConflictGraph, objective: Objective, budget: &Budget) -> Reduced {
    let mut reducer = Reducer {
        graph,
        state: Reduced {
            alive: vec![true; graph.candidate_count()],
            fixed: vec![None; graph.point_count()],
        },
        queue: (0..graph.point_count()).collect(),
        is_queued: vec![true; graph.point_count()],
    };
    while let Some(point) = reducer.queue.pop_front()
        && !budget.is_spent()
    {
        reducer.is_queued[point] = false;
        for candidate in graph.candidates(point) {
            if reducer.state.alive[candidate] {
                reducer.drop_dominated_by(candidate, objective);
                reducer.fix_group_around(candidate);
            }
        }
    }
    reducer.state
}

struct Reducer<'a> {
    graph: &'a ConflictGraph,
    state: Reduced,
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
}

impl Reducer<'_> {
    fn overlapping(&self, candidate: usize) -> impl Iterator<Item = usize> {
        self.graph.neighbours(candidate).iter().copied().filter(|&other| self.state.alive[other])
    }

    fn positions(&self, point: usize) -> impl Iterator<Item = usize> {
        self.graph.candidates(point).filter(|&candidate| self.state.alive[candidate])
    }

    fn drop_dominated_by(&mut self, u: usize, objective: Objective) {
        let (graph, point) = (self.graph, self.graph.point_of(u));
        let others = if objective == Objective::Most { graph.neighbours(u) } else { &[] };
        for v in graph.candidates(point).chain(others.iter().copied()) {
            let excludes =
                |w: usize| graph.point_of(v) == graph.point_of(w) || graph.conflict(v, w);
            if v != u
                && self.state.alive[v]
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
                self.state.fixed[point] = Some(candidate);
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
        if *steps == 0 || group.iter().any(|&member| self.graph.conflict(member, candidate)) {
            return false;
        }
        *steps -= 1;
        let known = points.len();
        let fits =
            self.overlapping(candidate).map(|other| self.graph.point_of(other)).all(|point| {
                if !points.contains(&point) {
                    points.push(point);
                }
                points.len() <= GROUP_POINTS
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
        if std::mem::take(&mut self.state.alive[candidate]) {
            for &affected in self.graph.neighbours(candidate).iter().chain([&candidate]) {
                let point = self.graph.point_of(affected);
                if !std::mem::replace(&mut self.is_queued[point], true) {
                    self.queue.push_back(point);
                }
            }
        }
    }
}
