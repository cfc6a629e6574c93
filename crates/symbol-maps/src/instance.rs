//! The disks of a map.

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
        if rows.is_empty() {
            return Err(InstanceError::new("there are no disks"));
        }
        InstanceError::require_positive(rows.iter().map(|row| row[2]), "r", "radius")?;
        let (grid, disks) = Grid::snap(rows, ["x", "y", "r"])?;
        Ok(Self { grid, symbols: Sites::new(disks.into_iter().map(Disk::from)) })
    }

    /// How many disks there are, identical ones included.
    pub fn disk_count(&self) -> usize {
        self.symbols.row_count()
    }

    pub(crate) fn disk(&self, row: usize) -> Disk {
        self.symbols.shapes()[self.symbols.site_of(row)]
    }
}
