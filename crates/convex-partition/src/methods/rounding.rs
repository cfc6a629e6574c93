//! From fractional edges to a triangulation, as in Section 3.4.2 of Sapucaia's thesis.

use itertools::Itertools;
use planopt_kernel::geometry::SideTable;

use super::partition::{Edge, Face, all_edges, cross};

/// Takes each edge that crosses none taken before, by rising `rank` and then by rising length.
pub fn greedy_triangulation<R: Ord>(table: &SideTable<'_>, rank: impl Fn(Edge) -> R) -> Vec<Face> {
    let points = table.points();
    let key = |&[a, b]: &Edge| {
        let [x, y] = points[a].offset_from(points[b]);
        (rank([a, b]), (x * x + y * y).to_bits())
    };
    let mut taken: Vec<Edge> = Vec::new();
    for edge in all_edges(table).into_iter().sorted_by_cached_key(key) {
        if !taken.iter().any(|&other| cross(table, edge, other)) {
            taken.push(edge);
        }
    }

    taken.sort_unstable();
    let mut triangles = Vec::new();
    for (&[a, b], &[_, c]) in
        taken.chunk_by(|x, y| x[0] == y[0]).flat_map(|fan| fan.iter().tuple_combinations())
    {
        let [left, right] = if table.turns_left(a, b, c) { [b, c] } else { [c, b] };
        if taken.binary_search(&[b, c]).is_ok() && table.is_empty_triangle(a, left, right) {
            triangles.push(vec![a, left, right]);
        }
    }
    triangles
}

/// The rank of an edge with this value in a relaxation: the greatest comes first.
pub fn rank_of(value: f64) -> i64 {
    -(value * 1e6).round() as i64
}
