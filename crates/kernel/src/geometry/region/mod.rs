//! Polygons with holes, and points inside them.
//!
//! Rings may touch each other and themselves, and polygons may share sides. A side with the region on both of its
//! hands is a *wall*: no piece of the region reaches across it. Two exact sweeps check all that and triangulate
//! the region, with O(n log n) comparisons.

mod flips;
mod patch;
mod pieces;
mod rings;
mod splitting;
mod sweep;

use itertools::Itertools;

pub use self::patch::{Patch, Sight};
pub use self::pieces::{PieceRules, for_each_piece};
pub use self::rings::{closed_walks, one_walk, without_walls};
use self::splitting::Side;
use super::{Point, Segment, Sites, hull_boundary, triangulate};
use crate::InstanceError;
use crate::exact::{Decimal, Grid};

/// A polygon: the corners of its outer ring, and then those of each hole. A ring runs either way, and need not
/// repeat its first corner.
pub type Rings = Vec<Vec<[Decimal; 2]>>;

/// A part of the plane whose boundary joins some of a list of distinct points. The others lie inside it.
#[derive(Clone, Debug)]
pub struct Region {
    boundary: Vec<[usize; 2]>,
    /// The polygon of each edge of the boundary.
    polygons: Vec<usize>,
    triangles: Vec<[usize; 3]>,
}

/// Why some polygons are no region.
enum Fault {
    Crossing([Side; 2]),
    /// The sides at a point disagree on what lies between them. The polygons may be one and the same.
    Tangle {
        point: usize,
        polygons: [usize; 2],
    },
    /// The ring of this side lies where it cannot.
    Misplaced(Side),
    Flat {
        polygon: usize,
        corner: usize,
    },
    Outside(usize),
}

impl Region {
    /// The region of some `polygons`, with further `points` in it. Also returns their grid, and the distinct
    /// points, whose rows are the corners as they are given and then the further points.
    ///
    /// # Errors
    /// If an outline crosses itself, polygons overlap, a hole or a point lies outside, a ring has no area, or the
    /// numbers exceed the exact range. The error's `row` counts the polygons, and after them the further points.
    pub fn snap(
        polygons: &[Rings],
        points: &[[Decimal; 2]],
    ) -> Result<(Grid, Sites<Point>, Self), InstanceError> {
        if polygons.is_empty() {
            return Err(InstanceError::new("there is no polygon"));
        }
        let is_bare = |rings: &Rings| rings.first().is_none_or(Vec::is_empty);
        if let Some(polygon) = polygons.iter().position(is_bare) {
            return Err(InstanceError::in_row(polygon, "the polygon has no corners"));
        }
        let rows = polygons.iter().flatten().flatten().chain(points).copied().collect_vec();
        let owner = |row: usize| {
            let sizes = polygons.iter().map(|rings| rings.iter().map(Vec::len).sum());
            let corners = sizes.enumerate().flat_map(|(at, size)| std::iter::repeat_n(at, size));
            corners.chain(polygons.len()..).nth(row).expect("the list is endless")
        };
        let (grid, snapped) = Grid::snap(&rows, ["x", "y"]).map_err(|error| {
            InstanceError::in_row(owner(error.row.unwrap_or_default()), error.cause)
        })?;
        let sites = Sites::new(snapped.into_iter().map(Point::from));
        let mut corners = (0..).map(|row| sites.site_of(row));
        let mut ring = |given: &Vec<_>| corners.by_ref().take(given.len()).collect_vec();
        let cycles = polygons.iter().map(|rings| rings.iter().map(&mut ring).collect()).collect();
        match Self::new(sites.shapes(), cycles) {
            Ok(region) => Ok((grid, sites, region)),
            Err(fault) => {
                Err(fault.explain(grid, sites.shapes(), |point| owner(sites.rows(point)[0])))
            }
        }
    }

    /// The hull of distinct points, if it has an interior.
    pub fn hull(points: &[Point]) -> Option<Self> {
        let sides = hull_boundary(points)?.into_iter().circular_tuple_windows::<(_, _)>();
        let boundary = sides.map_into().sorted().collect_vec();
        Some(Self { polygons: vec![0; boundary.len()], boundary, triangles: triangulate(points) })
    }

    fn new(points: &[Point], polygons: Vec<Vec<Vec<usize>>>) -> Result<Self, Fault> {
        let mut sides = Vec::new();
        let mut flat = None;
        for (polygon, rings) in polygons.into_iter().enumerate() {
            for (number, ring) in rings.into_iter().enumerate().filter(|ring| !ring.1.is_empty()) {
                let is_hole = number > 0;
                let area = rings::sign_of_area(points, &ring);
                if area.is_eq() {
                    flat.get_or_insert(Fault::Flat { polygon, corner: ring[0] });
                }
                let pairs = ring.into_iter().circular_tuple_windows().filter(|(a, b)| a != b);
                let turned =
                    pairs.map(|(a, b)| if area.is_lt() == is_hole { [a, b] } else { [b, a] });
                sides.extend(turned.map(|ends| Side { ends, polygon, is_hole }));
            }
        }
        let order = (0..points.len()).sorted_unstable_by_key(|&point| points[point]).collect_vec();
        let sides = splitting::split(points, &order, &sides).map_err(Fault::Crossing)?;
        let borders = sweep::borders(points, &sides)?;
        // The two loops of a crossed ring can cancel, so its area is looked at only now.
        flat.map_or(Ok(()), Err)?;
        let triangles = sweep::triangulate(points, &order, &borders)?;
        let (boundary, polygons) =
            sides.iter().map(|side| (side.ends, side.polygon)).sorted().unzip();
        Ok(Self { boundary, polygons, triangles })
    }

