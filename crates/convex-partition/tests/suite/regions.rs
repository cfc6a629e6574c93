//! Polygons with holes: against trying every tiling, and as users bring them.

use convex_partition::{
    Budget, Claim, Decimal, Instance, Options, Solution, Status, solve, solve_certified, verify,
    verify_certificate,
};
use itertools::Itertools;
use planopt_conformance::{LatticeRegion, Sandbox, json, lattice_regions, seeded};
use proptest::prelude::*;

use crate::BINARY;

const FRAME: &str = "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (3 3, 3 6, 6 6, 6 3, 3 3))";

fn sandbox() -> Sandbox {
    Sandbox::with_everyday_files(BINARY)
}

fn table(geometries: &[&str]) -> String {
    format!("wkt\n{}", geometries.iter().map(|text| format!("\"{text}\"\n")).join(""))
}

fn instance(region: &LatticeRegion, scale: i128) -> Instance {
    let (polygons, inner) = region.map(|at| Decimal::new(scale * i128::from(at), 0));
    Instance::of_region(&polygons, &inner).unwrap()
}

fn edges(region: &LatticeRegion, faces: &[&[[i64; 2]]]) -> Vec<[usize; 2]> {
    let points = region.points();
    let number = |point| points.iter().position(|other| other == point).unwrap();
    let sides = faces.iter().flat_map(|face| face.iter().map(number).circular_tuple_windows());
    sides.map(|(a, b)| [a.min(b), a.max(b)]).sorted().dedup().collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn auto_matches_exhaustive_search(region in lattice_regions(11), huge: bool) {
        let mut fewest = usize::MAX;
        region.for_each_tiling(&region.pieces(), |faces| {
            fewest = faces.len();
            fewest - 1
        });
        let instance = instance(&region, if huge { 10i128.pow(25) + 1 } else { 1 });
        let outcome = solve(&instance, &Options::default(), &Budget::default()).unwrap();
        prop_assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(fewest as f64)));
        prop_assert_eq!(verify(&instance, &Options::default(), &outcome.solution.unwrap()), Ok(fewest as f64));

        let certified = solve_certified(&instance, &Options::default(), &Budget::default()).unwrap();
        let mut proof = certified.certificate.unwrap();
        prop_assert_eq!(verify_certificate(&instance, &proof), Ok(Claim::AtLeast(fewest as u32)));
        proof.claim = Claim::AtLeast(fewest as u32 + 1);
        prop_assert!(verify_certificate(&instance, &proof).is_err());
    }

    /// Each partition is tried as it is, and with each pair of points joined or parted.
    #[test]
    fn the_checker_takes_the_partitions_and_nothing_else(region in lattice_regions(7)) {
        let mut valid = std::collections::BTreeMap::new();
        region.for_each_tiling(&region.pieces(), |faces| {
            valid.insert(edges(&region, faces), faces.len() as f64);
            usize::MAX
        });
        let instance = instance(&region, 1);
        let pairs = (0..instance.point_count()).array_combinations().map(Some).chain([None]);
        for (partition, pair) in valid.keys().take(10).cartesian_product(pairs) {
            let mut solution = Solution::default();
            let both = partition.iter().copied().chain(pair).sorted().dedup_with_count();
            solution.edges = both.filter(|entry| entry.0 == 1).map(|entry| entry.1).collect();
            let verdict = verify(&instance, &Options::default(), &solution);
            prop_assert_eq!(verdict.ok(), valid.get(&solution.edges).copied());
        }
    }
}

#[test]
fn a_square_with_a_hole_has_four_faces() {
    let sandbox = sandbox();
    sandbox.solve("hole.geojson -o out.json -o out.obj -o out.html -o out.geojson").proves(4);
    assert_eq!(sandbox.json("out.geojson")["features"].as_array().unwrap().len(), 4);
    let kinds = sandbox.read("out.obj").lines().counts_by(|line| line[..2].to_owned());
    assert_eq!((kinds["v "], kinds["f "], kinds.len()), (8, 4, 2));
    sandbox.run("render hole.geojson out.json -o out.svg").ends_with(0);
    sandbox.solve("hole.geojson --start out.json").proves(4);
    let summary = sandbox.run("solve hole.geojson").ends_with(0).stdout;
    assert!(
        summary.contains("(1 polygon, 8 points)")
            && summary.contains("saved      0 of the 4 faces"),
        "{summary}"
    );
    sandbox.run("solve hole.geojson --method edges").fails_with(2, "only `auto` takes polygons");
}

