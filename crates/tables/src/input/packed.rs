//! One column that holds a whole position: well-known text, PostGIS's hexadecimal form of it, or two
//! coordinates.

use itertools::Itertools;

use super::angles::Angle;
use super::cell::Cell;
use super::geometry::{Geometries, Geometry};
use super::guesses::PACKED;
use super::location::is_within_degrees;
use super::{Column, InputError, Table, is_number};
use crate::geography::{System, bounds};
use crate::wording::quoted;

/// How many values of a column are looked at.
const SAMPLE: usize = 5;

const KEYWORDS: [&str; 6] =
    ["POINT", "MULTI", "LINESTRING", "POLYGON", "GEOMETRYCOLLECTION", "SRID="];

/// The names under which `--columns` chooses such a column.
pub(super) const CHOICES: [(&str, Form); 4] = [
    ("geometry", Form::WellKnown),
    ("latlon", Form::Pair(Order::LatitudeFirst)),
    ("lonlat", Form::Pair(Order::LongitudeFirst)),
    ("xy", Form::Pair(Order::Plane)),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    WellKnown,
    Pair(Order),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    LatitudeFirst,
    LongitudeFirst,
    Plane,
}

/// Whether a cell could hold a whole position.
pub(super) fn is_position(text: &str) -> bool {
    is_well_known(text) || split_pair(text).is_some()
}

/// Whether a cell looks like well-known text, or like its hexadecimal form.
fn is_well_known(text: &str) -> bool {
    let starts =
        |word: &&str| text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    let is_text = KEYWORDS.iter().any(starts)
        && (text.ends_with(')') && text.contains(|c: char| c.is_ascii_digit())
            || text.ends_with(" EMPTY"));
    is_text && text.split('(').next().is_some_and(has_only_keywords) || is_hexadecimal(text)
}

fn has_only_keywords(head: &str) -> bool {
    let head = head.rsplit(';').next().unwrap_or(head).to_ascii_uppercase();
    let kinds = ["POINT", "LINESTRING", "POLYGON", "GEOMETRYCOLLECTION"];
    let rest = kinds.iter().find_map(|kind| head.trim_start_matches("MULTI").strip_prefix(kind));
    rest.is_some_and(|rest| ["", "Z", "M", "ZM", "EMPTY", "Z EMPTY"].contains(&rest.trim()))
}

