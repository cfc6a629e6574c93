//! The partition, with its faces shaded by their number of corners.

use std::collections::HashSet;

use itertools::Itertools;
use planopt_picture::style::{INK, SHADES, Style};
use planopt_picture::{Look, Picture, Shape, Swatch};
use planopt_tables::geography::Outline;
use planopt_tables::wording::counted;

use crate::methods::partition::faces;
use crate::{Instance, Solution};

/// What each of the shades stands for.
const SIZES: [&str; 4] = ["3 points", "4 points", "5 points", "6 or more"];

pub fn draw(
    look: &Look,
    instance: &Instance,
    outline: &Outline,
    polygon_rows: &[usize],
    solution: Option<&Solution>,
) -> Picture {
    let points = instance.sites.shapes();
    let mut picture = Picture::map(look, points.iter().copied(), outline, instance.grid);
    let radius = picture.marker_size(points.len());
    let faces = solution.map(|solution| faces(instance, solution)).unwrap_or_default();
    let corners = |face: usize| faces[face].iter().map(|&site| points[site]).collect_vec();
    let polygons = instance.region.as_ref().map(|region| region.polygons_of(points, &faces));
    let mut by_size = (0..faces.len()).into_group_map_by(|&face| faces[face].len().min(6) - 3);
    // The faces of a polygon take the colour of its row, if that has one.
    let is_shaded = polygons.is_none() || !look.has_colors();
    if solution.is_some() {
        let whole = match polygon_rows.len() {
            0 => counted(points.len(), "point"),
            count => counted(count, "polygon"),
        };
        picture.entitle(&format!("A convex partition of {whole}"));
        if is_shaded {
            picture.remark("faces with");
        }
    }
    // The land shows through, and the faces stand back where the points have colours.
    let opacity = if look.has_colors() { 0.35 } else { 0.8 };
    for (size, (shade, text)) in SHADES.into_iter().zip(SIZES).enumerate() {
        if let Some(faces) = by_size.remove(&size) {
            let style = Style::filled(shade, opacity).outlined(INK, radius / 4.0);
            match &polygons {
                Some(polygons) => {
                    let mark =
                        |face: usize| (polygon_rows[polygons[face]], Shape::Polygon(corners(face)));
                    picture.marks(faces.into_iter().map(mark), style);
                }
                None => picture.polygons(faces.into_iter().map(corners), style),
            }
            if is_shaded {
                picture.explain(Swatch::Square, style, text);
            }
        }
    }
    if let Some(region) = &instance.region {
        picture.boundary(points, region.boundary(), radius / 2.0);
        let corners: HashSet<_> = region.boundary().iter().map(|side| side[0]).collect();
        let inner = (0..points.len()).filter(|point| !corners.contains(point));
        picture.dots(inner.map(|point| points[point]), 0.8 * radius, Style::filled(INK, 1.0));
        return picture;
    }
    let size = if look.has_colors() { 1.2 * radius } else { 0.8 * radius };
    let dot = |row: usize| (row, Shape::Dot(points[instance.sites.site_of(row)], size));
    let style = picture.marker_style(INK, radius);
    picture.marks((0..instance.point_count()).map(dot), style);
    picture
}
