//! A method that ends early without an answer says why.

use itertools::iproduct;
use quadrangulation::{Budget, Bytes, Decimal, Instance, Method, Options, Status, solve};

fn cause(points: impl Iterator<Item = [i64; 2]>, method: Method, budget: &Budget) -> String {
    let rows: Vec<_> = points.map(|point| point.map(Decimal::from)).collect();
    let mut options = Options::default();
    options.method = method;
    let outcome = solve(&Instance::new(&rows, None).unwrap(), &options, budget).unwrap();
    assert_eq!(outcome.status, Status::Unknown);
    outcome.given_up.unwrap()
}

fn grid(side: i64) -> impl Iterator<Item = [i64; 2]> {
    iproduct!(0..side, 0..side).map(<[i64; 2]>::from)
}

#[test]
fn auto_names_the_limit_that_it_meets() {
    let small = Budget::default().with_memory_limit(Bytes(5000));
    assert!(cause(grid(5), Method::Auto, &small).contains("memory limit of 5 kB"));
}

#[test]
fn a_heuristic_says_where_it_fails() {
    let budget = Budget::default();
    let triangle = [[0, 0], [9, 0], [0, 9]];
    assert!(cause(triangle.into_iter(), Method::Delaunay, &budget).contains("an odd number"));
    let square_and_point = [[0, 0], [9, 0], [9, 9], [0, 9], [2, 3]];
    assert!(cause(square_and_point.into_iter(), Method::Delaunay, &budget).contains("do not tile"));
    assert!(cause(square_and_point.into_iter(), Method::Quad, &budget).contains("relaxation"));
}
