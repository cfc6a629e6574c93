//! From a table to disks: given by their radii, or sized by their values.

use std::f64::consts::PI;

use itertools::Itertools;
use planopt_tables::geography::{Chart, Charted, PlaceFlags, System, longer_side};
use planopt_tables::input::{Column, InputError, Source, Table, Unit};
use planopt_tables::wording::quoted;

use planopt_kernel::exact::Decimal;
use serde::{Deserialize, Serialize};

use crate::Instance;

/// By default the symbols together have this share of the square on the map's longer side, unless the
/// largest would then have a radius of more than `LARGEST_SIZE` percent of that side.
const INK: f64 = 0.07;
const LARGEST_SIZE: f64 = 8.0;

/// A radius keeps this many digits of the largest one.
const DIGITS: i32 = 8;

#[derive(clap::Args, Serialize, Deserialize)]
#[command(next_help_heading = "Input")]
pub struct InputFlags {
    /// The column to which the symbols' areas are proportional [default: value, population or the
    /// only column of numbers]
    #[arg(long, value_name = "COLUMN")]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    /// The radius of the largest symbol, in percent of the map's longer side [default: by the values]
    #[arg(long, value_name = "PERCENT", value_parser = percentage, allow_negative_numbers = true)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    size: Option<f64>,
    #[command(flatten)]
    #[serde(flatten)]
    places: PlaceFlags,
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    text.trim_end_matches('%')
        .parse()
        .ok()
        .filter(|size| (0.001..=1000.0).contains(size))
        .ok_or("expected a number from 0.001 to 1000")
}

/// A map as the user gave it.
pub struct Input {
    pub instance: Instance,
    pub table: Table,
    pub coordinates: [Column; 2],
    pub chart: Chart,
    /// One name a row, or none.
    pub names: Vec<String>,
    /// The column that sizes the symbols and its numbers, unless the radii were given.
    pub values: Option<(Column, Vec<Option<f64>>)>,
}

impl Input {
    pub fn read(source: &Source, flags: &mut InputFlags) -> Result<Self, InputError> {
        let table = flags.places.table(source)?;
        let (coordinates, system) = table.location()?;
        let radii = radius_column(&table, coordinates, system.as_ref(), flags)?;
        let values =
            radii.is_none().then(|| read_values(&table, coordinates, flags)).transpose()?;
        let is_zero =
            |row: usize| values.as_ref().is_some_and(|(_, values)| values[row] == Some(0.0));
        let has_size = |row: usize| match (&values, radii) {
            (Some((_, values)), _) => values[row].is_some(),
            (None, radii) => radii.is_some_and(|(column, _)| table.has_value(row, column)),
        };
        let is_wanted = |row: usize| has_size(row) && !is_zero(row);
        let Charted { positions, chart, .. } = Chart::fit(&table, &mut flags.places, is_wanted)?;
        let faults: [(&dyn Fn(usize) -> bool, &str); 3] = [
            (&is_zero, "the value zero"),
            (&|row| !has_size(row), if radii.is_some() { "no radius" } else { "no value" }),
            (&|row| is_wanted(row) && positions[row].is_none(), "no position"),
        ];
        for (has_fault, fault) in faults {
            let rows = table.rows().filter(|&row| has_fault(row)).collect_vec();
            table.left_out(&rows, fault).into_iter().for_each(|warning| source.warn(warning));
        }

        let rows = match (&values, radii) {
            (Some((_, values)), _) => sized(&positions, values, &mut flags.size),
            (None, Some(radii)) => {
                Some(with_radii(&table, coordinates, &chart, &positions, radii)?)
            }
            (None, None) => None,
        };
        let size = if radii.is_some() { "a radius" } else { "a value other than zero" };
        let rows = rows.filter(|rows| rows.iter().any(Option::is_some));
        let rows = rows.ok_or_else(|| source.error(format!("no row has a position and {size}")))?;
        let instance = Instance::with_gaps(&rows).map_err(|error| table.locate(error))?;
        let repeats = table.repeats(&instance.symbols, "disk", "identical disks are one symbol");
        repeats.into_iter().for_each(|warning| source.warn(warning));
        table.find("name")?.into_iter().for_each(|column| table.doubt_texts(column, "a name"));
        Ok(Self { instance, names: table.all_texts("name")?, table, coordinates, chart, values })
    }
}

/// A column of radii, and the unit in its title.
type Radii = (Column, Option<Unit>);

