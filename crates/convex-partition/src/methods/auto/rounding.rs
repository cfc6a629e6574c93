//! From fractional edges to a triangulation, as in Section 3.4.2 of Sapucaia's thesis.

use itertools::Itertools;
use planopt_kernel::geometry::SideTable;

/// Takes each edge that crosses none taken before, by falling `weight` and then by rising length.
/// An edge is given to `weight` with its lesser end first. The triangles are counter-clockwise.
pub fn greedy_triangulation(
    table: &SideTable<'_>,
    weight: impl Fn([usize; 2]) -> f64,
) -> Vec<[usize; 3]> {
    let points = table.points();
    let rank = |[a, b]: [usize; 2]| {
        let [x, y] = points[a].offset_from(points[b]);
        (-weight([a, b]), x * x + y * y, [a, b])
    };
    let edges =
        (0..points.len()).array_combinations().filter(|&[a, b]| table.between(a, b).is_empty());
    let separates = |[a, b]: [usize; 2], [c, d]: [usize; 2]| {
        table.turns_left(a, b, c) && table.turns_left(b, a, d)
            || table.turns_left(a, b, d) && table.turns_left(b, a, c)
    };
    let mut taken: Vec<[usize; 2]> = Vec::new();
    for (_, _, edge) in
        edges.map(rank).sorted_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)))
    {
        if !taken.iter().any(|&other| separates(edge, other) && separates(other, edge)) {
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
            triangles.push([a, left, right]);
        }
    }
    triangles
}
