//! The points to cover, and the candidate disks.

use std::collections::BTreeMap;

use itertools::Itertools;
use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Decimal, Grid};
use planopt_kernel::geometry::{Disk, Point, RectangleIndex};

/// Points and closed disks: a point on a rim is covered, and two disks that touch conflict.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) points: Vec<Point>,
    pub(crate) disks: Vec<Disk>,
    /// The disks that every cover holds, each with its colour if that is fixed.
    pub(crate) built: BTreeMap<usize, Option<usize>>,
    #[cfg_attr(
        not(feature = "files"),
        expect(dead_code, reason = "only pictures and tables need it")
    )]
    pub(crate) grid: Grid,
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
        let (grid, rows) = Grid::snap(&rows, ["x", "y", "r"])?;
        let (disks, points) = rows.split_at(disks.len());
        Ok(Self {
            points: points.iter().map(|&[x, y, _]| Point::new(x, y)).collect(),
            disks: disks.iter().copied().map(Disk::from).collect(),
            built: BTreeMap::new(),
            grid,
        })
    }

    /// Says that `disk` is already built: every cover holds it and counts it. With a `color`, it keeps
    /// that colour.
    ///
    /// # Errors
    /// If there is no such disk.
    pub fn build(&mut self, disk: usize, color: Option<u16>) -> Result<(), InstanceError> {
        if disk >= self.disks.len() {
            return Err(InstanceError::new(format!("there is no disk {disk}")));
        }
        self.built.insert(disk, color.map(usize::from));
        Ok(())
    }

    /// The points that lie in no disk.
    pub(crate) fn uncovered(&self) -> Vec<usize> {
        let Self { points, disks, .. } = self;
        let index = RectangleIndex::new(disks.iter().map(|disk| disk.bounds()));
        let is_bare =
            |&point: &Point| !index.near(point.into()).any(|at| disks[at].contains(point));
        points.iter().positions(is_bare).collect()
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
