//! The test harness of the six tools. It runs their real binaries.
//!
//! ```
//! let sandbox = planopt_conformance::Sandbox::new("cat");
//! assert_eq!(sandbox.write("in.csv", "x,y").run("in.csv").ends_with(0).stdout, "x,y");
//! ```

mod certificates;
mod contract;
mod files;
mod invariance;
mod lattice;
mod mishaps;
mod pictures;
mod reference;
mod regions;
mod released;
mod sandbox;
mod sketch;

pub use certificates::Certificates;
pub use contract::Contract;
pub use invariance::{Invariance, Objective};
pub use lattice::{distinct_points, lattice_points};
use proptest::test_runner::{Config, RngSeed};
pub use reference::reference_rows_hold;
pub use regions::{LatticeRegion, lattice_regions};
pub use sandbox::{Run, Sandbox, instance};
pub use serde_json::{Value, json};
pub use sketch::{Circle, Sketch};

/// Settings for a property test that tries the same `cases` in every run. `PROPTEST_CASES` and
/// `PROPTEST_RNG_SEED` override them for a longer soak.
pub fn seeded(cases: u32) -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if std::env::var_os("PROPTEST_RNG_SEED").is_none() {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

/// Defines one test for each promise of the shared interface, given a [`Contract`].
#[macro_export]
macro_rules! contract_tests {
    ($contract:expr) => {
        $crate::contract_tests!($contract;
            solves_verifies_and_renders,
            styles_its_picture,
            colors_by_a_column,
            reads_and_writes_standard_streams,
            repeats_itself_on_one_thread,
            generates_by_the_seed,
            rejects_false_claims,
            refuses_wrong_usage_before_solving,
            stops_at_the_time_limit,
            stops_on_signals,
            completes_in_shells,
            has_man_pages_and_a_version,
            reads_files_as_people_save_them,
            knows_a_solution_for_another_input,
            survives_a_full_disk,
            survives_closed_pipes,
            never_overwrites_its_input,
            stops_waiting_for_its_input,
            ends_on_a_second_interrupt,
            keeps_to_the_memory_limit,
            writes_through_a_dangling_link,
            outlives_a_hangup_under_nohup,
            counts_the_rows_that_it_leaves_out,
            opens_what_the_release_stored,
            keeps_the_released_flags
        );
    };
    ($contract:expr; $($name:ident),*) => {
        $(#[test]
        fn $name() {
            $contract.$name();
        })*
    };
}
