//! The file formats. Each is known by its content, and yields rows or a [`Frame`].

mod archive;
mod dbase;
pub(super) mod delimited;
mod geoarrow;
mod geojson;
mod geopackage;
mod gpx;
mod json;
mod kml;
mod layers;
mod parquet;
mod quoted_names;
mod shapefile;
mod signatures;
mod workbook;
mod xml;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use self::archive::Unpacked;
use self::shapefile::Shapefile;
use super::decoding::decode;
use super::table::Origin;
use super::{Frame, InputError, Source, Table};

/// What a file holds, once it is unpacked.
pub(super) enum Content {
    /// With its byte-order mark removed, and its lines ending in `\n`.
    Text(String),
    Workbook(Vec<u8>),
    Shapefile(Box<Shapefile>),
    GeoPackage(Vec<u8>),
    Parquet(bytes::Bytes),
    Frame(Box<Frame>),
}

/// What a file is read for, where it has several things to offer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Places,
    Shapes,
}

impl Content {
    /// What `bytes` are. A shapefile's other parts are looked for beside `path`.
    pub fn of(source: &Source, path: &Path, bytes: Vec<u8>) -> Result<Self, InputError> {
        let fault = |cause: String| source.error(cause);
        let bytes = archive::gunzip(bytes).map_err(fault)?;
        let bytes = match archive::unzip(source, &bytes)? {
            None => bytes,
            Some(Unpacked::Workbook) => return Ok(Self::Workbook(bytes)),
            Some(Unpacked::Shapefile(parts)) => return Ok(Self::Shapefile(parts)),
            Some(Unpacked::File(member)) => member,
        };
        if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Ok(Self::Workbook(bytes));
        } else if bytes.starts_with(b"SQLite format 3\0") {
            geopackage::check_journal(path).map_err(fault)?;
            return Ok(Self::GeoPackage(bytes));
        } else if bytes.starts_with(b"PAR1") && bytes.contains(&0) {
            return Ok(Self::Parquet(bytes.into()));
        } else if let Some(parts) = Shapefile::beside(path, &bytes).map_err(fault)? {
            return Ok(Self::Shapefile(Box::new(parts)));
        } else if let Some(refusal) = signatures::refusal(&bytes) {
            return Err(fault(refusal));
        }
        let encoding = source.reading().encoding.as_deref().or(xml::declared_encoding(&bytes));
        let (text, warning) = decode(source.name(), &bytes, encoding)?;
        if text.trim().is_empty() {
            return Err(source.error("the file is empty"));
        }
        warning.into_iter().for_each(|warning| source.warn(warning));
        // A GeoJSON sequence may have a record separator before each feature.
        Ok(Self::Text(if text.starts_with('\x1e') { text.replace('\x1e', " ") } else { text }))
    }
}

/// The table of a file, with its cells as they are.
pub(super) fn read(source: &Source, wanted: Wanted) -> Result<Table, InputError> {
    let frame = match source.content() {
        Content::Workbook(bytes) => {
            return guarded(source, "workbook", || Table::from_workbook(source, bytes));
        }
        Content::Shapefile(parts) => guarded(source, "shapefile", || parts.read(source))?,
        Content::GeoPackage(bytes) => {
            guarded(source, "GeoPackage", || geopackage::read(source, bytes))?
        }
        Content::Parquet(bytes) => {
            guarded(source, "Parquet file", || parquet::read(source, bytes))?
        }
        Content::Frame(frame) => (**frame).clone(),
        Content::Text(_) if source.is_json() => return json::read(source),
        Content::Text(text) => match xml::root(text).as_deref() {
            Some("kml") => kml::read(source)?,
            Some("gpx") => gpx::read(source, wanted)?,
            Some(other) => return Err(source.error(signatures::xml_refusal(other))),
            None => {
                let (rows, separator) = delimited::read(source)?;
                return Table::from_rows(
                    source,
                    Origin::new(source, "line"),
                    rows,
                    Some(separator),
                );
            }
        },
    };
    Table::from_frame(source, frame)
}

/// The crates for binary formats may panic on a damaged file.
fn guarded<T>(
    source: &Source,
    format: &str,
    read: impl FnOnce() -> Result<T, InputError>,
) -> Result<T, InputError> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(source.error(format!("the {format} is damaged"))))
}
