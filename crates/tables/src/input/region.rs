//! A table whose polygons are a region to split, and whose points lie in it.
//!
//! Most formats hold corners as doubles, so each coordinate counts as the shortest decimal of its double. That goes
//! for the points too, since one that is given on a corner must stay there.

use itertools::Itertools;
use planopt_kernel::InstanceError;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::Rings;

use super::{Column, InputError, Source, Table};
use crate::geography::Line;

/// The polygons and the points of a table.
#[non_exhaustive]
pub struct RegionRows {
    /// In the order of the file.
    pub polygons: Vec<Rings>,
    /// One for each row in use, and then those that share a geometry with a polygon.
    pub points: Vec<[Decimal; 2]>,
    /// The row of each polygon, and then of each point.
    rows: Vec<usize>,
}

impl Table {
    /// Like [`Self::parse`], but takes polygons. Their rows are [set aside](Self::set_aside) for [`Self::region`],
    /// so the rows in use are the points, and may be none.
    ///
    /// # Errors
    /// As for [`Self::parse`].
    pub fn parse_with_region(source: &Source) -> Result<Self, InputError> {
        let mut table = Self::read_places(source)?;
        let Some(columns) = table.geometry().filter(|_| table.is_region()) else {
            table.warn_of_unused_polygons();
            return table.with_gaps()?.of_points();
        };
        let has_lines =
            |&row: &usize| table.shape(row).is_some_and(|shape| !shape.lines.is_empty());
        if let Some(row) = table.rows().find(has_lines) {
            source.warn(
                table.row_error(row, "a line is no part of a region; all lines are left out"),
            );
        }
        let is_point = |row: usize| !table.is_polygon(row) && table.has_position(row, columns);
        let are_points = table.rows().map(is_point).collect_vec();
        let nowhere = table.rows().filter(|&row| !are_points[row] && table.shape(row).is_none());
        table
            .left_out(&nowhere.collect_vec(), "no position")
            .inspect(|warning| source.warn(warning));
        table.set_aside(|row| are_points[row]);
        table.note_system_of(columns);
        Ok(table)
    }

    /// Whether the positions are geometries, of which some are polygons.
    pub fn is_region(&self) -> bool {
        self.has_polygons() && self.uses_geometry()
    }

    /// The region of a table that [is one](Self::is_region), whose coordinates are in these `columns`.
    ///
    /// # Errors
    /// If a coordinate is no number, or has too many decimals.
    pub fn region(&self, columns: [Column; 2]) -> Result<RegionRows, InputError> {
        let exact = |row: usize, position: [f64; 2]| {
            let [x, y] = position.map(|coordinate| {
                let text = format!("{coordinate:e}");
                text.parse::<Decimal>()
                    .map_err(|cause| self.row_error(row, format!("{text}: {cause}")))
            });
            Ok::<_, InputError>([x?, y?])
        };
        let mut region = RegionRows { polygons: Vec::new(), points: Vec::new(), rows: Vec::new() };
        let shapes =
            self.rows_as_given().into_iter().filter_map(|row| Some((row, self.shape(row)?)));
        let shapes = shapes.collect_vec();
        for &(row, shape) in &shapes {
            let ring = |ring: &Line| ring.iter().map(|&corner| exact(row, corner)).try_collect();
            for rings in &shape.polygons {
                region.polygons.push(rings.iter().map(ring).try_collect()?);
                region.rows.push(row);
            }
        }
        let mut add_point = |row: usize, texts: [&str; 2]| {
            let [Ok(x), Ok(y)] = texts.map(str::parse) else {
                return Err(self.row_error(row, "a coordinate of a point is no number"));
            };
            region.points.push(exact(row, [x, y])?);
            region.rows.push(row);
            Ok(())
        };
        for row in self.rows() {
            let [x, y] = self.numbers(row, columns)?.map(|number| number.to_string());
            add_point(row, [&x, &y])?;
        }
        for &(row, _) in &shapes {
            self.points_beside(row).iter().try_for_each(|[x, y]| add_point(row, [x, y]))?;
        }
        let corners = region.polygons.iter_mut().flatten().flatten();
        self.fit_digits(corners.chain(&mut region.points), 0);
        self.source.identify(region.positions().into_iter().flatten());
        Ok(region)
    }

    fn points_beside(&self, row: usize) -> &[[String; 2]] {
        self.geometries.as_ref().map_or(&[], |all| all.points_beside(self.data[row]))
    }
}

impl RegionRows {
    /// The corners as they are given, and then the points.
    pub fn positions(&self) -> Vec<[Decimal; 2]> {
        self.polygons.iter().flatten().flatten().chain(&self.points).copied().collect()
    }

    /// The table's row for each polygon.
    pub fn polygon_rows(&self) -> &[usize] {
        &self.rows[..self.polygons.len()]
    }

    /// Places a fault of the instance that was made from these polygons and points.
    pub fn locate(&self, table: &Table, mut error: InstanceError) -> InputError {
        error.row = error.row.map(|at| self.rows[at]);
        table.locate(error)
    }
}
