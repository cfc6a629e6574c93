//! The geometries of a table's records. A record with several points becomes an entry for each, and
//! any other record one entry.

use std::sync::OnceLock;

use geo_traits::{
    CoordTrait, GeometryCollectionTrait, GeometryTrait, GeometryType, LineStringTrait,
    MultiLineStringTrait, MultiPointTrait, MultiPolygonTrait, PointTrait, PolygonTrait,
};
use planopt_kernel::exact::Decimal;

use super::cell::{Cell, Kind};
use super::rows::Rows;
use crate::geography::{Line, Shape};

/// Well-known text is parsed by recursion, so collections nest no deeper than this.
const MAX_COLLECTIONS: usize = 100;

/// The geometry of one record, with collections flattened. Points keep their digits.
#[derive(Default)]
pub(crate) struct Geometry<'a> {
    pub points: Vec<[Cell<'a>; 2]>,
    pub shape: Shape,
}

/// The geometries of all entries.
#[derive(Clone, Default)]
pub(crate) struct Geometries {
    /// The coordinates of each entry, if it is a point. Its `line` is its record.
    points: Rows,
    /// The entries that are lines or polygons, in order.
    extended: Vec<Extended>,
}

#[derive(Clone)]
struct Extended {
    entry: usize,
    shape: Shape,
    /// The points of a collection that has polygons too. They are no entries.
    beside: Vec<[String; 2]>,
    /// The coordinates of a point inside, once they are asked for.
    inside: OnceLock<[String; 2]>,
}

