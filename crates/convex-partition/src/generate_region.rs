//! Random polygons with holes.

use std::collections::BinaryHeap;
use std::f64::consts::TAU;

use clap::ValueEnum;
use itertools::{Itertools, iproduct};
use planopt_kernel::InstanceError;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::{Point, Rings, closed_walks, triangulate, uniform_points};
use planopt_kernel::search::{Budget, Random};
use rand::Rng;
use rand::seq::SliceRandom;
use rustc_hash::FxHashMap;

use crate::{Generator, Instance};

/// The corners of a hole in a room.
const HOLE_CORNERS: usize = 5;

/// As shares of a room's radius: how near a jagged outline comes to the centre, and half the side of the square
/// that holds the holes.
const LEAST_RADIUS: f64 = 0.7;
const HOLE_RANGE: f64 = 0.48;

/// The kind of a random polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum RegionKind {
    /// Winding passages, carved from a triangulation of random points
    Cave,
    /// An open room with a jagged outline, and pentagons for holes
    Jagged,
    /// The same with a circle for its outline
    Round,
}

type Ring = Vec<[i64; 2]>;

/// A polygon with whole coordinates and so many `holes`. The generator's points are the corners of all its rings; a
/// cave may have a few less.
///
/// # Errors
/// If there are too few corners for the holes, or too many for the square.
pub fn generate_region(
    generator: &Generator,
    kind: RegionKind,
    holes: usize,
    seed: u64,
) -> Result<Rings, InstanceError> {
    let mut random = Budget::default().with_seed(seed).random();
    let rings = match kind {
        RegionKind::Cave => cave(generator, holes, &mut random),
        RegionKind::Jagged | RegionKind::Round => room(generator, kind, holes, &mut random),
    };
    let rings = rings.ok_or_else(|| {
        InstanceError::new(format!("{} corners are too few for {holes} holes", generator.points))
    })?;
    let exact = |ring: Ring| ring.into_iter().map(|corner| corner.map(Decimal::from)).collect();
    let rings: Rings = rings.into_iter().map(exact).collect();
    match Instance::of_region(std::slice::from_ref(&rings), &[]) {
        Ok(_) => Ok(rings),
        Err(_) => Err(InstanceError::new(
            "the rings meet; ask for more corners, for fewer holes or for a longer side",
        )),
    }
}

fn room(
    generator: &Generator,
    kind: RegionKind,
    holes: usize,
    random: &mut Random,
) -> Option<Vec<Ring>> {
    let count =
        generator.points.checked_sub(holes.checked_mul(HOLE_CORNERS)?).filter(|&left| left >= 3)?;
    let place = |[x, y]: [f64; 2], radius: f64, turns: f64| {
        let (sine, cosine) = (TAU * turns).sin_cos();
        let on_grid = |at: f64| ((at + 1.0) * f64::from(generator.side) / 2.0).round() as i64;
        [x + radius * cosine, y + radius * sine].map(on_grid)
    };
    // The radius wanders by about as much as the corners are apart.
    let step = if kind == RegionKind::Jagged { (2.0 * TAU / count as f64).min(0.1) } else { 0.0 };
    let first = 1.0 - (1.0 - LEAST_RADIUS) / 2.0 * f64::from(step > 0.0);
    let mut radius = first;
    let corner = |at: usize| {
        radius += (first - radius) / (count - at) as f64 + step * random.random_range(-1.0..1.0);
        radius = radius.max(2.0 * LEAST_RADIUS - radius).min(2.0 - radius);
        place([0.0; 2], radius, at as f64 / count as f64)
    };
    let mut rings = vec![(0..count).map(corner).collect_vec()];
    let across = holes.isqrt() + 1;
    let half_cell = HOLE_RANGE / across as f64;
    let mut cells = iproduct!(0..across, 0..across).collect_vec();
    cells.shuffle(random);
    for (column, row) in cells.into_iter().take(holes) {
        let middle = |cell: usize| half_cell * (2 * cell + 1) as f64 - HOLE_RANGE;
        let center =
            [column, row].map(|cell| middle(cell) + half_cell * random.random_range(-0.3..0.3));
        let start: f64 = random.random();
        let corner = |at: usize| {
            let turns = start + (at as f64 + random.random_range(-0.3..0.3)) / HOLE_CORNERS as f64;
            place(center, half_cell * random.random_range(0.3..0.65), turns)
        };
        rings.push((0..HOLE_CORNERS).map(corner).collect());
    }
    Some(rings)
}

/// A hole starts as a triangle. Then the triangle behind the boundary's longest edge goes, again and again, if its
/// third corner is not yet on the boundary.
fn cave(generator: &Generator, holes: usize, random: &mut Random) -> Option<Vec<Ring>> {
    let places = uniform_points(generator.points, generator.side, random);
    let points = places.iter().map(|place| Point::from(place.map(i128::from))).collect_vec();
    let mut triangles = triangulate(&points);
    let sides = |&[a, b, c]: &[usize; 3]| [([a, b], c), ([b, c], a), ([c, a], b)];
    let opposite: FxHashMap<_, _> = triangles.iter().flat_map(sides).collect();
    let all = triangles.iter().flat_map(sides).map(|entry| entry.0);
    let mut fronts = all.filter(|&[a, b]| !opposite.contains_key(&[b, a])).collect_vec();
    let outer = fronts.first()?[0];
    let mut is_corner = vec![false; points.len()];
    fronts.iter().for_each(|side| is_corner[side[0]] = true);
    triangles.shuffle(random);
    let mut candidates = triangles.iter();
    for _ in 0..holes {
        let &[a, b, c] = candidates.find(|corners| corners.iter().all(|&at| !is_corner[at]))?;
        [a, b, c].into_iter().for_each(|corner| is_corner[corner] = true);
        fronts.extend([[b, a], [c, b], [a, c]]);
    }
    let by_length = |[a, b]: [usize; 2]| {
        ((points[a].x - points[b].x).pow(2) + (points[a].y - points[b].y).pow(2), [a, b])
    };
    let mut fronts: BinaryHeap<_> = fronts.into_iter().map(by_length).collect();
    let mut boundary = Vec::new();
    while let Some((_, [a, b])) = fronts.pop() {
        let c = opposite[&[a, b]];
        match std::mem::replace(&mut is_corner[c], true) {
            true => boundary.push([a, b]),
            false => fronts.extend([[a, c], [c, b]].map(by_length)),
        }
    }
    let walks =
        closed_walks(&boundary).into_iter().sorted_by_cached_key(|walk| !walk.contains(&outer));
    Some(walks.map(|walk| walk.into_iter().map(|corner| places[corner]).collect()).collect())
}
