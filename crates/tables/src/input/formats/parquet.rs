//! Parquet, and GeoParquet with its geometries as well-known binary or as GeoArrow.

use bytes::Bytes;
use itertools::Itertools;
use parquet::basic::{Compression, LogicalType, TimeUnit};
use parquet::file::metadata::ParquetMetaData;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::schema::types::Type;
use serde_json::Value;

use super::geoarrow;
use crate::geography::System;
use crate::input::cell::{Cell, Kind};
use crate::input::geometry::Geometry;
use crate::input::limits::{MAX_BYTES, MAX_CELLS, MAX_ROWS, exceeded};
use crate::input::{Frame, InputError, Source};

pub fn read(source: &Source, bytes: &Bytes) -> Result<Frame, InputError> {
    let damaged = |cause| source.error(format!("the Parquet file cannot be read: {cause}"));
    let reader = SerializedFileReader::new(bytes.clone()).map_err(damaged)?;
    check(reader.metadata()).map_err(|cause| source.error(cause))?;
    let columns = reader.metadata().file_metadata().schema().get_fields();
    let shapes = geometry_column(reader.metadata());
    let geometry_at = shapes.as_ref().map(|shapes| shapes.at);
    let is_plain = |at: &usize| Some(*at) != geometry_at;
    let titles = (0..columns.len()).filter(is_plain).map(|at| columns[at].name().to_owned());
    let mut frame = match &shapes {
        Some(shapes) => Frame::of_features(source.name(), titles.collect(), shapes.system.clone()),
        None => Frame::new(source.name(), titles),
    };
    for record in reader.get_row_iter(None).map_err(damaged)? {
        let mut cells = Vec::with_capacity(columns.len());
        let mut own = Geometry::default();
        for (at, (_, field)) in record.map_err(damaged)?.into_columns().into_iter().enumerate() {
            match shapes.as_ref().filter(|shapes| shapes.at == at) {
                Some(shapes) => {
                    own = geometry(field, &shapes.encoding).map_err(|cause| frame.error(cause))?
                }
                None => cells.push(column_cell(field, &columns[at])),
            }
        }
        frame.push_record(&cells, own)?;
    }
    Ok(frame)
}

/// Refuses what the file's own description shows to be too large, or unreadable.
fn check(metadata: &ParquetMetaData) -> Result<(), String> {
    let chunks = || metadata.row_groups().iter().flat_map(|group| group.columns());
    let total = |sizes: &mut dyn Iterator<Item = i64>| sizes.fold(0, i64::saturating_add);
    let rows = total(&mut metadata.row_groups().iter().map(|group| group.num_rows()));
    let cells = total(&mut chunks().map(|chunk| chunk.num_values()));
    let bytes = total(&mut chunks().map(|chunk| chunk.uncompressed_size()));
    let sizes =
        [(rows, MAX_ROWS, "rows"), (cells, MAX_CELLS, "cells"), (bytes, MAX_BYTES, "bytes")];
    if let Some(&(_, limit, unit)) = sizes.iter().find(|size| size.0 > size.1 as i64) {
        return Err(exceeded(limit, unit));
    }
    if chunks().any(|chunk| matches!(chunk.compression(), Compression::BROTLI(_))) {
        return Err(
            "Parquet that is compressed with Brotli is not read; save it with Snappy or Zstandard"
                .into(),
        );
    }
    Ok(())
}

struct GeometryColumn {
    at: usize,
    system: Option<System>,
    encoding: String,
}

fn geometry_column(metadata: &ParquetMetaData) -> Option<GeometryColumn> {
    let file = metadata.file_metadata();
    let columns = file.schema().get_fields();
    let entry = file.key_value_metadata().into_iter().flatten().find(|entry| entry.key == "geo");
    let description =
        entry.and_then(|entry| serde_json::from_str::<Value>(entry.value.as_ref()?).ok());
    if let Some(description) = description {
        let title = description["primary_column"].as_str()?;
        let system = match description["columns"][title].get("crs") {
            None => System::wgs84(),
            Some(Value::Null) => System::unknown("the file names none"),
            Some(Value::String(text)) => System::parse(text),
            Some(json) => System::parse(&json.to_string()),
        };
        return Some(GeometryColumn {
            at: columns.iter().position(|column| column.name() == title)?,
            system: Some(system),
            encoding: description["columns"][title]["encoding"].as_str().unwrap_or_default().into(),
        });
    }
    columns.iter().enumerate().find_map(|(at, column)| {
        let stated = |text: &Option<String>| GeometryColumn {
            at,
            system: Some(text.as_deref().map_or_else(System::wgs84, System::parse)),
            encoding: "WKB".into(),
        };
        match column.get_basic_info().logical_type_ref() {
            Some(LogicalType::Geometry(own)) => Some(stated(&own.crs)),
            Some(LogicalType::Geography(own)) => Some(stated(&own.crs)),
            _ => None,
        }
    })
}

fn geometry(field: Field, encoding: &str) -> Result<Geometry<'static>, String> {
    let mut geometry = Geometry::default();
    match field {
        Field::Null => {}
        Field::Bytes(bytes) => geometry = Geometry::from_binary(bytes.data())?,
        Field::Group(point) => {
            let coordinates = point.into_columns().into_iter().map(|(_, field)| cell(field));
            geometry.points.extend(coordinates.take(2).collect_array());
        }
        list => geometry = geoarrow::geometry(&list, encoding)?,
    }
    Ok(geometry)
}

/// The crate leaves times in nanoseconds, which pandas writes, as numbers.
fn column_cell(field: Field, column: &Type) -> Cell<'static> {
    match (field, column.get_basic_info().logical_type_ref()) {
        (Field::Long(time), Some(LogicalType::Timestamp(own))) if own.unit == TimeUnit::NANOS => {
            cell(Field::TimestampMicros(time.div_euclid(1000)))
        }
        (field, _) => cell(field),
    }
}

fn cell(field: Field) -> Cell<'static> {
    let number = |text: String| Cell::new(text, Kind::Number);
    let time = |time: Option<chrono::DateTime<chrono::Utc>>| {
        time.map(|time| format!("{:?}", time.naive_utc())).into()
    };
    match field {
        Field::Null => Cell::default(),
        Field::Bool(truth) => truth.into(),
        Field::Str(text) => text.into(),
        Field::Double(value) => value.into(),
        // The shortest decimal of a single-precision number is shorter than that of its double.
        Field::Float(value) => format!("{value:?}").parse::<f64>().ok().into(),
        Field::Float16(value) => f64::from(value).into(),
        Field::Bytes(bytes) => Cell::hexadecimal(bytes.data()),
        Field::TimestampMillis(since) => time(chrono::DateTime::from_timestamp_millis(since)),
        Field::TimestampMicros(since) => time(chrono::DateTime::from_timestamp_micros(since)),
        Field::Date(_) | Field::TimeMillis(_) | Field::TimeMicros(_) => field.to_string().into(),
        Field::Group(record) => {
            let members = record.into_columns().into_iter();
            Value::from_iter(members.map(|(name, field)| (name, cell(field).to_json()))).into()
        }
        Field::ListInternal(list) => {
            Value::from_iter(list.elements().iter().map(|field| cell(field.clone()).to_json()))
                .into()
        }
        Field::MapInternal(map) => {
            let member = |(key, value): &(Field, Field)| {
                (cell(key.clone()).text.into_owned(), cell(value.clone()).to_json())
            };
            Value::from_iter(map.entries().iter().map(member)).into()
        }
        whole_or_decimal => number(whole_or_decimal.to_string().trim_end_matches('.').to_owned()),
    }
}
