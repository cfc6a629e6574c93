//! The labelled map, or for a conflict graph, which has no coordinates, a chart of its points.

use itertools::Itertools;
use planopt_cli::picture::style::{BLUE, GREY, INK, PAPER, RED, Style};
use planopt_cli::picture::{Picture, Swatch};
use planopt_kernel::geometry::{Point, Rectangle};

use crate::instance::Layout;
use crate::verify::{rectangle, rivals};
use crate::{Instance, Label, LabelModel, Solution};

/// In a chart, each point has a cell of this size and sits in its middle.
const CELL: [i128; 2] = [60, 40];

/// `names` has one entry a point, or none.
pub fn draw(
    instance: &Instance,
    model: LabelModel,
    names: &[String],
    solution: Option<&Solution>,
) -> Picture {
    let label = |point: usize| solution?.labels[point];
    let (points, boxes): (Vec<Point>, Vec<Option<Rectangle>>) = match &instance.layout {
        Layout::Boxes { grid, features } => {
            let shape = |point: usize| {
                label(point).and_then(|label| rectangle(*grid, features[point], model, label))
            };
            features
                .iter()
                .enumerate()
                .map(|(point, feature)| (feature.point, shape(point)))
                .unzip()
        }
        Layout::Graph { positions, .. } => (0..instance.point_count())
            .map(|point| chart_cell(point, instance.point_count(), *positions, label(point)))
            .unzip(),
    };
    let rivals =
        solution.and_then(|solution| rivals(instance, model, solution).ok()).unwrap_or_default();
    let corners = boxes.iter().flatten().flat_map(|shape| [shape.min, shape.max]);
    let mut picture = Picture::around(points.iter().copied().chain(corners));
    let height = boxes
        .iter()
        .flatten()
        .map(|shape| picture.pixels(shape.max.y - shape.min.y))
        .fold(16.0, f64::min);

    for (is_free, color, text) in
        [(true, BLUE, "label"), (false, RED, "label that overlaps another")]
    {
        let shapes = boxes.iter().zip(&rivals).filter(|(_, rival)| rival.is_none() == is_free);
        let shapes = shapes.filter_map(|(shape, _)| *shape).collect_vec();
        if !shapes.is_empty() {
            let style = Style::filled(color, if is_free { 0.12 } else { 0.3 })
                .outlined(color, (height / 12.0).min(0.6));
            picture.rectangles(shapes, style);
            picture.explain(Swatch::Square, style, text);
        }
    }
    picture.texts_in(
        boxes.iter().zip(names).filter_map(|(shape, name)| Some(((*shape)?, name.as_str()))),
        INK,
    );

    let radius = (height / 4.0).min(2.4);
    let missing = if solution.is_some() {
        Style::filled(RED, 1.0).outlined(PAPER, radius / 4.0)
    } else {
        Style::filled(GREY, 1.0)
    };
    for (is_labelled, style, text) in
        [(true, Style::filled(INK, 1.0), "point"), (false, missing, "point without a label")]
    {
        let members = points.iter().zip(&boxes).filter(|(_, shape)| shape.is_some() == is_labelled);
        let members = members.map(|(&point, _)| point).collect_vec();
        if !members.is_empty() {
            picture.dots(members, if is_labelled { radius } else { 1.3 * radius }, style);
            picture.explain(Swatch::Dot, style, text);
        }
    }
    if matches!(instance.layout, Layout::Graph { .. }) {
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
    label: Option<Label>,
) -> (Point, Option<Rectangle>) {
    let columns = ((count as f64 * 0.9).sqrt().ceil() as usize).max(1);
    let center =
        Point::new(CELL[0] * (point % columns) as i128, -CELL[1] * (point / columns) as i128);
    let Some(Label::Position(position)) = label else { return (center, None) };
    let angle = std::f64::consts::TAU * (0.125 + position as f64 / positions as f64);
    let [across, up] =
        [angle.cos(), angle.sin()].map(|part| part / angle.cos().abs().max(angle.sin().abs()));
    let [width, height] = CELL.map(|side| side / 2 - 4);
    let shift = |share: f64, side: i128| ((share - 1.0) / 2.0 * side as f64).round() as i128;
    let min = Point::new(center.x + shift(across, width), center.y + shift(up, height));
    (center, Some(Rectangle { min, max: Point::new(min.x + width, min.y + height) }))
}
