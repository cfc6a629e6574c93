//! A layer of a GeoPackage, which is an SQLite database.

use std::path::Path;

use itertools::Itertools;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB, OptionalExtension};

use super::layers;
use crate::geography::System;
use crate::input::cell::Cell;
use crate::input::geometry::Geometry;
use crate::input::{Frame, InputError, Source};

/// Where the header says which kind of journal the database keeps.
const JOURNAL_BYTES: std::ops::Range<usize> = 18..20;

/// A column of a layer.
struct Field {
    title: String,
    is_truth: bool,
    is_key: bool,
}

/// Refuses a database whose latest changes are still in its journal, where they would be missed.
pub fn check_journal(path: &Path) -> Result<(), String> {
    let mut journal = path.as_os_str().to_owned();
    journal.push("-wal");
    if std::fs::metadata(journal).is_ok_and(|file| file.len() > 0) {
        return Err("another program, such as QGIS, has changes in the -wal file beside it; close the file there first".into());
    }
    Ok(())
}

pub fn read(source: &Source, bytes: &[u8]) -> Result<Frame, InputError> {
    let damaged =
        |cause: rusqlite::Error| source.error(format!("the GeoPackage is damaged: {cause}"));
    let database = open(bytes).map_err(damaged)?;
    if !database.table_exists(None, "gpkg_contents").map_err(damaged)? {
        return Err(source.error(
            "the file is an SQLite database but no GeoPackage, and is not read; export it as GeoPackage or CSV",
        ));
    }
    let mut names = layer_names(&database, "features").map_err(damaged)?;
    if names.is_empty() || source.layer().is_some() {
        names.extend(layer_names(&database, "attributes").map_err(damaged)?);
    }
    let layer = &names[layers::choose(source, &names)?];
    let (geometry_title, system) = geometry_column(&database, layer).map_err(damaged)?.unzip();
    let mut fields = fields(&database, layer).map_err(damaged)?;
    // The key is the feature's number, which is no column to other programs either.
    fields.retain(|field| !field.is_key && Some(&field.title) != geometry_title.as_ref());

    let titles = fields.iter().map(|field| field.title.clone()).collect_vec();
    let selected = titles.iter().chain(&geometry_title).map(|title| identifier(title)).join(", ");
    let mut frame = match system {
        Some(system) => Frame::of_features(source.name(), titles, Some(system)),
        None => Frame::new(source.name(), titles),
    };
    let query = format!("SELECT {selected} FROM {} NOT INDEXED", identifier(layer));
    let mut statement = database.prepare(&query).map_err(damaged)?;
    let mut records = statement.query([]).map_err(damaged)?;
    while let Some(record) = records.next().map_err(damaged)? {
        let value = |at: usize| record.get_ref(at).unwrap_or(ValueRef::Null);
        let cells =
            fields.iter().enumerate().map(|(at, field)| cell(value(at), field)).collect_vec();
        let geometry = match value(fields.len()) {
            ValueRef::Blob(blob) => geometry(blob).map_err(|cause| frame.error(cause))?,
            _ => Geometry::default(),
        };
        frame.push_record(&cells, geometry)?;
    }
    Ok(frame)
}

/// A copy in memory, so that nothing is written beside the user's file.
fn open(bytes: &[u8]) -> rusqlite::Result<Connection> {
    use std::io::Read;

    // A database in memory cannot have a write-ahead journal.
    let before = bytes.get(..JOURNAL_BYTES.start).unwrap_or_default();
    let after = bytes.get(JOURNAL_BYTES.end..).unwrap_or_default();
    let content = before.chain(&[1, 1][..]).chain(after);
    let mut database = Connection::open_in_memory()?;
    database.deserialize_read_exact(MAIN_DB, content, bytes.len(), true)?;
    database.pragma_update(None, "trusted_schema", false)?;
    Ok(database)
}

fn layer_names(database: &Connection, kind: &str) -> rusqlite::Result<Vec<String>> {
    // QGIS keeps its styles in a table of attributes.
    let query =
        "SELECT table_name FROM gpkg_contents WHERE data_type = ? AND table_name != 'layer_styles'";
    database.prepare(query)?.query_map([kind], |record| record.get(0))?.collect()
}

fn geometry_column(
    database: &Connection,
    layer: &str,
) -> rusqlite::Result<Option<(String, System)>> {
    if !database.table_exists(None, "gpkg_geometry_columns")? {
        return Ok(None);
    }
    let query = "SELECT column_name, organization, organization_coordsys_id, definition \
        FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE table_name = ?";
    let read = |record: &rusqlite::Row<'_>| {
        let text = |at: usize| record.get::<_, String>(at).unwrap_or_default();
        let (organization, definition) = (text(1), text(3));
        let code: i64 = record.get(2).unwrap_or(0);
        let is_undefined =
            |text: &str| text.is_empty() || text.to_lowercase().contains("undefined");
        let coded = (code > 0).then(|| System::parse(&format!("{organization}:{code}")));
        let system = match coded {
            Some(system) if system.is_known() => system,
            _ if is_undefined(&definition) => System::unknown("the layer names none"),
            _ => System::parse(&definition),
        };
        Ok((text(0), system))
    };
    database.query_row(query, [layer], read).optional()
}

fn fields(database: &Connection, layer: &str) -> rusqlite::Result<Vec<Field>> {
    let field = |record: &rusqlite::Row<'_>| {
        let title: String = record.get(0)?;
        Ok(Field {
            is_truth: record.get::<_, String>(1)?.eq_ignore_ascii_case("boolean"),
            is_key: record.get::<_, i64>(2)? > 0 && title.eq_ignore_ascii_case("fid"),
            title,
        })
    };
    let query = "SELECT name, type, pk FROM pragma_table_info(?)";
    database.prepare(query)?.query_map([layer], field)?.collect()
}

fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn cell<'a>(value: ValueRef<'_>, field: &Field) -> Cell<'a> {
    match value {
        ValueRef::Null => Cell::default(),
        ValueRef::Integer(number) if field.is_truth => (number != 0).into(),
        ValueRef::Integer(number) => number.into(),
        ValueRef::Real(number) => number.into(),
        ValueRef::Text(text) => String::from_utf8_lossy(text).into_owned().into(),
        ValueRef::Blob(bytes) => Cell::hexadecimal(bytes),
    }
}

/// Well-known binary follows eight bytes and a box, whose size is in the fourth byte.
fn geometry(blob: &[u8]) -> Result<Geometry<'static>, String> {
    let binary = match blob {
        [b'G', b'P', _, flags, ..] => {
            let box_size = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7));
            box_size.and_then(|size| blob.get(8 + size..))
        }
        _ => None,
    };
    Geometry::from_binary(binary.ok_or("the geometry is damaged")?)
}
