//! What follows from counting at the points, without any polygon.
//!
//! At each point, two wedges are *upright*: those between the directions to greater points and those to lesser ones.
//! A convex polygon holds one of them at each point on it, except at its least and its greatest. So if `W` upright
//! wedges are inside the region, the `F` tiles of any tiling have `W + 2F` corners together. That is Euler's formula.

use crate::Problem;
use crate::plane::Sector;
use crate::region::{Region, Wall};

/// The most tiles in a solution that costs at most `limit`, unless counting shows that there is no such solution.
pub fn most_tiles(region: &Region<'_>, problem: Problem, limit: usize) -> Option<usize> {
    let points = 0..region.plane.count();
    let upright_at = |point: usize| {
        let half = region.plane.half_turn(point);
        [half - 1, 2 * half - 1].into_iter().filter(|&wedge| region.holds(point, wedge)).count()
    };
    let upright: usize = points.clone().map(upright_at).sum();
    match problem {
        // W + 2F = 4F
        Problem::Quadrangulation => upright.is_multiple_of(2).then_some(upright / 2),
        Problem::ConvexPartition => {
            let at_each: Vec<usize> = points.map(|point| least_tiles_at(region, point)).collect();
            let corners: usize = at_each.iter().sum();
            let is_possible =
                corners <= upright + 2 * limit && at_each.iter().all(|&tiles| tiles <= limit);
            is_possible.then_some(limit)
        }
    }
}

/// The fewest tiles that can meet at a point. None takes more than half a turn there.
pub fn least_tiles_at(region: &Region<'_>, point: usize) -> usize {
    let plane = region.plane;
    let half = plane.half_turn(point);
    let walls = &region.walls[point];
    if walls.is_empty() {
        // Two tiles would both be straight here, so one line would lead to a point on either side.
        let is_nearest =
            |&other: &usize| other != point && plane.first_towards(point, other) == other;
        let rays = (0..plane.count()).filter(is_nearest).count();
        return if rays > half.into() { 2 } else { 3 };
    }
    let tiles_after = |start: &Wall| {
        let width =
            |end: &Wall| plane.width(point, Sector { from: start.direction, to: end.direction });
        let is_convex = walls.iter().any(|end| (1..=half).contains(&width(end)));
        if is_convex { 1 } else { 2 }
    };
    walls.iter().filter(|wall| wall.is_leaving).map(tiles_after).sum()
}
