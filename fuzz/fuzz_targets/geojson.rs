//! GeoJSON, its sequences and its systems, and tables in JSON.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    planopt_fuzz::use_file("in.geojson", bytes, &Default::default());
});
