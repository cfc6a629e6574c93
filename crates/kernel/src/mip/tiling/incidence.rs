//! Which cycles run along each directed edge. A tiling has few vertices and very many tiles, so the edges
//! are numbered in a square table.

use itertools::Itertools;

pub type Edge = (usize, usize);

pub struct Incidence {
    pub vertices: usize,
    starts: Vec<u32>,
    cycles: Vec<u32>,
}

impl Incidence {
    pub fn new(all: &[&[usize]]) -> Self {
        let vertices = all.iter().copied().flatten().max().map_or(0, |last| last + 1);
        let mut starts = vec![0; vertices * vertices + 1];
        all.iter().for_each(|cycle| edges(cycle).for_each(|(a, b)| starts[a * vertices + b] += 1));
        (1..starts.len()).for_each(|edge| starts[edge] += starts[edge - 1]);
        // Each list is filled from its end, which leaves its start in the table.
        let mut cycles = vec![0; starts[vertices * vertices] as usize];
        for (index, cycle) in all.iter().enumerate().rev() {
            for (a, b) in edges(cycle) {
                starts[a * vertices + b] -= 1;
                cycles[starts[a * vertices + b] as usize] = index as u32;
            }
        }
        Self { vertices, starts, cycles }
    }

    /// The cycles on the left of an edge, in ascending order.
    pub fn left_of(&self, (a, b): Edge) -> impl ExactSizeIterator<Item = usize> {
        let edge = a * self.vertices + b;
        self.cycles[self.starts[edge] as usize..self.starts[edge + 1] as usize]
            .iter()
            .map(|&cycle| cycle as usize)
    }
}

pub fn edges(cycle: &[usize]) -> impl Iterator<Item = Edge> {
    cycle.iter().copied().circular_tuple_windows()
}
