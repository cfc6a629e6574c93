//! The points to tile, their colours, and the region around them.

use itertools::Itertools;
use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Decimal, Grid};
use planopt_kernel::geometry::{Color, Point, Region, Rings, Sites, hull_boundary};

/// Distinct points, with or without colours, and the region to tile, which without polygons is their hull.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) points: Vec<Point>,
    /// A corner of a polygon may have none, and then takes either.
    pub(crate) colors: Option<Vec<Option<Color>>>,
    /// `None` for the hull.
    pub(crate) region: Option<Region>,
    pub(crate) grid: Grid,
}

impl Instance {
    /// The set with one point for each `[x, y]`. Without colours, any convex quadrangulation is
    /// optimal.
    ///
    /// # Errors
    /// If there is no point, two points coincide, the colours are not one a point, or the numbers
    /// exceed the exact range.
    pub fn new(rows: &[[Decimal; 2]], colors: Option<&[Color]>) -> Result<Self, InstanceError> {
        if rows.is_empty() {
            return Err(InstanceError::new("there are no points"));
        }
        check_count(rows, colors)?;
        let (grid, points) = Grid::snap(rows, ["x", "y"])?;
        let points: Vec<Point> = points.into_iter().map(Point::from).collect();
        if let Some(row) = Sites::new(points.iter().copied()).repeats().next() {
            return Err(given_twice(row, rows[row]));
        }
        let colors = colors.map(|colors| colors.iter().copied().map(Some).collect());
        Ok(Self { points, colors, region: None, grid })
    }

    /// The region of some `polygons`, with further `points` in it. No quadrangle reaches across a side that two
    /// polygons share. Equal points are one, and are numbered in the order in which they first appear: the corners,
    /// and then the further points.
    ///
    /// The `colors` are those of the further points. A corner has the colour of a point that is given on it, and
    /// otherwise takes either at no cost.
    ///
    /// # Errors
    /// If an outline crosses itself, polygons overlap, a hole or a point lies outside, a ring has no area, two further
    /// points coincide, the colours are not one for each of those, or the numbers exceed the exact range. The
    /// error's `row` counts the polygons, and after them the further points.
    pub fn of_region(
        polygons: &[Rings],
        points: &[[Decimal; 2]],
        colors: Option<&[Color]>,
    ) -> Result<Self, InstanceError> {
        let colors = colors.map(|colors| colors.iter().copied().map(Some).collect_vec());
        Ok(Self::of_partly_colored_region(polygons, points, colors.as_deref())?.0)
    }

    /// Also returns the number of each further point.
    pub(crate) fn of_partly_colored_region(
        polygons: &[Rings],
        points: &[[Decimal; 2]],
        colors: Option<&[Option<Color>]>,
    ) -> Result<(Self, Vec<usize>), InstanceError> {
        check_count(points, colors)?;
        let (grid, sites, region) = Region::snap(polygons, points)?;
        let further = sites.row_count() - points.len()..sites.row_count();
        let further = further.map(|row| sites.site_of(row)).collect_vec();
        if let Some(at) = Sites::new(further.iter().copied()).repeats().next() {
            return Err(given_twice(polygons.len() + at, points[at]));
        }
        let colors = colors.map(|given| {
            let mut colors = vec![None; sites.shapes().len()];
            further.iter().zip(given).for_each(|(&point, &color)| colors[point] = color);
            colors
        });
        Ok((Self { points: sites.shapes().to_vec(), colors, region: Some(region), grid }, further))
    }

    /// The edges that have the region on their left, in order of their ends. None passes through a point. A side
    /// that two polygons share is there in both directions. A hull without an interior has none.
    pub fn boundary(&self) -> Vec<[usize; 2]> {
        if let Some(region) = &self.region {
            return region.boundary().to_vec();
        }
        let hull = hull_boundary(&self.points).unwrap_or_default();
        hull.into_iter().circular_tuple_windows::<(_, _)>().map_into().sorted().collect()
    }

    /// Where the point of this number is.
    ///
    /// # Panics
    /// If there is none.
    pub fn position(&self, point: usize) -> [Decimal; 2] {
        let Point { x, y } = self.points[point];
        [x, y].map(|steps| self.grid.decimal(steps))
    }

    /// The colour that a point was given, if any.
    pub(crate) fn color(&self, point: usize) -> Option<Color> {
        self.colors.as_ref()?[point]
    }

    /// How many points there are.
    pub fn point_count(&self) -> usize {
        self.points.len()
    }
}

fn check_count<T>(points: &[[Decimal; 2]], colors: Option<&[T]>) -> Result<(), InstanceError> {
    match colors.map(<[T]>::len).filter(|&count| count != points.len()) {
        Some(count) => Err(InstanceError::new(format!(
            "there are {} points, but {count} colours",
            points.len()
        ))),
        None => Ok(()),
    }
}

fn given_twice(row: usize, [x, y]: [Decimal; 2]) -> InstanceError {
    let cause =
        format!("the point ({x}, {y}) is given twice, and only one of the two could be a corner");
    InstanceError::in_row(row, cause)
}
