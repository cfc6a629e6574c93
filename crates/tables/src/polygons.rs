//! A solution's polygons as CSV, GeoJSON or Wavefront OBJ, with every digit of their corners.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use serde_json::{Value, json};

use crate::geography::System;

/// A polygon's points, counter-clockwise: the row of each in the input, and its position.
pub struct Polygon(pub Vec<(usize, [Decimal; 2])>);

impl Polygon {
    /// The row of each point.
    pub fn rows(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|point| point.0)
    }

    /// The corners as well-known text.
    pub fn to_wkt(&self) -> String {
        format!("POLYGON (({}))", self.ring().map(|[x, y]| format!("{x} {y}")).format(", "))
    }

    /// Both formats repeat the first position at the end.
    fn ring(&self) -> impl Iterator<Item = [Decimal; 2]> {
        self.0.iter().chain(self.0.first()).map(|point| point.1)
    }
}

/// One line for each polygon, with its corners as well-known text.
pub fn to_csv(polygons: &[Polygon]) -> String {
    let line = |(number, polygon): (usize, &Polygon)| {
        format!("{number},{},\"{}\"\n", polygon.rows().format(" "), polygon.to_wkt())
    };
    std::iter::once("face,points,wkt\n".to_owned())
        .chain(polygons.iter().enumerate().map(line))
        .collect()
}

/// A mesh in the plane `z = 0`. Polygons share their vertices, which are in the order of their rows.
pub fn to_obj(polygons: &[Polygon]) -> String {
    let all = polygons.iter().flat_map(|polygon| &polygon.0);
    let points = all.sorted_by_key(|point| point.0).dedup_by(|a, b| a.0 == b.0).collect_vec();
    let vertices = points.iter().map(|(_, [x, y])| format!("v {x} {y} 0\n"));
    let vertex = |row: usize| 1 + points.partition_point(|point| point.0 < row);
    let faces =
        polygons.iter().map(|polygon| format!("f {}\n", polygon.rows().map(vertex).format(" ")));
    vertices.chain(faces).collect()
}

/// The `points`, and then the polygons. A `system` other than the standard's is named as GDAL reads it.
pub fn to_geojson(points: &[Value], polygons: &[Polygon], system: Option<&System>) -> String {
    let crs = system
        .and_then(System::identifier)
        .map(|name| json!({"type": "name", "properties": {"name": name}}));
    let crs = crs.map(|crs| format!("\"crs\":{crs},")).unwrap_or_default();
    let feature = |(number, polygon): (usize, &Polygon)| {
        let (ring, rows) =
            (polygon.ring().map(|[x, y]| format!("[{x},{y}]")).join(","), polygon.rows().join(","));
        format!(
            r#"{{"type":"Feature","geometry":{{"type":"Polygon","coordinates":[[{ring}]]}},"properties":{{"face":{number},"points":[{rows}]}}}}"#
        )
    };
    format!(
        "{{\"type\":\"FeatureCollection\",{crs}\"features\":[{}]}}\n",
        points
            .iter()
            .map(Value::to_string)
            .chain(polygons.iter().enumerate().map(feature))
            .format(",\n")
    )
}
