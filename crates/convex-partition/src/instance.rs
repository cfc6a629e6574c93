//! The points to partition, and the region around them.

use itertools::Itertools;
use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Decimal, Grid};
use planopt_kernel::geometry::{Point, Region, Rings, Sites, hull_boundary, hull_corners};

/// Points that do not all lie on one line, and the region to partition, which without polygons is their hull.
/// Repeated points are one point.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) sites: Sites<Point>,
    /// `None` for the hull. With a region, each row is its own site.
    pub(crate) region: Option<Region>,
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
            _ => Ok(Self { sites, region: None, grid }),
        }
    }

    /// The region of some `polygons`, with further `points` in it. No face reaches across a side that two polygons
    /// share. Equal points are one, and are numbered in the order in which they first appear: the corners, and then
    /// the further points.
    ///
    /// # Errors
    /// If an outline crosses itself, polygons overlap, a hole or a point lies outside, a ring has no area, or the
    /// numbers exceed the exact range. The error's `row` counts the polygons, and after them the further points.
    pub fn of_region(polygons: &[Rings], points: &[[Decimal; 2]]) -> Result<Self, InstanceError> {
        let (grid, given, region) = Region::snap(polygons, points)?;
        Ok(Self { sites: Sites::new(given.shapes().iter().copied()), region: Some(region), grid })
    }

    /// The edges that have the region on their left, in order of their ends. None passes through a point, and a
    /// repeated point goes by its first row. A side that two polygons share is there in both directions.
    pub fn boundary(&self) -> Vec<[usize; 2]> {
        if let Some(region) = &self.region {
            return region.boundary().to_vec();
        }
        let hull = hull_boundary(self.sites.shapes()).expect("the hull has an interior");
        let rows = hull.into_iter().map(|site| self.sites.rows(site)[0]);
        rows.circular_tuple_windows::<(_, _)>().map_into().sorted().collect()
    }

    /// Where the point of this number is.
    ///
    /// # Panics
    /// If there is none.
    pub fn position(&self, point: usize) -> [Decimal; 2] {
        let Point { x, y } = self.sites.shapes()[self.sites.site_of(point)];
        [x, y].map(|steps| self.grid.decimal(steps))
    }

    /// How many points there are. For a hull, that includes the repeated ones.
    pub fn point_count(&self) -> usize {
        self.sites.row_count()
    }
}
