//! The faces of a graph that is drawn in the plane.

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