fn is_hexadecimal(text: &str) -> bool {
    let starts =
        (1..=7).any(|kind| text.get(..8).is_some_and(|start| start == format!("010{kind}0000")));
    text.len() >= 42 && starts && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// The two coordinates of a cell such as `52.37, 4.9`, `(52.37 4.9)` or `52°22'N 4°54'E`.
fn split_pair(text: &str) -> Option<[&str; 2]> {
    let inner = text.strip_prefix("c(").unwrap_or(text).trim_matches(['(', ')', '[', ']', ' ']);
    let is_coordinate = |part: &&str| is_number(part) || Angle::parse(part).is_some();
    let cuts =
        [";", "|", "/", ", ", ","].into_iter().filter_map(|sign| inner.split(sign).collect_array());
    let after_letter = inner
        .find(['N', 'S', 'E', 'W'])
        .filter(|&at| at > 0)
        .map(|at| inner.split_at(at + 1).into());
    let before_letter = inner.rfind(['N', 'S', 'E', 'W']).map(|at| inner.split_at(at).into());
    let cuts = cuts
        .chain(inner.split_whitespace().collect_array())
        .chain(after_letter)
        .chain(before_letter);
    cuts.map(|parts: [&str; 2]| parts.map(str::trim)).find(|parts| parts.iter().all(is_coordinate))
}

impl Table {
    /// Takes the geometries from the column that `--columns` chooses for them, and tells whether it does.
    pub(super) fn unpack_chosen(&mut self) -> Result<bool, InputError> {
        let Some((name, form)) = CHOICES.into_iter().find(|(name, _)| self.is_chosen(name)) else {
            return Ok(false);
        };
        let column = self.find(name)?.filter(|_| self.geometry().is_none());
        column.map(|column| self.unpack(column, form)).transpose().map(|done| done.is_some())
    }

    /// The same for the first column of well-known text.
    pub(super) fn unpack_well_known(&mut self) -> Result<bool, InputError> {
        let found = self.all_columns().find(|&column| self.first_values(column).any(is_well_known));
        found
            .map(|column| self.unpack(column, Form::WellKnown))
            .transpose()
            .map(|done| done.is_some())
    }

    /// Tells of a column of polygons that other columns have kept from being the positions.
    pub(super) fn warn_of_unused_polygons(&self) {
        let is_polygon =
            |text: &str| is_well_known(text) && text.to_ascii_uppercase().contains("POLYGON");
        let has_polygons = |&column: &Column| self.first_values(column).any(is_polygon);
        if let Some(column) = self.all_columns().find(has_polygons) {
            self.source.warn(self.at_header(format!(
                "the rows are taken as points; to split the polygons of {}, use --columns geometry={}",
                quoted(self.title(column)),
                self.choice_of(column)
            )));
        }
    }

    /// The same for the first column of pairs. `1,5` is a pair only under a title that says so.
    pub(super) fn unpack_pairs(&mut self) -> Result<(), InputError> {
        let holds_pairs = |&column: &Column| {
            let is_titled = PACKED.contains(&&*self.keys[column.0]);
            let is_plain = |parts: [&str; 2]| parts.iter().all(|part| part.contains(['.', '°']));
            self.first_values(column)
                .filter_map(split_pair)
                .any(|parts| is_titled || is_plain(parts))
        };
        let Some(column) = self.all_columns().find(holds_pairs) else { return Ok(()) };
        let order = self.guess_order(column);
        let (meaning, other) = match order {
            Order::LatitudeFirst => ("latitude and longitude", "lonlat"),
            Order::LongitudeFirst => ("longitude and latitude", "latlon"),
            Order::Plane => ("x and y", "latlon"),
        };
        self.source.warn(self.at_header(format!(
            "{} is taken for {meaning}, in this order; if that is wrong, use --columns {other}={}",
            quoted(self.title(column)),
            self.choice_of(column)
        )));
        self.unpack(column, Form::Pair(order))
    }

    /// Enough to tell what a column holds, even if some are faulty.
    fn first_values(&self, column: Column) -> impl Iterator<Item = &str> {
        let filled = self.rows().filter(move |&row| !self.is_missing(row, column));
        filled.take(SAMPLE).map(move |row| self.text(row, column))
    }

    /// The title goes before the ranges, and those before custom: lists are as in GeoJSON, and all else
    /// as in web maps.
    fn guess_order(&self, column: Column) -> Order {
        let pairs = self.rows().filter_map(|row| split_pair(self.text(row, column)));
        let number = |text: &str| {
            text.replace(',', ".")
                .parse()
                .ok()
                .or_else(|| Some(Angle::parse(text)?.degrees.to_f64()))
        };
        let extent = bounds(pairs.filter_map(|[a, b]| Some([number(a)?, number(b)?])));
        let title = &self.keys[column.0];
        let longitude = title.find("lon").or(title.find("lng"));
        let is_list = self.first_values(column).any(|text| text.starts_with(['[', 'c']));
        let fits = [is_within_degrees(extent), is_within_degrees(extent.map(|[a, b]| [b, a]))];
        match (title.find("lat").zip(longitude), fits) {
            (Some((latitude, longitude)), _) if latitude < longitude => Order::LatitudeFirst,
            (Some(_), _) | (None, [true, false]) => Order::LongitudeFirst,
            (None, [false, false]) => Order::Plane,
            _ if title == "xy" => Order::Plane,
            (None, [true, true]) if is_list => Order::LongitudeFirst,
            (None, _) => Order::LatitudeFirst,
        }
    }

    fn unpack(&mut self, column: Column, form: Form) -> Result<(), InputError> {
        let mut geometries = Geometries::default();
        let mut code = None;
        for row in self.rows() {
            let text = self.text(row, column);
            let geometry = match form {
                _ if self.is_missing(row, column) => Ok(Geometry::default()),
                Form::Pair(order) => pair(text, order),
                Form::WellKnown => well_known(text).and_then(|(own, geometry)| {
                    match own.filter(|own| code.get_or_insert(*own) != own) {
                        Some(own) => Err(format!("its SRID {own} is not that of the rows above")),
                        None => Ok(geometry),
                    }
                }),
            };
            let pushed = geometry.and_then(|geometry| geometries.push(self.record(row), geometry));
            pushed
                .map_err(|cause| self.error(row, column, format!("{}: {cause}", quoted(text))))?;
        }
        let system = match form {
            Form::Pair(Order::Plane) => None,
            Form::Pair(_) => Some(System::wgs84()),
            Form::WellKnown => {
                code.filter(|&code| code > 0).map(|code| System::parse(&code.to_string()))
            }
        };
        let system =
            system.or_else(|| self.guess_system(&geometries).filter(|_| form == Form::WellKnown));
        self.append_geometries(geometries, system);
        Ok(())
    }

    /// Geometries that name no system are degrees if they look so.
    pub(super) fn guess_system(&self, geometries: &Geometries) -> Option<System> {
        let has_decimals = geometries.positions().flatten().any(|at| at.fract() != 0.0);
        let is_degrees = has_decimals && is_within_degrees(bounds(geometries.positions()));
        (is_degrees && self.source.stated_system().is_none()).then(|| {
            self.warn("its geometries name no coordinate system, and are taken for longitude and latitude; for a plane, use --crs none");
            System::wgs84()
        })
    }
}

fn pair(text: &str, order: Order) -> Result<Geometry<'_>, String> {
    let [first, second] = split_pair(text).ok_or("these are not two coordinates")?;
    let is_swapped = Angle::parse(first).and_then(|angle| angle.axis).map(|axis| axis == 1);
    let is_swapped = is_swapped.unwrap_or(order == Order::LatitudeFirst);
    let plain = |text| {
        Angle::parse(text).map_or(Cell::untyped(text), |angle| angle.degrees.to_f64().into())
    };
    Ok(Geometry::point(if is_swapped { [second, first] } else { [first, second] }.map(plain)))
}

/// The geometry, and the EPSG code that PostGIS may have put before it.
fn well_known(text: &str) -> Result<(Option<u32>, Geometry<'_>), String> {
    if is_hexadecimal(text) {
        let byte = |at: usize| u8::from_str_radix(text.get(at..at + 2)?, 16).ok();
        let bytes: Vec<u8> = (0..text.len()).step_by(2).map_while(byte).collect();
        let code = bytes[5..]
            .first_chunk()
            .filter(|_| bytes[4] & 0x20 != 0)
            .map(|code| u32::from_le_bytes(*code));
        return Ok((code, Geometry::from_binary(&bytes)?));
    }
    let coded = text.strip_prefix("SRID=").and_then(|rest| rest.split_once(';'));
    let code = coded.map(|(code, _)| code.parse().or(Err("its SRID is no number"))).transpose()?;
    let geometry = Geometry::from_text(coded.map_or(text, |parts| parts.1));
    Ok((code, geometry.map_err(|cause| format!("this is not well-known text ({cause})"))?))
}
