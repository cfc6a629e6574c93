//! The checker accepts a right solution, and rejects each kind of wrong one.

use coarseness::{Color, Decimal, Instance, Options, Solution, Violation, verify};

/// Checks a partition of points that are red but for the last.
fn check(points: &[[i64; 2]], islands: &[&[usize]]) -> Result<f64, Violation> {
    let mut colors = vec![Color::Red; points.len() - 1];
    colors.push(Color::Blue);
    let instance = Instance::new(
        &points.iter().map(|point| point.map(Decimal::from)).collect::<Vec<_>>(),
        &colors,
    )
    .unwrap();
    let mut solution = Solution::default();
    solution.islands = islands.iter().map(|island| island.to_vec()).collect();
    verify(&instance, &Options::default(), &solution)
}

const SQUARE: [[i64; 2]; 4] = [[0, 0], [2, 0], [2, 2], [0, 2]];

#[test]
fn gives_the_least_discrepancy() {
    assert_eq!(
        [check(&SQUARE, &[&[0, 1, 2, 3]]), check(&SQUARE, &[&[0, 1], &[2, 3]])],
        [Ok(2.0), Ok(0.0)]
    );
}

#[test]
fn balanced_points_count_as_one_over_their_class() {
    let points = [[0, 0], [1, 0], [2, 0], [3, 0], [4, 0]].map(|point| point.map(Decimal::from));
    let colors = [Color::Red, Color::Red, Color::Blue, Color::Red, Color::Blue];
    let instance = Instance::new(&points, &colors).unwrap();
    let mut options = Options::default();
    options.balanced = true;
    let value = |islands: &[&[usize]]| {
        let mut solution = Solution::default();
        solution.islands = islands.iter().map(|island| island.to_vec()).collect();
        verify(&instance, &options, &solution)
    };
    assert_eq!(value(&[&[0, 1, 2, 3, 4]]), Ok(0.0));
    assert_eq!(value(&[&[0, 1], &[2, 3, 4]]), Ok(2.0 / 3.0));
    assert_eq!(value(&[&[0, 1], &[2, 3], &[4]]), Ok(1.0 / 6.0));
}

#[test]
fn rejects_each_fault() {
    assert_eq!(check(&SQUARE, &[&[0, 1, 2, 3, 4]]), Err(Violation::NoSuchPoint(4)));
    assert_eq!(check(&SQUARE, &[&[0, 1, 2], &[2, 3]]), Err(Violation::Repeated(2)));
    assert_eq!(check(&SQUARE, &[&[0, 1, 2]]), Err(Violation::Missing(3)));
    assert_eq!(check(&SQUARE, &[&[0, 1, 2, 3], &[]]), Err(Violation::Empty(1)));
    assert_eq!(check(&SQUARE, &[&[0, 2], &[1, 3]]), Err(Violation::Touching(0, 1)));
    for inside_on_a_side_or_repeated in [[1, 1], [2, 2], [4, 0]] {
        let points = [[0, 0], [4, 0], [0, 4], inside_on_a_side_or_repeated];
        assert_eq!(check(&points, &[&[0, 1, 2], &[3]]), Err(Violation::Touching(0, 1)));
        assert_eq!(check(&points, &[&[3], &[0, 1, 2]]), Err(Violation::Touching(0, 1)));
    }
}
