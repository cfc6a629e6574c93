//! Encodings, CSV, the layout around the data, positions in all their notations, and lines of the form `x y "name"`.
#![no_main]

use planopt_fuzz::{source, use_table};
use planopt_tables::input::{Mark, Reading, Separator, Table};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The first byte picks the flags.
    let Some((&flags, bytes)) = bytes.split_first() else { return };
    let mut reading = Reading::default();
    match flags {
        b'n' => reading.columns = ["x", "y", "color"].map(String::from).into(),
        b'c' => reading.columns = ["x=a", "y=2"].map(String::from).into(),
        b'h' => reading.header_line = 2.try_into().ok(),
        b's' => reading.separator = Some(Separator::Space),
        b'd' => reading.decimal = Some(Mark::Comma),
        b'e' => reading.encoding = Some("shift_jis".into()),
        _ => {}
    }
    let Some(source) = source("in", bytes, &reading) else { return };
    let source = source.with_layouts(&["x,y,r", "kind,x,y,r", "x,y"]);
    let plain = planopt_tables::geography::PlaceFlags::default().table(&source);
    Table::from_quoted_names(&source)
        .into_iter()
        .chain([plain])
        .flatten()
        .for_each(|table| use_table(&table));
});
