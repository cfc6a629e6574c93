//! The quadrangles, with the points in their final colours and the flipped ones ringed.

use planopt_kernel::geometry::{Color, Orientation, hull_corners, orientation};
use planopt_picture::style::{FAINT, GREY, INK, PAPER, Style};
use planopt_picture::{Look, Picture, Shape, Swatch};
use planopt_tables::geography::Outline;
use planopt_tables::input::Classes;
use planopt_tables::wording::counted;

use crate::{Instance, Solution};

/// What the table's rows are in the picture.
pub struct Rows<'a> {
    /// The point of each row in use.
    pub points: &'a [usize],
    /// The row of each polygon.
    pub polygons: &'a [usize],
    pub classes: Option<&'a Classes>,
}

pub fn draw(
    look: &Look,
    instance: &Instance,
    outline: &Outline,
    rows: &Rows<'_>,
    solution: Option<&Solution>,
    marked: &[usize],
) -> Picture {
    let points = &instance.points;
    let at = |corners: &[usize]| corners.iter().map(|&corner| points[corner]).collect::<Vec<_>>();
    let mut picture = Picture::map(look, points.iter().copied(), outline, instance.grid);
    let radius = picture.marker_size(points.len());
    let style = Style::filled(FAINT, 0.6).outlined(INK, radius / 5.0);
    match (solution, &instance.region) {
        (Some(Solution { quadrangles, .. }), None) => {
            picture.polygons(quadrangles.iter().map(|corners| at(corners)), style);
            let size = counted(points.len(), "point");
            picture.entitle(&format!("A convex quadrangulation of {size}"));
        }
        (Some(Solution { quadrangles, .. }), Some(region)) => {
            let turned = quadrangles.iter().map(|&[a, b, c, d]| {
                let is_clockwise =
                    orientation(points[a], points[b], points[c]) == Orientation::Right;
                if is_clockwise { [d, c, b, a] } else { [a, b, c, d] }
            });
            let polygons = region.polygons_of(points, &turned.collect::<Vec<_>>());
            let shapes = quadrangles.iter().map(|corners| Shape::Polygon(at(corners)));
            picture
                .marks(polygons.iter().map(|&polygon| rows.polygons[polygon]).zip(shapes), style);
            let size = counted(rows.polygons.len(), "polygon");
            picture.entitle(&format!("A convex quadrangulation of {size}"));
        }
        (None, None) => picture.polygons([at(&hull_corners(points))], Style::line(GREY, 1.0)),
        (None, Some(_)) => {}
    }
    if let Some(region) = &instance.region {
        picture.boundary(points, region.boundary(), radius / 2.5);
    }

    let flipped = solution.map_or(&[][..], |solution| &solution.flipped);
    let ring = Style::filled(PAPER, 1.0).outlined(INK, radius / 4.0);
    picture.dots(at(flipped), 1.9 * radius, ring);
    match rows.classes {
        Some(classes) => {
            let mut colors = instance.colors.clone().unwrap_or_default();
            flipped.iter().for_each(|&point| colors[point] = colors[point].map(Color::flipped));
            let colors: Vec<_> = rows.points.iter().filter_map(|&point| colors[point]).collect();
            picture.classes(&at(rows.points), &colors, classes);
        }
        None => {
            let dots = rows.points.iter().map(|&point| Shape::Dot(points[point], 0.8 * radius));
            picture.marks(dots.enumerate(), picture.marker_style(INK, radius));
        }
    }
    if !flipped.is_empty() {
        picture.explain(Swatch::Circle, ring, "flipped to this colour");
    }
    picture.mark_reason(points, marked);
    picture
}
