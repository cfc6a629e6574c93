//! The points to partition.

use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Decimal, Grid};
use planopt_kernel::geometry::{Point, Sites, hull_corners};

/// Points that do not all lie on one line. Repeated points are one point.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) sites: Sites<Point>,
    #[cfg_attr(
        not(feature = "files"),
        expect(dead_code, reason = "only pictures and tables need it")
    )]
    pub(crate) grid: Grid,
}

impl Instance {
    /// The set with one point for each `[x, y]`.
    ///
    /// # Errors
    /// If the hull has no interior, or the numbers exceed the exact range.
    pub fn new(rows: &[[Decimal; 2]]) -> Result<Self, InstanceError> {
        let (grid, points) = Grid::snap(rows, ["x", "y"])?;
        let sites = Sites::new(points.into_iter().map(Point::from));
        match sites.shapes().len() {
            count @ 0..3 => Err(InstanceError::new(format!(
                "a partition needs at least 3 distinct points, not {count}"
            ))),
            _ if hull_corners(sites.shapes()).len() < 3 => Err(InstanceError::new(
                "all points lie on one line, so there is no area to partition",
            )),
            _ => Ok(Self { sites, grid }),
        }
    }

    /// How many points there are, repeated ones included.
    pub fn point_count(&self) -> usize {
        self.sites.row_count()
    }
}
