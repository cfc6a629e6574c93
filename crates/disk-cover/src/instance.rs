//! The points to cover, and the candidate disks.

use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Decimal, Grid};
use planopt_kernel::geometry::{Disk, Point};

/// Points and closed disks: a point on a rim is covered, and two disks that touch conflict.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) points: Vec<Point>,
    pub(crate) disks: Vec<Disk>,
}

impl Instance {
    /// The instance with one point for each `[x, y]` and one disk for each `[x, y, r]`.
    ///
    /// # Errors
    /// If there is no point, a radius is not positive, or the numbers exceed the exact range. The
    /// error's row counts the disks first, and then the points.
    pub fn new(points: &[[Decimal; 2]], disks: &[[Decimal; 3]]) -> Result<Self, InstanceError> {
        if points.is_empty() {
            return Err(InstanceError::new("there are no points to cover"));
        }
        InstanceError::require_positive(disks.iter().map(|row| row[2]), "r", "radius")?;
        let rows: Vec<_> = disks
            .iter()
            .copied()
            .chain(points.iter().map(|&[x, y]| [x, y, Decimal::default()]))
            .collect();
        let (_, rows) = Grid::snap(&rows, ["x", "y", "r"])?;
        let (disks, points) = rows.split_at(disks.len());
        Ok(Self {
            points: points.iter().map(|&[x, y, _]| Point::new(x, y)).collect(),
            disks: disks.iter().copied().map(Disk::from).collect(),
        })
    }

    /// How many points there are.
    pub fn point_count(&self) -> usize {
        self.points.len()
    }

    /// How many candidate disks there are.
    pub fn disk_count(&self) -> usize {
        self.disks.len()
    }
}
