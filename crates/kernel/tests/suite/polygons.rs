//! Hulls, triangulations and empty polygons, against their definitions.

use std::ops::ControlFlow;

use itertools::Itertools;
use planopt_conformance::seeded;
use planopt_kernel::geometry::{
    Orientation, Point, Segment, SideTable, for_each_empty_convex_polygon, hull_boundary,
    hull_corners, orientation, triangulate,
};
use proptest::prelude::*;

/// Distinct points of a lattice in random order, at a size that `f64` holds or one that it does not.
fn points(most: usize) -> impl Strategy<Value = Vec<Point>> {
    let lattice = prop_oneof![Just(3i128), Just(6), Just(1000)];
    let cells =
        lattice.prop_flat_map(move |side| prop::collection::vec((0..side, 0..side), 1..=most));
    (cells, prop_oneof![3 => Just(1), 1 => Just(10i128.pow(30) + 1)]).prop_map(|(cells, scale)| {
        cells.into_iter().unique().map(|(x, y)| Point::new(scale * x, scale * y)).collect()
    })
}

fn turns(points: &[Point], cycle: &[usize], point: Point) -> Vec<Orientation> {
    cycle
        .iter()
        .circular_tuple_windows()
        .map(|(&a, &b)| orientation(points[a], points[b], point))
        .collect()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_hull_holds_every_point(points in points(25)) {
        let corners = hull_corners(&points);
        prop_assert!(points.iter().all(|&point| !turns(&points, &corners, point).contains(&Orientation::Right)));
        let Some(boundary) = hull_boundary(&points) else {
            prop_assert_eq!(corners.len(), points.len().min(2));
            return Ok(());
        };
        let is_strict = |(&a, &b, &c): (&usize, &usize, &usize)| orientation(points[a], points[b], points[c]) == Orientation::Left;
        prop_assert!(corners.iter().all_unique() && corners.iter().circular_tuple_windows().all(is_strict));
        prop_assert_eq!(&boundary, &SideTable::new(&points).unwrap().boundary(&corners));
    }

    #[test]
    fn triangles_are_empty_and_fill_the_hull(points in points(40)) {
        let triangles = triangulate(&points);
        let expected = hull_boundary(&points).map_or(0, |boundary| 2 * points.len() - boundary.len() - 2);
        prop_assert_eq!(triangles.len(), expected);
        for triangle in &triangles {
            let held = points.iter().filter(|&&point| !turns(&points, triangle, point).contains(&Orientation::Right));
            prop_assert_eq!(held.count(), 3);
        }
        let sides = triangles.iter().flat_map(|t| t.iter().circular_tuple_windows().map(|(&a, &b)| (points[a], points[b]))).collect_vec();
        prop_assert!(sides.iter().all_unique());
        prop_assert!(!sides.iter().tuple_combinations().any(|(s, t)| Segment(s.0, s.1).crosses(Segment(t.0, t.1))));
    }

    #[test]
    fn lists_each_empty_convex_polygon_once(points in points(9), max_corners in 3..10usize) {
        let mut found = Vec::new();
        let _ = for_each_empty_convex_polygon(&SideTable::new(&points).unwrap(), max_corners, |corners| {
            found.push(corners.to_vec());
            ControlFlow::Continue(())
        });
        let as_polygon = |subset: Vec<usize>| {
            let hull = hull_corners(&subset.iter().map(|&i| points[i]).collect_vec());
            let corners = hull.iter().map(|&i| subset[i]).collect_vec();
            let is_inside = |&point: &Point| turns(&points, &corners, point).iter().all(|&turn| turn == Orientation::Left);
            (corners.len() == subset.len() && !points.iter().any(is_inside)).then_some(corners)
        };
        let subsets = (0..points.len()).powerset().filter(|subset| (3..=max_corners).contains(&subset.len()));
        prop_assert_eq!(found.into_iter().sorted().collect_vec(), subsets.filter_map(as_polygon).sorted().collect_vec());
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// A cell lies in a polygon if it is left of all its sides.
    #[test]
    fn wedges_are_the_cells_at_the_points(points in planopt_conformance::distinct_points(4..=8)) {
        use planopt_kernel::geometry::{Orientation, Segment, Wedges, segment_arrangement};
        let points = points.iter().map(|point| Point::from(point.map(i128::from))).collect_vec();
        let cells = segment_arrangement(&points.iter().tuple_combinations().map(|(&a, &b)| Segment(a, b)).collect_vec());
        let (table, wedges) = (SideTable::new(&points).unwrap(), Wedges::new(&points));
        let _ = for_each_empty_convex_polygon(&table, usize::MAX, |corners| {
            let sides = corners.iter().circular_tuple_windows().map(|(&a, &b)| Segment(points[a], points[b])).collect_vec();
            let inside = cells.iter().filter(|cell| sides.iter().all(|&side| cell.side_of(side) == Orientation::Left));
            let touches: usize = inside.map(|cell| points.iter().filter(|&&point| cell.touches(point)).count()).sum();
            assert_eq!(wedges.within(&table.boundary(corners)).count(), touches);
            ControlFlow::Continue(())
        });
    }

    /// At any multipliers, a polygon is worth the same in both forms, and so is the right side.
    #[test]
    fn the_sparse_rows_say_what_the_wedges_do(points in planopt_conformance::distinct_points(4..=16), seed: u64) {
        use planopt_kernel::geometry::{WedgeRows, Wedges, hull_corners};
        use rand::Rng;
        let points = points.iter().map(|point| Point::from(point.map(i128::from))).collect_vec();
        let hull = hull_corners(&points);
        prop_assume!(hull.len() > 2);
        let (table, wedges) = (SideTable::new(&points).unwrap(), Wedges::new(&points));
        let rows = WedgeRows(&wedges);
        let mut random = planopt_kernel::search::Budget::default().with_seed(seed).random();
        let y = (0..wedges.count()).map(|_| f64::from(random.random_range(-999..999))).collect_vec();
        let prices = rows.prices(&y);
        let _ = for_each_empty_convex_polygon(&table, usize::MAX, |corners| {
            let polygon = table.boundary(corners);
            let sparse: f64 = rows.terms(&polygon).map(|term| term.coefficient * y[term.row]).sum();
            assert_eq!(sparse, wedges.within(&polygon).map(|wedge| prices[wedge]).sum::<f64>());
            assert!(rows.terms(&polygon).map(|term| term.row).all_unique());
            ControlFlow::Continue(())
        });
        let boundary = table.boundary(&hull);
        let outside: f64 = wedges.unbounded(&boundary).iter().map(|&wedge| prices[wedge]).sum();
        let sparse: f64 = rows.sides(&boundary).zip(&y).map(|((_, side), y)| side * y).sum();
        prop_assert_eq!(sparse, prices.iter().sum::<f64>() - outside);
    }
}

/// The diagonals of a convex hexagon make 25 faces, or 24 if the three long ones meet.
#[test]
fn tells_concurrent_segments_from_nearly_concurrent_ones() {
    use planopt_kernel::geometry::{Segment, segment_arrangement};
    let faces = [0, 1].map(|nudge| {
        let scale = 10i128.pow(30);
        let mut corners = [[2, 0], [1, 2], [-1, 2], [-2, 0], [-1, -2], [1, -2]]
            .map(|[x, y]| Point::new(x * scale, y * scale));
        corners[0].y += nudge;
        segment_arrangement(
            &corners.iter().tuple_combinations().map(|(&a, &b)| Segment(a, b)).collect_vec(),
        )
        .len()
    });
    assert_eq!(faces, [24, 25]);
}
