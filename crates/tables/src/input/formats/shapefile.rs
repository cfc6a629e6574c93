//! ESRI shapefiles: geometries in `.shp`, columns in `.dbf`, and the coordinate system in `.prj`.

use std::fs;
use std::io::Cursor;
use std::path::Path;

use itertools::Itertools;
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::dbase::Dbase;
use crate::geography::{Line, System};
use crate::input::geometry::Geometry;
use crate::input::source::read_bytes;
use crate::input::{Frame, InputError, Source};

/// How both the `.shp` and the `.shx` file start.
const MARK: &[u8] = b"\0\0\x27\x0a";

/// The extensions of all parts.
const PARTS: [&str; 5] = ["shp", "shx", "dbf", "prj", "cpg"];

/// The parts of a shapefile.
pub struct Shapefile {
    shapes: Vec<u8>,
    index: Option<Vec<u8>>,
    columns: Option<Vec<u8>>,
    system: Option<Vec<u8>>,
    encoding: Option<Vec<u8>>,
}

impl Shapefile {
    /// The shapefile of which the file at `path`, with these `bytes`, is a part, if it is one.
    pub fn beside(path: &Path, bytes: &[u8]) -> Result<Option<Self>, String> {
        let part = |extension: &str| {
            let names = [extension.to_owned(), extension.to_uppercase()];
            let found = names
                .iter()
                .map(|name| path.with_extension(name))
                .find(|at| fs::exists(at).unwrap_or(false));
            let read =
                |at| read_bytes(at).map_err(|cause| format!("its .{extension} file: {cause}"));
            found.as_deref().map(read).transpose()
        };
        let own = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let shapes = match &*own {
            other if PARTS[1..].contains(&other) => part("shp")?
                .ok_or("the file is a part of a shapefile, whose .shp file is not beside it")?,
            _ if bytes.starts_with(MARK) => bytes.to_vec(),
            _ => return Ok(None),
        };
        Self::gather(shapes, part).map(Some)
    }

    /// Fetches each further part by its extension.
    pub fn gather(
        shapes: Vec<u8>,
        mut part: impl FnMut(&str) -> Result<Option<Vec<u8>>, String>,
    ) -> Result<Self, String> {
        Ok(Self {
            shapes,
            index: part("shx")?,
            columns: part("dbf")?,
            system: part("prj")?,
            encoding: part("cpg")?,
        })
    }

    pub fn read(&self, source: &Source) -> Result<Frame, InputError> {
        let damaged = |cause: shapefile::Error| format!("the shapefile is damaged: {cause}");
        let shapes = Cursor::new(&self.shapes[..]);
        let reader = match &self.index {
            Some(index) => ShapeReader::with_shx(shapes, Cursor::new(&index[..])),
            None => ShapeReader::new(shapes),
        };
        let mut reader = reader.map_err(|cause| source.error(damaged(cause)))?;
        let open = |bytes| Dbase::open(source, bytes, self.encoding.as_deref());
        let columns = self.columns.as_deref().map(open).transpose()?;
        if columns.is_none() {
            source.warn(source.error("there is no .dbf file beside it, so it has no columns"));
        }
        let system = match &self.system {
            Some(text) => System::parse(&String::from_utf8_lossy(text)),
            None => System::unknown("there is no .prj file"),
        };
        let titles = columns.as_ref().map(Dbase::titles).unwrap_or_default();
        let mut frame = Frame::of_features(source.name(), titles, Some(system));
        let mut count = 0;
        for shape in reader.iter_shapes() {
            let geometry = shape.map_err(damaged).and_then(geometry);
            let geometry = geometry.map_err(|cause| frame.error(cause))?;
            let cells = match &columns {
                Some(columns) => columns.record(count).map_err(|cause| frame.error(cause))?,
                None => Some(Vec::new()),
            };
            if let Some(cells) = cells {
                frame.push_record(&cells, geometry)?;
            }
            count += 1;
        }
        match columns.map(|columns| columns.len()).filter(|&records| records != count) {
            Some(records) => Err(source.error(format!(
                "the .shp file has {count} shapes, but the .dbf file {records} records"
            ))),
            None => Ok(frame),
        }
    }
}

fn geometry(shape: Shape) -> Result<Geometry<'static>, String> {
    Ok(match shape {
        Shape::NullShape => Geometry::default(),
        Shape::Point(point) => points(&[point]),
        Shape::PointM(point) => points(&[point]),
        Shape::PointZ(point) => points(&[point]),
        Shape::Multipoint(all) => points(all.points()),
        Shape::MultipointM(all) => points(all.points()),
        Shape::MultipointZ(all) => points(all.points()),
        Shape::Polyline(all) => lines(all.parts()),
        Shape::PolylineM(all) => lines(all.parts()),
        Shape::PolylineZ(all) => lines(all.parts()),
        Shape::Polygon(all) => polygons(all.rings()),
        Shape::PolygonM(all) => polygons(all.rings()),
        Shape::PolygonZ(all) => polygons(all.rings()),
        Shape::Multipatch(_) => {
            return Err("the geometry is a multipatch, which is not read".into());
        }
    })
}

fn points(all: &[impl HasXY]) -> Geometry<'static> {
    // The format has no empty point. Writers put the least number there.
    let cell = |at: f64| Some(at).filter(|at| at.abs() < 1e38).into();
    let points = all.iter().map(|point| [cell(point.x()), cell(point.y())]).collect();
    Geometry { points, ..Geometry::default() }
}

fn line(all: &[impl HasXY]) -> Line {
    all.iter().map(|point| [point.x(), point.y()]).collect()
}

fn lines(parts: &[Vec<impl HasXY>]) -> Geometry<'static> {
    let mut geometry = Geometry::default();
    geometry.shape.lines = parts.iter().map(|part| line(part)).collect();
    geometry
}

fn polygons(rings: &[PolygonRing<impl HasXY>]) -> Geometry<'static> {
    let (outer, holes): (Vec<_>, Vec<_>) = rings.iter().partition_map(|ring| match ring {
        PolygonRing::Outer(corners) => itertools::Either::Left(line(corners)),
        PolygonRing::Inner(corners) => itertools::Either::Right(line(corners)),
    });
    Geometry { points: Vec::new(), shape: crate::geography::Shape::from_rings(outer, holes) }
}
