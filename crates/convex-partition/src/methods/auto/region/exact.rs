//! The polygon model of a region, with its pieces listed, for the kernel's tiling search.
//!
//! [`Listing::All`] is the plain model. [`Listing::Needed`] leaves out pieces that one optimal partition does
//! without. Call a vertex *reflex* if it lies inside the region, or the region's angle there exceeds 180°.
//!
//! 1. An edge between two vertices that are not reflex can be removed, so no optimal partition has one.
//! 2. Let an edge lead from a reflex vertex `r` of the boundary to a vertex `c` that is not reflex, and let `d` be
//!    the other neighbour of `c` in one of the edge's faces. The edge can turn about `r` to `d`, which hands the
//!    triangle `r c d` to the other face. That face stays convex at `c` and at `d`, and at `r` if `d` is within 180°
//!    of the boundary on that face's side. Count angles at `r` from the boundary's edge out of it. Whenever it is
//!    safe in this way, turn an edge at up to 180° forwards, and any other backwards. The former stays at up to
//!    180°, so the turning ends, with no more faces than before, and with no face whose edge could be turned.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{Orientation, Patch, PieceRules, Sites, for_each_piece, one_walk};
use planopt_kernel::mip::{Layout, Ledger, Problem, Proof, Row, RowName, Tiling, Verdict, ones};
use planopt_kernel::search::{Budget, Incumbent, Random};

use super::super::annealing::anneal;
use crate::methods::degrees::DEGREE_SCALE;
use crate::methods::partition::{BYTES_EACH, Face};

/// The tiling search has tables of all pairs of points.
pub const MAX_VERTICES: usize = 3000;

/// With more vertices on all pieces, the plain model proves little in minutes.
const MAX_PROVED_ENTRIES: usize = 10_000_000;

/// The sweeps of annealing between two nodes.
const SWEEPS: usize = 200;

/// Which pieces are listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    All,
    Needed,
}

/// Searches for the fewest faces of a patch. Returns `false` at once if it has too many vertices, or its pieces have
/// more than `most_entries` vertices in all or do not fit in memory.
pub fn solve(
    patch: &Patch,
    listing: Listing,
    most_entries: usize,
    budget: &Budget,
    incumbent: &Incumbent<Vec<Face>>,
) -> Result<bool, SolveError> {
    search(patch, listing, None, most_entries, budget, incumbent)
}

/// [`solve`] for a whole region, with the proof in a `ledger`. The checker knows no reductions.
pub fn prove(
    patch: &Patch,
    ledger: &Ledger,
    budget: &Budget,
    incumbent: &Incumbent<Vec<Face>>,
) -> Result<bool, SolveError> {
    search(patch, Listing::All, Some(ledger), MAX_PROVED_ENTRIES, budget, incumbent)
}

fn search(
    patch: &Patch,
    listing: Listing,
    ledger: Option<&Ledger>,
    most_entries: usize,
    budget: &Budget,
    incumbent: &Incumbent<Vec<Face>>,
) -> Result<bool, SolveError> {
    let most_entries = most_entries.min(budget.capacity(BYTES_EACH));
    let Some(pieces) = list(patch, listing, most_entries, budget) else { return Ok(false) };
    // The tiling knows points, of which each may be several vertices.
    let sites = Sites::new(patch.points().iter().copied());
    let points = sites.shapes();
    let tiles = pieces.iter().map(|piece| piece.iter().map(|&own| sites.site_of(own)).collect());
    let boundary = patch.boundary().map(|side| side.map(|own| sites.site_of(own))).collect_vec();
    let outline = one_walk(&boundary, points.len());
    let tiling = Tiling::new(vec![outline], tiles.collect());
    let mut model = tiling.model(|_| 1.0);
    let mut names = ledger.map(|_| tiling.row_names()).unwrap_or_default();
    for (vertex, row) in degree_rows(patch, &pieces) {
        model.add_rows([row]);
        names.push(RowName::Degree { point: sites.site_of(vertex), scale: DEGREE_SCALE });
    }
    let most_tiles = (2 * patch.points().len()).min(incumbent.value() as usize);
    let problem = Pieces { pieces: &pieces, patch, random: budget.random(), budget, incumbent };
    tiling.prove(
        &model,
        Layout { points, variants: 1, most_tiles },
        ledger.map(|ledger| Proof { ledger, names: &names }),
        &problem,
        budget,
        incumbent,
    )?;
    Ok(true)
}

