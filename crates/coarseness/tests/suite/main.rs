//! The tests of `coarseness` from the outside.

mod checker;
mod classes;
mod command_line;
mod everyday;
mod exhaustive;
mod invariance;
mod limits;
mod shuffles;

use planopt_conformance::{Contract, contract_tests, reference_rows_hold};

const BINARY: &str = env!("CARGO_BIN_EXE_coarseness");

contract_tests!(Contract {
    binary: BINARY,
    easy: "coarseness/uniform-14-0.csv",
    hard: "-n 500",
    maximizes: true
});

#[test]
fn proves_the_reference_values() {
    reference_rows_hold("coarseness", BINARY);
}
