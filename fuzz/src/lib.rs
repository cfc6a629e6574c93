//! What the fuzz targets share.

use std::path::Path;

use planopt_tables::Records;
use planopt_tables::geography::{Chart, PlaceFlags, Places, Projector};
use planopt_tables::input::{Classes, Reading, Source, Table};
// Named only so that SCIP's run path reaches the targets.
use scip_sys as _;

/// The file `name` with these bytes, unless it is refused.
pub fn source(name: &str, bytes: &[u8], reading: &Reading) -> Option<Source> {
    // Binary formats are parsed by other crates, whose panics the reader catches and libFuzzer would not.
    let marks: [&[u8]; 6] = [b"PK", b"\xd0\xcf", b"\x1f\x8b", b"SQLite", b"PAR1", b"\0\0\x27"];
    let is_binary = marks.iter().any(|mark| bytes.starts_with(mark));
    (!is_binary).then(|| Source::from_bytes(Path::new(name), bytes.to_vec(), reading).ok())?
}

/// Reads a file for its places, and for its shapes.
pub fn use_file(name: &str, bytes: &[u8], reading: &Reading) {
    let Some(source) = source(name, bytes, reading) else { return };
    if let Ok(table) = Table::parse_with_polygons(&source) {
        use_table(&table);
    }
    if let Ok(table) = Table::parse_shapes(&source) {
        Chart::from(Projector::planar()).geometries(&table).cover([-9.0, -9.0, 9.0, 9.0], 1.0);
    }
}

/// Asks of a table all that the tools do.
pub fn use_table(table: &Table) {
    assert!(!table.rows().is_empty());
    for column in table.all_columns().take(8) {
        for row in table.rows() {
            match table.numbers(row, [column]) {
                Ok(_) => assert!(table.text(row, column).contains(|c: char| c.is_ascii_digit())),
                Err(error) => assert!(error.to_string().starts_with(table.name())),
            }
        }
    }
    if let Ok([column]) = table.columns(["color"]) {
        let _ = Classes::read(table, column);
    }
    if let Ok(places) = Places::read(table, &mut PlaceFlags::default(), |_| true) {
        assert_eq!(places.positions.len(), table.rows().len());
        let records = Records::new(table, places.columns);
        assert!(records.to_csv().is_ok() && records.to_features().is_ok());
        let _ = table.radii(places.columns[0]);
    }
}
