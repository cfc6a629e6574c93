//! GeoArrow's geometries in a Parquet file: lists of points, nested as deeply as their encoding says.

use parquet::record::Field;

use crate::geography::Line;
use crate::input::geometry::Geometry;
use crate::wording::quoted;

/// The geometry of a list, in the `encoding` that the file's description names.
pub fn geometry(field: &Field, encoding: &str) -> Result<Geometry<'static>, String> {
    let mut geometry = Geometry::default();
    let shape = &mut geometry.shape;
    let added = match encoding {
        "multipoint" => line(field).map(|points| {
            geometry.points.extend(points.into_iter().map(|point| point.map(Into::into)));
        }),
        "linestring" => line(field).map(|own| shape.lines.push(own)),
        "multilinestring" => lines(field).map(|all| shape.lines = all),
        "polygon" => lines(field).map(|rings| shape.polygons.push(rings)),
        "multipolygon" => each(field, lines).map(|all| shape.polygons = all),
        _ => None,
    };
    added.map(|()| geometry).ok_or_else(|| {
        format!(
            "the geometry does not fit its encoding, {}; save the geometries as WKB",
            quoted(encoding)
        )
    })
}

fn each<T>(field: &Field, read: impl Fn(&Field) -> Option<T>) -> Option<Vec<T>> {
    let Field::ListInternal(list) = field else { return None };
    list.elements().iter().map(read).collect()
}

fn point(field: &Field) -> Option<[f64; 2]> {
    let Field::Group(point) = field else { return None };
    let mut coordinates = point.get_column_iter().map(|(_, field)| field);
    match (coordinates.next()?, coordinates.next()?) {
        (&Field::Double(x), &Field::Double(y)) => Some([x, y]),
        _ => None,
    }
}

fn line(field: &Field) -> Option<Line> {
    each(field, point)
}

fn lines(field: &Field) -> Option<Vec<Line>> {
    each(field, line)
}
