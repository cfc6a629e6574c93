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
    /// The names of the columns, for a file without a header: for instance lat,lon,value
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    columns: Vec<String>,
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

    /// Whether the file is said to have no header.
    pub fn names_columns(&self) -> bool {
        !self.columns.is_empty()
    }

    /// Whether the coordinates are degrees, once [`Places::read`] has run.
    pub fn is_geographic(&self) -> bool {
        self.projection.is_some()
    }

    /// Reads CSV, or GeoJSON points.
    ///
    /// # Errors
    /// If the file is faulty.
    pub fn table(&self, source: &Source) -> Result<Table, InputError> {
        match (source.is_json(), &self.columns[..]) {
            (true, []) => Table::from_geojson(source),
            (true, _) => {
                Err(source.error("--columns names the columns of a CSV file, but this is JSON"))
            }
            (false, names) => Table::parse_with(source, names),
        }
    }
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

    /// The columns of the coordinates, and whether they are longitude and latitude.
    ///
    /// # Errors
    /// If there are neither.
    pub fn columns(table: &Table) -> Result<([Column; 2], bool), InputError> {
        if let Some(columns) = table.geometry() {
            return Ok((columns, true));
        }
        match [table.find("x")?, table.find("y")?, table.find("longitude")?, table.find("latitude")?] {
            [Some(x), Some(y), ..] => Ok(([x, y], false)),
            [.., Some(longitude), Some(latitude)] => Ok(([longitude, latitude], true)),
            _ => Err(table.header_error(
                "no columns give a position",
                "x and y, or longitude and latitude; name the columns of a file without a header with --columns",
            )),
        }
    }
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
        () if !(-180.0..=360.0).contains(&longitude) => (
            columns[0],
            format!("{x} is no longitude; for projected coordinates use --projection none"),
        ),
        () if latitude.abs() > 90.0 => {
            (columns[1], format!("{y} is no latitude; are the two columns swapped?"))
        }
        () if latitude.abs() > projection.max_latitude() => (
            columns[1],
            format!("Web Mercator cannot show the latitude {y}; use --projection equal-area"),
        ),
        () => return Ok(()),
    };
    Err(table.error(row, column, cause))
}
