//! The tests of `convex-partition` from the outside.

mod certificates;
mod checker;
mod command_line;
mod everyday;
mod exhaustive;
mod invariance;
mod magnitudes;
mod regions;
mod released;

use planopt_conformance::{Contract, contract_tests, reference_rows_hold};

const BINARY: &str = env!("CARGO_BIN_EXE_convex-partition");

contract_tests!(Contract {
    binary: BINARY,
    easy: "convex-partition/uniform-25.csv",
    hard: "-n 2000",
    maximizes: false
});

#[test]
fn proves_the_reference_values() {
    reference_rows_hold("convex-partition", BINARY);
}
