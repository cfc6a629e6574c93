//! `.dat` conflict graphs.
#![no_main]

#[path = "../../crates/point-labeling/src/input/dat.rs"]
mod dat;

use point_labeling::Instance;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(source) = planopt_fuzz::source("in", bytes, &Default::default())
        && let Ok(instance) = dat::read(&source)
    {
        let text = source.text();
        assert_eq!(text.split_whitespace().next().unwrap().parse(), Ok(instance.point_count()));
        assert!(
            dat::is_conflict_graph(&source) || !text.is_ascii() || text.contains(['+', '\x0b'])
        );
    }
});
