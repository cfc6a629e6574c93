//! From a table to disks: given by their radii, or sized by their values.

use std::f64::consts::PI;

use itertools::Itertools;
use planopt_tables::geography::{PlaceFlags, Places, Projector, longer_side};
use planopt_tables::input::{Column, InputError, Source, Table};

use planopt_kernel::exact::Decimal;
use serde::{Deserialize, Serialize};

use crate::Instance;

/// By default the symbols together have this share of the square on the map's longer side, unless the
/// largest would then have a radius of more than `LARGEST_SIZE` percent of that side.
const INK: f64 = 0.07;
const LARGEST_SIZE: f64 = 8.0;

/// A radius keeps this many digits of the largest one.
const DIGITS: i32 = 8;

/// What statistics programs write for a value that is missing.
const MISSING: [&str; 7] = ["", "na", "n/a", "nan", "null", "none", "#n/a"];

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
    pub projector: Projector,
    /// One name a row, or none.
    pub names: Vec<String>,
    /// The column that sizes the symbols and its numbers, unless the radii were given.
    pub values: Option<(Column, Vec<Option<f64>>)>,
}

impl Input {
    pub fn read(source: &Source, flags: &mut InputFlags) -> Result<Self, InputError> {
        let table = flags.places.table(source)?;
        let (coordinates, is_geographic) = Places::columns(&table)?;
        let has_radii = flags.value.is_none() && !is_geographic && table.find("r")?.is_some();
        if has_radii && (flags.size.is_some() || flags.places.names_projection()) {
            return Err(source.error("the column r gives the radii as they are; to size or project the symbols, name a column with --value"));
        }
        let values = (!has_radii).then(|| read_values(&table, coordinates, flags)).transpose()?;
        let is_wanted = |row: usize| {
            values.as_ref().is_none_or(|(_, values)| values[row].is_some_and(|value| value != 0.0))
        };
        let Places { positions, projector, .. } =
            Places::read(&table, &mut flags.places, is_wanted)?;

        let mut warnings = Vec::new();
        let rows = match &values {
            Some((_, values)) => {
                let zero = table.rows().filter(|&row| values[row] == Some(0.0)).collect_vec();
                let missing = table.rows().filter(|&row| values[row].is_none()).collect_vec();
                let nowhere = table
                    .rows()
                    .filter(|&row| is_wanted(row) && positions[row].is_none())
                    .collect_vec();
                for (rows, fault) in
                    [(zero, "the value zero"), (missing, "no value"), (nowhere, "no position")]
                {
                    warnings.extend(table.left_out(&rows, fault));
                }
                sized(&positions, values, &mut flags.size).ok_or_else(|| {
                    source.error("no row has a position and a value other than zero")
                })?
            }
            None => table.all_numbers(["x", "y", "r"])?.into_iter().map(Some).collect(),
        };
        let instance = Instance::with_gaps(&rows).map_err(|error| table.locate(error))?;
        warnings.extend(table.repeats(&instance.symbols, "disk", "identical disks are one symbol"));
        warnings.iter().for_each(|warning| source.warn(warning));
        Ok(Self {
            instance,
            names: table.all_texts("name")?,
            table,
            coordinates,
            projector,
            values,
        })
    }
}

fn read_values(
    table: &Table,
    coordinates: [Column; 2],
    flags: &mut InputFlags,
) -> Result<(Column, Vec<Option<f64>>), InputError> {
    let is_missing = |row: usize, column: Column| {
        MISSING.iter().any(|word| word.eq_ignore_ascii_case(table.text(row, column)))
    };
    let is_numeric = |&column: &Column| {
        let given = || table.rows().filter(|&row| !is_missing(row, column));
        !coordinates.contains(&column)
            && given().next().is_some()
            && given().all(|row| table.is_number(row, column))
    };
    let column = table.find_by_flag("--value", flags.value.as_deref(), "value")?;
    let column = column
        .or_else(|| table.all_columns().filter(is_numeric).exactly_one().ok())
        .ok_or_else(|| {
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
        (!is_missing(row, column))
            .then(|| Ok(table.numbers(row, [column])?[0].to_f64()))
            .transpose()
    };
    Ok((column, table.rows().map(value).collect::<Result<_, InputError>>()?))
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
