//! What the lengths of a region's boundaries rule out.

use itertools::Itertools;
use planopt_kernel::geometry::{Region, closed_walks};
use planopt_kernel::search::Infeasibility;

use crate::Instance;

/// Every inner side belongs to two quadrangles, so each connected part has an even number of sides on its boundary.
/// Colours must also alternate along each ring.
pub fn check(instance: &Instance, region: &Region) -> Result<(), Infeasibility> {
    for part in region.patch(&instance.points, region.any_triangles()).parts() {
        let corners = part.boundary().map(|[from, _]| part.origins()[from]).collect_vec();
        if corners.len() % 2 == 1 {
            let reason = format!(
                "the boundary of the polygon at point {} has {} edges, an odd number",
                corners[0],
                corners.len()
            );
            return Err(Infeasibility::new(reason, corners.into_iter().dedup().collect()));
        }
    }
    if instance.colors.is_some() {
        for walk in closed_walks(region.boundary()) {
            // The walk may touch itself. It is closed, so its first point comes again at the end.
            let steps = walk.iter().chain(&walk[..1]).enumerate();
            let parities = steps.map(|(step, &point)| (point, step % 2)).sorted().dedup();
            if let Some(point) = parities.map(|entry| entry.0).duplicates().next() {
                let reason = format!(
                    "the colours cannot alternate along the boundary through point {point}, which has a ring with an odd number of edges"
                );
                return Err(Infeasibility::new(reason, vec![point]));
            }
        }
    }
    Ok(())
}