    /// The edges that have the region on their left, in order of their ends. None passes through a point. A wall
    /// is there in both directions.
    pub fn boundary(&self) -> &[[usize; 2]] {
        &self.boundary
    }

    /// Whether this directed edge is one of the [boundary](Self::boundary).
    pub fn has_side(&self, side: [usize; 2]) -> bool {
        self.boundary.binary_search(&side).is_ok()
    }

    /// Counter-clockwise triangles that tile the region, and have every point as a corner.
    pub fn any_triangles(&self) -> &[[usize; 3]] {
        &self.triangles
    }

    /// Those of the constrained Delaunay triangulation, or of one on the way there if that takes too many flips.
    pub fn triangles(&self, points: &[Point]) -> Vec<[usize; 3]> {
        flips::towards_delaunay(points, &self.triangles, |side| self.has_side(side))
    }

    /// The region as some convex `faces` tile it.
    pub fn patch(&self, points: &[Point], faces: &[impl AsRef<[usize]>]) -> Patch {
        Patch::with_walls(points, faces, |side| self.has_side(side))
    }

    /// The polygon in which each of some convex `faces` lies, if they tile the region.
    pub fn polygons_of(&self, points: &[Point], faces: &[impl AsRef<[usize]>]) -> Vec<usize> {
        let mut polygons = vec![0; faces.len()];
        for part in self.patch(points, faces).faces_by_part() {
            let corners = part.iter().map(|&face| faces[face].as_ref().iter().copied());
            let mut sides = corners.flat_map(Itertools::circular_tuple_windows::<(_, _)>);
            let side = sides.find_map(|(a, b)| self.boundary.binary_search(&[a, b]).ok());
            let polygon = self.polygons[side.expect("a part has a boundary")];
            part.iter().for_each(|&face| polygons[face] = polygon);
        }
        polygons
    }
}

impl Fault {
    fn explain(
        self,
        grid: Grid,
        points: &[Point],
        owner: impl Fn(usize) -> usize,
    ) -> InstanceError {
        let place = |point: usize| {
            format!("({}, {})", grid.decimal(points[point].x), grid.decimal(points[point].y))
        };
        let (row, cause) = match self {
            Self::Crossing(sides) => {
                let [one, other] = sides.map(|side| side.ends.map(|end| points[end]));
                let [x, y] = crossing(grid, Segment(one[0], one[1]), Segment(other[0], other[1]));
                let [first, second] = sides
                    .map(|side| format!("from {} to {}", place(side.ends[0]), place(side.ends[1])));
                let what = if sides[0].polygon == sides[1].polygon {
                    "the outline crosses itself"
                } else {
                    "the outline crosses that of another polygon"
                };
                let cause =
                    format!("{what} at ({x}, {y}), where the side {first} meets the side {second}");
                (sides[0].polygon.max(sides[1].polygon), cause)
            }
            Self::Tangle { point, polygons: [one, other] } if one == other => {
                let place = place(point);
                (one, format!("the outline crosses itself, or runs along itself, at {place}"))
            }
            Self::Tangle { point, polygons: [one, other] } => {
                (one.max(other), format!("the polygon overlaps another at {}", place(point)))
            }
            Self::Misplaced(Side { ends, polygon, is_hole: true }) => {
                let place = place(ends[0]);
                (polygon, format!("the hole at {place} is outside its polygon, or in another hole"))
            }
            Self::Misplaced(Side { ends, polygon, is_hole: false }) => {
                (polygon, format!("the polygon overlaps another at {}", place(ends[0])))
            }
            Self::Flat { polygon, corner } => {
                (polygon, format!("the ring at {} has no area", place(corner)))
            }
            Self::Outside(point) => {
                let place = place(point);
                (owner(point), format!("the point {place} is outside the polygons, or in a hole"))
            }
        };
        InstanceError::in_row(row, cause)
    }
}

/// Where two segments cross, to about a millionth of the first one's length.
fn crossing(grid: Grid, one: Segment, other: Segment) -> [Decimal; 2] {
    let cross = |[a, b]: [f64; 2], [c, d]: [f64; 2]| a * d - b * c;
    let along = one.1.offset_from(one.0);
    let across = other.1.offset_from(other.0);
    let share = cross(other.0.offset_from(one.0), across) / cross(along, across);
    let share = if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.5 };
    let start = one.0.offset_from(Point::default());
    let length = along[0].hypot(along[1]).max(1e-9 * start[0].hypot(start[1])) * grid.step();
    [0, 1]
        .map(|axis| Decimal::rounded((start[axis] + share * along[axis]) * grid.step(), length, 6))
}
