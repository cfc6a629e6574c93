//! What the fuzz targets share.

use std::path::Path;

use planopt_tables::geography::{PlaceFlags, Places};
use planopt_tables::input::{Classes, Reading, Source, Table};
// Named only so that SCIP's run path reaches the targets.
use scip_sys as _;

/// The file `name` with these bytes, unless it is refused.
pub fn source(name: &str, bytes: &[u8], reading: &Reading) -> Option<Source> {
    // Workbooks are parsed by `calamine`, whose panics the reader catches and libFuzzer would not.
    let is_workbook = bytes.starts_with(b"PK") || bytes.starts_with(b"\xd0\xcf");
    Source::from_bytes(Path::new(name), bytes.to_vec(), reading).ok().filter(|_| !is_workbook)
}

/// Asks of a table all that the tools do.
pub fn use_table(table: &Table) {
    assert!(!table.rows().is_empty());
    for column in table.all_columns().take(8) {
        for row in table.rows() {
            match table.numbers(row, [column]) {
                Ok(_) => assert!(table.is_number(row, column)),
                Err(error) => assert!(error.to_string().starts_with(table.name())),
            }
        }
    }
    if let Ok([column]) = table.columns(["color"]) {
        let _ = Classes::read(table, column);
    }
    if let Ok(places) = Places::read(table, &mut PlaceFlags::default(), |_| true) {
        assert_eq!(places.positions.len(), table.rows().len());
    }
}
