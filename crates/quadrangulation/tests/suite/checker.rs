//! The checker accepts a right solution, and rejects each kind of wrong one.

use quadrangulation::Color::{Blue, Red};
use quadrangulation::{Color, Decimal, Instance, Options, Solution, Violation, verify};

const COLORS: Option<&[Color]> = Some(&[Red, Blue, Red, Blue, Blue, Blue]);
const CELLS: [[usize; 4]; 2] = [[0, 1, 4, 3], [4, 5, 2, 1]];

/// Checks a solution for the points `3 4 5` above `0 1 2`.
fn check(
    colors: Option<&[Color]>,
    quadrangles: &[[usize; 4]],
    flipped: &[usize],
) -> Result<f64, Violation> {
    let points =
        [[0, 0], [1, 0], [2, 0], [0, 1], [1, 1], [2, 1]].map(|point| point.map(Decimal::from));
    let mut solution = Solution::default();
    (solution.quadrangles, solution.flipped) = (quadrangles.to_vec(), flipped.to_vec());
    verify(&Instance::new(&points, colors).unwrap(), &Options::default(), &solution)
}

#[test]
fn counts_the_flips_whichever_way_the_corners_run() {
    assert_eq!([check(COLORS, &CELLS, &[4]), check(None, &CELLS, &[])], [Ok(1.0), Ok(0.0)]);
}

#[test]
fn rejects_each_fault() {
    assert_eq!(check(COLORS, &CELLS, &[6]), Err(Violation::NoSuchPoint(6)));
    assert_eq!(check(COLORS, &[[0, 1, 9, 3]], &[]), Err(Violation::NoSuchPoint(9)));
    for crooked in [[0, 1, 3, 4], [0, 1, 2, 4], [0, 0, 0, 0]] {
        assert_eq!(check(COLORS, &[crooked], &[]), Err(Violation::NotConvex(crooked)));
    }
    assert_eq!(
        check(COLORS, &[CELLS[0], CELLS[1], CELLS[0]], &[4]),
        Err(Violation::Overlap([0, 1]))
    );
    assert_eq!(check(COLORS, &[[0, 2, 5, 3]], &[]), Err(Violation::ThroughPoint([0, 2], 1)));
    assert_eq!(check(COLORS, &CELLS[..1], &[4]), Err(Violation::Unmatched([1, 4])));
    assert_eq!(check(COLORS, &[], &[]), Err(Violation::Unused(0)));
    assert_eq!(check(COLORS, &CELLS, &[4, 4, 4]), Err(Violation::FlippedTwice(4)));
    assert_eq!(check(None, &CELLS, &[4]), Err(Violation::NoColors(4)));
    assert_eq!(check(COLORS, &CELLS, &[]), Err(Violation::SameColor([1, 4])));
}
