//! Where a set without a quadrangulation fails.

use itertools::Itertools;

use planopt_kernel::sat::Answer;
use planopt_kernel::search::{Budget, Infeasibility};

use super::encoding::Encoding;
use crate::Instance;
use crate::methods::quadrangles::Quadrangles;

/// The place is looked for only among so many quadrangles, and for so many conflicts.
const MAX_QUADRANGLES: usize = 30_000;
const CONFLICTS: u32 = 20_000;

/// The reason, without a place.
pub fn no_tiling(instance: &Instance) -> String {
    let whole = if instance.region.is_some() { "polygons" } else { "hull" };
    format!("no choice of empty convex quadrangles tiles the {whole}")
}

/// The reason why `quadrangles`, which all match and are known to tile nothing, do not.
pub fn explain(quadrangles: &Quadrangles<'_>, budget: &Budget) -> Infeasibility {
    let reason = no_tiling(quadrangles.instance);
    match (quadrangles.all.len() <= MAX_QUADRANGLES)
        .then(|| conflict(quadrangles, budget))
        .flatten()
    {
        Some(points) => {
            let place = points.iter().join(", ");
            Infeasibility::new(
                format!("{reason}: they cannot close up around the points {place} at once"),
                points,
            )
        }
        None => Infeasibility::new(reason, Vec::new()),
    }
}

/// A few points at which the tiles cannot match along all edges.
fn conflict(quadrangles: &Quadrangles<'_>, budget: &Budget) -> Option<Vec<usize>> {
    let Encoding { mut solver, closed, .. } = Encoding::new(quadrangles, &quadrangles.all, budget);
    let Answer::Core(core) = solver.solve(&closed, Some(CONFLICTS)) else { return None };
    let core = solver.shrink(core, CONFLICTS / 10);
    Some(closed.iter().positions(|literal| core.contains(literal)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::quadrangles::even_boundary;
    use crate::{Generator, Options, Status, generate, solve};

    /// Such sets are rare, so this looks through many.
    #[test]
    fn a_set_whose_sides_all_match_gets_its_place_too() {
        let budget = &Budget::default().with_threads(1);
        let reason = |seed: u64| {
            let points = 9 + seed as usize % 8;
            let instance =
                Instance::new(&generate(&Generator { points, side: 1000 }, seed).0, None).ok()?;
            let mut quadrangles =
                Quadrangles::list(&instance, even_boundary(&instance).ok()?, budget).ok()??;
            quadrangles.drop_unmatched().ok()?;
            let is_infeasible =
                solve(&instance, &Options::default(), budget).ok()?.status == Status::Infeasible;
            is_infeasible.then(|| (explain(&quadrangles, budget), points))
        };
        let (Infeasibility { reason, points, .. }, count) =
            (0..20_000).find_map(reason).expect("there is such a set");
        assert!(
            reason.contains("cannot close up") && (1..count).contains(&points.len()),
            "{reason}"
        );
    }
}
