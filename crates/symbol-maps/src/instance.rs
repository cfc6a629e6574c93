//! The disks of a map.

use std::f64::consts::TAU;

use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Decimal, Grid};
use planopt_kernel::geometry::{Disk, Sites};

/// Opaque disks. Identical ones are one *symbol*, whose outline counts once.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) grid: Grid,
    pub(crate) symbols: Sites<Disk>,
}

impl Instance {
    /// The map with one disk for each `[x, y, r]`.
    ///
    /// # Errors
    /// If there is no disk, a radius is not positive, or the numbers exceed the exact range.
    pub fn new(rows: &[[Decimal; 3]]) -> Result<Self, InstanceError> {
        Self::with_gaps(&rows.iter().copied().map(Some).collect::<Vec<_>>())
    }

    /// Like [`Self::new`], where some rows have no disk. They keep their numbers, and show nothing.
    ///
    /// # Errors
    /// As for [`Self::new`].
    pub fn with_gaps(rows: &[Option<[Decimal; 3]>]) -> Result<Self, InstanceError> {
        if rows.iter().all(Option::is_none) {
            return Err(InstanceError::new("there are no disks"));
        }
        InstanceError::require_positive(
            rows.iter().map(|row| row.map_or(1.into(), |row| row[2])),
            "r",
            "radius",
        )?;
        let (grid, disks) = Grid::snap(
            &rows.iter().map(|row| row.unwrap_or_default()).collect::<Vec<_>>(),
            ["x", "y", "r"],
        )?;
        Ok(Self {
            grid,
            symbols: Sites::with_gaps(
                rows.iter().zip(disks).map(|(row, disk)| row.and(Some(disk.into()))),
            ),
        })
    }

    /// How many disks there are, identical ones included.
    pub fn disk_count(&self) -> usize {
        (0..self.symbols.row_count()).filter_map(|row| self.disk(row)).count()
    }

    pub(crate) fn disk(&self, row: usize) -> Option<Disk> {
        self.symbols.get(row).map(|symbol| self.symbols.shapes()[symbol])
    }

    /// The whole outline of a row's disk, in the input's units.
    pub(crate) fn circumference(&self, row: usize) -> f64 {
        self.disk(row).map_or(0.0, |disk| TAU * self.grid.step() * disk.radius as f64)
    }

    /// What each symbol shows, given what each row does.
    pub(crate) fn by_symbol(&self, visible: &[f64]) -> impl Iterator<Item = f64> {
        (0..self.symbols.shapes().len())
            .map(move |symbol| self.symbols.rows(symbol).iter().map(|&row| visible[row]).sum())
    }
}
