//! The places from which `generate --population` draws.

use std::path::Path;

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_tables::geography::{Places, Projection, Projector};
use planopt_tables::input::{InputError, Source, Table, Unit};

use crate::Population;

/// The places of a table with a column `population`. Longitude and latitude become metres on the plane
/// that touches the Earth amid them.
pub fn population(path: &str) -> Result<Population, InputError> {
    let source = Source::read(Path::new(path))?;
    let mut table = Table::parse_with_polygons(&source)?;
    let missing =
        || table.header_error("no column gives the population", "a position and a population");
    let column = table.find("value")?.ok_or_else(missing)?;
    let (columns, is_degrees) = Places::columns(&table)?;
    table.leave_out_unplaced(columns)?;
    let mut places = Vec::new();
    for row in table.rows().filter(|&row| table.has_value(row, column)) {
        let weight = table.approximate(row, column)?;
        if weight < 0.0 {
            return Err(table.error(row, column, "a population cannot be negative"));
        } else if weight > 0.0 {
            let place = if is_degrees {
                Places::degrees(&table, row, columns)
            } else {
                table.numbers(row, columns)
            };
            places.push((place?, weight));
        }
    }
    if places.is_empty() {
        return Err(source.error("nobody lives in any of these places"));
    } else if !is_degrees {
        return Ok(places);
    }
    let degrees = places.iter().map(|(place, _)| place.map(Decimal::to_f64)).collect_vec();
    let projector = Projector::new(Projection::Local, &degrees);
    let in_metres =
        |place| projector.place(place).map(|at| Unit::kilometre().convert(at, Unit::metre()));
    Ok(places.into_iter().map(|(place, weight)| (in_metres(place), weight)).collect())
}
