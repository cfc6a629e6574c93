//! The parts of a shapefile that we parse: the table in `.dbf`, the code page, and the system in `.prj`.
#![no_main]

use std::io::{Cursor, Write};

use planopt_tables::geography::System;
use planopt_tables::input::{Source, Table};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// A `.shp` file of one point.
fn one_point() -> Vec<u8> {
    let mut bytes = vec![0; 128];
    for (at, number) in [(0, 9994), (24, 64), (100, 1), (104, 10)] {
        bytes[at..at + 4].copy_from_slice(&i32::to_be_bytes(number));
    }
    for (at, number) in [(28, 1000), (32, 1), (108, 1)] {
        bytes[at..at + 4].copy_from_slice(&i32::to_le_bytes(number));
    }
    bytes
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The first line is the code page. A system has none.
    let Some(end) = bytes.iter().take(20).position(|&byte| byte == b'\n') else {
        let system = System::parse(&String::from_utf8_lossy(bytes));
        assert!(system.is_known() || !system.is_degrees());
        let _ = system.to_degrees([1000.0, 20.0]);
        return;
    };
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, content) in
        [("a.shp", &one_point()[..]), ("a.cpg", &bytes[..end]), ("a.dbf", &bytes[end + 1..])]
    {
        archive.start_file(name, stored).unwrap();
        archive.write_all(content).unwrap();
    }
    let archive = archive.finish().unwrap().into_inner();
    let source = Source::from_bytes("in.zip".as_ref(), archive, &Default::default()).unwrap();
    if let Ok(table) = Table::parse(&source) {
        assert_eq!(table.rows().len(), 1);
        planopt_fuzz::use_table(&table);
    }
});
