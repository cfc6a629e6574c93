//! The checker, in O(n log n).
//!
//! It sorts the edges around each point and walks the faces. If the outer face is one convex cycle
//! and every other face is a convex polygon that winds once, the faces' boundaries add up to the
//! outer cycle, so each place inside it lies in exactly one face. Then no edges cross and none
//! passes through a point. Those two faults are searched for only to explain a rejection.

use itertools::Itertools;
use planopt_kernel::geometry::{Orientation, Point, Segment, compare_directions, orientation};

use crate::{Instance, Options, Solution};

/// Beyond this many edges, a rejection is not explained by a search over all pairs.
const MAX_EXPLAINED_EDGES: usize = 5000;

/// Why a solution is rejected.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum Violation {
    #[error("an edge names point {0}, which the input does not have")]
    NoSuchPoint(usize),
    #[error("the edge {0:?} has both ends in one place")]
    Loop([usize; 2]),
    #[error("the edge {0:?} is given twice")]
    Repeated([usize; 2]),
    #[error("point {0} is the end of no edge")]
    Unused(usize),
    #[error("the edge {0:?} passes through point {1}")]
    ThroughPoint([usize; 2], usize),
    #[error("the edges {0:?} and {1:?} cross")]
    Crossing([usize; 2], [usize; 2]),
    #[error("the edges at point {0} leave an angle of more than 180° inside the hull")]
    Reflex(usize),
    #[error("the edges around the outside do not form the convex hull at point {0}")]
    Outline(usize),
    #[error("the face at point {0} runs round more than once, so some edges cross")]
    Winding(usize),
}

/// Checks a solution, and returns its number of faces.
///
/// # Errors
/// The first rule that it breaks.
pub fn verify(instance: &Instance, _: &Options, solution: &Solution) -> Result<f64, Violation> {
    Ok(faces(instance, solution)?.len() as f64)
}

/// The bounded faces of a valid solution, counter-clockwise.
pub(crate) fn faces(
    instance: &Instance,
    solution: &Solution,
) -> Result<Vec<Vec<Point>>, Violation> {
    let around = rotations(instance, solution)?;
    walk_faces(instance, &around).map_err(|fault| tangle(instance, solution).unwrap_or(fault))
}

/// The neighbours of each point, counter-clockwise.
fn rotations(instance: &Instance, solution: &Solution) -> Result<Vec<Vec<usize>>, Violation> {
    let (sites, points) = (&instance.sites, instance.sites.shapes());
    let mut around = vec![Vec::new(); points.len()];
    for &edge in &solution.edges {
        if let Some(row) = edge.into_iter().find(|&row| row >= sites.row_count()) {
            return Err(Violation::NoSuchPoint(row));
        }
        let [a, b] = edge.map(|row| sites.site_of(row));
        if a == b {
            return Err(Violation::Loop(edge));
        }
        around[a].push(b);
        around[b].push(a);
    }
    let row = |site: usize| sites.rows(site)[0];
    for (site, neighbours) in around.iter_mut().enumerate() {
        let direction =
            |&a: &usize, &b: &usize| compare_directions(points[site], points[a], points[b]);
        neighbours.sort_by(direction);
        if let Some((&a, &b)) =
            neighbours.iter().tuple_windows().find(|(a, b)| direction(a, b).is_eq())
        {
            let (near, far) =
                if Segment(points[site], points[a]).contains(points[b]) { (b, a) } else { (a, b) };
            let edge = [row(site), row(far)];
            return Err(if a == b {
                Violation::Repeated(edge)
            } else {
                Violation::ThroughPoint(edge, row(near))
            });
        }
    }
    match around.iter().position(Vec::is_empty) {
        Some(site) => Err(Violation::Unused(row(site))),
        None => Ok(around),
    }
}

fn walk_faces(instance: &Instance, around: &[Vec<usize>]) -> Result<Vec<Vec<Point>>, Violation> {
    let points = instance.sites.shapes();
    let row = |site: usize| instance.sites.rows(site)[0];
    let mut is_walked = around.iter().map(|neighbours| vec![false; neighbours.len()]).collect_vec();
    // The outside lies left of the last edge out of the least point.
    let outside = points.iter().position_min().map(|least| (least, around[least].len() - 1));
    let all = around
        .iter()
        .enumerate()
        .flat_map(|(site, edges)| (0..edges.len()).map(move |edge| (site, edge)));

    let mut faces = Vec::new();
    for start in outside.into_iter().chain(all) {
        let (mut site, mut edge) = start;
        let mut cycle = Vec::new();
        while !std::mem::replace(&mut is_walked[site][edge], true) {
            cycle.push(site);
            let next = around[site][edge];
            let back = around[next].partition_point(|&other| {
                compare_directions(points[next], points[other], points[site]).is_lt()
            });
            (site, edge) = (next, back.checked_sub(1).unwrap_or(around[next].len() - 1));
        }
        let is_outside = Some(start) == outside && !cycle.is_empty();
        let mut leftmost = Vec::new();
        for (&a, &b, &c) in cycle.iter().circular_tuple_windows() {
            match (orientation(points[a], points[b], points[c]), is_outside) {
                (Orientation::Left, false) | (Orientation::Right, true) => {}
                (Orientation::Collinear, _) if a != c => {}
                (_, false) => return Err(Violation::Reflex(row(b))),
                (_, true) => return Err(Violation::Outline(row(b))),
            }
            leftmost.extend((points[b] < points[a] && points[b] < points[c]).then_some(b));
        }
        if let [_, again, ..] = leftmost[..] {
            return Err(Violation::Winding(row(again)));
        }
        if !is_outside && !cycle.is_empty() {
            faces.push(cycle.into_iter().map(|site| points[site]).collect());
        }
    }
    Ok(faces)
}

/// An edge through a point, or two edges that cross.
fn tangle(instance: &Instance, solution: &Solution) -> Option<Violation> {
    let point = |row: usize| instance.sites.shapes()[instance.sites.site_of(row)];
    let edges = solution.edges.iter().map(|&edge| (edge, Segment(point(edge[0]), point(edge[1]))));
    let edges = (solution.edges.len() <= MAX_EXPLAINED_EDGES).then(|| edges.collect_vec())?;
    let through = edges
        .iter()
        .cartesian_product(0..instance.point_count())
        .find(|(edge, row)| edge.1.passes_through(point(*row)));
    through.map(|(edge, row)| Violation::ThroughPoint(edge.0, row)).or_else(|| {
        let (a, b) = edges.iter().tuple_combinations().find(|(a, b)| a.1.crosses(b.1))?;
        Some(Violation::Crossing(a.0, b.0))
    })
}
