//! Regions against a search over all sets of points.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_conformance::{lattice_regions, seeded};
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::{PieceRules, Point, Region, Segment, for_each_piece};
use proptest::prelude::*;

struct All;

impl PieceRules for All {}

fn from_least(mut piece: Vec<[i64; 2]>) -> Vec<[i64; 2]> {
    let least = piece.iter().position_min().unwrap();
    piece.rotate_left(least);
    piece
}

fn fault(polygons: &[&[&[[i64; 2]]]], points: &[[i64; 2]]) -> String {
    let all = |points: &[[i64; 2]]| points.iter().map(|at| at.map(Decimal::from)).collect_vec();
    let polygons = polygons.iter().map(|rings| rings.iter().map(|ring| all(ring)).collect());
    Region::snap(&polygons.collect_vec(), &all(points)).unwrap_err().to_string()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_triangles_tile_a_region_and_all_its_pieces_are_listed(given in lattice_regions(10)) {
        let (polygons, inner) = given.map(Decimal::from);
        let (_, sites, region) = Region::snap(&polygons, &inner).unwrap();
        let (points, places) = (sites.shapes(), given.points());
        let expected = given.pieces().into_iter().map(from_least).sorted().collect_vec();
        for triangles in [region.any_triangles(), &region.triangles(points)] {
            let tiles = triangles.iter().map(|corners| from_least(corners.map(|at| places[at]).into())).collect_vec();
            prop_assert!(tiles.iter().all(|tile| expected.contains(tile)));
            let mut sizes = Vec::new();
            given.for_each_tiling(&tiles, |tiling| {
                sizes.push(tiling.len());
                usize::MAX
            });
            prop_assert_eq!(sizes, [tiles.len()]);

            let patch = region.patch(points, triangles);
            prop_assert_eq!(patch.parts().len(), polygons.len());
            let mut listed = Vec::new();
            let _ = for_each_piece(&patch, &All, || true, |piece| {
                listed.push(from_least(piece.iter().map(|&vertex| places[patch.origins()[vertex]]).collect()));
                ControlFlow::Continue(())
            });
            prop_assert_eq!(&listed.into_iter().sorted().collect_vec(), &expected);
        }
    }

    /// Most of these rings cross themselves, and many touch themselves or run back.
    #[test]
    fn a_ring_is_taken_only_if_it_encloses_its_area_once(ring in prop::collection::vec([0..5i64, 0..5], 3..8)) {
        let polygons = [vec![ring.iter().map(|corner| corner.map(Decimal::from)).collect()]];
        let corners = ring.iter().map(|&[x, y]| Point::new(x.into(), y.into())).collect_vec();
        let sides = corners.iter().circular_tuple_windows().map(|(&a, &b)| Segment(a, b)).collect_vec();
        let area = |corners: &[Point]| corners.iter().circular_tuple_windows().map(|(a, b)| a.x * b.y - a.y * b.x).sum::<i128>();
        let meetings = sides.iter().tuple_combinations().filter(|(a, b)| a.meets(**b)).count();
        match Region::snap(&polygons, &[]) {
            Ok((_, sites, region)) => {
                prop_assert!(sides.iter().tuple_combinations().all(|(a, b)| !a.crosses(*b)));
                let areas = region.any_triangles().iter().map(|triangle| area(&triangle.map(|at| sites.shapes()[at]))).collect_vec();
                prop_assert!(areas.iter().all(|&area| area > 0));
                prop_assert_eq!(areas.iter().sum::<i128>(), area(&corners).abs());
            }
            Err(_) => prop_assert!(meetings > sides.len() || area(&corners) == 0),
        }
    }
}

#[test]
fn each_fault_has_its_place() {
    let square: &[[i64; 2]] = &[[0, 0], [9, 0], [9, 9], [0, 9]];
    let small: &[[i64; 2]] = &[[3, 3], [6, 3], [6, 6], [3, 6]];
    let far: &[[i64; 2]] = &[[20, 0], [22, 0], [22, 2]];
    let across: &[[i64; 2]] = &[[7, 4], [12, 4], [12, 5], [7, 5]];
    let bow: &[[i64; 2]] = &[[0, 0], [3, 3], [3, 0], [0, 3]];
    let eight: &[[i64; 2]] = &[[0, 0], [2, 2], [5, 5], [5, -1], [2, 2], [0, 4]];
    let spike: &[[i64; 2]] = &[[0, 0], [4, 0], [7, 0], [4, 0], [4, 4]];
    for (found, expected) in [
        (fault(&[&[bow]], &[]), "row 0: the outline crosses itself at (1.5, 1.5), where the side"),
        (
            fault(&[&[far], &[eight]], &[]),
            "row 1: the outline crosses itself, or runs along itself, at (2, 2)",
        ),
        (
            fault(&[&[spike]], &[]),
            "row 0: the outline crosses itself, or runs along itself, at (4, 0)",
        ),
        (fault(&[&[square, across]], &[]), "row 0: the outline crosses itself at (9, 4)"),
        (
            fault(&[&[square], &[across]], &[]),
            "row 1: the outline crosses that of another polygon at (9, 4)",
        ),
        (fault(&[&[square], &[small]], &[]), "row 1: the polygon overlaps another at (3, 3)"),
        (fault(&[&[square], &[square]], &[]), "row 1: the polygon overlaps another at (0, 0)"),
        (fault(&[&[square, far]], &[]), "row 0: the hole at ("),
        (fault(&[&[square], &[far, small]], &[]), "row 1: the hole at ("),
        (fault(&[&[&[[1, 1], [2, 2], [3, 3]]]], &[]), "row 0: the ring at (1, 1) has no area"),
        (
            fault(&[&[square, small]], &[[1, 1], [4, 4]]),
            "row 2: the point (4, 4) is outside the polygons",
        ),
        (fault(&[&[square], &[]], &[]), "row 1: the polygon has no corners"),
    ] {
        assert!(found.starts_with(expected), "{found}");
    }
}
