//! The islands, tinted by their majority and marked with their discrepancy.

pub mod panels;

use std::cmp::Reverse;

use itertools::Itertools;
use planopt_kernel::geometry::{Color, Point, hull_corners};
use planopt_picture::style::{GREY, INK, Style, paint};
use planopt_picture::{Look, Picture, Swatch};
use planopt_tables::geography::Outline;
use planopt_tables::input::Classes;
use planopt_tables::wording::counted;

use crate::coloring::{Coloring, majority};
use crate::report::{shown, shown_p};
use crate::{Instance, Options, Solution};

const MOST_NUMBERS: usize = 100;
const NUMBER_SIZE: f64 = 18.0;
/// A number's middle is this many pixels from every point, if its island has such a place.
const CLEARANCE: f64 = 22.0;
/// Places for it are tried on so many spokes to the corners, at these shares of the way.
const MOST_SPOKES: usize = 16;
const SHARES: [f64; 6] = [0.0, 0.1, 0.2, 0.3, 0.45, 0.6];

pub fn draw(
    look: &Look,
    Coloring { instance, classes }: &Coloring,
    options: &Options,
    outline: &Outline,
    solution: Option<&Solution>,
) -> Picture {
    let mut picture = Picture::map(look, instance.points.iter().copied(), outline, instance.grid);
    let islands = solution.map_or(&[][..], |solution| &solution.islands);
    let islands = Island::all(instance, options, &instance.points, islands);
    for island in &islands {
        picture.polygons([island.hull.clone()], tint(island.majority()));
    }
    picture.classes(&instance.points, &instance.colors, classes);
    if !islands.is_empty() {
        let number =
            |island: &Island| (island.clearing(&picture), shown(island.surplus.abs(), options));
        let numbers = islands.iter().take(MOST_NUMBERS).map(number).collect_vec();
        let numbers = numbers.iter().map(|(point, text)| (*point, text.as_str()));
        picture.captions(numbers, MOST_NUMBERS, NUMBER_SIZE, INK);
        explain(&mut picture, &islands, classes, options);
    }
    let shuffles = solution.and_then(|solution| solution.shuffles.as_ref());
    if let Some(shuffles) = shuffles.filter(|shuffles| !shuffles.scores.is_empty()) {
        picture.remark(&format!(
            "{} of {} found to score as much: p = {}",
            shuffles.reaching(),
            counted(shuffles.scores.len(), "shuffle"),
            shown_p(shuffles.p_value)
        ));
    }
    picture
}

struct Island {
    points: Vec<Point>,
    hull: Vec<Point>,
    /// Of red points over blue ones.
    surplus: f64,
}

impl Island {
    /// The islands of a partition, with the instance's points drawn at `placed`.
    fn all(
        instance: &Instance,
        options: &Options,
        placed: &[Point],
        islands: &[Vec<usize>],
    ) -> Vec<Self> {
        let island = |(rows, surplus): (&Vec<usize>, f64)| {
            let points = rows.iter().map(|&row| placed[row]).unique().collect_vec();
            let hull = hull_corners(&points).into_iter().map(|corner| points[corner]).collect();
            Self { points, hull, surplus }
        };
        islands.iter().zip(instance.surpluses(options, islands)).map(island).collect()
    }

    fn majority(&self) -> Option<Color> {
        majority(self.surplus)
    }

    /// Where its number goes: the middle, or the innermost place on a spoke that keeps clear of its points,
    /// or else the clearest.
    fn clearing(&self, picture: &Picture) -> Point {
        let first = self.hull[0];
        let corners = self.hull.iter().map(|corner| corner.offset_from(first)).collect_vec();
        let sum = |axis: usize| corners.iter().map(|corner| corner[axis]).sum::<f64>();
        let middle = [0, 1].map(|axis| sum(axis) / corners.len() as f64);
        let spokes = corners.iter().step_by(corners.len().div_ceil(MOST_SPOKES));
        let places = SHARES.into_iter().cartesian_product(spokes).map(|(share, corner)| {
            let [x, y] = [0, 1].map(|axis| middle[axis] + share * (corner[axis] - middle[axis]));
            Point::new(first.x + x.round() as i128, first.y + y.round() as i128)
        });
        let pixels = self.points.iter().map(|&point| picture.place(point)).collect_vec();
        let crowding = |&place: &Point| {
            let [x, y] = picture.place(place);
            let distances = pixels.iter().map(|pixel| (pixel[0] - x).hypot(pixel[1] - y));
            Reverse(distances.fold(CLEARANCE, f64::min) as u32)
        };
        places.min_by_key(crowding).unwrap_or(first)
    }
}

fn tint(majority: Option<Color>) -> Style<'static> {
    let color = majority.map_or(GREY, paint);
    Style::filled(color, 0.14).outlined(color, 1.5)
}

fn explain(picture: &mut Picture, islands: &[Island], classes: &Classes, options: &Options) {
    let colors = [Color::Red, Color::Blue];
    let names = colors.into_iter().filter_map(|color| classes.name(color)).join(" and ");
    picture.entitle(&format!("Convex islands of {names} points"));
    for color in colors {
        let is_shown = islands.iter().any(|island| island.majority() == Some(color));
        if let Some(name) = classes.name(color).filter(|_| is_shown) {
            let lead = if options.balanced { "richer in" } else { "mostly" };
            picture.explain(Swatch::Square, tint(Some(color)), &format!("{lead} {name}"));
        }
    }
    picture.remark(match options.balanced {
        true => "numbers: the share of one class less that of the other",
        false => "numbers: the majority's lead",
    });
}
