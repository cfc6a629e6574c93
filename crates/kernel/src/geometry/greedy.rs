//! From a relaxation's fractional edges to a triangulation and its flips, as in Sections 3.4.2 and 4.4.3 of
//! Sapucaia's thesis.

use itertools::Itertools;

use super::{Edge, SideTable, edges_of};

/// The triangles, counter-clockwise, that result from taking each edge that crosses none taken before, by
/// rising `rank` and then by rising length.
pub fn greedy_triangulation<R: Ord>(
    table: &SideTable<'_>,
    rank: impl Fn(Edge) -> R,
) -> Vec<Vec<usize>> {
    let points = table.points();
    let key = |&[a, b]: &Edge| {
        let [x, y] = points[a].offset_from(points[b]);
        (rank([a, b]), (x * x + y * y).to_bits())
    };
    let mut taken: Vec<Edge> = Vec::new();
    for edge in table.edges().into_iter().sorted_by_cached_key(key) {
        if !taken.iter().any(|&other| table.cross(edge, other)) {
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

/// The edges of a triangulation, in order. With `flips`, also the other diagonal of each two triangles that
/// form a strictly convex quadrangle.
pub fn triangulation_edges<T: AsRef<[usize]>>(
    table: &SideTable<'_>,
    triangles: &[T],
    flips: bool,
) -> Vec<Edge> {
    let apexes = triangles
        .iter()
        .flat_map(|triangle| triangle.as_ref().iter().circular_tuple_windows())
        .map(|(&a, &b, &c)| ([a.min(b), a.max(b)], c))
        .into_group_map();
    let flip = |(&edge, apexes): (&Edge, &Vec<usize>)| {
        edges_of(apexes).next().filter(|&other| flips && table.cross(edge, other))
    };
    apexes.keys().copied().chain(apexes.iter().filter_map(flip)).sorted_unstable().dedup().collect()
}