impl<'a> Geometry<'a> {
    pub fn point(coordinates: [Cell<'a>; 2]) -> Self {
        Self { points: vec![coordinates], shape: Shape::default() }
    }

    /// Reads well-known text, such as `POINT (4.9 52.37)`.
    pub fn from_text(text: &'a str) -> Result<Self, String> {
        let plain = text.strip_prefix("POINT").and_then(|rest| {
            let inner = rest.trim_start().strip_prefix('(')?.strip_suffix(')')?;
            let (x, y) = inner.trim().split_once(' ')?;
            [x, y].iter().all(|number| number.parse::<Decimal>().is_ok()).then_some([x, y])
        });
        if let Some(coordinates) = plain {
            return Ok(Self::point(coordinates.map(|number| Cell::new(number, Kind::Number))));
        }
        let mut depths = text.bytes().scan(0usize, |depth, byte| {
            *depth = (*depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
            Some(*depth)
        });
        if depths.any(|depth| depth > MAX_COLLECTIONS) {
            return Err("its brackets nest too deeply".into());
        }
        let spaced = text.replace(|letter: char| letter.is_whitespace(), " ");
        let parsed = spaced.parse::<wkt::Wkt<f64>>().map_err(|cause| cause.to_string())?;
        Ok(Self::of(&parsed))
    }

    /// Reads well-known binary, in the standard's form or in that of PostGIS.
    pub fn from_binary(bytes: &[u8]) -> Result<Self, String> {
        let read = || wkb::reader::read_wkb(bytes).map(|parsed| Geometry::of(&parsed));
        read().map_err(|cause| format!("the geometry is damaged, or is made of curves: {cause}"))
    }

    fn of(parsed: &impl GeometryTrait<T = f64>) -> Self {
        let mut geometry = Self::default();
        geometry.add(parsed);
        geometry
    }

    fn add(&mut self, parsed: &impl GeometryTrait<T = f64>) {
        let Shape { polygons, lines } = &mut self.shape;
        match parsed.as_type() {
            GeometryType::Point(point) => self.points.extend(cells(point)),
            GeometryType::MultiPoint(all) => {
                self.points.extend(all.points().filter_map(|point| cells(&point)));
            }
            GeometryType::LineString(one) => lines.push(line(one)),
            GeometryType::MultiLineString(all) => {
                lines.extend(all.line_strings().map(|one| line(&one)));
            }
            GeometryType::Polygon(one) => polygons.push(rings(one)),
            GeometryType::MultiPolygon(all) => {
                polygons.extend(all.polygons().map(|one| rings(&one)))
            }
            GeometryType::GeometryCollection(all) => {
                all.geometries().for_each(|member| self.add(&member));
            }
            // Neither format has these.
            GeometryType::Rect(_) | GeometryType::Triangle(_) | GeometryType::Line(_) => {}
        }
    }
}

fn cells<'a>(point: &impl PointTrait<T = f64>) -> Option<[Cell<'a>; 2]> {
    point.coord().map(|position| [position.x().into(), position.y().into()])
}

fn line(parsed: &impl LineStringTrait<T = f64>) -> Line {
    parsed.coords().map(|position| [position.x(), position.y()]).collect()
}

fn rings(parsed: &impl PolygonTrait<T = f64>) -> Vec<Line> {
    parsed.exterior().into_iter().chain(parsed.interiors()).map(|ring| line(&ring)).collect()
}

impl Geometries {
    /// Adds the entries of a record. Polygons go before points, and points before lines.
    pub fn push(&mut self, record: usize, geometry: Geometry<'_>) -> Result<(), String> {
        let Geometry { mut points, mut shape } = geometry;
        shape.tidy()?;
        let mut beside = Vec::new();
        if !shape.polygons.is_empty() {
            beside.extend(points.drain(..).map(|point| point.map(|cell| cell.text.to_string())));
        }
        if !shape.is_empty() {
            let entry = self.len();
            self.extended.push(Extended { entry, shape, beside, inside: OnceLock::new() });
        }
        if points.is_empty() {
            points.push(Default::default());
        }
        for point in points {
            point.iter().try_for_each(|cell| self.points.push(&cell.text, cell.kind))?;
            self.points.end_any_row(record, false);
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn record(&self, entry: usize) -> usize {
        self.points.get(entry).line
    }

    /// Whether the entry is one of several points of its record.
    pub fn is_split(&self, entry: usize) -> bool {
        let mut neighbours = [entry.wrapping_sub(1), entry + 1].into_iter();
        neighbours.any(|other| other < self.len() && self.record(other) == self.record(entry))
    }

    /// A coordinate of the entry's point, or of a point inside its largest polygon.
    pub fn coordinate(&self, entry: usize, axis: usize, is_degrees: bool) -> (&str, Kind) {
        match self.find(entry).filter(|found| !found.shape.polygons.is_empty()) {
            Some(Extended { shape, inside, .. }) => {
                let inside =
                    inside.get_or_init(|| shape.inside(is_degrees).map(|at| at.to_string()));
                (&inside[axis], Kind::Number)
            }
            None => {
                let point = self.points.get(entry);
                (point.cell(axis), point.kind(axis))
            }
        }
    }

    pub fn shape(&self, entry: usize) -> Option<&Shape> {
        self.find(entry).map(|found| &found.shape)
    }

    pub fn points_beside(&self, entry: usize) -> &[[String; 2]] {
        self.find(entry).map_or(&[], |found| &found.beside)
    }

    pub fn shapes(&self) -> impl Iterator<Item = &Shape> + Clone {
        self.extended.iter().map(|extended| &extended.shape)
    }

    pub fn points(&self) -> impl Iterator<Item = [f64; 2]> {
        let number = |text: &str| text.parse().ok().filter(|at: &f64| at.abs() < 1e30);
        self.points.iter().filter_map(move |at| Some([number(at.cell(0))?, number(at.cell(1))?]))
    }

    /// Every point and corner.
    pub fn positions(&self) -> impl Iterator<Item = [f64; 2]> {
        self.points().chain(self.shapes().flat_map(Shape::corners))
    }

    fn find(&self, entry: usize) -> Option<&Extended> {
        let at = self.extended.binary_search_by_key(&entry, |extended| extended.entry).ok()?;
        Some(&self.extended[at])
    }
}
