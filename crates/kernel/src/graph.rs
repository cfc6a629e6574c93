//! Graph routines on vertices `0..n`, built on `petgraph`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::algo;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;
use petgraph::visit::EdgeRef;

/// The connected components, each in ascending order, ordered by their least vertices.
pub fn connected_components(
    n: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut sets = UnionFind::new(n);
    for (a, b) in edges {
        sets.union(a, b);
    }
    let mut position = vec![None; n];
    let mut components = Vec::new();
    for (vertex, root) in sets.into_labeling().into_iter().enumerate() {
        let component = *position[root].get_or_insert_with(|| {
            components.push(Vec::new());
            components.len() - 1
        });
        components[component].push(vertex);
    }
    components
}

/// The strongly connected components, each in ascending order. An edge between two of them leads
/// from the later to the earlier.
pub fn strong_components(
    n: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let graph = directed(n, edges.into_iter().map(|(a, b)| (a, b, ())));
    let sorted = |component: Vec<NodeIndex>| {
        let mut vertices: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
        vertices.sort_unstable();
        vertices
    };
    algo::kosaraju_scc(&graph).into_iter().map(sorted).collect()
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

fn directed<W>(n: usize, edges: impl IntoIterator<Item = (usize, usize, W)>) -> DiGraph<(), W> {
    let mut graph = DiGraph::with_capacity(n, 0);
    for _ in 0..n {
        graph.add_node(());
    }
    for (a, b, weight) in edges {
        graph.add_edge(NodeIndex::new(a), NodeIndex::new(b), weight);
    }
    graph
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_come_in_the_stated_order() {
        assert_eq!(connected_components(5, [(3, 1), (4, 0)]), [vec![0, 4], vec![1, 3], vec![2]]);
        let edges = [(0, 3), (3, 0), (0, 1), (1, 4), (4, 1), (2, 3)];
        assert_eq!(strong_components(5, edges), [vec![1, 4], vec![0, 3], vec![2]]);
    }

    #[test]
    fn finds_the_light_cycles_only() {
        let edges = [(0, 1, 0.25), (1, 2, 0.0), (2, 0, 0.5), (1, 0, 0.75), (0, 2, 0.5)];
        let graph = WeightedDigraph::new(3, edges);
        assert_eq!(graph.light_cycles_through(0, 1.0), [[0, 1, 2]]);
        assert_eq!(graph.light_cycles_through(0, 1.1), [vec![0, 3], vec![0, 1, 2]]);
    }
}
