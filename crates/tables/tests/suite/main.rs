//! The tests of the readers, on files as people save them.

mod encodings;
mod formats;
mod geojson;
mod layouts;
mod numbers;
mod positions;
mod properties;
mod workbooks;

use std::path::Path;

use clap::Parser;
use itertools::Itertools;
use planopt_tables::input::{InputError, Reading, Source, Table};

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    reading: Reading,
}

/// The file `in` with these bytes, under flags that are separated by spaces.
fn source(bytes: impl AsRef<[u8]>, flags: &str) -> Result<Source, InputError> {
    let Flags { reading } =
        Flags::parse_from(["solve"].into_iter().chain(flags.split_whitespace()));
    Ok(Source::from_bytes(Path::new("in"), bytes.as_ref().to_vec(), &reading)?
        .with_layouts(&["x,y,name", "x,y"]))
}

/// The rows as `x y name | x y name`, and the warnings.
fn read(bytes: impl AsRef<[u8]>, flags: &str) -> Result<(String, Vec<String>), InputError> {
    let source = source(bytes, flags)?;
    let table = Table::parse(&source)?;
    let (points, names) = (table.all_numbers(["x", "y"])?, table.all_texts("name")?);
    let row = |(row, [x, y]): (usize, [_; 2])| {
        format!("{x} {y}{}", names.get(row).map(|name| format!(" {name}")).unwrap_or_default())
    };
    Ok((points.into_iter().enumerate().map(row).join(" | "), source.warnings()))
}

#[track_caller]
fn reads(bytes: impl AsRef<[u8]>, flags: &str, rows: &str) {
    let shown = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    assert_eq!(read(bytes, flags), Ok((rows.to_owned(), vec![])), "{shown:?}");
}

#[track_caller]
fn warns(bytes: impl AsRef<[u8]>, flags: &str, rows: &str, warning: &str) {
    let (found, warnings) = read(bytes, flags).unwrap();
    assert_eq!(found, rows);
    assert!(warnings.iter().any(|text| text.contains(warning)), "{warnings:?}");
}

#[track_caller]
fn refuses(bytes: impl AsRef<[u8]>, flags: &str, message: &str) {
    let error = read(bytes, flags).unwrap_err().to_string();
    assert!(error.contains(message), "{error}");
}
