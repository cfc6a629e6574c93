//! GPX. As places it gives its waypoints, or without any the points of its routes or tracks. As shapes
//! it gives its routes and tracks.

use super::xml::{Element, for_each_record};
use super::{Wanted, layers};
use crate::geography::System;
use crate::input::cell::{Cell, Kind};
use crate::input::geometry::Geometry;
use crate::input::{Frame, InputError, Source};
use crate::wording::quoted;

/// The elements of the points, and the names that GDAL gives their layers.
const POINTS: [&str; 3] = ["wpt", "rtept", "trkpt"];
const LAYERS: [&str; 3] = ["waypoints", "route_points", "track_points"];

/// The fields of a point that are numbers.
const NUMBERS: [&str; 7] = ["ele", "magvar", "geoidheight", "sat", "hdop", "vdop", "pdop"];

pub fn read(source: &Source, wanted: Wanted) -> Result<Frame, InputError> {
    let empty = Frame::of_features(source.name(), Vec::new(), Some(System::wgs84()));
    if wanted == Wanted::Shapes {
        return lines(source, empty);
    }
    let mut frames = [empty.clone(), empty.clone(), empty];
    for_each_record(source, &POINTS, |point, _| {
        let frame = &mut frames[POINTS.iter().position(|name| *name == point.name).unwrap_or(0)];
        let mut cells = Vec::new();
        add_fields(&point, false, &mut cells);
        frame.push_titled(cells, position(&point))
    })?;
    let filled = (0..frames.len()).filter(|&at| frames[at].cells.len() > 0).collect::<Vec<_>>();
    let named = layers::named(source, &LAYERS)?;
    if let (None, [first, second, ..]) = (named, &filled[..]) {
        source.warn(source.error(format!(
            "its {} are read; for its {second}, use {} {second}",
            LAYERS[*first],
            source.layer_flag(),
            second = LAYERS[*second],
        )));
    }
    Ok(Vec::from(frames).swap_remove(named.or(filled.first().copied()).unwrap_or(0)))
}

fn position(point: &Element) -> Geometry<'_> {
    let coordinate = |name| Cell::new(point.attribute(name).unwrap_or_default(), Kind::Number);
    Geometry::point([coordinate("lon"), coordinate("lat")])
}

fn add_fields<'a>(outer: &'a Element, is_extension: bool, cells: &mut Vec<(&'a str, Cell<'a>)>) {
    for field in &outer.children {
        let kind = match &*field.name {
            "link" => {
                cells.push(("link", field.attribute("href").into()));
                continue;
            }
            _ if !field.children.is_empty() => {
                add_fields(field, true, cells);
                continue;
            }
            "extensions" => continue,
            _ if is_extension => Kind::Untyped,
            name if NUMBERS.contains(&name) => Kind::Number,
            _ => Kind::Text,
        };
        // An extension does not replace a field of the standard.
        if cells.iter().take(32).all(|(title, _)| *title != field.name) {
            cells.push((&field.name, Cell::new(field.text.trim(), kind)));
        }
    }
}

fn lines(source: &Source, mut frame: Frame) -> Result<Frame, InputError> {
    for_each_record(source, &["wpt", "rte", "trkseg"], |record, _| {
        if record.name == "wpt" {
            return frame.push_record(&[], position(&record));
        }
        let coordinate = |point: &Element, name: &str| {
            let text = point.attribute(name).unwrap_or_default().trim();
            text.parse().map_err(|_| frame.error(format!("{} is not a number", quoted(text))))
        };
        let points = record.all("rtept").chain(record.all("trkpt"));
        let line = points.map(|point| Ok([coordinate(point, "lon")?, coordinate(point, "lat")?]));
        let mut geometry = Geometry::default();
        geometry.shape.lines.push(line.collect::<Result<_, InputError>>()?);
        frame.push_record(&[], geometry)
    })?;
    Ok(frame)
}
