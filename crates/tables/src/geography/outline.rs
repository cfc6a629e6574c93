//! Coasts and borders to draw under a map.

use std::path::{Path, PathBuf};

use geojson::{GeoJson, GeometryValue, Position};
use itertools::Itertools;

use super::Projector;
use crate::input::{InputError, Source};

/// A long straight side is cut into pieces of this many degrees, so that it can bend on the map.
const LONGEST_SIDE: f64 = 2.0;

/// What to draw under the map.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Picture")]
pub struct OutlineFlags {
    /// Draw the polygons and lines of a GeoJSON file under the map, in the input's coordinates
    #[arg(long, value_name = "FILE")]
    outline: Option<PathBuf>,
}

impl OutlineFlags {
    /// The file that is named, if any.
    pub fn path(&self) -> Option<&Path> {
        self.outline.as_deref()
    }
}

type Line = Vec<[f64; 2]>;

/// Polygons and lines, in the coordinates of a map.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// Each polygon with its holes.
    polygons: Vec<Vec<Line>>,
    lines: Vec<Line>,
}

impl Outline {
    /// Each polygon as its rings. A point is inside if an odd number of them go round it.
    pub fn polygons(&self) -> &[Vec<Line>] {
        &self.polygons
    }

    /// The lines that enclose nothing.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// Reads and projects the file that the flags name. Without one, the outline is empty.
    ///
    /// # Errors
    /// If the file is not GeoJSON, or has no polygon and no line.
    pub fn read(flags: &OutlineFlags, projector: &Projector) -> Result<Self, InputError> {
        let mut outline = Self::default();
        let Some(path) = flags.path() else { return Ok(outline) };
        let source = Source::read(path)?;
        let mut geometries = match source.json()? {
            GeoJson::Geometry(geometry) => vec![geometry],
            GeoJson::Feature(feature) => Vec::from_iter(feature.geometry),
            GeoJson::FeatureCollection(all) => {
                all.features.into_iter().filter_map(|feature| feature.geometry).collect()
            }
        };
        let (mut polygons, mut lines) = (Vec::new(), Vec::new());
        while let Some(geometry) = geometries.pop() {
            match geometry.value {
                GeometryValue::Polygon { coordinates } => polygons.push(coordinates),
                GeometryValue::MultiPolygon { coordinates } => polygons.extend(coordinates),
                GeometryValue::LineString { coordinates } => lines.push(coordinates),
                GeometryValue::MultiLineString { coordinates } => lines.extend(coordinates),
                GeometryValue::GeometryCollection { geometries: members } => {
                    geometries.extend(members)
                }
                GeometryValue::Point { .. } | GeometryValue::MultiPoint { .. } => {}
            }
        }
        if polygons.is_empty() && lines.is_empty() {
            return Err(source.error("there is no polygon and no line to draw"));
        }
        let copies = |line: &Vec<Position>| visible_copies(line, projector);
        outline.polygons =
            polygons.iter().map(|rings| rings.iter().flat_map(copies).collect()).collect();
        outline.lines = lines.iter().flat_map(copies).collect();
        Ok(outline)
    }
}

/// A line at each turn of the globe at which the map shows some of it, pressed into what the
/// projection can show.
fn visible_copies(positions: &[Position], projector: &Projector) -> Vec<Line> {
    let mut line: Line = Vec::new();
    for position in positions {
        let [longitude, latitude, ..] = *position.as_slice() else { continue };
        let last = line.last().copied().unwrap_or([longitude, latitude]);
        // A side from −180° to 180° is the edge of a polygon round a pole, and no jump.
        let is_full_turn = (longitude - last[0]).abs() == 360.0 && latitude.abs() > 80.0;
        let next = [
            if is_full_turn { longitude } else { projector.unwrapped(longitude, last[0]) },
            latitude,
        ];
        let length = (next[0] - last[0]).hypot(next[1] - last[1]);
        let pieces = if projector.is_curved() {
            (length / LONGEST_SIDE).ceil().clamp(1.0, 200.0)
        } else {
            1.0
        };
        line.extend((1..=pieces as usize).map(|i| {
            [0, 1].map(|axis| last[axis] + (next[axis] - last[axis]) * i as f64 / pieces)
        }));
    }
    let [least, most] = projector.window();
    let copy = |turn: f64| {
        let moved = || line.iter().map(move |&[longitude, latitude]| [longitude + turn, latitude]);
        let reaches = |axis: usize| {
            moved().any(|p| p[axis] > least[axis]) && moved().any(|p| p[axis] < most[axis])
        };
        let pressed =
            moved().map(|p| [0, 1].map(|axis| p[axis].clamp(least[axis], most[axis]))).dedup();
        (reaches(0) && reaches(1))
            .then(|| pressed.map(|p| projector.project_unwrapped(p)).collect())
    };
    let turns: &[f64] = if least[0].is_finite() { &[-360.0, 0.0, 360.0] } else { &[0.0] };
    turns.iter().copied().filter_map(copy).collect()
}
