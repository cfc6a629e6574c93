//! What is to be tiled: its boundary, and which wedges lie inside it.

use std::cmp::Reverse;

use crate::plane::{Direction, Plane, Sector};

/// An edge of the boundary, as one of its ends sees it.
#[derive(Clone, Copy)]
pub struct Wall {
    pub direction: Direction,
    /// Whether the edge leaves this end, so that the wedges after it are inside.
    pub is_leaving: bool,
}

pub struct Region<'a> {
    pub plane: &'a Plane,
    /// Each has the region on its left, and passes through no point.
    pub edges: Vec<[usize; 2]>,
    /// For each point. An inner one has none.
    pub walls: Vec<Vec<Wall>>,
    is_hull: bool,
}

impl<'a> Region<'a> {
    /// The region within a `boundary`, or else the hull. There is none if all points lie on one line.
    pub fn new(plane: &'a Plane, boundary: Option<&[[usize; 2]]>) -> Option<Self> {
        if plane.count() == 0 || plane.half_turn(0) < 2 {
            return None;
        }
        let edges = boundary.map_or_else(|| hull(plane), <[_]>::to_vec);
        let mut walls = vec![Vec::new(); plane.count()];
        for &[from, to] in &edges {
            walls[from].push(Wall { direction: plane.direction(from, to), is_leaving: true });
            walls[to].push(Wall { direction: plane.direction(to, from), is_leaving: false });
        }
        Some(Self { plane, edges, walls, is_hull: boundary.is_none() })
    }

    /// A wedge is inside if the last wall before it leaves the point. Where two polygons share an edge, one does.
    pub fn holds(&self, point: usize, wedge: Direction) -> bool {
        let nearness = |wall: &&Wall| {
            let steps = self.plane.width(point, Sector { from: wall.direction, to: wedge });
            (Reverse(steps), wall.is_leaving)
        };
        self.walls[point].iter().max_by_key(nearness).is_none_or(|wall| wall.is_leaving)
    }

    /// Whether a sector begins inside, and no wall divides it.
    pub fn admits(&self, point: usize, sector: Sector) -> bool {
        let divides = |wall: &Wall| wall.direction != sector.from && sector.holds(wall.direction);
        self.holds(point, sector.from) && !self.walls[point].iter().any(divides)
    }

    /// Whether a segment crosses no edge of the boundary.
    pub fn is_clear(&self, segment: [usize; 2]) -> bool {
        self.is_hull || !self.edges.iter().any(|&edge| self.plane.cross(segment, edge))
    }
}

/// The hull's edges by Andrew's monotone chains, with every point on them.
fn hull(plane: &Plane) -> Vec<[usize; 2]> {
    let rising: Vec<usize> = (0..plane.count()).collect();
    let falling = rising.iter().rev().copied().collect();
    let mut edges = Vec::new();
    for points in [rising, falling] {
        let mut chain: Vec<usize> = Vec::new();
        for point in points {
            while let [.., before, last] = chain[..]
                && plane.turns_left(point, last, before)
            {
                chain.pop();
            }
            chain.push(point);
        }
        edges.extend(chain.windows(2).map(|pair| [pair[0], pair[1]]));
    }
    edges
}
