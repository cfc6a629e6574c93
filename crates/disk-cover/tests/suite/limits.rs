//! A method that ends early says why.

use disk_cover::{
    Budget, Bytes, Decimal, Generator, Instance, Method, Options, Status, generate, solve,
};

#[test]
fn greedy_says_that_it_has_found_no_cover() {
    // Each point has a disk of its own, and the four disks meet.
    let corners = [[-1, -1], [-1, 1], [1, -1], [1, 1]];
    let points = corners.map(|[x, y]| [3 * x, 3 * y].map(Decimal::from));
    let disks = corners.map(|[x, y]| [x, y, 3].map(Decimal::from));
    let mut options = Options::default();
    options.method = Method::Greedy;
    let outcome =
        solve(&Instance::new(&points, &disks).unwrap(), &options, &Budget::default()).unwrap();
    assert_eq!(outcome.status, Status::Unknown);
    assert!(outcome.given_up.unwrap().contains("no cover"));
}

#[test]
fn auto_names_the_memory_limit_that_keeps_it_to_a_sample() {
    let mut generator = Generator::default();
    generator.disks = 2000;
    let (points, disks) = generate(&generator, 1);
    let budget = Budget::default().with_memory_limit(Bytes(250_000));
    let outcome =
        solve(&Instance::new(&points, &disks).unwrap(), &Options::default(), &budget).unwrap();
    assert!(outcome.given_up.unwrap().contains("memory limit of 250 kB"));
}
