//! The points or the sites of an input: which rows they are, and what their numbers mean.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_tables::geography::{Places, System};
use planopt_tables::input::{Column, InputError, Table};
use planopt_tables::wording::quoted;

use super::flags::Radius;

/// Some rows of a table, each with a position.
pub struct Group<'a> {
    pub table: &'a Table,
    pub rows: &'a [usize],
    pub columns: [Column; 2],
    /// Without one, the positions are plain x and y.
    pub system: Option<System>,
}

impl<'a> Group<'a> {
    pub fn new(table: &'a Table, rows: &'a [usize]) -> Result<Self, InputError> {
        let (columns, system) = table.location()?;
        Ok(Self { table, rows, columns, system })
    }

    /// Whether the positions can be placed on the Earth.
    pub fn is_on_earth(&self) -> bool {
        self.system.as_ref().is_some_and(System::is_known)
    }

    /// The positions as they are written.
    pub fn positions(&self) -> Result<Vec<[Decimal; 2]>, InputError> {
        let is_degrees = self.system.as_ref().is_some_and(System::is_degrees);
        let position = |&row: &usize| match is_degrees {
            true => Places::degrees(self.table, row, self.columns),
            false => self.table.numbers(row, self.columns),
        };
        self.rows.iter().map(position).collect()
    }

    /// Each site's radius: its own, or else that of the `flag`. Those are told apart by `true`.
    pub fn radii(&self, flag: Option<Radius>) -> Result<Vec<(Radius, bool)>, InputError> {
        let table = self.table;
        let own = table.radii(self.columns[0])?;
        let radius = |&row: &usize| match own.filter(|&(column, _)| !table.is_missing(row, column))
        {
            Some((column, unit)) => match table.numbers(row, [column])? {
                [number] if number.is_positive() => Ok((Radius { number, unit }, false)),
                [number] => Err(table.error(
                    row,
                    column,
                    format!("the radius must be positive, not {number}"),
                )),
            },
            None => flag.map(|radius| (radius, true)).ok_or_else(|| {
                table.row_error(
                    row,
                    "the disk has no radius; give it in a column r, or with --radius",
                )
            }),
        };
        let radii: Vec<_> = self.rows.iter().map(radius).try_collect()?;
        let is_radius = |column: &Column| table.title(*column).to_lowercase().contains("radius");
        match (own, table.other_columns(self.columns).find(is_radius)) {
            (Some((column, _)), _) if flag.is_some() && radii.iter().all(|radius| !radius.1) => {
                table.warn(format!(
                    "--radius has no effect, since each site has its own in {}; to ignore those, use --columns r=none",
                    quoted(table.title(column))
                ));
            }
            (None, Some(column)) if !table.is_ignored("r") => table.warn(format!(
                "the column {} is not read; to take the radii from it, use --columns r={}",
                quoted(table.title(column)),
                table.choice_of(column)
            )),
            _ => {}
        }
        Ok(radii)
    }
}