/// The column that gives the radii, unless the symbols are sized by values. Beside degrees, a radius
/// needs a unit, or a map that leaves the coordinates as they are.
fn radius_column(
    table: &Table,
    coordinates: [Column; 2],
    system: Option<&System>,
    flags: &InputFlags,
) -> Result<Option<Radii>, InputError> {
    if flags.value.is_some() {
        return Ok(None);
    }
    let is_degrees = system.is_some_and(System::is_degrees);
    let is_plain = table.find("r")?.is_some() && !is_degrees;
    let Some((column, unit)) = table.radii(coordinates[0])? else { return Ok(None) };
    let is_on_earth = unit.is_some() && system.is_some_and(System::is_known);
    if is_plain && (flags.size.is_some() || flags.places.names_projection() && !is_on_earth) {
        return Err(table.source().error("the column r gives the radii as they are; to size or project the symbols, name a column with --value"));
    }
    let is_usable = match unit {
        None => !is_degrees || flags.places.is_flat(),
        Some(_) => {
            (is_on_earth || !flags.places.names_projection()) && table.find("value")?.is_none()
        }
    };
    if is_plain || is_usable && flags.size.is_none() {
        return Ok(Some((column, unit)));
    }
    let remedy = match unit {
        None if flags.size.is_none() => {
            "; for radii on the ground, give it a unit, as in \"r (km)\", and for a plan use --projection none"
        }
        _ => "",
    };
    table.warn(format!(
        "the column {} is not taken for radii, since values size the symbols{remedy}",
        quoted(table.title(column))
    ));
    Ok(None)
}

/// The disks with their radii in the map's unit.
fn with_radii(
    table: &Table,
    coordinates: [Column; 2],
    chart: &Chart,
    positions: &[Option<[Decimal; 2]>],
    (column, unit): Radii,
) -> Result<Vec<Option<[Decimal; 3]>>, InputError> {
    let disk = |row: usize, [x, y]: [Decimal; 2]| {
        let [radius] = table.numbers(row, [column])?;
        let Some(unit) = unit else { return Ok([x, y, radius]) };
        let metre = chart.metre_at(table.numbers(row, coordinates)?.map(Decimal::to_f64));
        let radius = match (table.unit(coordinates[0]), metre) {
            (_, Some(metre)) => {
                let length = metre * unit.convert(radius, Unit::metre()).to_f64();
                Decimal::rounded(length, length.abs(), DIGITS)
            }
            (Some(own), None) => unit.convert(radius, own),
            (None, None) => {
                table.warn(format!("the positions have no unit of length, so they are taken to be in {unit}, as the radii are"));
                radius
            }
        };
        Ok([x, y, radius])
    };
    table.rows().map(|row| positions[row].map(|position| disk(row, position)).transpose()).collect()
}

fn read_values(
    table: &Table,
    coordinates: [Column; 2],
    flags: &mut InputFlags,
) -> Result<(Column, Vec<Option<f64>>), InputError> {
    let is_numeric = |&column: &Column| {
        let given = || table.rows().filter(|&row| table.has_value(row, column));
        given().next().is_some() && given().all(|row| table.is_number(row, column))
    };
    let only_numbers = || {
        let column = table.other_columns(coordinates).filter(is_numeric).exactly_one().ok()?;
        let title = quoted(table.title(column));
        table.warn(format!(
            "{title}, the only column of numbers, sizes the symbols; choose another with --value"
        ));
        Some(column)
    };
    let column = table.find_by_flag("--value", flags.value.as_deref(), "value")?;
    let column = column.or_else(only_numbers).ok_or_else(|| {
        table.header_error(
            "no column gives the symbols' sizes",
            "r beside x and y, or a column named with --value",
        )
    })?;
    // A title that two columns have would not find this one again.
    if table.find(table.title(column)) == Ok(Some(column)) {
        flags.value = Some(table.title(column).to_owned());
    }
    let value = |row: usize| {
        table.has_value(row, column).then(|| table.approximate(row, column)).transpose()
    };
    Ok((column, table.rows().map(value).try_collect()?))
}

/// The disks whose areas are proportional to the values' magnitudes, if there are any. A `size` that
/// is not given is chosen.
fn sized(
    positions: &[Option<[Decimal; 2]>],
    values: &[Option<f64>],
    size: &mut Option<f64>,
) -> Option<Vec<Option<[Decimal; 3]>>> {
    let rows = || {
        positions.iter().zip(values).map(|(&position, &value)| position.zip(value.map(f64::abs)))
    };
    let points = rows().flatten().map(|row| row.0).collect_vec();
    let side = (!points.is_empty()).then(|| longer_side(&points))?;
    let (sum, most) =
        rows().flatten().fold((0.0, 0.0), |(sum, most), (_, value)| (sum + value, value.max(most)));
    let fitting = (100.0 * (INK * most / sum / PI).sqrt()).min(LARGEST_SIZE);
    let largest =
        side * *size.get_or_insert(Decimal::rounded(fitting, fitting, 2).to_f64()) / 100.0;
    let radius = |value: f64| {
        Decimal::rounded(
            largest * (value / most).sqrt().max(10f64.powi(1 - DIGITS)),
            largest,
            DIGITS,
        )
    };
    Some(rows().map(|row| row.map(|([x, y], value)| [x, y, radius(value)])).collect())
}
