//! Graph routines on vertices `0..n`, built on `petgraph`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;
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

/// The blocks of an undirected graph: its maximal parts that no single vertex disconnects, each in
/// ascending order. Every edge is in exactly one, and a vertex without edges in none.
pub fn blocks(neighbours: &[Vec<usize>]) -> Vec<Vec<usize>> {
    // Hopcroft and Tarjan's search, without recursion. `petgraph` finds only the cut vertices.
    let mut depth = vec![usize::MAX; neighbours.len()];
    let mut blocks = Vec::new();
    for root in 0..neighbours.len() {
        if depth[root] != usize::MAX {
            continue;
        }
        depth[root] = 0;
        // Each vertex of the path, its untried neighbours, the least depth that its subtree
        // reaches, and its place in `open`.
        let (mut path, mut open) = (vec![(root, neighbours[root].iter(), 0, 0)], vec![root]);
        while let Some((_, untried, reach, _)) = path.last_mut() {
            match untried.next() {
                Some(&next) if depth[next] != usize::MAX => *reach = depth[next].min(*reach),
                Some(&next) => {
                    depth[next] = path.len();
                    path.push((next, neighbours[next].iter(), depth[next], open.len()));
                    open.push(next);
                }
                None => {
                    let Some(((_, _, reach, start), parent)) = path.pop().zip(path.last_mut())
                    else {
                        break;
                    };
                    parent.2 = parent.2.min(reach);
                    if reach >= depth[parent.0] {
                        blocks.push(
                            open.drain(start..).chain([parent.0]).sorted_unstable().collect(),
                        );
                    }
                }
            }
        }
    }
    blocks
}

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

/// The faces of a plane graph, the outer one included, from each vertex's neighbours in counter-clockwise
/// order. Each face lies left of its cycle.
pub fn face_cycles(around: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut is_walked: Vec<_> =
        around.iter().map(|neighbours| vec![false; neighbours.len()]).collect();
    let mut faces = Vec::new();
    for start in around
        .iter()
        .enumerate()
        .flat_map(|(vertex, edges)| (0..edges.len()).map(move |edge| (vertex, edge)))
    {
        let ((mut vertex, mut edge), mut cycle) = (start, Vec::new());
        while !std::mem::replace(&mut is_walked[vertex][edge], true) {
            cycle.push(vertex);
            let next = around[vertex][edge];
            let back = around[next]
                .iter()
                .position(|&other| other == vertex)
                .expect("each edge is listed at both ends");
            (vertex, edge) = (next, back.checked_sub(1).unwrap_or(around[next].len() - 1));
        }
        faces.extend((!cycle.is_empty()).then_some(cycle));
    }
    faces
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
    fn blocks_meet_in_cut_vertices() {
        let neighbours = [
            vec![1, 2],
            vec![0, 2],
            vec![0, 1, 3, 4, 5],
            vec![2],
            vec![2, 6],
            vec![2, 6],
            vec![4, 5],
            vec![],
        ];
        assert_eq!(
            blocks(&neighbours).into_iter().sorted().collect_vec(),
            [vec![0, 1, 2], vec![2, 3], vec![2, 4, 5, 6]]
        );
    }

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
