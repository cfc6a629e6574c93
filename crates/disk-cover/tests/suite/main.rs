//! The tests of `disk-cover` from the outside.

mod checker;
mod command_line;
mod everyday;
mod exhaustive;
mod exhaustive_variants;
mod generator;
mod invariance;
mod limits;
mod maps;
mod oracle;
mod planning;
mod variant_oracle;
mod variants;

use disk_cover::{Decimal, Instance, Options};
use planopt_conformance::{Contract, contract_tests, reference_rows_hold};

const BINARY: &str = env!("CARGO_BIN_EXE_disk-cover");

contract_tests!(Contract {
    binary: BINARY,
    easy: "disk-cover/uniform-100-300-r1250.csv",
    hard: "-n 3000 --disks 3000 --radius 0.06",
    maximizes: false
});

#[test]
fn proves_the_reference_values() {
    reference_rows_hold("disk-cover", BINARY);
}
