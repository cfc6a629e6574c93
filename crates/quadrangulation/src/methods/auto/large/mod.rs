//! A mesh for a set whose quadrangles are too many to list, without regard to colours.
//!
//! Each connected part gets its mesh alone, from ever longer lists of [short quadrangles](short). A list that has
//! all of them also decides that there is none. The bound on the flips is what the boundary needs.

mod cover;
mod short;

use itertools::Itertools;
use planopt_kernel::geometry::{Orientation, Patch, Region, hull_corners};
use planopt_kernel::search::{Budget, Incumbent, Infeasibility};

use self::cover::Cover;
use self::short::Tier;
use super::obstacle::no_tiling;
use crate::methods::quadrangles::{BYTES_EACH, bare_side, fewest_flips, solution};
use crate::{Instance, Solution};

type Quadrangle = [usize; 4];

/// No list is longer. The clauses of one that is take minutes to write, and longer to solve.
const MOST_QUADRANGLES: usize = 1_500_000;

/// A list that does not have all quadrangles is given up after so many conflicts.
const CONFLICTS: u32 = 100_000;

/// Why a part has got no mesh.
enum Failure {
    Refuted(Infeasibility),
    TooMany,
    OutOfTime,
}

/// The instance must have passed the tests of parity.
pub fn search(instance: &Instance, budget: &Budget, incumbent: &Incumbent<Solution>) {
    incumbent.enter_phase("short quadrangles");
    incumbent.tighten(least_flips(instance));
    match mesh(instance, budget) {
        Ok(quadrangles) => {
            let (solution, flips) = solution(instance, quadrangles);
            incumbent.offer(solution, flips);
            incumbent.give_up("the quadrangles are too many to choose among them by their flips");
        }
        Err(Failure::Refuted(infeasibility)) => incumbent.refute(infeasibility),
        Err(Failure::TooMany) if !budget.fits(MOST_QUADRANGLES, BYTES_EACH) => {
            incumbent.give_up(budget.exceeded_by("the list of quadrangles").to_string());
        }
        Err(Failure::TooMany) => {
            incumbent
                .give_up("the short quadrangles gave no mesh, and the others are too many to list");
        }
        Err(Failure::OutOfTime) => {}
    }
}

/// The flips that make the colours alternate along the boundary.
pub fn least_flips(instance: &Instance) -> f64 {
    fewest_flips(instance, instance.boundary()).len() as f64
}

/// Whether the region is the hull, and all points are its corners.
pub fn is_convex(instance: &Instance) -> bool {
    let corners = hull_corners(&instance.points);
    let sides = corners.iter().copied().circular_tuple_windows::<(_, _)>().map_into::<[usize; 2]>();
    corners.len() == instance.points.len() && sides.sorted().eq(instance.boundary())
}

fn mesh(instance: &Instance, budget: &Budget) -> Result<Vec<Quadrangle>, Failure> {
    // Points on a curve are slow to triangulate.
    if is_convex(instance) {
        return Ok(ladder(&hull_corners(&instance.points)));
    }
    let hull = || Region::hull(&instance.points).expect("the hull has an interior");
    let region = instance.region.clone().unwrap_or_else(hull);
    let mut parts = region.patch(&instance.points, &region.triangles(&instance.points)).parts();
    // A small part is soon refuted.
    parts.sort_by_key(|part| part.points().len());
    let mut quadrangles = Vec::new();
    for part in &parts {
        let own = mesh_of_part(instance, part, budget)?;
        quadrangles.extend(own.into_iter().map(|corners| corners.map(|at| part.origins()[at])));
    }
    Ok(quadrangles)
}

fn mesh_of_part(
    instance: &Instance,
    part: &Patch,
    budget: &Budget,
) -> Result<Vec<Quadrangle>, Failure> {
    let count = part.points().len();
    let is_strict = |vertex: usize| {
        part.rim(vertex).is_some_and(|[a, b]| part.turn(a, vertex, b) == Orientation::Left)
    };
    if (0..count).all(is_strict) {
        let cycle = std::iter::successors(Some(0), |&vertex| Some(part.rim(vertex)?[1]));
        return Ok(ladder(&cycle.take(count).collect_vec()));
    }
    let most = MOST_QUADRANGLES.min(budget.capacity(BYTES_EACH));
    let mut tier = Tier::FIRST;
    loop {
        let (mut quadrangles, is_whole) = tier.list(part, most, budget)?;
        let reason = match cover::drop_unmatched(part, &mut quadrangles) {
            Err([a, b]) => bare_side(instance, (part.origins()[a], part.origins()[b])),
            Ok(()) => {
                match cover::solve(part, &quadrangles, (!is_whole).then_some(CONFLICTS), budget) {
                    Cover::Found(mesh) => return Ok(mesh),
                    Cover::Unknown if budget.is_spent() => return Err(Failure::OutOfTime),
                    Cover::Unknown => {
                        tier = tier.next();
                        continue;
                    }
                    Cover::None => Infeasibility::new(no_tiling(instance), Vec::new()),
                }
            }
        };
        if is_whole {
            return Err(Failure::Refuted(reason));
        }
        tier = tier.next();
    }
}

/// The mesh of a strictly convex polygon with an even number of `corners` that joins each to its mirror image.
fn ladder(corners: &[usize]) -> Vec<Quadrangle> {
    let rungs = corners.iter().zip(corners.iter().rev()).take(corners.len() / 2);
    rungs.tuple_windows().map(|((&a, &d), (&b, &c))| [a, b, c, d]).collect()
}

#[cfg(test)]
mod tests {
    use planopt_conformance::{lattice_regions, seeded};
    use proptest::prelude::*;

    use super::*;
    use crate::methods::GOAL;
    use crate::methods::quadrangles::even_boundary;
    use crate::{Decimal, Generator, Options, generate, solve, verify};

    /// The route for small sets is held against exhaustive search.
    fn agrees_with_the_full_list(instance: &Instance) {
        let budget = Budget::default().with_threads(1);
        if even_boundary(instance).is_err() {
            return;
        }
        let expected = solve(instance, &Options::default(), &budget).unwrap().objective;
        let incumbent = Incumbent::new(GOAL);
        search(instance, &budget, &incumbent);
        let outcome = incumbent.outcome().unwrap();
        assert_eq!(incumbent.is_refuted(), expected.is_none());
        assert!(outcome.bound <= expected && expected <= outcome.objective);
        let checked =
            outcome.solution.map(|mesh| verify(instance, &Options::default(), &mesh).unwrap());
        assert_eq!(checked, outcome.objective);
    }

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn decides_a_region(region in lattice_regions(10)) {
            let (polygons, inner) = region.map(Decimal::from);
            agrees_with_the_full_list(&Instance::of_region(&polygons, &inner, None).unwrap());
        }

        #[test]
        fn decides_a_hull(points in 4..24usize, side in prop_oneof![Just(5), Just(1000)], seed: u64) {
            let (rows, colors) = generate(&Generator { points, side }, seed);
            agrees_with_the_full_list(&Instance::new(&rows, Some(&colors)).unwrap());
        }
    }
}