#[test]
fn outlines_are_taken_as_they_come() {
    let sandbox = sandbox();
    for (geometries, faces) in [
        (&["POLYGON ((0 0, 0 4, 0 4, 2 4, 4 4, 4 0, 0 0))"][..], 1),
        (&["MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), ((5 5, 9 5, 9 6, 6 6, 6 9, 5 9, 5 5)))"], 3),
        // An island that fills the hole, and a neighbour whose corners lie on a side.
        (&[FRAME, "POLYGON ((3 3, 6 3, 6 6, 3 6, 3 3))", "POLYGON ((9 2, 12 2, 9 4, 9 2))"], 6),
        // A hole that is joined to the outline by a cut.
        (&["POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0, 3 3, 3 6, 6 6, 6 3, 3 3, 0 0))"], 4),
        (&["POINT (1 2)", "POLYGON ((0 0, 9 0, 0 9, 0 0))"], 3),
        (&["GEOMETRYCOLLECTION (POINT (1 2), POLYGON ((0 0, 9 0, 0 9, 0 0)))"], 3),
    ] {
        sandbox.write("in.csv", table(geometries)).solve("in.csv -o out.svg").proves(faces);
    }
    sandbox.write("in.csv", table(&[FRAME, "LINESTRING (1 1, 2 2)"]));
    sandbox.solve("in.csv").warns("line 3: a line is no part of a region").proves(4);
}

#[test]
fn a_faulty_outline_is_refused_with_its_place() {
    let sandbox = sandbox();
    for (second, cause) in [
        (
            "POLYGON ((20 0, 23 3, 23 0, 20 3, 20 0))",
            "line 3: the outline crosses itself at (21.5, 1.5)",
        ),
        ("POLYGON ((1 1, 2 1, 1 2, 1 1))", "line 3: the polygon overlaps another at (1, 1)"),
        ("POINT (4 4.5)", "line 3: the point (4, 4.5) is outside the polygons, or in a hole"),
    ] {
        sandbox.pipe("solve - --crs none", &table(&[FRAME, second])).fails_with(2, cause);
    }
}

/// GDAL writes seventeen digits.
#[test]
fn a_point_on_a_corner_stays_there() {
    let polygon =
        json!({"type": "Polygon", "coordinates": [[[0.1, 0.1], [5, 0.1], [0.1, 5], [0.1, 0.1]]]});
    let point = r#"{"type": "Point", "coordinates": [0.10000000000000001, 0.10000000000000001]}"#;
    sandbox().write("in.geojsonl", format!("{polygon}\n{point}\n")).solve("in.geojsonl").proves(1);
}

#[test]
fn no_polygon_is_lost_to_the_header_or_to_other_columns() {
    let sandbox = sandbox();
    let rows = [FRAME, "POLYGON ((20 0, 24 0, 24 4, 20 0))", "POLYGON ((30 0, 34 0, 34 4, 30 0))"];
    let with = |cells: fn(usize) -> String| {
        rows.iter().enumerate().map(|(row, text)| format!("\"{text}\"{}\n", cells(row))).join("")
    };
    sandbox.write("in.csv", with(|_| String::new())).solve("in.csv").proves(6);
    sandbox.run("solve in.csv --cgshop out.json").fails_with(2, "partitions of a hull");
    sandbox
        .write("in.csv", with(|_| ",room".into()))
        .run("solve in.csv")
        .fails_with(2, "has no header");
    sandbox.solve("in.csv --columns wkt,name").proves(6);
    sandbox.write("in.csv", format!("wkt,x,y\n{}", with(|row| format!(",{row},{}", row * row))));
    sandbox.solve("in.csv").warns("use --columns geometry=wkt").proves(1);
    sandbox.solve("in.csv --columns geometry=wkt").proves(6);
    sandbox
        .write("in.csv", "POINT(0 0)\nPOINT(9 0)\nPOINT(0 9)\nPOINT(1 2)\n")
        .solve("in.csv")
        .proves(3);
}
