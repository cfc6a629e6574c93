//! The two forms of input: one table of points and disks, or a table of each.

use std::path::PathBuf;

use itertools::Itertools;
use planopt_cli::input::{InputError, Source, Table};
use planopt_cli::wording::quoted;
use planopt_cli::{absolute_path, json_decimal};
use planopt_kernel::exact::Decimal;
use serde::{Deserialize, Serialize};

use crate::Instance;

/// Where the disks come from.
#[derive(clap::Args, Serialize, Deserialize)]
pub struct DiskFlags {
    /// A CSV file of the disks' centres, with the columns x, y and optionally r; INPUT then holds
    /// the points alone
    #[arg(long, value_name = "FILE", value_parser = absolute_path)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sites: Option<PathBuf>,
    /// The radius of each disk that has no r of its own
    #[arg(long, value_name = "R", value_parser = radius, allow_negative_numbers = true)]
    #[serde(default, skip_serializing_if = "Option::is_none", with = "json_decimal::optional")]
    radius: Option<Decimal>,
}

pub fn radius(text: &str) -> Result<Decimal, String> {
    let radius: Decimal = text.parse().map_err(|error| format!("it {error}"))?;
    radius.is_positive().then_some(radius).ok_or_else(|| "it must be positive".into())
}

pub fn read(source: &Source, flags: &DiskFlags) -> Result<Instance, InputError> {
    let table = Table::parse(source)?;
    let Some(path) = &flags.sites else {
        let (points, disks) = split_by_kind(&table)?;
        return assemble((&table, &points), (&table, &disks), flags);
    };
    if table.find("kind")?.is_some_and(|kind| {
        table.rows().any(|row| table.text(row, kind).eq_ignore_ascii_case("disk"))
    }) {
        return Err(
            source.error("this file has disks of its own, so --sites cannot be used with it")
        );
    }
    let sites = source.companion(path)?;
    let sites = Table::parse(&sites)?;
    assemble((&table, &table.rows().collect_vec()), (&sites, &sites.rows().collect_vec()), flags)
}

fn split_by_kind(table: &Table) -> Result<(Vec<usize>, Vec<usize>), InputError> {
    let needs = "kind, x, y, r, unless --sites names a file of the disks' centres";
    let kind = table
        .find("kind")?
        .ok_or_else(|| table.header_error("no column is named \"kind\"", needs))?;
    let (mut points, mut disks) = (Vec::new(), Vec::new());
    for row in table.rows() {
        match table.text(row, kind) {
            text if text.eq_ignore_ascii_case("point") => points.push(row),
            text if text.eq_ignore_ascii_case("disk") => disks.push(row),
            text => {
                return Err(table.error(
                    row,
                    kind,
                    format!("{} is neither \"point\" nor \"disk\"", quoted(text)),
                ));
            }
        }
    }
    Ok((points, disks))
}

/// Some rows of a table.
type Rows<'a> = (&'a Table, &'a [usize]);

fn assemble(points: Rows<'_>, disks: Rows<'_>, flags: &DiskFlags) -> Result<Instance, InputError> {
    let place = points.0.columns(["x", "y"])?;
    let point_rows: Vec<_> =
        points.1.iter().map(|&row| points.0.numbers(row, place)).try_collect()?;
    let (table, center, own_radius) = (disks.0, disks.0.columns(["x", "y"])?, disks.0.find("r")?);
    let disk = |&row: &usize| {
        let [x, y] = table.numbers(row, center)?;
        match (own_radius.filter(|&r| !table.text(row, r).is_empty()), flags.radius) {
            (Some(r), _) => Ok([x, y, table.numbers(row, [r])?[0]]),
            (None, Some(r)) => Ok([x, y, r]),
            (None, None) => Err(table
                .row_error(row, "the disk has no radius; give it in a column r, or with --radius")),
        }
    };
    let disk_rows: Vec<_> = disks.1.iter().map(disk).try_collect()?;
    Instance::new(&point_rows, &disk_rows).map_err(|mut error| {
        let is_disk = error.row.is_some_and(|row| row < disks.1.len());
        error.row =
            error.row.map(|row| if is_disk { disks.1[row] } else { points.1[row - disks.1.len()] });
        if is_disk { disks.0 } else { points.0 }.locate(error)
    })
}
