//! Light cycles, by Dijkstra's method.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::directed;

/// For each vertex, a closed walk of odd length through it that weighs less than `limit` and as
/// little as possible, if there is one. A walk is given by the vertices that its edges leave.
///
/// In a graph with two copies of each vertex, whose edges all change the copy, a path between the
/// two copies of a vertex has odd length. One more edge, straight back, makes it a cycle.
pub fn light_odd_walks(n: usize, edges: &[(usize, usize, f64)], limit: f64) -> Vec<Vec<usize>> {
    let doubled = edges
        .iter()
        .flat_map(|&(a, b, weight)| [(2 * a, 2 * b + 1, weight), (2 * a + 1, 2 * b, weight)]);
    let mut graph = WeightedDigraph::new(2 * n, doubled);
    let through = |start: usize| {
        let back = graph.0.add_edge(NodeIndex::new(2 * start + 1), NodeIndex::new(2 * start), 0.0);
        let mut cycles = graph.light_cycles_through(2 * start, limit).into_iter();
        graph.0.remove_edge(back);
        let cycle = cycles.find(|cycle| cycle.last() == Some(&back.index()))?;
        Some(cycle[..cycle.len() - 1].iter().map(|&edge| edges[edge / 2].0).collect())
    };
    (0..n).filter_map(through).collect()
}

/// A directed graph with weights that are not negative, searched for light cycles.
pub struct WeightedDigraph(DiGraph<(), f64>);

impl WeightedDigraph {
    /// The graph of the edges `(from, to, weight)`.
    pub fn new(n: usize, edges: impl IntoIterator<Item = (usize, usize, f64)>) -> Self {
        Self(directed(n, edges))
    }

    /// For each edge into `start`, the lightest cycle that ends with it, if that weighs less than
    /// `limit`. A cycle is given by its edges' positions in the constructor's sequence.
    ///
    /// Paths of equal weight are ranked by their number of edges, so that the cycles are short.
    pub fn light_cycles_through(&self, start: usize, limit: f64) -> Vec<Vec<usize>> {
        // `petgraph`'s Dijkstra gives distances without paths, and cannot stop at a limit.
        // The bits of a float that is not negative are ordered as the float is.
        let mut best = vec![(u64::MAX, 0); self.0.node_count()];
        let mut arrival: Vec<Option<(usize, usize)>> = vec![None; self.0.node_count()];
        let mut queue = BinaryHeap::from([Reverse(((0, 0), start))]);
        best[start] = (0, 0);
        let mut cycles = Vec::new();
        while let Some(Reverse((key, vertex))) = queue.pop() {
            if key > best[vertex] {
                continue;
            }
            for edge in self.0.edges(NodeIndex::new(vertex)) {
                let (weight, next) = (f64::from_bits(key.0) + edge.weight(), edge.target().index());
                let next_key = (weight.to_bits(), key.1 + 1usize);
                if weight >= limit {
                    continue;
                } else if next == start {
                    let path = std::iter::successors(arrival[vertex], |&(from, _)| arrival[from]);
                    let mut cycle: Vec<usize> = path.map(|(_, edge)| edge).collect();
                    cycle.reverse();
                    cycle.push(edge.id().index());
                    cycles.push(cycle);
                } else if next_key < best[next] {
                    best[next] = next_key;
                    arrival[next] = Some((vertex, edge.id().index()));
                    queue.push(Reverse((next_key, next)));
                }
            }
        }
        cycles
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn odd_walks_pass_even_cycles_by() {
        let edges = [(0, 1, 0.0), (1, 0, 0.0), (1, 2, 0.25), (2, 0, 0.5)];
        assert_eq!(light_odd_walks(3, &edges, 1.0), [[0, 1, 2], [1, 2, 0], [2, 0, 1]]);
        assert!(light_odd_walks(3, &edges, 0.7).is_empty());
    }

    #[test]
    fn finds_the_light_cycles_only() {
        let edges = [(0, 1, 0.25), (1, 2, 0.0), (2, 0, 0.5), (1, 0, 0.75), (0, 2, 0.5)];
        let graph = WeightedDigraph::new(3, edges);
        assert_eq!(graph.light_cycles_through(0, 1.0), [[0, 1, 2]]);
        assert_eq!(graph.light_cycles_through(0, 1.1), [vec![0, 3], vec![0, 1, 2]]);
    }
}
