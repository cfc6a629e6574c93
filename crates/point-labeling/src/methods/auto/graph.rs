//! The conflict graph: labelling without its geometry.

use std::ops::Range;

use itertools::Itertools;
use planopt_kernel::graph::connected_components;

/// The candidate that each point takes, if any.
pub type Choices = Vec<Option<usize>>;

/// Candidates, numbered point by point, and the overlaps between those of different points.
pub struct ConflictGraph {
    point_of: Vec<usize>,
    starts: Vec<usize>,
    neighbours: Vec<Vec<usize>>,
}

/// A connected part of a graph, with numbers of its own.
pub struct Component {
    pub graph: ConflictGraph,
    /// Each candidate's number in the whole graph.
    pub original: Vec<usize>,
}

impl ConflictGraph {
    /// `point_of` rises from 0 in steps of one, and each list of `neighbours` is sorted.
    pub fn new(point_of: Vec<usize>, neighbours: Vec<Vec<usize>>) -> Self {
        let firsts = (0..point_of.len()).filter(|&c| c == 0 || point_of[c] != point_of[c - 1]);
        Self { starts: firsts.chain([point_of.len()]).collect(), point_of, neighbours }
    }

    pub fn point_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn candidate_count(&self) -> usize {
        self.point_of.len()
    }

    pub fn point_of(&self, candidate: usize) -> usize {
        self.point_of[candidate]
    }

    pub fn candidates(&self, point: usize) -> Range<usize> {
        self.starts[point]..self.starts[point + 1]
    }

    pub fn neighbours(&self, candidate: usize) -> &[usize] {
        &self.neighbours[candidate]
    }

    pub fn conflict(&self, a: usize, b: usize) -> bool {
        self.neighbours[a].binary_search(&b).is_ok()
    }

    /// The components that the `alive` candidates form.
    pub fn components(&self, alive: &[bool]) -> Vec<Component> {
        let living =
            |candidates: &[usize]| candidates.iter().copied().filter(|&c| alive[c]).collect_vec();
        let conflicts = alive.iter().positions(|&is| is).flat_map(|a| {
            living(&self.neighbours[a])
                .into_iter()
                .map(move |b| (self.point_of[a], self.point_of[b]))
        });
        let mut local = vec![0; alive.len()];
        let component = |points: Vec<usize>| {
            let original = points
                .iter()
                .flat_map(|&point| self.candidates(point))
                .filter(|&c| alive[c])
                .collect_vec();
            original.iter().enumerate().for_each(|(number, &candidate)| local[candidate] = number);
            let runs = original
                .iter()
                .dedup_by_with_count(|&&a, &&b| self.point_of[a] == self.point_of[b]);
            let point_of =
                runs.enumerate().flat_map(|(point, (count, _))| std::iter::repeat_n(point, count));
            let renumbered = |&candidate: &usize| {
                living(&self.neighbours[candidate]).iter().map(|&c| local[c]).collect()
            };
            Component {
                graph: Self::new(point_of.collect(), original.iter().map(renumbered).collect()),
                original,
            }
        };
        let components =
            connected_components(self.point_count(), conflicts).into_iter().map(component);
        components.filter(|component| !component.original.is_empty()).collect()
    }
}
