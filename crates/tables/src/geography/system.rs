//! Coordinate systems: what a file's numbers mean on the Earth.

use std::fmt;
use std::sync::{Arc, LazyLock};

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::catalogue::{self, Definition};
use crate::wording::quoted;

static WGS84: LazyLock<System> = LazyLock::new(|| System::parse("EPSG:4326"));

/// A coordinate system: degrees, a projection, or one that is not known. The first coordinate is the
/// longitude or the easting, as in all of the formats.
#[derive(Clone)]
pub struct System(Arc<Meaning>);

struct Meaning {
    /// For messages.
    name: String,
    /// For the `crs` of GeoJSON.
    identifier: String,
    /// `None` if the system is not known.
    projection: Option<Proj>,
    /// Whether its datum's shift against WGS 84 is known, or is too small to matter.
    has_known_datum: bool,
}

impl System {
    /// Longitude and latitude, as GPS gives them.
    pub fn wgs84() -> Self {
        WGS84.clone()
    }

    /// The system of an EPSG code, an OGC name, well-known text, PROJJSON or a PROJ string. Other text
    /// gives a system that is not known.
    pub fn parse(text: &str) -> Self {
        let text = text.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}');
        let Definition { code, name, parameters } = catalogue::define(text);
        let projection = parameters.as_deref().and_then(catalogue::projection);
        let is_usable = |projection: &Proj| match projection.is_latlong() {
            // Some French systems count grads, from Paris.
            true => projection.from_greenwich() == 0.0 && !text.to_lowercase().contains("[\"grad"),
            false => {
                projection.has_inverse() && projection.has_forward() && !projection.is_geocent()
            }
        };
        Self(Arc::new(Meaning {
            name: match (code, name) {
                (Some(code), Some(name)) => format!("EPSG:{code}, {name}"),
                (Some(code), None) => format!("EPSG:{code}"),
                (None, name) => quoted(name.as_deref().unwrap_or(text)),
            },
            identifier: code
                .map_or(text.to_owned(), |code| format!("urn:ogc:def:crs:EPSG::{code}")),
            has_known_datum: parameters.as_deref().is_some_and(catalogue::has_known_datum),
            projection: projection.filter(is_usable),
        }))
    }

    /// The system of a file that has none, for the given `cause`.
    pub(crate) fn unknown(cause: &str) -> Self {
        Self(Arc::new(Meaning {
            name: format!("none: {cause}"),
            identifier: r#"LOCAL_CS["Undefined Cartesian SRS",UNIT["unknown",1]]"#.to_owned(),
            projection: None,
            has_known_datum: false,
        }))
    }

    /// Whether positions in it can be placed on the Earth.
    pub fn is_known(&self) -> bool {
        self.0.projection.is_some()
    }

    /// Whether its coordinates are longitude and latitude.
    pub fn is_degrees(&self) -> bool {
        self.0.projection.as_ref().is_some_and(Proj::is_latlong)
    }

    /// For a projection that is known, the length of its unit in metres.
    pub fn unit(&self) -> Option<f64> {
        self.0.projection.as_ref().filter(|_| !self.is_degrees()).map(Proj::to_meter)
    }

    /// Whether it fits WGS 84 to a few metres. Otherwise it may be off by some hundred.
    pub fn has_known_datum(&self) -> bool {
        self.0.has_known_datum
    }

    /// What GeoJSON calls it, unless it is that format's own.
    pub fn identifier(&self) -> Option<&str> {
        (*self != *WGS84).then_some(&self.0.identifier)
    }

    /// The longitude and latitude in WGS 84 of a position, unless it is nowhere on the Earth.
    pub fn to_degrees(&self, position: [f64; 2]) -> Option<[f64; 2]> {
        self.convert(position, &WGS84)
    }

    /// A position in the system `to`, unless it has none there.
    pub fn convert(&self, position: [f64; 2], to: &Self) -> Option<[f64; 2]> {
        if self == to {
            return Some(position);
        }
        let [x, y] = if self.is_degrees() { position.map(f64::to_radians) } else { position };
        let converted = transform_xy(self.0.projection.as_ref()?, to.0.projection.as_ref()?, x, y);
        let converted = <[f64; 2]>::from(converted.ok()?);
        let converted = if to.is_degrees() { converted.map(f64::to_degrees) } else { converted };
        converted.iter().all(|at| at.is_finite()).then_some(converted)
    }
}

impl PartialEq for System {
    fn eq(&self, other: &Self) -> bool {
        self.0.identifier == other.0.identifier
    }
}

/// Such as "EPSG:32631, WGS 84 / UTM zone 31N".
impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.name)
    }
}

impl fmt::Debug for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
