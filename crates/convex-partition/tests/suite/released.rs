//! The library example of the release, word for word.

use convex_partition::{Budget, Decimal, Instance, Options, solve, verify};

#[test]
fn the_library_example_still_works() -> Result<(), Box<dyn std::error::Error>> {
    let points = [[0, 0], [4, 0], [4, 4], [0, 4], [2, 1]].map(|row| row.map(Decimal::from));
    let (instance, options) = (Instance::new(&points)?, Options::default());
    let outcome = solve(&instance, &options, &Budget::default())?;
    let faces = verify(&instance, &options, &outcome.solution.ok_or("no solution")?)?;
    assert_eq!(format!("{faces} faces, {}", outcome.status), "3 faces, optimal");
    Ok(())
}
