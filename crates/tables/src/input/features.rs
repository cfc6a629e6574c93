//! GeoJSON points as a table: their two coordinates, and then their properties.
//!
//! The `geojson` crate would round coordinates to `f64`, and refuse those that are strings.

use std::borrow::Cow;

use itertools::Itertools;
use planopt_kernel::exact::json_decimal::cause_of;
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::limits::MAX_COLUMNS;
use super::rows::Rows;
use super::table::{Header, Origin};
use super::{InputError, Source, Table, unused_name};
use crate::wording::quoted;

#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
struct Document<'a> {
    #[serde(rename = "type")]
    kind: Option<String>,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
}

#[derive(Deserialize)]
#[serde(expecting = "a feature")]
struct Feature<'a> {
    #[serde(borrow)]
    geometry: Option<Geometry<'a>>,
    properties: Option<Map<String, Value>>,
}

#[derive(Deserialize)]
#[serde(expecting = "a geometry")]
struct Geometry<'a> {
    #[serde(rename = "type")]
    kind: String,
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
}

impl Source {
    /// Whether the file is a GeoJSON feature, or a collection of them.
    pub fn is_geojson(&self) -> bool {
        let document = self.text().contains("\"Feature").then(|| self.json::<Document<'_>>());
        matches!(document, Some(Ok(Document { kind: Some(kind), .. })) if kind.starts_with("Feature"))
    }
}

impl Table {
    /// Reads a feature collection of points. A feature without a geometry has empty coordinates.
    pub(super) fn from_geojson(source: &Source) -> Result<Self, InputError> {
        if source.reading().names().next().is_some() {
            return Err(source.error("--columns names the columns of a CSV file, but this is JSON"));
        }
        let (origin, written) = (Origin::new(source, "feature"), features(source)?);
        let parse = |(raw, number): (&'_ &RawValue, usize)| {
            let fault = |cause: String| origin.error_at(number, cause);
            // All of a feature may be written back, so all of it must be sound.
            let feature = serde_json::from_str::<Map<String, Value>>(raw.get())
                .and_then(|_| serde_json::from_str::<Feature<'_>>(raw.get()));
            let Feature { geometry, properties } =
                feature.map_err(|error| fault(cause_of(&error)))?;
            let position = geometry.map(position).transpose().map_err(fault)?;
            Ok((position.flatten(), properties.unwrap_or_default()))
        };
        let parsed: Vec<_> =
            written.iter().zip(1..).map(parse).collect::<Result<_, InputError>>()?;
        let names = parsed.iter().flat_map(|feature| feature.1.keys().map(String::as_str));
        let names = names.unique().take(MAX_COLUMNS).collect_vec();
        if names.len() + 2 > MAX_COLUMNS {
            return Err(source.error(format!(
                "the table has more than {MAX_COLUMNS} columns, which is the limit"
            )));
        }

        let mut rows = Rows::default();
        for ((position, properties), number) in parsed.iter().zip(1..) {
            let coordinates =
                position.clone().unwrap_or_default().map(|text| (Cow::from(text.0), text.1));
            let cells = names.iter().map(|&name| match properties.get(name) {
                None | Some(Value::Null) => ("".into(), false),
                Some(Value::String(text)) => (text.into(), false),
                Some(other) => (other.to_string().into(), other.is_number()),
            });
            for (text, is_typed) in coordinates.into_iter().chain(cells) {
                rows.push(&text, is_typed).map_err(|cause| origin.error_at(number, cause))?;
            }
            rows.end_any_row(number, false);
        }
        let titles = ["longitude", "latitude"].map(|name| unused_name(name, &names));
        let titles = titles.into_iter().chain(names.iter().map(|name| name.trim().to_owned()));
        let data = (0..rows.len()).collect();
        let mut table =
            Self::new(source, origin, Header::named(titles.collect()), rows, data, None)?;
        table.features = Some(written.into_iter().map(RawValue::to_owned).collect());
        Ok(table)
    }
}

fn features(source: &Source) -> Result<Vec<&RawValue>, InputError> {
    let Document { kind, features } = source.json()?;
    match (kind.as_deref(), features) {
        (Some("Feature"), _) => Ok(vec![source.json()?]),
        (Some("FeatureCollection"), Some(features)) if !features.is_empty() => Ok(features),
        (Some("FeatureCollection"), _) => Err(source.error("there are no features")),
        (Some(kind), _) => {
            Err(source.error(format!("this is a {}, not a collection of features", quoted(kind))))
        }
        (None, _) => Err(source.error("this JSON has no \"type\", so it is not GeoJSON")),
    }
}

/// The first two coordinates as they are written, and whether as numbers. An empty point has none.
fn position(
    Geometry { kind, coordinates }: Geometry<'_>,
) -> Result<Option<[(String, bool); 2]>, String> {
    let text = coordinates.map_or("[]", RawValue::get);
    let coordinates: Option<Vec<&RawValue>> = match &*kind {
        "Point" => serde_json::from_str(text).ok(),
        "MultiPoint" => serde_json::from_str(text).ok().map(|[only]: [_; 1]| only),
        _ => None,
    };
    let cell = |raw: &RawValue| match serde_json::from_str::<Option<String>>(raw.get()) {
        Ok(text) => (text.unwrap_or_default(), false),
        Err(_) => (raw.get().to_owned(), true),
    };
    match coordinates.as_deref() {
        Some([]) => Ok(None),
        Some([x, y, ..]) => Ok(Some([cell(x), cell(y)])),
        _ => Err(format!("the geometry is a {kind}, but must be one point with two coordinates")),
    }
}
