//! The best split by one line, for any number of places, by branch-and-bound.
//!
//! A half-plane is a vector `h`, and holds the place `p` if `h · (p, 1) > 0`. The half-planes that have some given
//! places on given sides form a convex cone, a *pencil* here. Its corners are lines through two of those places.
//! A place that no two corners have on opposite sides is on one side for the whole pencil. The others are *open*,
//! and at best add all their red weight, or all their blue. A pencil that may hold a better split is divided by
//! the side of a random open place.
//!
//! Every side is decided exactly. Mixed colours take about `n^1.5` orientations, and clumps fewer.

use itertools::Itertools;
use planopt_kernel::geometry::{Orientation, Point, orientation};
use planopt_kernel::search::{Budget, Incumbent};
use rand::seq::SliceRandom;

use super::ceilings::Ceilings;
use crate::Solution;
use crate::methods::places::Places;

/// A pass looks only for splits that gain this part of the gap, so that a bound comes long before the proof.
const GAP_PARTS: i64 = 4;

/// A pencil with more walls is divided so as to lose some. Each wall costs a test of every open place.
const MOST_WALLS: usize = 7;

/// A ruler's reading takes a dozen roundings, each of at most 2^−50 of the places' extent. This share of it is
/// some ninety times their sum.
const MARGIN: f64 = 1e-12;

/// The budget is looked at after so many orientations.
const BATCH: usize = 1 << 16;

/// Offers the best split into a red island and a blue one, and lowers their ceiling to its value or the
/// incumbent's. If that takes more `work` than so many orientations, it does a part of both.
pub fn search(
    places: &Places,
    ceilings: &mut Ceilings,
    work: usize,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) {
    let points = places.points();
    let mut order = (0..points.len()).collect_vec();
    order.shuffle(&mut budget.random());
    let turns = |&c: &usize| {
        orientation(points[order[0]], points[order[1]], points[c]) != Orientation::Collinear
    };
    let Some(third) = order.iter().copied().skip(2).find(turns) else {
        ceilings.split = split_collinear(places, incumbent);
        return ceilings.tighten(places, incumbent);
    };
    let triangle = [order[0], order[1], third].map(|place| points[place]);

    let whole = places.weights().iter().sum();
    let mut search = Search {
        places,
        sketch: Sketch::new(points),
        budget,
        whole,
        work,
        value: 0,
        slack: 0,
        ceiling: 0,
        best: None,
    };
    while !incumbent.is_settled() {
        search.value = places.weight(incumbent.value());
        if ceilings.split <= search.value {
            return;
        }
        // A pass with little slack costs as much as one with none.
        let slack = (ceilings.split - search.value) / GAP_PARTS;
        search.slack = if slack > search.value / GAP_PARTS { slack } else { 0 };
        search.ceiling = 0;
        let is_complete = octants(triangle).into_iter().all(|walls| {
            search.pencil(walls, 0, &order).and_then(|pencil| search.visit(pencil)).is_some()
        });
        if let Some(walls) = search.best.take() {
            let corners = corners(&walls);
            let is_held = |&place: &usize| is_inside(&corners, points[place]) == Some(true);
            let (solution, value) =
                places.solution(&<[_; 2]>::from((0..points.len()).partition(is_held)));
            incumbent.offer(solution, value);
        }
        if !is_complete {
            return;
        }
        ceilings.split = search.ceiling;
        ceilings.tighten(places, incumbent);
    }
}

/// The value of a split that has this weight on one side, if its majorities differ. Otherwise it is not positive.
fn split_value(side: i64, whole: i64) -> i64 {
    (side - whole.max(0)).max(whole.min(0) - side)
}

/// Offers the best split of places on one line, and returns its value.
fn split_collinear(places: &Places, incumbent: &Incumbent<Solution>) -> i64 {
    let order =
        (0..places.points().len()).sorted_by_key(|&place| places.points()[place]).collect_vec();
    let whole = places.weights().iter().sum();
    let values = order.iter().scan(0, |side, &place| {
        *side += places.weights()[place];
        Some(split_value(*side, whole))
    });
    let Some((value, count)) = values.zip(1..).max().filter(|best| best.0 > 0) else { return 0 };
    let (solution, score) = places.solution(&[order[..count].to_vec(), order[count..].to_vec()]);
    incumbent.offer(solution, score);
    value
}

