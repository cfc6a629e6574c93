//! GeoJSON features and bare geometries as a table: two coordinates, the properties, and the id.
//!
//! The `geojson` crate would round coordinates to `f64`, and refuse those that are strings.

use planopt_kernel::exact::json_decimal::cause_of;
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::json::{Object, cell, parse};
use crate::geography::{Line, System};
use crate::input::cell::Cell;
use crate::input::geometry::Geometry;
use crate::input::{Frame, InputError, Source, Table};

pub const GEOMETRY_TYPES: [&str; 7] = [
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
    "Polygon",
    "MultiPolygon",
    "GeometryCollection",
];

/// The title under which the ids are gathered. No property has it, since text holds no zero byte.
const ID: &str = "\0id";

#[derive(Deserialize)]
#[serde(expecting = "a feature")]
struct Feature<'a> {
    #[serde(borrow)]
    geometry: Option<Written<'a>>,
}

#[derive(Deserialize)]
#[serde(expecting = "a geometry")]
struct Written<'a> {
    #[serde(rename = "type")]
    kind: String,
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
    #[serde(default)]
    geometries: Vec<Self>,
}

/// Reads the `items` of a `document`, or those of a sequence.
pub fn read(
    source: &Source,
    items: &[&RawValue],
    document: Option<&Object<'_>>,
) -> Result<Table, InputError> {
    if items.is_empty() {
        return Err(source.error("there are no features"));
    }
    let first = document.is_none().then(|| parse::<Object<'_>>(items[0])).flatten();
    let system =
        system(source, document.or(first.as_ref()).and_then(|object| object.get("crs").copied()));
    let mut frame = Frame::of_features(source.name(), Vec::new(), system);
    let mut are_features = true;
    for item in items {
        let fault = |error: serde_json::Error| frame.error(cause_of(&error));
        // All of a feature may be written back, so all of it must be sound.
        let mut whole: Map<String, Value> = serde_json::from_str(item.get()).map_err(fault)?;
        let kind = whole.get("type").and_then(Value::as_str).unwrap_or_default();
        if kind == "FeatureCollection" {
            return Err(frame.error("this is a collection, where a feature must be"));
        }
        let written = if GEOMETRY_TYPES.contains(&kind) {
            are_features = false;
            Some(serde_json::from_str(item.get()).map_err(fault)?)
        } else {
            serde_json::from_str::<Feature<'_>>(item.get()).map_err(fault)?.geometry
        };
        let properties = serde_json::from_value::<Option<Map<String, Value>>>(
            whole.get_mut("properties").map(Value::take).unwrap_or_default(),
        );
        let properties = properties.map_err(fault)?.unwrap_or_default();
        let id = whole.get_mut("id").map(|id| (ID.to_owned(), id.take()));
        let mut geometry = Geometry::default();
        written
            .iter()
            .try_for_each(|written| add(written, &mut geometry))
            .map_err(|cause| frame.error(cause))?;
        let cells =
            properties.into_iter().chain(id).map(|(title, value)| (title, Cell::from(value)));
        frame.push_titled(cells, geometry)?;
    }
    frame.id = frame.titles.get_index_of(ID);
    let mut table = Table::from_frame(source, frame)?;
    table.features = are_features.then(|| items.iter().map(|&item| item.to_owned()).collect());
    table.counts_gaps = !(are_features && document.is_some());
    Ok(table)
}

/// The standard has only longitude and latitude. Its predecessor's `crs` is still widely written.
fn system(source: &Source, crs: Option<&RawValue>) -> Option<System> {
    let Some(crs) = crs else { return Some(System::wgs84()) };
    let crs = parse::<Value>(crs).filter(|crs| !crs.is_null())?;
    let properties = &crs["properties"];
    let system = match (crs.as_str().or(properties["name"].as_str()), &properties["code"]) {
        (Some(name), _) => System::parse(name),
        (None, Value::Null) => System::unknown("its crs is in a form that is not read"),
        (None, code) => System::parse(&format!("EPSG:{}", Cell::from(code.clone()).text)),
    };
    Some(if system.is_degrees() || source.follows_revision(None) {
        system
    } else {
        System::wgs84()
    })
}

fn add<'a>(written: &Written<'a>, geometry: &mut Geometry<'a>) -> Result<(), String> {
    let Written { kind, coordinates, geometries } = written;
    let text = coordinates.map_or("[]", RawValue::get);
    let shape = &mut geometry.shape;
    let added = match &**kind {
        "Point" => list(text).and_then(|point| add_point(point, geometry)),
        "MultiPoint" => list(text)
            .and_then(|all| all.into_iter().try_for_each(|point| add_point(point, geometry))),
        "LineString" => list(text).and_then(line).map(|line| shape.lines.push(line)),
        "MultiLineString" => list(text).and_then(lines).map(|lines| shape.lines.extend(lines)),
        "Polygon" => list(text).and_then(lines).map(|rings| shape.polygons.push(rings)),
        "MultiPolygon" => list(text)
            .and_then(|all| all.into_iter().map(lines).collect::<Option<Vec<_>>>())
            .map(|polygons| shape.polygons.extend(polygons)),
        "GeometryCollection" => {
            return geometries.iter().try_for_each(|member| add(member, geometry));
        }
        _ => {
            return Err(format!(
                "there is no geometry of the type {}",
                crate::wording::quoted(kind)
            ));
        }
    };
    added.ok_or_else(|| {
        format!("the geometry is a {kind}, but its coordinates are not those of one")
    })
}

fn list<'a, T: Deserialize<'a>>(text: &'a str) -> Option<Vec<T>> {
    serde_json::from_str(text).ok()
}

/// Adds the first two coordinates as they are written. An empty point has none.
fn add_point<'a>(coordinates: Vec<&'a RawValue>, geometry: &mut Geometry<'a>) -> Option<()> {
    match coordinates[..] {
        [] => {}
        [_] => return None,
        [x, y, ..] => geometry.points.push([cell(x), cell(y)]),
    }
    Some(())
}

fn line(positions: Vec<Vec<f64>>) -> Option<Line> {
    positions.iter().map(|position| position.first_chunk().copied()).collect()
}

fn lines(all: Vec<Vec<Vec<f64>>>) -> Option<Vec<Line>> {
    all.into_iter().map(line).collect()
}
