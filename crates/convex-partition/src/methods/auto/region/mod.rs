//! Polygons with holes. Each connected part is solved alone: by annealing, and then by the polygon model, whose
//! pieces are [listed](exact) if they are few and otherwise [priced](unlisted). A part that is too large for both
//! has annealing alone, under the bound of the [relaxed] model, or else of counting.

pub mod exact;
mod relaxed;
mod rounding;
mod unlisted;

use std::sync::atomic::{AtomicBool, Ordering};

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{Patch, Point, Region};
use planopt_kernel::mip::Ledger;
use planopt_kernel::search::{Budget, Incumbent, solve_parts};

use self::exact::Listing;
use super::annealing::remove_spare_edges;
use super::mesh::Mesh;
use super::windows::{self, Treatment};
use crate::methods::GOAL;
use crate::methods::partition::{self, Face, solution_of_faces};
use crate::{Instance, Solution};

/// A round of annealing has windows of so many faces, and so many sweeps.
const ANNEALED_SIZE: usize = 1000;
const SWEEPS: usize = 200;

/// With more vertices on all pieces, pricing them is quicker than listing them.
const QUICK_ENTRIES: usize = 1_000_000;

/// The faces of the constrained Delaunay triangulation without the edges that no end needs, as in the method of
/// Hertel and Mehlhorn.
pub fn thinned_triangulation(points: &[Point], region: &Region) -> Vec<Face> {
    let patch = region.patch(points, &region.triangles(points));
    let mut mesh = Mesh::new(patch.points(), patch.faces());
    remove_spare_edges(&mut mesh, |_, _| true);
    by_origins(&patch, &mesh.faces()).collect()
}

pub fn search(
    instance: &Instance,
    region: &Region,
    ledger: Option<&Ledger>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let points = instance.sites.shapes();
    incumbent.enter_phase("local search");
    ledger.inspect(|ledger| ledger.count(points.len(), 1.0));
    incumbent.tighten(1.0);
    let (solution, count) = solution_of_faces(instance, thinned_triangulation(points, region));
    incumbent.offer(solution, count);
    let start = partition::faces(instance, &incumbent.best().expect("one was offered").0);
    let whole = region.patch(points, &start);
    if let Some(ledger) = ledger
        && prove(instance, &whole, ledger, budget, incumbent)?
    {
        return Ok(());
    }
    let parts = whole.parts();
    let bests = parts.iter().map(opening).collect_vec();
    let assemble = |all: &[Vec<Face>]| {
        let faces = parts.iter().zip(all).flat_map(|(part, faces)| by_origins(part, faces));
        solution_of_faces(instance, faces)
    };
    let size = |part: usize| parts[part].points().len();
    // Each part has its turn in each round, so that a hard one keeps no other from a good partition.
    for round in (0..).take_while(|_| !budget.is_spent() && !incumbent.is_settled()) {
        let solve = |part: usize, budget: &Budget| {
            let budget = budget.clone().with_seed(budget.seed().wrapping_add(round));
            if round == 1 {
                incumbent.enter_phase("polygon model");
                return bound(&parts[part], &budget, &bests[part]);
            }
            anneal(&parts[part], &budget, &bests[part]);
            Ok(())
        };
        solve_parts(&bests, (incumbent, |sum| sum), budget, size, solve, assemble)?;
    }
    Ok(())
}

/// Solves all parts in one plain model, with the proof in a `ledger`. Returns `false` if that is too large.
fn prove(
    instance: &Instance,
    whole: &Patch,
    ledger: &Ledger,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<bool, SolveError> {
    let best = [opening(whole)];
    ledger.count(instance.point_count(), best[0].bound());
    let is_listed = AtomicBool::new(true);
    let solve = |_: usize, budget: &Budget| {
        anneal(whole, budget, &best[0]);
        if !best[0].is_settled() {
            incumbent.enter_phase("polygon model");
            is_listed.store(exact::prove(whole, ledger, budget, &best[0])?, Ordering::Relaxed);
        }
        Ok(())
    };
    let assemble = |all: &[Vec<Face>]| solution_of_faces(instance, by_origins(whole, &all[0]));
    solve_parts(&best, (incumbent, |sum| sum), budget, |_| whole.points().len(), solve, assemble)?;
    let is_done = is_listed.into_inner() || budget.is_spent();
    if !is_done {
        ledger.give_up("the region has too many corners or convex pieces for a proof");
    }
    Ok(is_done)
}

/// A part's faces, and the bound from counting: an edge has two ends, a reflex vertex of the boundary needs one,
/// and an inner vertex two. By Euler's formula, each edge more is a face more.
fn opening(part: &Patch) -> Incumbent<Vec<Face>> {
    let best = Incumbent::new(GOAL);
    best.offer(part.faces().to_vec(), part.faces().len() as f64);
    let reflex = (0..part.points().len()).filter(|&vertex| part.is_reflex(vertex));
    let ends: f64 = reflex.map(|vertex| if part.rim(vertex).is_some() { 1.0 } else { 2.0 }).sum();
    best.tighten((ends / 2.0 + faces_less_edges(part)).max(1.0));
    best
}

/// Solves a part by the first model that takes it, or else raises its bound.
fn bound(part: &Patch, budget: &Budget, best: &Incumbent<Vec<Face>>) -> Result<(), SolveError> {
    let is_done = exact::solve(part, Listing::Needed, QUICK_ENTRIES, budget, best)?
        || unlisted::solve(part, budget, best)
        || exact::solve(part, Listing::Needed, usize::MAX, budget, best)?;
    if !is_done {
        relaxed::bound(part, budget, best);
    }
    Ok(())
}

/// The number of faces less that of the edges inside, which is the same for all partitions.
fn faces_less_edges(part: &Patch) -> f64 {
    let sides: usize = part.faces().iter().map(Vec::len).sum();
    part.faces().len() as f64 - ((sides - part.boundary().count()) / 2) as f64
}

fn anneal(part: &Patch, budget: &Budget, best: &Incumbent<Vec<Face>>) {
    let mut faces = best.best().expect("a part has a start").0;
    let treatment = Treatment::Anneal { cycles: 2, sweeps: SWEEPS };
    windows::improve(
        part.points(),
        &mut faces,
        ANNEALED_SIZE,
        treatment,
        &mut budget.random(),
        budget,
    );
    let count = faces.len() as f64;
    best.prefer(faces, count);
}

/// Faces of a patch, by the points that it was made from.
fn by_origins(patch: &Patch, faces: &[Face]) -> impl Iterator<Item = Face> {
    faces.iter().map(|face| face.iter().map(|&vertex| patch.origins()[vertex]).collect())
}
