//! The tests of `quadrangulation` from the outside.

mod certificates;
mod checker;
mod command_line;
mod everyday;
mod exhaustive;
mod invariance;
mod limits;
mod regions;

use planopt_conformance::{Contract, contract_tests, reference_rows_hold};

const BINARY: &str = env!("CARGO_BIN_EXE_quadrangulation");

contract_tests!(Contract {
    binary: BINARY,
    easy: "quadrangulation/tileable-30-0.csv",
    hard: "-n 480 --seed 2",
    maximizes: false
});

#[test]
fn proves_the_reference_values() {
    reference_rows_hold("quadrangulation", BINARY);
}
