//! The list of tiles against trying all sets of points, and the steps against all tilings.

use std::collections::BTreeSet;

use itertools::Itertools;
use planopt_conformance::{distinct_points, seeded};
use proptest::prelude::*;

use crate::bound::{Model, Prices};
use crate::colors::Colors;
use crate::format::MAX_STEPS;
use crate::plane::Plane;
use crate::region::Region;
use crate::{
    Certificate, Color, FormatError, Input, Multipliers, PointId, Problem, Rejection, UNIT, check,
    counting, tiles,
};

type Point = [i128; 2];

fn area(a: Point, b: Point, c: Point) -> i128 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn input(problem: Problem, points: &[[i64; 2]], blues: Option<u16>) -> Input {
    let points = points.iter().map(|point| point.map(i128::from)).collect_vec();
    let colors = blues.map(|blues| {
        (0..points.len())
            .map(|i| [Some(Color::Red), Some(Color::Blue), None][usize::from(blues >> i) % 3])
            .collect_vec()
    });
    Input::new(problem, &points, None, colors.as_deref())
}

/// The sets that are all the points in their own hull, and all on its boundary.
fn empty_convex_sets(points: &[Point]) -> Vec<Vec<usize>> {
    let is_tile = |set: &Vec<usize>| {
        let side = |[a, b]: [usize; 2], c: usize| area(points[a], points[b], points[c]);
        let pairs = set.iter().permutations(2).map(|pair| [*pair[0], *pair[1]]);
        let sides = pairs.filter(|&pair| set.iter().all(|&c| side(pair, c) >= 0)).collect_vec();
        let has_area = sides.iter().any(|&pair| set.iter().any(|&c| side(pair, c) > 0));
        has_area
            && (0..points.len()).all(|c| match sides.iter().map(|&pair| side(pair, c)).min() {
                Some(0) => set.contains(&c),
                least => least < Some(0),
            })
    };
    (0..points.len()).powerset().filter(is_tile).collect()
}

/// Every tiling that completes `chosen`. The `open` edges still want a tile on their left.
fn tilings(model: &Model<'_>, open: &[[usize; 2]], chosen: &[usize]) -> Vec<Vec<usize>> {
    let Some(first) = open.first() else { return vec![chosen.to_vec()] };
    let edges = |tile| model.tiles.edges(tile).map(|(a, b)| [a.point.into(), b.point.into()]);
    let overlap = |one: usize, other: usize| {
        let corners = model.tiles.corners(one).iter().cartesian_product(model.tiles.corners(other));
        let mut shared = corners.filter(|(a, b)| a.point == b.point);
        shared.any(|(a, b)| {
            a.vertex != b.vertex || a.sector.holds(b.sector.from) || b.sector.holds(a.sector.from)
        }) || edges(one).any(|a| edges(other).any(|b| model.region.plane.cross(a, b)))
    };
    let fits = |&tile: &usize| {
        edges(tile).contains(first) && !chosen.iter().any(|&old| overlap(old, tile))
    };
    let with = |tile: usize| {
        let fresh = edges(tile).filter(|edge| !open.contains(edge)).map(|[a, b]| [b, a]);
        let rest = open.iter().copied().filter(|edge| !edges(tile).contains(edge));
        tilings(model, &rest.chain(fresh).collect_vec(), &[chosen, &[tile]].concat())
    };
    (0..model.tiles.count()).filter(fits).flat_map(with).collect()
}

/// Multipliers on rows of every kind.
fn multipliers(model: &Model<'_>, numbers: &[(u16, u16, u16, i32)]) -> Multipliers {
    let points = model.region.plane.count() as PointId;
    let vertices = points * model.colors.count as PointId;
    let mut all = Multipliers::default();
    for (index, &(a, b, c, y)) in numbers.iter().enumerate() {
        let y = i64::from(y);
        let vertex = a % vertices;
        let point = vertex / model.colors.count as PointId;
        let other = |number: u16| (point + 1 + number % (points - 1)) % points;
        match index % 5 {
            0 => all.edges.push((vertex, b % vertices, y)),
            1 => all.wedges.push((point, other(b), y)),
            2 => all.colors.push((vertex, other(b), y)),
            3 => all.degrees.push((point, y.abs())),
            _ => all.parities.push((
                point,
                (0..=c % 5).map(|i| other(b / (i + 1))).collect(),
                y.abs(),
            )),
        }
    }
    all
}

