//! The labelled map or plot, or for a conflict graph, which has no coordinates, a chart of its points.

use std::cmp::Reverse;

use itertools::Itertools;
use planopt_kernel::geometry::{Point, Rectangle};
use planopt_picture::style::{BLUE, GREY, INK, MUTED, RED, Style};
use planopt_picture::{Look, Picture, Shape, Swatch};
use planopt_tables::geography::Outline;

use crate::input::Input;
use crate::instance::Layout;
use crate::view::View;

const OBSTACLE: Style<'_> = Style::filled(GREY, 0.35).outlined(GREY, 0.8);

/// Lines and dots are for labels of at least this many pixels in height, and thinner for smaller ones.
const USUAL_HEIGHT: f64 = 12.0;

const LEADER_GAP: f64 = 1.5;

pub fn draw(
    look: &Look,
    input: &Input,
    outline: &Outline,
    view: &View,
    marked: &[usize],
) -> Picture {
    let mut picture = ground(look, input, outline, view);
    let heights = view.labels.iter().flatten().map(|label| label.bounds.max.y - label.bounds.min.y);
    let height = heights.min().map_or(USUAL_HEIGHT, |height| picture.pixels(height));
    let zoom = (height / USUAL_HEIGHT).min(1.0);

    boxes(&mut picture, input, view, zoom);
    points(&mut picture, input, view, zoom);
    let leaders = view.labels.iter().flatten().filter_map(|label| label.leader);
    let leaders =
        leaders.map(|ends| shortened(ends.map(|end| picture.place(end)), zoom)).collect_vec();
    picture.lines(leaders, Style::line(MUTED, 0.6 * zoom));
    match &input.map {
        Some(map) => {
            let letterings = map.texts.drawn();
            let texts = letterings.iter().map(AsRef::as_ref).enumerate();
            let texts = texts
                .filter_map(|(row, text)| Some((picture.place_box(view.label(row)?.bounds), text)));
            // On a map, a border may run through a name.
            let has_halo = map.is_measured && map.ground.plot.is_none();
            picture.labels(texts.collect_vec(), INK, has_halo);
        }
        None => picture.remark(
            "Schematic: points in file order, positions counter-clockwise from the upper right.",
        ),
    }
    picture.mark_reason(&view.points, marked);
    picture
}

/// A leader that ends a little before its label, so as not to run into the letters.
fn shortened([start, end]: [[f64; 2]; 2], zoom: f64) -> [[f64; 2]; 2] {
    let length = (end[0] - start[0]).hypot(end[1] - start[1]);
    let share = (zoom * LEADER_GAP / length).min(0.3);
    [start, [0, 1].map(|axis| end[axis] - share * (end[axis] - start[axis]))]
}

/// A picture with room for everything, and all that lies under the points.
fn ground(look: &Look, input: &Input, outline: &Outline, view: &View) -> Picture {
    let corners = |shape: Rectangle| [shape.min, shape.max];
    let labels = view.labels.iter().flatten().map(|label| label.bounds);
    let content = view.points.iter().copied().chain(labels.flat_map(corners));
    let (Some(map), Layout::Boxes(boxes)) = (&input.map, &input.instance.layout) else {
        return Picture::new(look, content);
    };
    let frame = boxes.rules.frame.map(|sides| view.rectangle(sides));
    let mut obstacles =
        map.obstacles.boxes.iter().map(|&sides| view.rectangle(sides)).collect_vec();
    let mut picture;
    if let Some((plot, frame)) = map.ground.plot.as_ref().zip(frame) {
        picture = Picture::new(look, corners(frame));
        picture.axes(plot, frame);
        picture.backdrop(outline, view.grid);
        obstacles = obstacles.into_iter().filter_map(|shape| within(frame, shape)).collect();
    } else {
        let markers = input.sheet.iter().flat_map(|sheet| &sheet.markers);
        let more =
            markers.map(|marker| marker.bounds()).chain(frame).chain(obstacles.iter().copied());
        picture = Picture::map(look, content.chain(more.flat_map(corners)), outline, view.grid);
        picture.rectangles(frame, Style::line(GREY, 1.0));
    }
    if let Some(shapes) = &map.obstacles.shapes {
        picture.overlay(shapes, view.grid, OBSTACLE);
    }
    picture.rectangles(obstacles, OBSTACLE);
    picture
}

fn within(frame: Rectangle, shape: Rectangle) -> Option<Rectangle> {
    frame.overlaps(shape).then(|| Rectangle {
        min: Point::new(shape.min.x.max(frame.min.x), shape.min.y.max(frame.min.y)),
        max: Point::new(shape.max.x.min(frame.max.x), shape.max.y.min(frame.max.y)),
    })
}

/// Text that was measured needs no box around it, unless it overlaps.
fn boxes(picture: &mut Picture, input: &Input, view: &View, zoom: f64) {
    let shapes = |is_free: bool| {
        let labels = view.labels.iter().flatten().filter(|label| label.is_free == is_free);
        labels.map(|label| label.bounds).collect_vec()
    };
    let width = zoom.min(0.6);
    if !input.map.as_ref().is_some_and(|map| map.is_measured) {
        picture.rectangles(shapes(true), Style::filled(BLUE, 0.12).outlined(BLUE, width));
    }
    let overlapping = shapes(false);
    if !overlapping.is_empty() {
        let style = Style::filled(RED, 0.3).outlined(RED, width);
        picture.rectangles(overlapping, style);
        picture.explain(Swatch::Square, style, "label that overlaps another");
    }
}

/// The points that want no label lie lowest, and the labelled ones on top.
fn points(picture: &mut Picture, input: &Input, view: &View, zoom: f64) {
    let sheet = input.sheet.as_ref();
    let radii = match sheet {
        Some(sheet) => sheet.markers.iter().map(|marker| picture.pixels(marker.radius)).collect(),
        None => vec![2.4 * zoom; view.points.len()],
    };
    let are_symbols = sheet.is_some_and(|sheet| sheet.are_symbols);
    let is_plot = input.map.as_ref().is_some_and(|map| map.ground.plot.is_some());
    let color = if is_plot || are_symbols { BLUE } else { INK };
    let (labelled, left_over) = match are_symbols {
        true => (
            Style::filled(color, 0.55).outlined(color, 0.6),
            Style::filled(color, 0.12).outlined(color, 0.6),
        ),
        false => (Style::filled(color, 1.0), Style::line(color, 0.8 * zoom)),
    };
    let wanted = input.instance.point_count();
    let (placed, unplaced): (Vec<_>, Vec<_>) =
        (0..wanted).partition(|&row| view.labels.is_empty() || view.label(row).is_some());
    let mut draw = |mut rows: Vec<usize>, style: Style<'_>| {
        rows.sort_by_key(|&row| Reverse(radii[row].to_bits()));
        let marks = rows.into_iter().map(|row| (row, Shape::Circle(view.points[row], radii[row])));
        match input.map {
            Some(_) => picture.marks(marks, style),
            None => marks.for_each(|(row, _)| picture.dots([view.points[row]], radii[row], style)),
        }
    };
    draw((wanted..view.points.len()).collect(), Style::filled(GREY, 0.45));
    let shows_unplaced =
        !unplaced.is_empty() && !sheet.is_some_and(|sheet| sheet.spacing.hides_unlabelled);
    if shows_unplaced {
        draw(unplaced, left_over);
    }
    draw(placed, labelled);
    if shows_unplaced {
        picture.explain(Swatch::Dot, left_over, "no room for its label");
    }
}
