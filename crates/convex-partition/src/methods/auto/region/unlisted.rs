//! The [priced polygon model](super::super::priced) for a region with wide open spaces, whose pieces are too many to
//! list.
//!
//! Its fans keep the empty triangles that lie in the region. Those are the ones whose sides have the region on their
//! left all along: an edge of the boundary within the triangle would have to start in the middle of a side. As in
//! the [listed model](super::exact), no side runs between two vertices that are not reflex, unless it is the
//! boundary's.

use std::collections::HashMap;

use itertools::Itertools;
use parking_lot::Mutex;
use planopt_kernel::geometry::{Edge, Patch, Point, closed_walks, compare_directions};
use planopt_kernel::search::{Budget, Incumbent, Random};

use super::super::annealing::anneal;
use super::super::crossover::best_of;
use super::super::priced::{Domain, Guide, Model, Search};
use super::exact::MAX_VERTICES;
use super::rounding::Rounding;
use crate::methods::partition::Face;

/// A rounded relaxation is polished for so many cycles of so many sweeps, and an interlude is one such cycle.
const POLISHING_CYCLES: usize = 10;
const SWEEPS: usize = 100;

/// What a segment is to a piece on its left.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Blocked,
    /// It is no side, but may be a diagonal of the fan.
    Needless,
    Open,
}

/// Searches for the fewest faces of a connected patch, from the incumbent's. Returns `false` if the patch touches
/// itself or is too large.
pub fn solve(patch: &Patch, budget: &Budget, incumbent: &Incumbent<Vec<Face>>) -> bool {
    let count = patch.points().len();
    if count > MAX_VERTICES || !patch.points().iter().all_unique() {
        return false;
    }
    let Some(stars) = budget.map(count, |vertex| patch.sight(vertex, usize::MAX).vertices) else {
        return false;
    };
    let Some(model) = model(patch, &stars, budget) else { return false };
    let start = incumbent.best().expect("a part has a start").0;
    let guide = PatchGuide {
        points: patch.points(),
        rounding: Rounding::new(patch, &stars),
        faces: Mutex::new(start.clone()),
        random: Mutex::new(budget.random()),
        budget,
        incumbent,
    };
    let search = Search::new(&model, &start, &guide, None, budget, incumbent);
    budget.map(budget.threads(), |worker| search.work(worker, usize::MAX));
    true
}

/// `stars` has what each vertex sees.
fn model(patch: &Patch, stars: &[Vec<usize>], budget: &Budget) -> Option<Model> {
    let ways = ways(patch, stars);
    let admits = |[apex, a, b]: [usize; 3]| {
        ways[a][b] == Way::Open && ways[apex][a] != Way::Blocked && ways[b][apex] != Way::Blocked
    };
    let rings = closed_walks(&patch.boundary().collect_vec());
    Model::within(patch.points(), &Domain { rings, admits }, budget)
}

/// For each two vertices, what the segment from the first to the second is. It may pass through others.
fn ways(patch: &Patch, stars: &[Vec<usize>]) -> Vec<Vec<Way>> {
    let points = patch.points();
    let is_reflex = (0..points.len()).map(|vertex| patch.is_reflex(vertex)).collect_vec();
    let leaving = |(from, star): (usize, &Vec<usize>)| {
        let ends =
            star.iter().copied().filter(|&to| patch.rim(from).is_none_or(|rim| to != rim[0]));
        ends.sorted_by(|&a, &b| compare_directions(points[from], points[a], points[b]))
            .collect_vec()
    };
    let leaving = stars.iter().enumerate().map(leaving).collect_vec();
    let straight_on = |from: usize, to: usize| {
        let beyond =
            Point::new(2 * points[to].x - points[from].x, 2 * points[to].y - points[from].y);
        let at = leaving[to]
            .binary_search_by(|&next| compare_directions(points[to], points[next], beyond));
        Some(leaving[to][at.ok()?]).filter(|&next| patch.is_corner(from, to, next))
    };
    let mut ways = vec![vec![Way::Blocked; points.len()]; points.len()];
    for (start, ends) in leaving.iter().enumerate() {
        for &end in ends {
            let mut way = Way::Open;
            let edges =
                std::iter::successors(Some((start, end)), |&(a, b)| Some((b, straight_on(a, b)?)));
            for (a, b) in edges {
                if !is_reflex[a] && !is_reflex[b] && patch.rim(a).is_some_and(|rim| b != rim[1]) {
                    way = Way::Needless;
                }
                ways[start][b] = way;
            }
        }
    }
    ways
}

