//! JSON: what kind of document it is, and tables that are no GeoJSON.

use std::borrow::Cow;

use indexmap::IndexMap;
use itertools::Itertools;
use planopt_kernel::exact::json_decimal::cause_of;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::geojson::{self, GEOMETRY_TYPES};
use crate::input::cell::{Cell, Kind};
use crate::input::geometry::Geometry;
use crate::input::names::position_columns;
use crate::input::{Frame, InputError, Source, Table};
use crate::wording::quoted;

/// The members of an object, in their order and as they are written.
pub type Object<'a> = IndexMap<String, &'a RawValue>;

impl Source {
    /// Whether the file is a GeoJSON feature, or a collection of them.
    pub fn is_geojson(&self) -> bool {
        self.text().contains("\"Feature")
            && self
                .json()
                .is_ok_and(|raw| type_of(raw).is_some_and(|kind| kind.starts_with("Feature")))
    }
}

pub fn read(source: &Source) -> Result<Table, InputError> {
    if source.reading().names().next().is_some() {
        return Err(source.error("--columns names the columns of a CSV file, but this is JSON"));
    }
    let text = with_nulls(source.text());
    let values = serde_json::Deserializer::from_str(&text).into_iter::<&RawValue>();
    let values: Vec<_> = values.try_collect().map_err(|error| source.json_error(&error))?;
    let [document] = values[..] else { return read_items(source, &values) };
    if let Some(items) = parse::<Vec<_>>(document) {
        return read_items(source, &items);
    }
    let object: Object<'_> =
        serde_json::from_str(&text).map_err(|error| source.json_error(&error))?;
    match object.get("type").and_then(|kind| parse::<String>(kind)).as_deref() {
        Some("FeatureCollection") => {
            let features = object.get("features").and_then(|all| parse::<Vec<_>>(all));
            geojson::read(source, &features.unwrap_or_default(), Some(&object))
        }
        Some("Feature") => geojson::read(source, &[document], Some(&object)),
        Some("GeometryCollection") => {
            let members = object.get("geometries").and_then(|all| parse::<Vec<_>>(all));
            geojson::read(source, &members.unwrap_or_default(), Some(&object))
        }
        Some(kind) if GEOMETRY_TYPES.contains(&kind) => geojson::read(source, &[document], Some(&object)),
        Some("Topology") => Err(source.error("the file is TopoJSON, which is not read; export it as GeoJSON")),
        _ if object.contains_key("geometryType") || object.contains_key("spatialReference") => {
            Err(source.error("the file is Esri JSON, which is not read; ask for f=geojson, or export it as GeoJSON"))
        }
        _ => read_object(source, document, &object),
    }
}

/// Python writes `NaN` and `Infinity` for missing values, though JSON has neither.
fn with_nulls(text: &str) -> Cow<'_, str> {
    const WORDS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];
    if !WORDS.iter().any(|word| text.contains(word)) {
        return text.into();
    }
    let mut mended = String::with_capacity(text.len());
    let mut rest = text;
    let mut is_in_string = false;
    while let Some(letter) = rest.chars().next() {
        if let Some(word) = WORDS.iter().find(|word| !is_in_string && rest.starts_with(**word)) {
            mended.push_str("null");
            rest = &rest[word.len()..];
            continue;
        }
        is_in_string ^= letter == '"';
        let length =
            rest.chars().take(if letter == '\\' { 2 } else { 1 }).map(char::len_utf8).sum();
        mended.push_str(&rest[..length]);
        rest = &rest[length..];
    }
    mended.into()
}

pub fn parse<'a, T: Deserialize<'a>>(raw: &'a RawValue) -> Option<T> {
    serde_json::from_str(raw.get()).ok()
}

pub fn type_of(raw: &RawValue) -> Option<String> {
    #[derive(Deserialize)]
    struct Typed {
        #[serde(rename = "type")]
        kind: String,
    }
    parse::<Typed>(raw).filter(|_| raw.get().starts_with('{')).map(|typed| typed.kind)
}

/// A value, with a number's digits as they are written.
pub fn cell(raw: &RawValue) -> Cell<'_> {
    match raw.get().as_bytes().first() {
        Some(b'n') | None => Cell::default(),
        Some(b't' | b'f') => Cell::new(raw.get(), Kind::Truth),
        Some(b'"') => parse::<String>(raw).unwrap_or_else(|| raw.get().to_owned()).into(),
        Some(b'[' | b'{') => Cell::new(raw.get(), Kind::Json),
        Some(_) => Cell::new(raw.get(), Kind::Number),
    }
}

