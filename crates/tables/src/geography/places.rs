//! The positions of a table's rows, from x and y or from longitude and latitude.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use serde::{Deserialize, Serialize};

use super::{Chart, Charted, Projection, Projector};
use crate::input::{Column, InputError, Source, Table};

/// How to read a table of places.
#[derive(Clone, Debug, Default, PartialEq, clap::Args, Serialize, Deserialize)]
#[serde(default)]
#[command(next_help_heading = "Input")]
pub struct PlaceFlags {
    /// How longitude and latitude become a flat map [default: mercator]
    #[arg(long, value_enum)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) projection: Option<Projection>,
}

impl PlaceFlags {
    /// Whether a projection is asked for.
    pub fn names_projection(&self) -> bool {
        self.projection.is_some_and(|projection| projection != Projection::None)
    }

    /// Whether the coordinates are to be taken as they are.
    pub fn is_flat(&self) -> bool {
        self.projection == Some(Projection::None)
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
        if self.projection != Some(Projection::None) {
            refuse_untitled(&table, self.names_projection())?;
        }
        Ok(table)
    }
}

/// Without a header, nothing tells degrees from x and y, or which of them is first.
fn refuse_untitled(table: &Table, must_be_degrees: bool) -> Result<(), InputError> {
    let is_open = table.has_guessed_header()
        && table
            .source()
            .stated_system()
            .is_none_or(|system| system.is_some_and(|system| system.is_degrees()));
    if !is_open || !(must_be_degrees || may_be_degrees(table)?) {
        return Ok(());
    }
    let titles = table.titles().join(",");
    let with = |pair: &str| match titles.replace("x,y", pair) {
        // Beside degrees, a symbol has a value and no radius.
        names if names.ends_with(",r") && !names.starts_with("kind") => {
            names.replace(",r", ",value")
        }
        names => names,
    };
    let cause = format!(
        "the file has no header, and its positions may be degrees; name the columns, as in --columns {} or --columns {} or --columns {titles}",
        with("lat,lon"),
        with("lon,lat")
    );
    Err(table.row_error(0, cause))
}

/// Whether `x` and `y` have decimals, and are in the range of longitude and latitude in some order.
fn may_be_degrees(table: &Table) -> Result<bool, InputError> {
    let columns = table.columns(["x", "y"])?;
    let placed = table.rows().filter(|&row| table.has_position(row, columns));
    let points: Vec<_> = placed.map(|row| table.numbers(row, columns)).try_collect()?;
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
    /// `None` for a row without a position.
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
        let Charted { positions, columns, chart } = Chart::fit(table, flags, is_wanted)?;
        Ok(Self { positions, columns, projector: chart.projector() })
    }

    /// Refuses a table without a header whose positions may be degrees.
    ///
    /// # Errors
    /// If it is one.
    pub fn require_titles(table: &Table) -> Result<(), InputError> {
        let was = "positions without a header were taken for x and y";
        refuse_untitled(table, false).or_else(|error| {
            if table.source().follows_revision(Some(was)) { Err(error) } else { Ok(()) }
        })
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
        Self::check_range(table, row, columns, position, Projection::Local).map(|()| position)
    }

    /// The columns of the coordinates, and whether they are longitude and latitude.
    ///
    /// # Errors
    /// If there are neither.
    pub fn columns(table: &Table) -> Result<([Column; 2], bool), InputError> {
        let (columns, system) = table.location()?;
        Ok((columns, system.is_some_and(|system| system.is_degrees())))
    }

    pub(super) fn check_range(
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
                    Projection::Local => "name their system with --crs, or use --crs none",
                    _ => "name their system with --crs, or use --projection none",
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
}

/// The longer side of the box around some positions, or 1 if they are all in one place.
pub fn longer_side(positions: &[[Decimal; 2]]) -> f64 {
    let side = |axis: usize| {
        let range = positions.iter().map(|position| position[axis].to_f64()).minmax();
        range.into_option().map_or(0.0, |(least, most)| most - least)
    };
    Some(side(0).max(side(1))).filter(|&side| side > 0.0).unwrap_or(1.0)
}
