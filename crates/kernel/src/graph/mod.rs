//! Graph routines on vertices `0..n`, built on `petgraph`.

mod components;
mod cycles;
mod faces;

pub use components::{blocks, connected_components, strong_components};
pub use cycles::{WeightedDigraph, light_odd_walks};
pub use faces::face_cycles;
use petgraph::graph::{DiGraph, NodeIndex};

/// Each pair of neighbours once, the lesser first.
pub fn pairs(neighbours: &[Vec<usize>]) -> impl Iterator<Item = (usize, usize)> {
    neighbours
        .iter()
        .enumerate()
        .flat_map(|(a, others)| others.iter().filter(move |&&b| a < b).map(move |&b| (a, b)))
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
