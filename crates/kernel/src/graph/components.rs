//! The pieces of a graph, in linear time.

use itertools::Itertools;
use petgraph::algo;
use petgraph::graph::NodeIndex;
use petgraph::unionfind::UnionFind;

use super::directed;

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
}
