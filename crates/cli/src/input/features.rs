//! GeoJSON points as a table: their two coordinates, and then their properties.

use geojson::{Feature, GeoJson, GeometryValue};
use itertools::Itertools;
use serde_json::Value;

use super::table::unused_name;
use super::{InputError, Source, Table};

impl Table {
    /// Reads a feature collection of points. A feature without a geometry has empty coordinates.
    ///
    /// # Errors
    /// If the file is not that.
    pub(crate) fn from_geojson(source: &Source) -> Result<Self, InputError> {
        let features = match source.json()? {
            GeoJson::FeatureCollection(collection) => collection.features,
            GeoJson::Feature(feature) => vec![feature],
            GeoJson::Geometry(_) => {
                return Err(source.error("this is a bare geometry, not a collection of features"));
            }
        };
        if features.is_empty() {
            return Err(source.error("there are no features"));
        }
        let names = features
            .iter()
            .flat_map(|feature| feature.properties_iter().map(|entry| entry.0.as_str()))
            .unique()
            .collect_vec();
        let header = ["longitude", "latitude"]
            .map(|name| unused_name(name, &names))
            .into_iter()
            .chain(names.iter().map(|&name| name.into()));
        let mut table = Self::empty(source, header.collect());
        for (index, feature) in features.iter().enumerate() {
            let coordinates =
                coordinates(feature).map_err(|cause| source.error(cause).in_feature(index + 1))?;
            let cell = |&name: &&str| match feature.property(name) {
                None | Some(Value::Null) => String::new(),
                Some(Value::String(text)) => text.trim().to_owned(),
                Some(other) => other.to_string(),
            };
            table.cells.extend(coordinates.into_iter().chain(names.iter().map(cell)));
            table.lines.push(index + 1);
        }
        Ok(Self { features: Some(features), ..table })
    }
}

fn coordinates(feature: &Feature) -> Result<[String; 2], String> {
    match feature.geometry.as_ref().map(|geometry| &geometry.value) {
        None => Ok(Default::default()),
        Some(GeometryValue::Point { coordinates }) if coordinates.len() >= 2 => {
            Ok([0, 1].map(|axis| coordinates[axis].to_string()))
        }
        Some(other) => Err(format!(
            "the geometry is a {}, but must be a point with two coordinates",
            other.type_name()
        )),
    }
}
