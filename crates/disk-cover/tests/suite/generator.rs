//! What `generate` makes.

use disk_cover::{
    Budget, Decimal, Family, Generator, Instance, Method, Options, Status, generate, solve,
};
use planopt_conformance::Sandbox;

use crate::BINARY;

fn instance(generator: &Generator) -> Instance {
    let (points, disks) = generate(generator, 1);
    assert_eq!(disks.iter().filter(|disk| disk[2] != generator.radius).count(), 0);
    Instance::new(&points, &disks).unwrap()
}

/// The sizes are those of Figures 6.4 and 6.6 of the thesis.
#[test]
fn each_gadget_costs_a_disk_more_with_three_colours() {
    for (family, sizes) in [(Family::Cliques, [50.0, 40.0]), (Family::Wheels, [70.0, 60.0])] {
        let mut generator = Generator::default();
        generator.family = family;
        for method in
            [Method::Auto, Method::Arrangement, Method::BendersIterative, Method::BendersLazy]
        {
            for (colors, size) in [3, 4].into_iter().zip(sizes) {
                let mut options = Options::default();
                (options.colors, options.method) = (colors.try_into().unwrap(), method);
                let outcome = solve(&instance(&generator), &options, &Budget::default()).unwrap();
                assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(size)));
            }
        }
    }
}

#[test]
fn every_point_is_covered_if_asked() {
    for family in [Family::Uniform, Family::Population] {
        let mut generator = Generator::default();
        (generator.family, generator.disks, generator.radius) = (family, 3, Decimal::new(2, -2));
        for (covered, status) in [(false, Status::Infeasible), (true, Status::Optimal)] {
            generator.covered = covered;
            let outcome = solve(&instance(&generator), &Options::default(), &Budget::default());
            assert_eq!(outcome.unwrap().status, status);
        }
    }
}

#[test]
fn draws_places_by_their_populations() {
    let sandbox = Sandbox::new(BINARY);
    sandbox.write("towns.csv", "x,y,population\n1,1,900\n2,2,100\n3,3,0\n");
    let made =
        sandbox.run("generate -n 1000 --population towns.csv --radius 1").ends_with(0).stdout;
    let counts = ["point,1,1", "point,2,2", "point,3,3"].map(|row| made.matches(row).count());
    assert!((850..950).contains(&counts[0]) && counts[0] + counts[1] == 1000, "{counts:?}");
    sandbox.write("towns.csv", "x,y,population\n1,1,-5\n");
    sandbox.run("generate --population towns.csv --radius 1").fails_with(2, "cannot be negative");
}