/// A point whose side is given, and which bounds a pencil.
#[derive(Clone, Copy)]
struct Wall {
    point: Point,
    is_inside: bool,
    is_place: bool,
}

struct Pencil {
    /// In their order round the cone.
    walls: Vec<Wall>,
    /// The weight of the places that all its half-planes hold.
    held: i64,
    open: Vec<usize>,
    /// None of its splits has a greater value.
    bound: i64,
}

/// Four pencils that hold one side of every split.
fn octants([a, b, c]: [Point; 3]) -> [Vec<Wall>; 4] {
    [[true, true], [true, false], [false, true], [false, false]].map(|[holds_b, holds_c]| {
        let walls = [(a, true), (b, holds_b), (c, holds_c)];
        let mut walls =
            walls.map(|(point, is_inside)| Wall { point, is_inside, is_place: true }).to_vec();
        // The corner between two walls must agree with the third.
        if (orientation(a, b, c) == Orientation::Left) != (holds_b == holds_c) {
            walls.reverse();
        }
        walls
    })
}

/// For each wall, the line through it and the next, with the inside on its left.
fn corners(walls: &[Wall]) -> Vec<[Point; 2]> {
    let corner = |(one, next): (&Wall, &Wall)| match one.is_inside == next.is_inside {
        true => [one.point, next.point],
        false => [next.point, one.point],
    };
    walls.iter().circular_tuple_windows().map(corner).collect()
}

/// Whether the half-planes between these corners hold a point, if they all agree.
#[inline]
fn is_inside(corners: &[[Point; 2]], point: Point) -> Option<bool> {
    let mut is_left = None;
    for &[from, to] in corners {
        match (orientation(from, to, point), is_left) {
            (Orientation::Left, Some(false)) | (Orientation::Right, Some(true)) => return None,
            (Orientation::Collinear, _) => {}
            (side, _) => is_left = Some(side == Orientation::Left),
        }
    }
    is_left
}

/// The walls of the part of a pencil that agrees with a new wall, whose point is open in it: those that have an
/// agreeing corner, and the new one.
fn clip(walls: &[Wall], new: Wall) -> Vec<Wall> {
    let side = if new.is_inside { Orientation::Left } else { Orientation::Right };
    let agrees = |[from, to]: [Point; 2]| orientation(from, to, new.point) == side;
    let agreeing = corners(walls).into_iter().map(agrees).collect_vec();
    let count = walls.len();
    let first =
        (0..count).find(|&i| agreeing[i] && !agreeing[(i + count - 1) % count]).unwrap_or(0);
    let kept = 1 + agreeing.iter().filter(|&&agrees| agrees).count();
    walls.iter().copied().cycle().skip(first).take(kept).chain([new]).collect()
}

/// An open point that leaves each part of a pencil fewer walls. Places in convex position would only ever add walls
/// to the pencil that holds them all, and stay open. Mirror images of places alone are tried, which keeps the
/// coordinates in range.
fn divider(walls: &[Wall]) -> Option<Point> {
    let corners = corners(walls);
    let places = walls.iter().filter(|wall| wall.is_place).map(|wall| wall.point).collect_vec();
    let opposites = places.iter().cycle().skip(places.len() / 2);
    let images =
        places.iter().zip(opposites).map(|(a, b)| Point::new(2 * a.x - b.x, 2 * a.y - b.y));
    // A part has two walls more than it has agreeing corners.
    let most_walls = |&point: &Point| {
        let sides = corners.iter().map(|&[from, to]| orientation(from, to, point));
        let count = |side: Orientation| sides.clone().filter(|&own| own == side).count();
        2 + count(Orientation::Left).max(count(Orientation::Right))
    };
    let open = images.filter(|&point| is_inside(&corners, point).is_none());
    open.min_by_key(most_walls).filter(|point| most_walls(point) < walls.len())
}

/// The places in floating point, which tells the side of all but those very near a line.
struct Sketch {
    origin: Point,
    offsets: Vec<[f64; 2]>,
    /// A reading further from zero than this has the right sign.
    margin: f64,
}

impl Sketch {
    fn new(points: &[Point]) -> Self {
        let offsets = points.iter().map(|point| point.offset_from(points[0])).collect_vec();
        let extent = offsets.iter().flatten().fold(0.0, |most, offset| offset.abs().max(most));
        Self { origin: points[0], offsets, margin: MARGIN * extent }
    }