fn list(
    patch: &Patch,
    listing: Listing,
    most_entries: usize,
    budget: &Budget,
) -> Option<Vec<Face>> {
    if patch.points().len() > MAX_VERTICES {
        return None;
    }
    let mut pieces = Vec::new();
    let mut entries = 0;
    let keep = |piece: &[usize]| {
        entries += piece.len();
        pieces.push(piece.to_vec());
        if entries > most_entries { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    for_each_listed(patch, listing, budget, keep).is_continue().then_some(pieces)
}

/// Calls `visit` with each piece of a listing, until it breaks or the budget is spent.
pub fn for_each_listed(
    patch: &Patch,
    listing: Listing,
    budget: &Budget,
    visit: impl FnMut(&[usize]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let is_reflex = (0..patch.points().len()).map(|vertex| patch.is_reflex(vertex)).collect_vec();
    // Without a reflex vertex there is no pivot.
    let is_reduced = listing == Listing::Needed && is_reflex.contains(&true);
    let rules = Rules { patch, is_reflex: is_reduced.then_some(is_reflex) };
    for_each_piece(patch, &rules, || !budget.is_spent(), visit)
}

/// The reductions of the module's comment, for a connected patch.
struct Rules<'a> {
    patch: &'a Patch,
    /// `None` if all pieces are wanted.
    is_reflex: Option<Vec<bool>>,
}

impl PieceRules for Rules<'_> {
    fn is_pivot(&self, vertex: usize) -> bool {
        self.is_reflex.as_ref().is_none_or(|is_reflex| is_reflex[vertex])
    }

    fn admits(&self, [a, corner, b]: [usize; 3]) -> bool {
        let patch = self.patch;
        let Some([before, after]) = patch.rim(corner).filter(|_| !self.is_pivot(corner)) else {
            return true;
        };
        let is_past_half = |reflex: usize, [_, onward]: [usize; 2], other: usize| {
            patch.turn(reflex, onward, other) == Orientation::Right
        };
        let turns_forwards = a != before
            && patch
                .rim(a)
                .is_some_and(|rim| !is_past_half(a, rim, corner) && !is_past_half(a, rim, b));
        let turns_back = b != after
            && patch
                .rim(b)
                .is_some_and(|rim| is_past_half(b, rim, corner) && patch.is_convex(rim[0], b, a));
        !turns_forwards && !turns_back
    }
}

/// An inner vertex has three faces, or two that are straight there, which count one and a half each.
fn degree_rows(patch: &Patch, pieces: &[Face]) -> Vec<(usize, Row)> {
    let mut terms = vec![Vec::new(); patch.points().len()];
    for (variable, piece) in pieces.iter().enumerate() {
        let corners = piece.iter().copied().circular_tuple_windows();
        for (a, b, c) in corners.filter(|&(_, b, _)| patch.rim(b).is_none()) {
            let weight = if patch.turn(a, b, c) == Orientation::Left { 1.0 } else { 1.5 };
            terms[b].push((variable, weight * DEGREE_SCALE));
        }
    }
    let inner = terms.into_iter().enumerate().filter(|entry| !entry.1.is_empty());
    inner.map(|(vertex, terms)| (vertex, Row::at_least(terms, 3.0 * DEGREE_SCALE))).collect()
}

/// Variable `i` is piece `i`.
#[derive(Clone)]
struct Pieces<'a> {
    pieces: &'a [Face],
    patch: &'a Patch,
    random: Random,
    budget: &'a Budget,
    incumbent: &'a Incumbent<Vec<Face>>,
}

impl Problem for Pieces<'_> {
    type Solution = Vec<Face>;

    const HAS_LAZY_ROWS: bool = false;

    fn check(&mut self, x: &[f64]) -> Verdict<Vec<Face>> {
        let taken = ones(&x[..self.pieces.len()]);
        let faces = taken.iter().map(|&piece| self.pieces[piece].clone()).collect();
        Verdict::Solution(faces, taken.len() as f64)
    }

    fn heuristic(&mut self, _: &[f64]) -> Option<(Vec<Face>, f64)> {
        let faces = anneal(
            self.patch.points(),
            self.incumbent.best()?.0,
            1,
            SWEEPS,
            &mut self.random,
            self.budget,
        );
        let count = faces.len() as f64;
        Some((faces, count))
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::{lattice_regions, seeded};
    use proptest::prelude::*;

    use super::*;
    use crate::methods::GOAL;
    use crate::{Decimal, Instance};

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn the_needed_pieces_hold_an_optimum_and_the_model_finds_it(given in lattice_regions(11)) {
            let (polygons, inner) = given.map(Decimal::from);
            let instance = Instance::of_region(&polygons, &inner).unwrap();
            let region = instance.region.as_ref().unwrap();
            let parts = region.patch(instance.sites.shapes(), region.any_triangles()).parts();
            let fewest = |pieces: &[Vec<[i64; 2]>]| {
                let mut fewest = usize::MAX;
                given.for_each_tiling(pieces, |faces| {
                    fewest = faces.len();
                    fewest - 1
                });
                fewest
            };
            let (budget, places) = (Budget::default().with_threads(1), given.points());
            let needed = parts.iter().flat_map(|part| {
                let pieces = list(part, Listing::Needed, usize::MAX, &budget).unwrap();
                pieces.into_iter().map(|piece| piece.iter().map(|&own| places[part.origins()[own]]).collect())
            });
            let expected = fewest(&given.pieces());
            prop_assert_eq!(fewest(&needed.collect_vec()), expected);
            for listing in [Listing::All, Listing::Needed] {
                let proved = |part: &Patch| {
                    let incumbent = Incumbent::new(GOAL);
                    assert!(solve(part, listing, usize::MAX, &budget, &incumbent).unwrap() && incumbent.is_settled());
                    incumbent.outcome().unwrap().objective.unwrap()
                };
                prop_assert_eq!(parts.iter().map(proved).sum::<f64>(), expected as f64);
            }
        }
    }
}
