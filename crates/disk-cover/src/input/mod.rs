//! The three forms of input: one table of points and disks, a table of each, or points that are also the
//! sites.

mod built;
mod flags;
mod positions;

use std::path::Path;

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_tables::geography::{Places, Projector};
use planopt_tables::input::{InputError, Source, Table};
use planopt_tables::wording::quoted;

pub use self::built::Channels;
pub use self::flags::InputFlags;
use self::positions::{Positions, Rows, shifted};
use crate::{Instance, Population};

/// An instance as the user gave it.
pub struct Input {
    pub instance: Instance,
    pub channels: Channels,
    pub projector: Projector,
    /// For longitude and latitude, the greatest relative error of a distance.
    pub distance_error: Option<f64>,
    table: Table,
    /// The table of the disks, if they have their own.
    sites: Option<Table>,
    point_rows: Vec<usize>,
    disk_rows: Vec<usize>,
}

impl Input {
    pub fn read(
        source: &Source,
        flags: &InputFlags,
        channels: Channels,
    ) -> Result<Self, InputError> {
        let table = Table::parse(source)?;
        let sites =
            flags.sites.as_ref().map(|path| Table::parse(&source.companion(path)?)).transpose()?;
        let (point_rows, disk_rows) = match &sites {
            None => split(&table, flags)?,
            Some(_) if !rows_of_kind(&table, "disk")?.is_empty() => {
                let cause = "this file has disks of its own, so --sites cannot be used with it";
                return Err(source.error(cause));
            }
            Some(sites) => (table.rows().collect(), sites.rows().collect()),
        };
        let (points, disks) =
            ((&table, &point_rows[..]), (sites.as_ref().unwrap_or(&table), &disk_rows[..]));
        let mut radii = radii(disks, flags)?;
        if Places::columns(&table)?.1 {
            radii.iter_mut().for_each(|radius| *radius = shifted(*radius, -3));
        }
        let widest = radii.iter().map(|radius| radius.to_f64()).fold(0.0, f64::max);
        let Positions { all, projector, error } = Positions::read(&[points, disks], widest)?;
        let (places, centers) = all.split_at(point_rows.len());
        let shapes = centers.iter().zip(radii).map(|(&[x, y], r)| [x, y, r]).collect_vec();
        let mut instance = Instance::new(places, &shapes).map_err(|mut error| {
            let is_disk = error.row.is_some_and(|row| row < shapes.len());
            let own =
                |row: usize| if is_disk { disk_rows[row] } else { point_rows[row - shapes.len()] };
            error.row = error.row.map(own);
            if is_disk { disks.0 } else { points.0 }.locate(error)
        })?;
        for (disk, color) in built::read(disks.0, disks.1, &channels)? {
            instance.build(disk, color).map_err(|error| disks.0.locate(error))?;
        }
        Ok(Self {
            instance,
            channels,
            projector,
            distance_error: error,
            table,
            sites,
            point_rows,
            disk_rows,
        })
    }

    /// The table of the points, and each one's row.
    pub fn points(&self) -> Rows<'_> {
        (&self.table, &self.point_rows)
    }

    /// The table of the disks, and each one's row.
    pub fn disks(&self) -> Rows<'_> {
        (self.sites.as_ref().unwrap_or(&self.table), &self.disk_rows)
    }
}

fn rows_of_kind(table: &Table, kind: &str) -> Result<Vec<usize>, InputError> {
    let column = table.find("kind")?;
    let is_it =
        |&row: &usize| column.is_some_and(|own| table.text(row, own).eq_ignore_ascii_case(kind));
    Ok(table.rows().filter(is_it).collect())
}

/// The rows of the points and of the disks of a table that stands alone.
fn split(table: &Table, flags: &InputFlags) -> Result<(Vec<usize>, Vec<usize>), InputError> {
    let (points, disks) = (rows_of_kind(table, "point")?, rows_of_kind(table, "disk")?);
    let (kind, all) = (table.find("kind")?, table.rows().collect_vec());
    let is_known =
        |row: &usize| points.binary_search(row).is_ok() || disks.binary_search(row).is_ok();
    // A column of that name may well hold the user's own kinds of clients.
    let is_own = points.is_empty() && disks.is_empty() && flags.radius.is_some();
    if let Some((row, kind)) = table.rows().find(|row| !is_known(row) && !is_own).zip(kind) {
        let cause = format!("{} is neither \"point\" nor \"disk\"", quoted(table.text(row, kind)));
        return Err(table.error(row, kind, cause));
    }
    if disks.is_empty() && flags.radius.is_none() && table.find("r")?.is_none() {
        Places::columns(table)?;
        return Err(table.header_error(
            "there are no disks",
            "rows whose kind is \"disk\", or --sites, or --radius to make each point a site",
        ));
    }
    Ok(if disks.is_empty() { (all.clone(), all) } else { (points, disks) })
}

fn radii((table, rows): Rows<'_>, flags: &InputFlags) -> Result<Vec<Decimal>, InputError> {
    let own = table.find("r")?;
    let radius = |&row: &usize| match own.filter(|&r| !table.text(row, r).is_empty()) {
        Some(r) => match table.numbers(row, [r])? {
            [radius] if radius.is_positive() => Ok(radius),
            [radius] => {
                Err(table.error(row, r, format!("the radius must be positive, not {radius}")))
            }
        },
        None => flags.radius.ok_or_else(|| {
            table.row_error(row, "the disk has no radius; give it in a column r, or with --radius")
        }),
    };
    rows.iter().map(radius).collect()
}

/// The places of a table with a column `population`. Longitude and latitude become metres.
pub fn population(path: &str) -> Result<Population, InputError> {
    let source = Source::read(Path::new(path))?;
    let table = Table::parse(&source)?;
    let missing =
        || table.header_error("no column gives the population", "a position and a population");
    let (column, mut rows, mut weights) =
        (table.find("value")?.ok_or_else(missing)?, Vec::new(), Vec::new());
    for row in table.rows() {
        let [weight] = table.numbers(row, [column])?.map(Decimal::to_f64);
        if weight < 0.0 {
            return Err(table.error(row, column, "a population cannot be negative"));
        } else if weight > 0.0 {
            rows.push(row);
            weights.push(weight);
        }
    }
    if rows.is_empty() {
        return Err(source.error("nobody lives in any of these places"));
    }
    let Positions { all, error, .. } = Positions::read(&[(&table, &rows)], 0.0)?;
    let power = if error.is_some() { 3 } else { 0 };
    Ok(all
        .into_iter()
        .map(|place| place.map(|number| shifted(number, power)))
        .zip(weights)
        .collect())
}
