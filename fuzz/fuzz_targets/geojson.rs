//! GeoJSON points.
#![no_main]

use planopt_tables::input::Table;
use planopt_fuzz::{source, use_table};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(source) = source("in.geojson", bytes, &Default::default())
        && let Ok(table) = Table::parse(&source)
    {
        use_table(&table);
    }
});
