//! Polygons with holes: against trying every tiling and every colouring, and as users bring them.

use itertools::Itertools;
use planopt_conformance::{LatticeRegion, Sandbox, lattice_regions, seeded};
use proptest::prelude::*;
use quadrangulation::{
    Budget, Claim, Color, Decimal, Instance, Options, Solution, Status, solve, solve_certified,
    verify, verify_certificate,
};

use crate::BINARY;

fn table(rows: &[(&str, &str)]) -> String {
    format!(
        "wkt,color\n{}",
        rows.iter().map(|(text, color)| format!("\"{text}\",{color}\n")).join("")
    )
}

fn meshes(region: &LatticeRegion) -> Vec<Vec<[usize; 4]>> {
    let is_strict = |piece: &Vec<[i64; 2]>| {
        let mut corners = piece.iter().circular_tuple_windows();
        corners.all(|(a, b, c)| (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]))
    };
    let mut pieces = region.pieces();
    pieces.retain(|piece| piece.len() == 4 && is_strict(piece));
    let points = region.points();
    let number = |point| points.iter().position(|&other| other == point).unwrap();
    let mut meshes = Vec::new();
    region.for_each_tiling(&pieces, |mesh| {
        meshes.push(mesh.iter().map(|piece| std::array::from_fn(|at| number(piece[at]))).collect());
        usize::MAX
    });
    meshes
}

/// The sets of red points under which all sides of a mesh join unlike colours.
fn colorings(mesh: &[[usize; 4]], count: usize) -> impl Iterator<Item = u32> {
    let sides = || mesh.iter().flat_map(|corners| corners.iter().circular_tuple_windows());
    (0..1 << count).filter(move |set| sides().all(|(a, b)| set >> a & 1 != set >> b & 1))
}

/// The points of the set `colored` are given once more, in red or blue.
fn instance(region: &LatticeRegion, colored: Option<u32>, reds: u32) -> (Instance, u32) {
    let (polygons, _) = region.map(Decimal::from);
    let points = region.points();
    let inner = (1 << points.len()) - (1 << (points.len() - region.inner.len()));
    let set = colored.unwrap_or(0) & ((1 << points.len()) - 1) | inner;
    let given = (0..points.len()).filter(|point| set >> point & 1 == 1);
    let color = |point: usize| if reds >> point & 1 == 1 { Color::Red } else { Color::Blue };
    let (rows, colors): (Vec<_>, Vec<_>) =
        given.map(|point| (points[point].map(Decimal::from), color(point))).unzip();
    (Instance::of_region(&polygons, &rows, colored.map(|_| &colors[..])).unwrap(), set)
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn auto_matches_exhaustive_search(region in lattice_regions(10), colored: Option<u32>, reds: u32) {
        let (instance, set) = instance(&region, colored, reds);
        let count = instance.point_count();
        let meshes = meshes(&region);
        let flips = |mesh: &Vec<[usize; 4]>| match colored {
            Some(_) => colorings(mesh, count).map(|own| ((own ^ reds) & set).count_ones()).min(),
            None => Some(0),
        };
        let expected = meshes.iter().filter_map(flips).min().map(f64::from);
        let outcome = solve(&instance, &Options::default(), &Budget::default().with_threads(1)).unwrap();
        prop_assert_eq!(outcome.status, if expected.is_some() { Status::Optimal } else { Status::Infeasible });
        prop_assert_eq!(outcome.objective, expected);
        prop_assert_eq!(outcome.solution.map(|solution| verify(&instance, &Options::default(), &solution).unwrap()), expected);

        let certified = solve_certified(&instance, &Options::default(), &Budget::default().with_threads(1)).unwrap();
        let mut proof = certified.certificate.unwrap();
        prop_assert_eq!(verify_certificate(&instance, &proof), Ok(expected.map_or(Claim::Infeasible, |flips| Claim::AtLeast(flips as u32))));
        if let Some(flips) = expected {
            proof.claim = Claim::AtLeast(flips as u32 + 1);
            prop_assert!(verify_certificate(&instance, &proof).is_err());
        }

        for mesh in &meshes {
            let mut solution = Solution::default();
            solution.quadrangles = mesh.clone();
            let is_proper = colored.is_none() || colorings(mesh, count).any(|own| (own ^ reds) & set == 0);
            prop_assert_eq!(verify(&instance, &Options::default(), &solution).is_ok(), is_proper);
            solution.quadrangles.pop();
            prop_assert!(verify(&instance, &Options::default(), &solution).is_err());
        }
    }
}

#[test]
fn a_square_with_a_hole_has_four_quadrangles() {
    let sandbox = Sandbox::with_everyday_files(BINARY);
    let mut file = sandbox.solve("hole.geojson -o out.obj -o out.csv -o out.html").proves(0).json();
    assert_eq!(sandbox.read("out.obj").lines().filter(|line| line.starts_with("f ")).count(), 4);
    assert!(sandbox.read("out.csv").starts_with("face,points,wkt\n"));
    sandbox.run("solve hole.geojson --method natural").fails_with(2, "only `auto` takes polygons");
    file["quadrangles"].as_array_mut().unwrap().push([4, 5, 6, 7].into());
    let run = sandbox.pipe("verify hole.geojson -", &file.to_string()).ends_with(1);
    assert!(run.to_string().contains("lies outside the polygons"), "{run}");
}

#[test]
fn a_mesh_round_a_triangular_hole_has_no_two_colours() {
    let ring = ("POLYGON ((0 0, 20 0, 10 18, 0 0), (8 4, 12 4, 10 8, 8 4))", "");
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", table(&[ring])).solve("in.csv").proves(0);
    let run = sandbox.pipe("solve -", &table(&[ring, ("POINT (0 0)", "red")])).ends_with(3);
    assert!(run.stdout.contains("the colours cannot alternate"), "{run}");
    let run =
        sandbox.pipe("solve -", &table(&[("POLYGON ((0 0, 2 0, 0 2, 0 0))", "")])).ends_with(3);
    assert!(
        run.stdout.contains("has 3 edges, an odd number") && run.stdout.contains("(2, 0)"),
        "{run}"
    );
}

#[test]
fn points_give_their_colours_to_corners() {
    let frame = ("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (3 3, 3 6, 6 6, 6 3, 3 3))", "green");
    let points = [
        ("POINT (0 0)", "red"),
        ("POINT (9 9)", "red"),
        ("POINT (3 3)", "red"),
        ("POINT (9 0)", "blue"),
    ];
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("in.csv", table(&[&[frame], &points[..]].concat()));
    sandbox.solve("in.csv -o out.csv -o out.svg").proves(1);
    let written = sandbox.read("out.csv");
    assert!(
        written.lines().count() == 5 && written.contains("POINT (3 3),red,3,3,true,blue"),
        "{written}"
    );
}