/// No tiling costs less than counting says, or than the right sides and its own reduced costs, row by row.
fn rows_hold_for_every_tiling(input: &Input, numbers: &[(u16, u16, u16, i32)]) -> Option<usize> {
    let plane = Plane::new(&input.points).unwrap();
    let region = Region::new(&plane, input.boundary.as_deref())?;
    let colors = Colors::new(&region, input.colors.as_deref())?;
    let tiles = tiles::list(&region, input.problem, &colors).unwrap();
    let model = Model { problem: input.problem, region, colors, tiles, most_tiles: 0 };
    let all = tilings(&model, &model.region.edges, &[]);
    for tiling in &all {
        let corners = tiling.iter().flat_map(|&tile| model.tiles.corners(tile));
        let colored = corners.map(|at| (at.point.into(), usize::from(at.vertex) % 2));
        let decided = colored.filter(|_| input.colors.is_some()).collect::<BTreeSet<_>>();
        let cost = match input.problem {
            Problem::ConvexPartition => tiling.len(),
            _ => {
                decided.iter().filter(|&&(point, color)| model.colors.is_flip(point, color)).count()
            }
        };
        let most = counting::most_tiles(&model.region, input.problem, cost);
        assert!(most == Some(tiling.len()) && model.colors.least_flips() <= cost);
        for kept in 0..5 {
            let only = |(index, &(a, b, c, y)): (usize, &_)| {
                (a, b, c, if index % 5 == kept { y } else { 0 })
            };
            let numbers = numbers.iter().enumerate().map(only).collect_vec();
            let prices = Prices::new(&model, &multipliers(&model, &numbers)).unwrap();
            let right_side = prices.least_right_side(&decided).unwrap();
            let reduced: i128 = tiling.iter().map(|&tile| prices.reduced_cost(tile)).sum();
            let slack = cost as i128 * i128::from(UNIT) - right_side - reduced;
            assert!(slack == 0 || slack > 0 && kept >= 3, "rows of kind {kept} miss by {slack}");
            let saved: i128 =
                prices.savings(0..model.tiles.count()).iter().take(tiling.len()).sum();
            assert!(-saved <= reduced);
        }
    }
    Some(all.len())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn lists_each_empty_convex_polygon_once(points in distinct_points(3..=9)) {
        let input = input(Problem::ConvexPartition, &points, None);
        let plane = Plane::new(&input.points).unwrap();
        let listed = Region::new(&plane, None).map(|region| {
            let tiles = tiles::list(&region, input.problem, &Colors::new(&region, None).unwrap()).unwrap();
            let set = |tile| tiles.corners(tile).iter().map(|at| usize::from(at.point)).sorted().collect_vec();
            (0..tiles.count()).map(set).sorted().collect_vec()
        });
        prop_assert_eq!(listed.unwrap_or_default(), empty_convex_sets(&input.points).into_iter().sorted().collect_vec());
    }

    #[test]
    fn every_row_holds_for_every_partition(points in distinct_points(3..=6), numbers: [(u16, u16, u16, i32); 25]) {
        let tilings = rows_hold_for_every_tiling(&input(Problem::ConvexPartition, &points, None), &numbers);
        prop_assert_ne!(tilings, Some(0));
    }

    #[test]
    fn every_row_holds_for_every_quadrangulation(points in distinct_points(4..=10), blues: Option<u16>, numbers: [(u16, u16, u16, i32); 25]) {
        rows_hold_for_every_tiling(&input(Problem::Quadrangulation, &points, blues), &numbers);
    }
}

/// A square with a square hole, which touches it or not, and two squares that share a side.
#[test]
fn every_row_holds_in_regions() {
    let frame = [[0, 0], [9, 0], [9, 9], [0, 9], [3, 3], [3, 6], [6, 6], [6, 3]];
    let rings: [&[&[usize]]; 3] = [
        &[&[0, 1, 2, 3], &[4, 5, 6, 7]],
        &[&[0, 1, 2, 3], &[0, 5, 6, 7]],
        &[&[0, 1, 7, 4], &[1, 2, 6, 7], &[4, 7, 6, 5]],
    ];
    let numbers = (0..60)
        .map(|i: u16| (7 * i + i / 5, 11 * i + 3, i, 1000 - 37 * i32::from(i)))
        .collect_vec();
    for (rings, problem) in
        rings.into_iter().cartesian_product([Problem::ConvexPartition, Problem::Quadrangulation])
    {
        let used = rings.iter().copied().flatten().copied().sorted().dedup().collect_vec();
        let ids =
            rings.iter().map(|ring| ring.iter().map(|corner| used.binary_search(corner).unwrap()));
        let edges =
            ids.flat_map(|ring| ring.circular_tuple_windows().map(|(a, b)| [a, b])).collect_vec();
        let points = used.iter().map(|&corner| frame[corner]).collect_vec();
        let input = Input::new(
            problem,
            &points,
            Some(&edges),
            Some(&vec![Some(Color::Blue); points.len()]),
        );
        let tilings = rows_hold_for_every_tiling(&input, &numbers);
        // Where the hole touches the square, only triangles fit.
        let is_tileable = problem == Problem::ConvexPartition || rings[1][0] != 0;
        assert_eq!(tilings > Some(0), is_tileable, "{rings:?} {problem:?}");
    }
}

/// A library's caller may check a certificate against the input that it states.
#[test]
fn an_input_that_is_no_instance_proves_nothing() {
    for (boundary, colors) in
        [("[[0,99]]", "null"), ("[[1,1]]", "null"), ("null", "[null,null,null]")]
    {
        let input = format!(
            r#"{{"problem":"convex-partition","points":[[0,0],[0,1],[1,0]],"boundary":{boundary},"colors":{colors}}}"#
        );
        let json = format!(
            r#"{{"certificate_format":1,"claim":"infeasible","input":{input},"steps":[]}}"#
        );
        let proof = Certificate::from_json(json.as_bytes()).unwrap();
        assert!(matches!(check(&proof.input, &proof), Err(Rejection::Beyond(_))));
    }
}

#[test]
fn too_many_steps_are_refused_before_they_are_read() {
    let json = format!(r#"{{"certificate_format":1,"steps":[{}0]}}"#, "0,".repeat(MAX_STEPS));
    assert!(matches!(Certificate::from_json(json.as_bytes()), Err(FormatError::TooLarge)));
}

#[test]
fn certificates_of_format_1_stay_valid() {
    for json in [
        include_str!("../stored/partition-1.json"),
        include_str!("../stored/quadrangulation-1.json"),
    ] {
        let mut proof = Certificate::from_json(json.as_bytes()).unwrap();
        assert_eq!(check(&proof.input, &proof), Ok(proof.claim));
        proof.steps.pop();
        assert_eq!(check(&proof.input, &proof), Err(Rejection::Unfinished));
    }
}
