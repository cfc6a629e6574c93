//! gzip and zip.
//!
//! The sizes that an archive states may be false. So its content is first unpacked into nowhere and
//! counted, and memory is taken only for what is known to be within the limit.

use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;
use itertools::Itertools;
use planopt_kernel::search::Bytes;
use zip::ZipArchive;

use super::layers;
use super::shapefile::Shapefile;
use crate::input::limits::MAX_BYTES;
use crate::input::{InputError, Source};
use crate::wording::{MAX_LISTED, quoted};

/// The members that hold a table, in groups of which the first that occurs is taken. Notes and
/// descriptions that come with a download have the extensions of the later ones.
const TABLES: [&[&str]; 3] = [
    &["shp", "gpkg", "geojson", "geojsonl", "geojsons", "kml", "gpx", "parquet", "csv", "tsv"],
    &["json", "jsonl", "ndjson", "xls"],
    &["txt", "dat"],
];

/// A member of a workbook of each kind.
const WORKBOOK_PARTS: [&str; 3] = ["[content_types].xml", "xl/workbook.xml", "content.xml"];

/// What a zip archive turns out to be.
pub enum Unpacked {
    Workbook,
    Shapefile(Box<Shapefile>),
    File(Vec<u8>),
}

struct Zip<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
    /// How much more may be unpacked.
    room: usize,
}

/// The content of a gzip file. Other bytes stay as they are.
pub fn gunzip(bytes: Vec<u8>) -> Result<Vec<u8>, String> {
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(bytes);
    }
    let size = measure(MultiGzDecoder::new(&bytes[..]), MAX_BYTES)?;
    unpack(MultiGzDecoder::new(&bytes[..]), size)
}

/// What a zip archive holds, if `bytes` are one.
pub fn unzip(source: &Source, bytes: &[u8]) -> Result<Option<Unpacked>, InputError> {
    if !bytes.starts_with(b"PK\x03\x04") {
        return Ok(None);
    }
    let fault = |cause: String| source.error(cause);
    let mut zip = Zip::open(bytes).map_err(fault)?;
    if WORKBOOK_PARTS.iter().any(|part| zip.find(part).is_some()) {
        (0..zip.names.len()).try_for_each(|member| zip.measure(member).map(drop)).map_err(fault)?;
        return Ok(Some(Unpacked::Workbook));
    }
    let tables = zip.tables().map_err(fault)?;
    let stems = tables.iter().map(|&member| stem(&zip.names[member])).collect_vec();
    let names = tables.iter().map(|&member| zip.names[member].as_str()).collect_vec();
    let layers = if stems.iter().all_unique() { stems } else { names };
    // The only member may have layers of its own.
    let is_layered = |name: &str| ["gpkg", "kml", "gpx"].contains(&&*extension(name));
    let member = match tables[..] {
        [only] if is_layered(&zip.names[only]) => only,
        _ => tables[layers::choose(source, &layers)?],
    };
    let name = zip.names[member].clone();
    let content = zip.read(member).map_err(fault)?;
    if extension(&name) != "shp" {
        return Ok(Some(Unpacked::File(content)));
    }
    let part = |extension: &str| {
        let member = zip.find(&format!("{}{extension}", &name[..name.len() - "shp".len()]));
        member.map(|member| zip.read(member)).transpose()
    };
    let parts = Shapefile::gather(content, part).map_err(fault)?;
    Ok(Some(Unpacked::Shapefile(Box::new(parts))))
}

impl<'a> Zip<'a> {
    fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let archive = ZipArchive::new(Cursor::new(bytes))
            .or(Err("this workbook or zip archive is damaged"))?;
        let names =
            archive.file_names().map(|name| name.unwrap_or_default().into_owned()).collect();
        Ok(Self { archive, names, room: MAX_BYTES })
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own.eq_ignore_ascii_case(name))
    }

    /// The members that may be the table.
    fn tables(&self) -> Result<Vec<usize>, String> {
        let is_shown = |name: &str| !name.starts_with("__MACOSX") && !stem(name).starts_with('.');
        let members = |group: &&[&str]| {
            let fits = |name: &String| is_shown(name) && group.contains(&&*extension(name));
            self.names.iter().positions(fits).collect_vec()
        };
        TABLES.iter().map(members).find(|members| !members.is_empty()).ok_or_else(|| {
            if self.names.iter().any(|name| extension(name) == "gdbtable") {
                return "the archive holds a File Geodatabase, which is not read; export it as GeoPackage".into();
            }
            let names = self.names.iter().take(MAX_LISTED).map(|name| quoted(name)).join(", ");
            format!("no table is found in the archive, which holds {names}; unpack it first")
        })
    }

    fn member(&mut self, member: usize) -> Result<(impl Read, u64), String> {
        let name = quoted(&self.names[member]);
        let file = self.archive.by_index(member);
        let file = file.map_err(|cause| format!("{name} cannot be unpacked: {cause}"))?;
        let stated = file.size();
        Ok((file, stated))
    }

    fn measure(&mut self, member: usize) -> Result<usize, String> {
        let room = self.room;
        let (content, stated) = self.member(member)?;
        if stated > room as u64 {
            return Err(too_large());
        }
        let size = measure(content, room)?;
        self.room -= size;
        Ok(size)
    }

    fn read(&mut self, member: usize) -> Result<Vec<u8>, String> {
        let size = self.measure(member)?;
        unpack(self.member(member)?.0, size)
    }
}

fn measure(content: impl Read, most: usize) -> Result<usize, String> {
    let size = io::copy(&mut content.take(most as u64 + 1), &mut io::sink()).map_err(damaged)?;
    if size > most as u64 { Err(too_large()) } else { Ok(size as usize) }
}

fn unpack(mut content: impl Read, size: usize) -> Result<Vec<u8>, String> {
    let mut bytes = vec![0; size];
    content.read_exact(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

fn damaged(cause: io::Error) -> String {
    format!("the archive is damaged: {cause}")
}

fn too_large() -> String {
    format!("the file unpacks to more than {}, which is the limit", Bytes(MAX_BYTES))
}

fn extension(name: &str) -> String {
    name.rsplit_once('.').map(|parts| parts.1.to_ascii_lowercase()).unwrap_or_default()
}

fn stem(name: &str) -> &str {
    let name = name.rsplit('/').next().unwrap_or(name);
    name.rsplit_once('.').map_or(name, |parts| parts.0)
}
