//! The placemarks of a KML document. Its folders are its layers, and all are read unless one is named.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::layers;
use super::xml::{Element, for_each_record};
use crate::geography::{Line, System};
use crate::input::cell::{Cell, Kind};
use crate::input::geometry::Geometry;
use crate::input::{Frame, InputError, Source};
use crate::wording::quoted;

pub fn read(source: &Source) -> Result<Frame, InputError> {
    let layer = source.layer().map(|_| named_folder(source)).transpose()?;
    let mut frame = Frame::of_features(source.name(), Vec::new(), Some(System::wgs84()));
    let mut types = HashMap::new();
    for_each_record(source, &["SimpleField", "NetworkLink", "Placemark"], |record, around| {
        match &*record.name {
            "SimpleField" => {
                let [name, kind] =
                    ["name", "type"].map(|name| record.attribute(name).unwrap_or_default());
                types.insert(name.to_owned(), kind.to_owned());
            }
            "NetworkLink" => source.warn(source.error("its links to other files are not followed")),
            _ if layer.as_ref().is_some_and(|layer| !folders(around).any(|name| name == layer)) => {
            }
            _ => {
                let mut geometry = Geometry::default();
                add_geometries(&record, &mut geometry).map_err(|cause| frame.error(cause))?;
                frame.push_titled(cells(&record, &types), geometry)?;
            }
        }
        Ok(())
    })?;
    Ok(frame)
}

fn folders(around: &[Element]) -> impl Iterator<Item = &str> {
    let containers = around.iter().filter(|outer| matches!(&*outer.name, "Folder" | "Document"));
    containers
        .filter_map(|outer| outer.children.iter().take(8).find(|child| child.name == "name"))
        .map(|name| name.text.trim())
}

fn named_folder(source: &Source) -> Result<String, InputError> {
    let mut names = IndexSet::new();
    for_each_record(source, &["Placemark"], |_, around| {
        names.extend(folders(around).map(str::to_owned));
        Ok(())
    })?;
    let mut names = Vec::from_iter(names);
    Ok(names.swap_remove(layers::choose(source, &names)?))
}

fn cells<'a>(placemark: &'a Element, types: &HashMap<String, String>) -> Vec<(&'a str, Cell<'a>)> {
    let own = |title: &'a str| Some((title, placemark.text_of(title)?.into()));
    let mut cells: Vec<_> =
        ["name", "description", "address"].into_iter().filter_map(own).collect();
    for data in placemark.all("ExtendedData") {
        for field in data.all("Data") {
            let value = Cell::untyped(field.text_of("value").unwrap_or_default());
            cells.push((field.attribute("name").unwrap_or_default(), value));
        }
        for field in data.all("SchemaData").flat_map(|data| data.all("SimpleData")) {
            let (title, text) = (field.attribute("name").unwrap_or_default(), field.text.trim());
            let value = match (types.get(title).map(String::as_str), text) {
                (Some("string"), _) => text.into(),
                (Some("bool"), "1" | "true") => true.into(),
                (Some("bool"), "0" | "false") => false.into(),
                (Some(_), _) if text.parse::<f64>().is_ok_and(f64::is_finite) => {
                    Cell::new(text, Kind::Number)
                }
                _ => Cell::untyped(text),
            };
            cells.push((title, value));
        }
    }
    cells
}

fn add_geometries(outer: &Element, geometry: &mut Geometry<'_>) -> Result<(), String> {
    for element in &outer.children {
        match &*element.name {
            "Point" => {
                let point = tuples(element)?.into_iter().next();
                geometry
                    .points
                    .extend(point.map(|point| point.map(|text| Cell::new(text, Kind::Number))));
            }
            "LineString" | "LinearRing" => geometry.shape.lines.push(line(tuples(element)?)?),
            "Track" => {
                let tuples = element.all("coord").map(|tuple| pair(&tuple.text, ' '));
                geometry.shape.lines.push(line(tuples.collect::<Result<_, _>>()?)?);
            }
            "Polygon" => {
                let borders = element.all("outerBoundaryIs").chain(element.all("innerBoundaryIs"));
                let rings = borders.flat_map(|border| border.all("LinearRing"));
                let rings = rings.map(|ring| line(tuples(ring)?)).collect::<Result<_, _>>()?;
                geometry.shape.polygons.push(rings);
            }
            "MultiGeometry" | "MultiTrack" => add_geometries(element, geometry)?,
            _ => {}
        }
    }
    Ok(())
}

/// Longitudes and latitudes. Space separates the tuples, unless it stands beside a comma.
fn tuples(element: &Element) -> Result<Vec<[String; 2]>, String> {
    let text = element.text_of("coordinates").unwrap_or_default();
    let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    tight.split_whitespace().map(|tuple| pair(tuple, ',')).collect()
}

fn pair(tuple: &str, separator: char) -> Result<[String; 2], String> {
    match tuple.trim().split(separator).collect::<Vec<_>>()[..] {
        [longitude, latitude] | [longitude, latitude, _] => Ok([longitude.into(), latitude.into()]),
        _ => Err(format!("{} is not a longitude and a latitude", quoted(tuple))),
    }
}

fn line(tuples: Vec<[String; 2]>) -> Result<Line, String> {
    let number = |text: &str| text.parse().map_err(|_| format!("{} is not a number", quoted(text)));
    tuples.iter().map(|[x, y]| Ok([number(x)?, number(y)?])).collect()
}