/// Annealing and rounding, as the tree sees them.
struct PatchGuide<'a> {
    points: &'a [Point],
    rounding: Rounding<'a>,
    /// As good as the incumbent's, and still on the move.
    faces: Mutex<Vec<Face>>,
    random: Mutex<Random>,
    budget: &'a Budget,
    incumbent: &'a Incumbent<Vec<Face>>,
}

impl Guide for PatchGuide<'_> {
    fn offer(&self, other: Vec<Face>) {
        let mut faces = self.faces.lock();
        *faces = best_of(self.points.len(), std::mem::take(&mut faces), other);
        self.incumbent.offer(faces.clone(), faces.len() as f64);
    }

    fn round(&self, values: &HashMap<Edge, f64>, random: &mut Random) {
        let faces = self.rounding.round(values);
        self.offer(anneal(self.points, faces, POLISHING_CYCLES, SWEEPS, random, self.budget));
    }

    fn interlude(&self) {
        if let Some(mut random) = self.random.try_lock() {
            let faces = self.faces.lock().clone();
            self.offer(anneal(self.points, faces, 1, SWEEPS, &mut random, self.budget));
        }
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::{lattice_regions, seeded};
    use planopt_kernel::geometry::edges_of;
    use proptest::prelude::*;

    use super::super::exact::{self, Listing};
    use super::*;
    use crate::methods::GOAL;
    use crate::{Decimal, Generator, Instance, RegionKind, generate_region};

    /// It only takes what the tree itself finds.
    struct Unaided<'a>(&'a Incumbent<Vec<Face>>);

    impl Guide for Unaided<'_> {
        fn offer(&self, faces: Vec<Face>) {
            let count = faces.len() as f64;
            self.0.offer(faces, count);
        }

        fn round(&self, _: &HashMap<Edge, f64>, _: &mut Random) {}

        fn interlude(&self) {}
    }

    /// The listed model is held against exhaustive search.
    fn agrees_with_all_pieces_listed(instance: &Instance) {
        let budget = &Budget::default().with_threads(1);
        let region = instance.region.as_ref().unwrap();
        let parts = region.patch(instance.sites.shapes(), region.any_triangles()).parts();
        for part in parts.iter().filter(|part| part.points().iter().all_unique()) {
            let [listed, priced] = [(); 2].map(|()| Incumbent::new(GOAL));
            exact::solve(part, Listing::All, usize::MAX, budget, &listed).unwrap();
            let stars =
                (0..part.points().len()).map(|vertex| part.sight(vertex, usize::MAX).vertices);
            let stars = stars.collect_vec();
            let model = model(part, &stars, budget).unwrap();
            let guide = Unaided(&priced);
            guide.offer(part.faces().to_vec());
            Search::new(&model, part.faces(), &guide, None, budget, &priced).work(0, usize::MAX);
            assert_eq!([priced.bound(), priced.value()], [listed.value(); 2]);

            let edges = priced
                .best()
                .unwrap()
                .0
                .iter()
                .flat_map(|face| edges_of(face))
                .map(|edge| (edge, 1.0))
                .collect();
            assert_eq!(Rounding::new(part, &stars).round(&edges).len() as f64, listed.value());
        }
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn the_priced_model_alone_finds_the_fewest_faces(given in lattice_regions(10)) {
            let (polygons, inner) = given.map(Decimal::from);
            agrees_with_all_pieces_listed(&Instance::of_region(&polygons, &inner).unwrap());
        }
    }

    /// The small side puts many corners on one line.
    #[test]
    fn it_does_so_round_holes() {
        let kinds = [RegionKind::Cave, RegionKind::Jagged];
        let shapes = itertools::iproduct!(kinds, [8, 40, 10_000], 0..3);
        let region = |(kind, side, seed)| {
            generate_region(&Generator { points: 30, side }, kind, 2, seed).ok()
        };
        let regions = shapes.filter_map(region).collect_vec();
        assert!(regions.len() > 10);
        for rings in regions {
            agrees_with_all_pieces_listed(&Instance::of_region(&[rings], &[]).unwrap());
        }
    }
}
