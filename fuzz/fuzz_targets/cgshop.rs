//! The instances of CG:SHOP 2020.
#![no_main]

#[path = "../../crates/convex-partition/src/cgshop.rs"]
#[expect(dead_code, reason = "only the reader runs here")]
mod cgshop;

use convex_partition::{Instance, Solution};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(source) = planopt_fuzz::source("in.json", bytes, &Default::default())
        && let Ok((instance, _)) = cgshop::read(&source)
    {
        assert!(instance.point_count() >= 3);
    }
});
