//! The labelled map, or for a conflict graph, which has no coordinates, a chart of its points.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::{Point, Rectangle};
use planopt_picture::style::{BLUE, GREY, INK, PAPER, RED, Style};
use planopt_picture::{Picture, Swatch};
use planopt_tables::geography::Outline;

use crate::Instance;
use crate::input::MapInput;
use crate::instance::Layout;
use crate::verify::Placed;

/// In a chart, each point has a cell of this size and sits in its middle.
const CELL: [i128; 2] = [60, 40];

/// Draws the labels of `survey`, which is empty if there is no solution.
pub fn draw(
    instance: &Instance,
    map: Option<&MapInput>,
    outline: &Outline,
    survey: &[Option<Placed>],
    marked: &[usize],
) -> Picture {
    let placed = |point: usize| survey.get(point)?.as_ref();
    let (points, boxes): (Vec<Point>, Vec<Option<Rectangle>>) = match &instance.layout {
        Layout::Boxes(map) => map
            .points
            .iter()
            .enumerate()
            .map(|(row, &point)| (point, placed(row).and_then(|label| Some(label.shape?.0))))
            .unzip(),
        Layout::Graph { positions, .. } => {
            let count = instance.point_count();
            (0..count)
                .map(|point| {
                    chart_cell(point, count, *positions, placed(point).map(|label| label.rank))
                })
                .unzip()
        }
    };
    let rules = if let Layout::Boxes(map) = &instance.layout { Some(map) } else { None };
    let corners = boxes
        .iter()
        .flatten()
        .copied()
        .chain(rules.and_then(|map| map.frame))
        .flat_map(|shape| [shape.min, shape.max]);
    let box_count = map.map_or(0, |map| map.obstacles.boxes.len());
    let obstacles = rules.map_or(&[][..], |map| &map.obstacles[..box_count]);
    let unnamed = map.zip(rules).map_or_else(Vec::new, |(map, boxes)| {
        let on_grid =
            |at: Decimal| boxes.grid.steps(at).unwrap_or((at.to_f64() / boxes.grid.step()) as i128);
        map.unnamed.iter().map(|point| Point::from(point.map(on_grid))).collect()
    });
    let mut picture = Picture::around(
        points
            .iter()
            .copied()
            .chain(corners)
            .chain(unnamed.iter().copied())
            .chain(obstacles.iter().flat_map(|shape| [shape.min, shape.max])),
    );
    if let Some(map) = rules {
        picture.backdrop(outline, map.grid);
        picture.rectangles(map.frame, Style::line(GREY, 1.0));
    }
    let shapes = map.and_then(|map| map.obstacles.shapes.as_ref()).zip(rules);
    if !obstacles.is_empty() || shapes.is_some() {
        let style = Style::filled(GREY, 0.35).outlined(GREY, 0.8);
        shapes.into_iter().for_each(|(shapes, boxes)| picture.overlay(shapes, boxes.grid, style));
        picture.rectangles(obstacles.iter().copied(), style);
        picture.explain(Swatch::Square, style, "obstacle");
    }

    // Text that was measured needs no box around it, unless it overlaps.
    let height = boxes
        .iter()
        .flatten()
        .map(|shape| picture.pixels(shape.max.y - shape.min.y))
        .fold(16.0, f64::min);
    let is_measured = map.is_some_and(|map| map.is_measured);
    for (is_free, color, text) in
        [(true, BLUE, "label"), (false, RED, "label that overlaps another")]
    {
        let rows = (0..boxes.len())
            .filter(|&row| placed(row).is_some_and(|label| label.rival.is_none() == is_free));
        let shapes = rows.filter_map(|row| boxes[row]).collect_vec();
        if !(shapes.is_empty() || is_free && is_measured) {
            let style = Style::filled(color, if is_free { 0.12 } else { 0.3 })
                .outlined(color, (height / 12.0).min(0.6));
            picture.rectangles(shapes, style);
            picture.explain(Swatch::Square, style, text);
        }
    }
    if let Some(map) = map {
        picture.letterings(
            &map.font,
            boxes.iter().zip(&map.letterings).filter_map(|(shape, line)| Some(((*shape)?, line))),
            INK,
        );
    }

    let radius = (height / 5.0).min(2.4);
    let missing = Style::filled(if survey.is_empty() { GREY } else { RED }, 1.0)
        .outlined(PAPER, radius / 4.0);
    for (is_labelled, style, text) in
        [(true, Style::filled(INK, 1.0), "point"), (false, missing, "point without a label")]
    {
        let members = points
            .iter()
            .zip(&boxes)
            .filter(|(_, shape)| shape.is_some() == is_labelled)
            .map(|(&point, _)| point)
            .collect_vec();
        if !members.is_empty() {
            picture.dots(members, if is_labelled { radius } else { 1.2 * radius }, style);
            picture.explain(Swatch::Dot, style, text);
        }
    }
    if !unnamed.is_empty() {
        picture.dots(unnamed, radius, Style::filled(GREY, 1.0));
        picture.explain(Swatch::Dot, Style::filled(GREY, 1.0), "point without a name");
    }
    picture.mark_reason(&points, marked);
    if rules.is_none() {
        picture.remark(
            "Schematic: points in file order, positions counter-clockwise from the upper right.",
        );
    }
    picture
}

/// The place of a point in the chart, and a box around it in the direction of its position.
fn chart_cell(
    point: usize,
    count: usize,
    positions: usize,
    position: Option<usize>,
) -> (Point, Option<Rectangle>) {
    let columns = ((count as f64 * 0.9).sqrt().ceil() as usize).max(1);
    let center =
        Point::new(CELL[0] * (point % columns) as i128, -CELL[1] * (point / columns) as i128);
    let Some(position) = position else { return (center, None) };
    let angle = std::f64::consts::TAU * (0.125 + position as f64 / positions as f64);
    let [across, up] =
        [angle.cos(), angle.sin()].map(|part| part / angle.cos().abs().max(angle.sin().abs()));
    let [width, height] = CELL.map(|side| side / 2 - 4);
    let shift = |share: f64, side: i128| ((share - 1.0) / 2.0 * side as f64).round() as i128;
    let min = Point::new(center.x + shift(across, width), center.y + shift(up, height));
    (center, Some(Rectangle { min, max: Point::new(min.x + width, min.y + height) }))
}
