//! KML and GPX.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    planopt_fuzz::use_file("in.kml", bytes, &Default::default());
});
