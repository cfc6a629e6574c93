//! The sets of sites that share a place, from the arrangement of their circles.
//!
//! Only the convex faces count: any other lies in fewer disks than a neighbour. Two disks that only touch
//! share no face. The thesis enlarges all disks a little to give them one; we add the disks over the point
//! of contact, which is rational.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{CircleArrangement, Overlap};
use planopt_kernel::search::Budget;

use super::stack_between;
use crate::methods::site::Site;

/// The most memory that listing the faces takes for each site and each pair of sites that it meets.
const BYTES_PER_TRIPLE: usize = 8;

/// Sets of sites over one place, such that any two that meet are together in some. `None` if the budget
/// runs out.
pub fn stacks(sites: &[Site], budget: &Budget) -> Result<Option<Vec<Vec<usize>>>, SolveError> {
    let (mut triples, mut touching) = (0usize, Vec::new());
    for (a, site) in sites.iter().enumerate() {
        if budget.is_spent() {
            return Ok(None);
        }
        let near = sites.iter().positions(|other| site.meets(other)).collect_vec();
        triples += near.len().pow(2);
        if !budget.fits(triples, BYTES_PER_TRIPLE) {
            return Err(budget.exceeded_by("the arrangement"));
        }
        let touches = |&b: &usize| a < b && site.disk.overlap(sites[b].disk) == Overlap::Apart;
        touching.extend(near.into_iter().filter(touches).map(|b| stack_between(sites, a, b)));
    }
    // Built sites may be identical.
    let twins = (0..sites.len()).into_group_map_by(|&site| sites[site].disk);
    let disks = sites.iter().map(|site| site.disk).unique().collect_vec();
    let Some(arrangement) = CircleArrangement::new(&disks, budget) else { return Ok(None) };
    let convex = arrangement.faces().into_iter().filter(|face| face.is_maximal);
    let stacks = convex.map(|face| {
        face.disks.iter().flat_map(|&disk| &twins[&disks[disk]]).copied().collect_vec()
    });
    Ok(Some(stacks.chain(touching.into_iter().unique()).filter(|stack| stack.len() > 1).collect()))
}
