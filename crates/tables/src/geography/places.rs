//! The positions of a table's rows, from x and y or from longitude and latitude.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use serde::{Deserialize, Serialize};

use super::{Projection, Projector};
use crate::input::{Column, InputError, Source, Table};

/// How to read a table of places.
#[derive(Clone, Debug, Default, PartialEq, clap::Args, Serialize, Deserialize)]
#[serde(default)]
#[command(next_help_heading = "Input")]
pub struct PlaceFlags {
    /// How longitude and latitude become a flat map [default: mercator]
    #[arg(long, value_enum)]
    #[serde(skip_serializing_if = "Option::is_none")]
    projection: Option<Projection>,
}

impl PlaceFlags {
    /// Whether a projection is asked for.
    pub fn names_projection(&self) -> bool {
        self.projection.is_some_and(|projection| projection != Projection::None)
    }

    /// Whether the coordinates are degrees, once [`Places::read`] has run.
    pub fn is_geographic(&self) -> bool {
        self.projection.is_some()
    }

    /// Reads a table of places.
    ///
    /// # Errors
    /// If the file is faulty, or has no header and may be in degrees.
    pub fn table(&self, source: &Source) -> Result<Table, InputError> {
        let table = Table::parse_with_gaps(source)?;
        if table.has_guessed_header()
            && (self.names_projection() || self.projection.is_none() && may_be_degrees(&table)?)
        {
            let others: String = table
                .titles()
                .skip_while(|&title| title != "y")
                .skip(1)
                .map(|title| format!(",{title}"))
                .collect();
            let before: String = table
                .titles()
                .take_while(|&title| title != "x")
                .map(|title| format!("{title},"))
                .collect();
            let cause = format!(
                "the file has no header, and its positions may be degrees; name the columns, as in --columns {before}x,y{others} or --columns {before}lat,lon{}",
                if others == ",r" { ",value" } else { &others }
            );
            return Err(table.row_error(0, cause));
        }
        Ok(table)
    }
}

/// Whether `x` and `y` have decimals, and are in the range of longitude and latitude in some order.
fn may_be_degrees(table: &Table) -> Result<bool, InputError> {
    let points = table.all_numbers(["x", "y"])?;
    let is_within = |most: [f64; 2]| {
        points
            .iter()
            .all(|point| point.iter().zip(most).all(|(at, most)| at.to_f64().abs() <= most))
    };
    Ok(points.iter().flatten().any(|number| number.exponent() < 0)
        && (is_within([360.0, 90.0]) || is_within([90.0, 360.0])))
}

/// Where each row of a table is on the map.
pub struct Places {
    /// `None` for a row whose two coordinates are both empty.
    pub positions: Vec<Option<[Decimal; 2]>>,
    /// The columns of the coordinates.
    pub columns: [Column; 2],
    /// How to put further things on the same map.
    pub projector: Projector,
}

impl Places {
    /// Takes `x` and `y` exactly, or else projects longitude and latitude to kilometres. Only the rows
    /// for which `is_wanted` holds are read. The projection that is used is noted in `flags`.
    ///
    /// # Errors
    /// If the columns are missing, or a coordinate is no number or is out of range.
    pub fn read(
        table: &Table,
        flags: &mut PlaceFlags,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Result<Self, InputError> {
        let (columns, is_geographic) = Self::columns(table)?;
        // With a projection named, x and y are degrees too.
        if is_geographic {
            flags.projection.get_or_insert_default();
        }
        let projection = flags.projection.unwrap_or(Projection::None);
        let position = |row: usize| {
            let is_given =
                is_wanted(row) && columns.iter().any(|&column| !table.text(row, column).is_empty());
            let position = is_given.then(|| table.numbers(row, columns)).transpose()?;
            position.map_or(Ok(()), |position| {
                check_range(table, row, columns, position, projection)
            })?;
            Ok(position)
        };
        let mut positions: Vec<_> =
            table.rows().map(position).collect::<Result<_, InputError>>()?;
        let given =
            positions.iter().flatten().map(|position| position.map(Decimal::to_f64)).collect_vec();
        if flags.projection.is_none() {
            return Ok(Self { positions, columns, projector: Projector::planar() });
        }

        let projector = Projector::new(projection, &given);
        positions.iter_mut().flatten().for_each(|position| *position = projector.place(*position));
        Ok(Self { positions, columns, projector })
    }

    /// The longitude and latitude of a row.
    ///
    /// # Errors
    /// If either is no number or is out of range.
    pub fn degrees(
        table: &Table,
        row: usize,
        columns: [Column; 2],
    ) -> Result<[Decimal; 2], InputError> {
        let position = table.numbers(row, columns)?;
        check_range(table, row, columns, position, Projection::Local).map(|()| position)
    }

    /// The columns of the coordinates, and whether they are longitude and latitude.
    ///
    /// # Errors
    /// If there are neither.
    pub fn columns(table: &Table) -> Result<([Column; 2], bool), InputError> {
        let is_chosen = |names: [&str; 2]| names.iter().any(|name| table.is_chosen(name));
        let (plane, globe) = (["x", "y"], ["longitude", "latitude"]);
        let has =
            |[x, y]: [&str; 2]| Ok::<_, InputError>(table.find(x)?.and(table.find(y)?).is_some());
        // Longitude and latitude go before the other names of x and y.
        let is_plain =
            |[x, _]: [&str; 2]| table.titles().any(|title| title.eq_ignore_ascii_case(x));
        match table.geometry() {
            _ if is_chosen(plane) => Ok((table.columns(plane)?, false)),
            _ if is_chosen(globe) => Ok((table.columns(globe)?, true)),
            Some(columns) => Ok((columns, true)),
            None if has(plane)? && (is_plain(plane) || !has(globe)?) => {
                Ok((table.columns(plane)?, false))
            }
            None if has(globe)? => Ok((table.columns(globe)?, true)),
            None => Err(table.header_error(
                "no columns give a position",
                "x and y, or longitude and latitude; choose them with --columns x=TITLE,y=TITLE",
            )),
        }
    }
}

/// The longer side of the box around some positions, or 1 if they are all in one place.
pub fn longer_side(positions: &[[Decimal; 2]]) -> f64 {
    let side = |axis: usize| {
        let range = positions.iter().map(|position| position[axis].to_f64()).minmax();
        range.into_option().map_or(0.0, |(least, most)| most - least)
    };
    Some(side(0).max(side(1))).filter(|&side| side > 0.0).unwrap_or(1.0)
}

fn check_range(
    table: &Table,
    row: usize,
    columns: [Column; 2],
    position: [Decimal; 2],
    projection: Projection,
) -> Result<(), InputError> {
    let ([longitude, latitude], [x, y]) = (position.map(Decimal::to_f64), position);
    let (column, cause) = match () {
        () if projection == Projection::None => return Ok(()),
        () if !(-180.0..=360.0).contains(&longitude) => {
            let remedy = match projection {
                Projection::Local => "name the columns x and y",
                _ => "use --projection none",
            };
            (columns[0], format!("{x} is no longitude; for projected coordinates {remedy}"))
        }
        () if latitude.abs() > 90.0 => (
            columns[1],
            format!(
                "{y} is no latitude; are the two columns swapped? --columns lon=TITLE,lat=TITLE chooses them"
            ),
        ),
        () if latitude.abs() > projection.max_latitude() => (
            columns[1],
            format!("Web Mercator cannot show the latitude {y}; use --projection equal-area"),
        ),
        () => return Ok(()),
    };
    Err(table.error(row, column, cause))
}
