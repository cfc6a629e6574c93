//! The checker, in O(n log n).
//!
//! It sorts the edges around each point and walks the faces. If the outer face is one convex cycle
//! and every other face is a convex polygon that winds once, the faces' boundaries add up to the
//! outer cycle, so each place inside it lies in exactly one face. Then no edges cross and none
//! passes through a point. Those two faults are searched for only to explain a rejection.

use itertools::Itertools;
use planopt_kernel::geometry::{Orientation, Segment, compare_directions, orientation};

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
    let (halves, outside) = link(instance, solution)?;
    count_faces(instance, halves, outside)
        .map_err(|fault| tangle(instance, solution).unwrap_or(fault))
}

/// One direction of an edge. The other has the number that differs in the last bit.
struct Half {
    origin: usize,
    /// The next round the face on its left, until it has been walked.
    next: Option<usize>,
}

/// Sorts the edges around each point. Returns their halves, and one that has the outside on its left.
fn link(instance: &Instance, solution: &Solution) -> Result<(Vec<Half>, usize), Violation> {
    let (sites, points) = (&instance.sites, instance.sites.shapes());
    let (mut halves, mut leaving) = (Vec::new(), Vec::new());
    for &edge in &solution.edges {
        if let Some(row) = edge.into_iter().find(|&row| row >= sites.row_count()) {
            return Err(Violation::NoSuchPoint(row));
        }
        let [a, b] = edge.map(|row| sites.site_of(row));
        if a == b {
            return Err(Violation::Loop(edge));
        }
        leaving.extend([(a, b, halves.len()), (b, a, halves.len() + 1)]);
        halves.extend([a, b].map(|origin| Half { origin, next: None }));
    }
    leaving.sort_unstable_by_key(|half| half.0);
    let row = |site: usize| sites.rows(site)[0];
    let mut last_out = vec![None; points.len()];
    for star in leaving.chunk_by_mut(|a, b| a.0 == b.0) {
        let site = star[0].0;
        let direction = |a: usize, b: usize| compare_directions(points[site], points[a], points[b]);
        star.sort_by(|a, b| direction(a.1, b.1));
        if let Some((a, b)) =
            star.iter().map(|half| half.1).tuple_windows().find(|&(a, b)| direction(a, b).is_eq())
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
        for (before, own) in star.iter().circular_tuple_windows() {
            halves[own.2 ^ 1].next = Some(before.2);
        }
        last_out[site] = star.last().map(|half| half.2);
    }
    if let Some(site) = last_out.iter().position(Option::is_none) {
        return Err(Violation::Unused(row(site)));
    }
    // The outside lies left of the last edge out of the least point.
    let outside = points.iter().position_min().and_then(|least| last_out[least]);
    Ok((halves, outside.expect("every point has an edge")))
}

fn count_faces(
    instance: &Instance,
    mut halves: Vec<Half>,
    outside: usize,
) -> Result<f64, Violation> {
    let points = instance.sites.shapes();
    let row = |site: usize| instance.sites.rows(site)[0];
    let (mut cycle, mut count) = (Vec::new(), 0.0);
    for start in [outside].into_iter().chain(0..halves.len()) {
        let mut half = start;
        cycle.clear();
        while let Some(next) = halves[half].next.take() {
            cycle.push(halves[half].origin);
            half = next;
        }
        let is_outside = start == outside && !cycle.is_empty();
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
            count += 1.0;
        }
    }
    Ok(count)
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
