//! The checker accepts a right solution, and rejects each kind of wrong one.

use convex_partition::{Decimal, Instance, Options, Solution, Violation, verify};

fn check(points: &[[i64; 2]], edges: &[[usize; 2]]) -> Result<f64, Violation> {
    let instance =
        Instance::new(&points.iter().map(|point| point.map(Decimal::from)).collect::<Vec<_>>())
            .unwrap();
    let mut solution = Solution::default();
    solution.edges = edges.to_vec();
    verify(&instance, &Options::default(), &solution)
}

/// A square with its centre, its hull's edges, and `inner` ones.
fn square(inner: &[[usize; 2]]) -> Result<f64, Violation> {
    check(
        &[[0, 0], [4, 0], [4, 4], [0, 4], [2, 2]],
        &[&[[0, 1], [1, 2], [2, 3], [3, 0]], inner].concat(),
    )
}

#[test]
fn counts_the_faces_and_allows_straight_angles() {
    assert_eq!([square(&[[0, 4], [4, 2]]), square(&[[0, 4], [4, 2], [1, 4]])], [Ok(2.0), Ok(3.0)]);
}

#[test]
fn rejects_each_fault() {
    assert_eq!(square(&[[0, 5]]), Err(Violation::NoSuchPoint(5)));
    assert_eq!(square(&[[4, 4]]), Err(Violation::Loop([4, 4])));
    assert_eq!(square(&[[0, 4], [4, 2], [4, 0]]), Err(Violation::Repeated([0, 4])));
    assert_eq!(square(&[]), Err(Violation::Unused(4)));
    assert_eq!(square(&[[0, 4], [0, 2]]), Err(Violation::ThroughPoint([0, 2], 4)));
    assert_eq!(square(&[[0, 4], [4, 2], [1, 3]]), Err(Violation::ThroughPoint([1, 3], 4)));
    assert_eq!(square(&[[0, 4], [4, 1]]), Err(Violation::Reflex(4)));
    assert_eq!(square(&[[0, 4]]), Err(Violation::Reflex(4)));

    let dented = [[0, 0], [4, 0], [2, 4], [2, 1]];
    assert_eq!(
        check(&dented, &[[1, 2], [2, 0], [0, 3], [3, 1], [3, 2]]),
        Err(Violation::Outline(3))
    );
    let pentagon = [[0, 0], [4, 0], [5, 3], [2, 5], [-1, 3]];
    assert!(matches!(
        check(&pentagon, &[[0, 2], [2, 4], [4, 1], [1, 3], [3, 0]]),
        Err(Violation::Crossing(..))
    ));
    let nested = [[0, 0], [9, 0], [0, 9], [1, 1], [2, 1], [1, 2]];
    assert!(matches!(
        check(&nested, &[[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3]]),
        Err(Violation::Reflex(3..))
    ));
}

#[test]
fn rejects_a_star_too_large_to_search_for_crossings() {
    let points: Vec<_> = (0..5001).map(|x| [x, x * x]).collect();
    let edges: Vec<_> = (0..5001).map(|i| [i, (i + 2) % 5001]).collect();
    assert!(matches!(check(&points, &edges), Err(Violation::Winding(_))));
}