    /// The affine function that is positive on the left of a line. Its two slopes add up to 1 in size.
    fn ruler(&self, [from, to]: [Point; 2]) -> [f64; 3] {
        let [across, up] = to.offset_from(from);
        let [a, b] = [-up, across].map(|slope| slope / (across.abs() + up.abs()));
        let [x, y] = from.offset_from(self.origin);
        [a, b, -(a * x + b * y)]
    }

    /// The least and the greatest reading of some rulers at a place.
    #[inline]
    fn extremes(&self, rulers: &[[f64; 3]], place: usize) -> [f64; 2] {
        let [x, y] = self.offsets[place];
        let [mut least, mut most] = [f64::INFINITY, f64::NEG_INFINITY];
        for [a, b, c] in rulers {
            let reading = a * x + b * y + c;
            least = if reading < least { reading } else { least };
            most = if reading > most { reading } else { most };
        }
        [least, most]
    }
}

struct Search<'a> {
    places: &'a Places,
    sketch: Sketch,
    budget: &'a Budget,
    /// The weight of all places.
    whole: i64,
    /// The orientations that are left.
    work: usize,
    /// The value to beat, and by how much.
    value: i64,
    slack: i64,
    /// The greatest bound of a pencil that this pass has not divided.
    ceiling: i64,
    /// A pencil of one split, which has the `value`.
    best: Option<Vec<Wall>>,
}

impl Search<'_> {
    /// The pencil within `walls`, as a part of one that has this `held` weight and these `open` places.
    /// `None` if the work or the budget runs out.
    fn pencil(&mut self, walls: Vec<Wall>, mut held: i64, open: &[usize]) -> Option<Pencil> {
        let batches = self.work / BATCH;
        self.work = self.work.checked_sub(walls.len() * open.len())?;
        if self.work / BATCH < batches && self.budget.is_spent() {
            return None;
        }
        let corners = corners(&walls);
        let rulers = corners.iter().map(|&corner| self.sketch.ruler(corner)).collect_vec();
        let margin = self.sketch.margin;
        let mut still_open = vec![0; open.len()];
        let mut count = 0;
        let [mut red, mut blue] = [0; 2];
        // The sides are random, so all but the rare doubt is done without a branch.
        for &place in open {
            let [least, most] = self.sketch.extremes(&rulers, place);
            let [mut is_held, mut is_open] = [least > 0.0, (least < 0.0) & (most > 0.0)];
            if (least.abs() <= margin) | (most.abs() <= margin) {
                let side = is_inside(&corners, self.places.points()[place]);
                [is_held, is_open] = [side == Some(true), side.is_none()];
            }
            let weight = self.places.weights()[place];
            held += i64::from(is_held) * weight;
            red += i64::from(is_open) * weight.max(0);
            blue += i64::from(is_open) * weight.min(0);
            still_open[count] = place;
            count += usize::from(is_open);
        }
        still_open.truncate(count);
        let bound = split_value(held + red, self.whole).max(split_value(held + blue, self.whole));
        Some(Pencil { walls, held, open: still_open, bound })
    }

    /// `None` if the work or the budget runs out.
    fn visit(&mut self, pencil: Pencil) -> Option<()> {
        let is_promising = pencil.bound > self.value + self.slack;
        let Some(&place) = pencil.open.first().filter(|_| is_promising) else {
            self.ceiling = self.ceiling.max(pencil.bound);
            if pencil.open.is_empty() && pencil.bound > self.value {
                self.value = pencil.bound;
                self.best = Some(pencil.walls);
            }
            return Some(());
        };
        let is_wide = pencil.walls.len() > MOST_WALLS && pencil.open.len() > pencil.walls.len();
        let divider = is_wide.then(|| divider(&pencil.walls)).flatten();
        let point = divider.unwrap_or(self.places.points()[place]);
        let mut part = |is_inside: bool| {
            self.pencil(
                clip(&pencil.walls, Wall { point, is_inside, is_place: divider.is_none() }),
                pencil.held,
                &pencil.open,
            )
        };
        let mut parts = [part(true)?, part(false)?];
        drop(pencil);
        parts.sort_by_key(|part| -part.bound);
        parts.into_iter().try_for_each(|part| self.visit(part))
    }
}
