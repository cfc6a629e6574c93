//! Lists the tiles: the convex polygons in the region whose corners are points, with no point inside.
//!
//! Seen from its least corner, the *apex*, a polygon is a fan of triangles. It is convex if it turns left between
//! each two of them. It is empty if they are, and no point lies on a diagonal between two. Finding the empty
//! triangles takes O(n³) steps.

use crate::colors::Colors;
use crate::plane::{Direction, Sector};
use crate::region::Region;
use crate::{PointId, Problem, Rejection};

/// The checker lists no more polygons than have so many corners together.
pub const MAX_CORNERS: usize = 100_000_000;

/// A point on the boundary of a tile, where that may also go straight on.
#[derive(Clone, Copy)]
pub struct Corner {
    pub point: PointId,
    /// The point with the colour that the tile gives it.
    pub vertex: PointId,
    pub sector: Sector,
}

pub struct Tiles {
    corners: Vec<Corner>,
    starts: Vec<u32>,
}

impl Tiles {
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Counter-clockwise, from the apex.
    #[inline]
    pub fn corners(&self, tile: usize) -> &[Corner] {
        &self.corners[self.starts[tile] as usize..self.starts[tile + 1] as usize]
    }

    /// Each corner of a tile, with the next.
    #[inline]
    pub fn edges(&self, tile: usize) -> impl Iterator<Item = (&Corner, &Corner)> {
        let corners = self.corners(tile);
        corners.iter().zip(corners[1..].iter().chain(corners))
    }
}

/// Every tile of the problem, in each colouring.
pub fn list(region: &Region<'_>, problem: Problem, colors: &Colors) -> Result<Tiles, Rejection> {
    let points = region.plane.count();
    let is_clear_from = |a: usize| (0..a).map(|b| region.is_clear([a, b])).collect();
    let is_clear: Vec<Vec<bool>> = (0..points).map(is_clear_from).collect();
    let tiles = Tiles { corners: Vec::new(), starts: vec![0] };
    let mut listing = Listing { region, problem, colors, tiles, seen: 0 };
    for apex in 0..points {
        let triangles = empty_triangles(region, apex, |a, b| is_clear[a.max(b)][a.min(b)]);
        for second in apex + 1..points {
            listing.extend(&mut vec![apex, second], &triangles)?;
        }
    }
    Ok(listing.tiles)
}

/// For each second corner, the third ones of the empty triangles that run counter-clockwise from the apex. Those that
/// begin outside the region, or cross its boundary, are part of no tile and are left out.
fn empty_triangles(
    region: &Region<'_>,
    apex: usize,
    is_clear: impl Fn(usize, usize) -> bool,
) -> Vec<Vec<usize>> {
    let plane = region.plane;
    let direction = |point: usize| plane.direction(apex, point);
    let mut greater: Vec<usize> = (apex + 1..plane.count()).collect();
    greater.sort_by_key(|&point| direction(point));
    let rays: Vec<&[usize]> = greater.chunk_by(|&a, &b| direction(a) == direction(b)).collect();

    let mut triangles = vec![Vec::new(); plane.count()];
    for (number, ray) in rays.iter().enumerate() {
        for &second in ray.iter().filter(|&&second| is_clear(apex, second)) {
            // A point on a ray between is inside the triangle if its own has a smaller angle at the second corner.
            let mut least_angle = Direction::MAX;
            for later in &rays[number + 1..] {
                let greatest_angle = least_angle;
                for &third in *later {
                    let angle = plane.width(second, plane.sector(apex, second, third));
                    least_angle = least_angle.min(angle);
                    if angle <= greatest_angle
                        && is_clear(second, third)
                        && is_clear(third, apex)
                        && region.admits(apex, plane.sector(third, apex, second))
                    {
                        triangles[second].push(third);
                    }
                }
            }
        }
    }
    triangles
}

struct Listing<'a> {
    region: &'a Region<'a>,
    problem: Problem,
    colors: &'a Colors,
    tiles: Tiles,
    /// The corners of the polygons that were looked at.
    seen: usize,
}

impl Listing<'_> {
    /// Adds every polygon that begins with the corners of `fan`, and has more.
    fn extend(&mut self, fan: &mut Vec<usize>, triangles: &[Vec<usize>]) -> Result<(), Rejection> {
        let plane = self.region.plane;
        let (before, last) = (fan[fan.len() - 2], fan[fan.len() - 1]);
        let is_full = self.problem == Problem::Quadrangulation && fan.len() == 4;
        let is_diagonal_blocked = fan.len() > 2 && plane.first_towards(fan[0], last) != last;
        if is_full || is_diagonal_blocked {
            return Ok(());
        }
        for &next in triangles[last].iter().filter(|&&next| plane.turns_left(before, last, next)) {
            fan.push(next);
            self.add(fan)?;
            self.extend(fan, triangles)?;
            fan.pop();
        }
        Ok(())
    }

    /// Adds a convex and empty polygon, if it is a tile.
    fn add(&mut self, fan: &[usize]) -> Result<(), Rejection> {
        let plane = self.region.plane;
        let mut cycle = Vec::with_capacity(fan.len());
        for (index, &corner) in fan.iter().enumerate() {
            let next = fan[(index + 1) % fan.len()];
            let mut point = corner;
            while point != next {
                cycle.push(point);
                point = plane.first_towards(point, next);
            }
        }
        self.seen += self.colors.count * cycle.len();
        if self.seen > MAX_CORNERS {
            return Err(Rejection::Beyond("the input has too many empty convex polygons"));
        }

        let size = cycle.len();
        let sector = |index: usize| {
            plane.sector(cycle[(index + size - 1) % size], cycle[index], cycle[(index + 1) % size])
        };
        let has_shape = self.problem == Problem::ConvexPartition || fan.len() == 4 && size == 4;
        if has_shape && (0..size).all(|index| self.region.admits(cycle[index], sector(index))) {
            for first_color in 0..self.colors.count {
                let corner = |(index, &point): (usize, &usize)| {
                    let color = (first_color + index) % self.colors.count;
                    let vertex = self.colors.vertex(point, color) as PointId;
                    Corner { point: point as PointId, vertex, sector: sector(index) }
                };
                self.tiles.corners.extend(cycle.iter().enumerate().map(corner));
                self.tiles.starts.push(self.tiles.corners.len() as u32);
            }
        }
        Ok(())
    }
}