/// A list or a sequence of features, of geometries, or of records.
fn read_items(source: &Source, items: &[&RawValue]) -> Result<Table, InputError> {
    let is_geometry = |kind: &str, raw: &RawValue| {
        let has = |name| parse::<Object<'_>>(raw).is_some_and(|object| object.contains_key(name));
        GEOMETRY_TYPES.contains(&kind) && (has("coordinates") || has("geometries"))
    };
    let first = items.first().and_then(|raw| Some((type_of(raw)?, raw)));
    if first.is_some_and(|(kind, raw)| kind.starts_with("Feature") || is_geometry(&kind, raw)) {
        return geojson::read(source, items, None);
    }
    let mut frame = empty_frame(source, Vec::new());
    for item in items {
        if let Some(pair) = parse::<[&RawValue; 2]>(item) {
            frame.push_titled(["0", "1"].into_iter().zip(pair.map(cell)), Geometry::default())?;
            continue;
        }
        let record = serde_json::from_str::<Object<'_>>(item.get());
        let record = record.map_err(|error| frame.error(cause_of(&error)))?;
        let mut cells = Vec::new();
        for (title, value) in record {
            // A position may be an object of its own.
            let inner = value.get().starts_with('{').then(|| parse::<Object<'_>>(value)).flatten();
            match inner.filter(|inner| {
                position_columns(inner.keys().map(String::as_str), source).is_some()
            }) {
                Some(inner) => cells.extend(
                    inner.into_iter().map(|(name, value)| (format!("{title}.{name}"), cell(value))),
                ),
                None => cells.push((title, cell(value))),
            }
        }
        frame.push_titled(cells, Geometry::default())?;
    }
    Table::from_frame(source, frame)
}

/// The ways in which pandas and web services wrap a table in one object.
fn read_object(
    source: &Source,
    whole: &RawValue,
    object: &Object<'_>,
) -> Result<Table, InputError> {
    let titles = object.get("columns").and_then(|titles| parse::<Vec<&RawValue>>(titles));
    let data = object.get("data").and_then(|data| parse::<Vec<Vec<&RawValue>>>(data));
    if let Some((titles, data)) = titles.zip(data) {
        let mut frame =
            empty_frame(source, titles.iter().map(|raw| cell(raw).text.into()).collect());
        data.into_iter().try_for_each(|record| frame.push(record.into_iter().map(cell)))?;
        return Table::from_frame(source, frame);
    }
    let records = |value: &'_ &RawValue| {
        value.get().starts_with('[') && value.get()[1..].trim_start().starts_with('{')
    };
    match object.iter().filter(|member| records(member.1)).collect_vec()[..] {
        [] => {}
        [(_, only)] => return read_items(source, &parse::<Vec<_>>(only).unwrap_or_default()),
        ref lists => {
            let names = lists.iter().map(|member| member.0).collect_vec();
            let list = lists[super::layers::choose(source, &names)?].1;
            return read_items(source, &parse::<Vec<_>>(list).unwrap_or_default());
        }
    }
    let columns: Option<Vec<_>> = object.values().map(|value| members(value)).collect();
    match columns.filter(|columns| !columns.is_empty()) {
        Some(columns) if columns.iter().all(|column| column.keys().eq(columns[0].keys())) => {
            read_grid(source, object, &columns)
        }
        _ if position_columns(object.keys().map(String::as_str), source).is_some() => {
            read_items(source, &[whole])
        }
        _ => Err(source.error(format!(
            "this JSON is neither GeoJSON nor a table; its members are {}",
            object.keys().take(12).map(|name| quoted(name)).format(", ")
        ))),
    }
}

/// The members of an object, or those of a list under their numbers.
fn members(raw: &RawValue) -> Option<Object<'_>> {
    let numbered = |list: Vec<_>| {
        list.into_iter().enumerate().map(|(at, value)| (at.to_string(), value)).collect()
    };
    parse(raw).or_else(|| parse(raw).map(numbered))
}

/// An object of columns that have the same rows, or one of rows that have the same columns.
fn read_grid(
    source: &Source,
    outer: &Object<'_>,
    inner: &[Object<'_>],
) -> Result<Table, InputError> {
    let titles = |object: &Object<'_>| {
        ["index".to_owned()].into_iter().chain(object.keys().cloned()).collect()
    };
    let holds_rows = position_columns(inner[0].keys().map(String::as_str), source).is_some();
    let (rows, columns) = if holds_rows { (outer, &inner[0]) } else { (&inner[0], outer) };
    let mut frame = empty_frame(source, titles(columns));
    for (row, name) in rows.keys().enumerate() {
        let value =
            |column: usize| cell(if holds_rows { inner[row][column] } else { inner[column][row] });
        frame.push([Cell::untyped(name)].into_iter().chain((0..columns.len()).map(value)))?;
    }
    Table::from_frame(source, frame)
}

fn empty_frame(source: &Source, titles: Vec<String>) -> Frame {
    Frame { unit: "record", ..Frame::new(source.name(), titles) }
}
