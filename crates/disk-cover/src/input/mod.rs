//! The three forms of input: one table of points and disks, a table of each, or points that are also the
//! sites.

mod amounts;
mod built;
mod flags;
mod group;
mod layout;
mod population;

use planopt_kernel::exact::Decimal;
use planopt_tables::geography::{Chart, Places};
use planopt_tables::input::{Column, InputError, Numbering, Source, Table};
use planopt_tables::wording::quoted;

pub use self::built::Channels;
pub use self::flags::InputFlags;
use self::group::Group;
use self::layout::Layout;
pub use self::layout::{Globe, Ruler};
pub use self::population::population;
use crate::Instance;

/// An instance as the user gave it.
pub struct Input {
    pub instance: Instance,
    pub channels: Channels,
    /// Whether a column gives the points' weights.
    pub has_weights: bool,
    pub chart: Chart,
    pub ruler: Ruler,
    pub globe: Option<Globe>,
    /// On the Earth, the greatest relative error of a distance.
    pub distance_error: Option<f64>,
    /// Where each disk's site is on the map.
    pub site_positions: Vec<[Decimal; 2]>,
    pub points: Members,
    pub disks: Members,
    pub table: Table,
    /// The table of the disks, if they have their own.
    pub sites: Option<Table>,
}

/// The points or the disks in their table.
pub struct Members {
    /// The row of each.
    pub rows: Vec<usize>,
    /// A solution file also counts those without a position.
    pub numbering: Numbering,
    /// The column of their names.
    names: Option<Column>,
}

impl Members {
    fn of(table: &Table, is_member: impl Fn(usize) -> bool) -> Self {
        let rows = table.rows().filter(|&row| is_member(row)).collect();
        // Names only explain, so two columns of them are no reason to refuse the table.
        let names = table.find("name").ok().flatten();
        Self { rows, numbering: table.numbering_among(is_member), names }
    }

    fn name<'a>(&self, table: &'a Table, member: usize) -> Option<&'a str> {
        Some(table.text(self.rows[member], self.names?)).filter(|name| !name.trim().is_empty())
    }
}

impl Input {
    pub fn read(
        source: &Source,
        flags: &InputFlags,
        channels: Channels,
        budget: Option<Decimal>,
    ) -> Result<Self, InputError> {
        let table = placed_rows(source)?;
        let sites =
            flags.sites.as_ref().map(|path| placed_rows(&source.companion(path)?)).transpose()?;
        let kind = table.find("kind")?;
        let (points, disks) = match &sites {
            None => split(&table, kind, flags)?,
            Some(_) if table.rows().any(|row| is_kind(&table, row, kind, "disk")) => {
                let cause = "this file has disks of its own, so --sites cannot be used with it";
                return Err(source.error(cause));
            }
            Some(sites) => (Members::of(&table, |_| true), Members::of(sites, |_| true)),
        };
        let disk_table = sites.as_ref().unwrap_or(&table);
        let groups = [Group::new(&table, &points.rows)?, Group::new(disk_table, &disks.rows)?];
        let layout = Layout::read(groups, flags.radius)?;
        let mut instance = Instance::new(&layout.points, &layout.disks).map_err(|mut error| {
            let is_disk = error.row.is_some_and(|row| row < disks.rows.len());
            error.row =
                error.row.and_then(|row| disks.rows.iter().chain(&points.rows).nth(row).copied());
            if is_disk { disk_table } else { &table }.locate(error)
        })?;
        for (disk, color) in built::read(disk_table, &disks.rows, &channels)? {
            instance.build(disk, color).map_err(|error| disk_table.locate(error))?;
        }
        if let Some(title) = &flags.weight {
            let weights = amounts::read(&table, &points.rows, ("weight", title), |_| false)?;
            let weights = amounts::shortened(&table, weights, "weight");
            instance.set_weights(&weights).map_err(|error| table.locate(error))?;
        }
        if let Some(title) = &flags.cost {
            let is_built = |disk: usize| instance.built.contains_key(&disk);
            let costs = amounts::read(disk_table, &disks.rows, ("cost", title), is_built)?;
            let costs = match budget {
                Some(budget) => amounts::within_budget(disk_table, costs, budget)?,
                None => amounts::shortened(disk_table, costs, "cost"),
            };
            instance.set_costs(&costs).map_err(|error| disk_table.locate(error))?;
        }
        Ok(Self {
            instance,
            channels,
            has_weights: flags.weight.is_some(),
            ruler: layout.ruler,
            chart: layout.chart,
            globe: layout.globe,
            distance_error: layout.error,
            site_positions: layout.sites,
            points,
            disks,
            table,
            sites,
        })
    }

    pub fn disk_table(&self) -> &Table {
        self.sites.as_ref().unwrap_or(&self.table)
    }

    pub fn point_name(&self, point: usize) -> Option<&str> {
        self.points.name(&self.table, point)
    }

    pub fn site_name(&self, disk: usize) -> Option<&str> {
        self.disks.name(self.disk_table(), disk)
    }
}

fn placed_rows(source: &Source) -> Result<Table, InputError> {
    let mut table = Table::parse_with_polygons(source)?;
    Places::require_titles(&table)?;
    table.leave_out_unplaced(table.location()?.0)?;
    Ok(table)
}

fn is_kind(table: &Table, row: usize, column: Option<Column>, kind: &str) -> bool {
    column.is_some_and(|column| table.text(row, column).eq_ignore_ascii_case(kind))
}

/// The points and the disks of a table that stands alone.
fn split(
    table: &Table,
    kind: Option<Column>,
    flags: &InputFlags,
) -> Result<(Members, Members), InputError> {
    let [points, disks] =
        ["point", "disk"].map(|name| Members::of(table, |row| is_kind(table, row, kind, name)));
    let has_disks = disks.numbering.count() > 0;
    let has_radii = || {
        Ok::<_, InputError>(
            flags.radius.is_some() || table.radii(table.location()?.0[0])?.is_some(),
        )
    };
    // A column of that name may well hold the user's own kinds of clients.
    let is_own = points.rows.is_empty() && !has_disks && flags.radius.is_some();
    let is_known =
        |row: usize| ["point", "disk"].iter().any(|name| is_kind(table, row, kind, name));
    if let Some((row, kind)) = table.rows().find(|&row| !is_known(row) && !is_own).zip(kind) {
        let cause = format!(
            "{} is neither \"point\" nor \"disk\"; to ignore the column, use --columns kind=none",
            quoted(table.text(row, kind))
        );
        return Err(table.error(row, kind, cause));
    }
    match has_disks {
        true if disks.rows.is_empty() => Err(table.source().error("no disk has a position")),
        true => Ok((points, disks)),
        false if has_radii()? => Ok([(); 2].map(|()| Members::of(table, |_| true)).into()),
        false => Err(table.header_error(
            "there are no disks",
            "rows whose kind is \"disk\", or --sites, or --radius to make each point a site",
        )),
    }
}
