//! The checker, in O(n log n).
//!
//! It sorts the edges around each point and walks the faces. If the outer face is one convex cycle
//! and every other face is a convex polygon that winds once, the faces' boundaries add up to the
//! outer cycle, so each place inside it lies in exactly one face. Then no edges cross and none
//! passes through a point. Those two faults are searched for only to explain a rejection.
//!
//! For polygons, their boundary takes the place of the outer cycle. All of its edges must be there, and the faces
//! are those on the left of any other half of an edge, or of the boundary itself.

use itertools::Itertools;
use planopt_kernel::geometry::{Orientation, Region, Segment, compare_directions, orientation};
use rustc_hash::FxHashSet;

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
    #[error("the edge {0:?} of the polygons' boundary is missing")]
    MissingSide([usize; 2]),
    #[error("an edge at point {0} leads out of the polygons")]
    Outside(usize),
    #[error("the edges at point {0} leave an angle of more than 180° inside the polygons")]
    ReflexInRegion(usize),
}

/// Checks a solution, and returns its number of faces.
///
/// # Errors
/// The first rule that it breaks.
pub fn verify(instance: &Instance, _: &Options, solution: &Solution) -> Result<f64, Violation> {
    let (mut halves, outside) = link(instance, solution)?;
    let count = match &instance.region {
        None => count_faces(instance, halves, Some(outside)),
        Some(region) => unlink_outside(region, &mut halves).and_then(|()| {
            count_faces(instance, halves, None).map_err(|fault| match fault {
                Violation::Reflex(point) => Violation::ReflexInRegion(point),
                other => other,
            })
        }),
    };
    count.map_err(|fault| tangle(instance, solution).unwrap_or(fault))
}

/// Leaves the halves that have the region on their left. They must form cycles among themselves.
fn unlink_outside(region: &Region, halves: &mut [Half]) -> Result<(), Violation> {
    let ends = (0..halves.len()).map(|half| [half, half ^ 1].map(|half| halves[half].origin));
    let ends = ends.collect_vec();
    let given: FxHashSet<_> = ends.iter().collect();
    if let Some(&side) = region.boundary().iter().find(|side| !given.contains(side)) {
        return Err(Violation::MissingSide(side));
    }
    let is_outside = |&[a, b]: &[usize; 2]| region.has_side([b, a]) && !region.has_side([a, b]);
    let is_outside = ends.iter().map(is_outside).collect_vec();
    for (number, half) in halves.iter_mut().enumerate() {
        if half.next.is_some_and(|next| is_outside[next] != is_outside[number]) {
            return Err(Violation::Outside(ends[number][1]));
        } else if is_outside[number] {
            half.next = None;
        }
    }
    Ok(())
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
    outside: Option<usize>,
) -> Result<f64, Violation> {
    let points = instance.sites.shapes();
    let row = |site: usize| instance.sites.rows(site)[0];
    let (mut cycle, mut count) = (Vec::new(), 0.0);
    for start in outside.into_iter().chain(0..halves.len()) {
        let mut half = start;
        cycle.clear();
        while let Some(next) = halves[half].next.take() {
            cycle.push(halves[half].origin);
            half = next;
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
