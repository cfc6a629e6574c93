//! Every class against the rest, in one small panel each.

use itertools::Itertools;
use planopt_kernel::geometry::{Color, Point, Rectangle};
use planopt_picture::style::{BLUE, BORDER, INK, MUTED, RED, Style};
use planopt_picture::{Look, Picture, Shape, Swatch, TextStyle};

use super::{Island, tint};
use crate::coloring::Coloring;
use crate::report::{shown, shown_p};
use crate::{ClassScore, Options, Solution};

/// The longer side of a panel's points, in steps of the picture's own grid.
const SIDE: f64 = 1e6;
/// As shares of that: the margin within a panel's frame, the gap between frames, and the room for the heading.
const MARGIN: f64 = 0.04;
const GAP: f64 = 0.06;
const HEADING: f64 = 0.24;
/// A panel is at least so wide, for its heading's sake.
const LEAST_WIDTH: f64 = 0.8;
const MAX_TEXT_SIZE: f64 = 16.0;
const MAX_NAME_LENGTH: usize = 32;

/// All panels together show at most about so many points of other classes. Each shows all of its own.
const MOST_OTHERS: usize = 60_000;

/// Where the panels lie.
struct Layout {
    columns: usize,
    /// Of a frame.
    size: [f64; 2],
    /// Of each point, from the upper left corner of a frame, with the y axis down.
    offsets: Vec<[f64; 2]>,
}

impl Layout {
    fn new(points: &[Point], narrowing: f64, count: usize) -> Self {
        let bounds = Rectangle::around(points.iter().copied()).unwrap_or(Point::default().into());
        let [width, height] = bounds.max.offset_from(bounds.min);
        let scale = 1.0 / (narrowing * width).max(height).max(1.0);
        let width = narrowing * width * scale;
        let size = [width.max(LEAST_WIDTH), height * scale].map(|side| side + 2.0 * MARGIN);
        let offset = |point: &Point| {
            let [x, y] = point.offset_from(Point::new(bounds.min.x, bounds.max.y));
            [(size[0] - width) / 2.0 + narrowing * x * scale, MARGIN - y * scale]
        };
        let columns = (count as f64 * (size[1] + HEADING) / size[0]).sqrt().ceil() as usize;
        Self {
            columns: columns.clamp(1, count),
            size,
            offsets: points.iter().map(offset).collect(),
        }
    }

    fn place(&self, panel: usize, [x, y]: [f64; 2]) -> Point {
        let left = (panel % self.columns) as f64 * (self.size[0] + GAP);
        let top = (panel / self.columns) as f64 * (self.size[1] + GAP + HEADING);
        Point::new((SIDE * (left + x)) as i128, (-SIDE * (top + y)) as i128)
    }

    fn frame(&self, panel: usize) -> Rectangle {
        let [width, height] = self.size;
        Rectangle { min: self.place(panel, [0.0, height]), max: self.place(panel, [width, 0.0]) }
    }
}

/// `narrowing` is what the x axis is multiplied by.
pub fn draw(
    look: &Look,
    colorings: &[Coloring],
    options: &Options,
    narrowing: f64,
    solution: Option<&Solution>,
) -> Picture {
    let points = &colorings[0].instance.points;
    let layout = Layout::new(points, narrowing, colorings.len());
    let frames = (0..colorings.len()).map(|panel| layout.frame(panel)).collect_vec();
    let corners = frames.iter().flat_map(|frame| [frame.min, frame.max]);
    let mut picture = Picture::new(look, corners.chain([layout.place(0, [0.0, -HEADING])]));
    picture.rectangles(frames, Style::line(BORDER, 0.75));

    let radius =
        (picture.marker_size(points.len()) / (layout.columns as f64).sqrt() * 0.7).max(0.8);
    let stride = (points.len() * colorings.len()).div_ceil(MOST_OTHERS);
    let own_style = picture.marker_style(RED, radius);
    let other_style = Style::filled(BLUE, 0.45);
    for (panel, coloring) in colorings.iter().enumerate() {
        let class = solution.and_then(|solution| solution.classes.get(panel));
        let placed = layout.offsets.iter().map(|&offset| layout.place(panel, offset)).collect_vec();
        let islands = class.map_or(&[][..], |class| &class.solution.islands);
        for island in Island::all(&coloring.instance, options, &placed, islands) {
            picture.polygons([island.hull.clone()], tint(island.majority()));
        }
        let rows =
            |color: Color| coloring.instance.colors.iter().positions(move |&own| own == color);
        picture.squares(
            rows(Color::Blue).step_by(stride).map(|row| placed[row]),
            0.8 * radius,
            other_style,
        );
        picture
            .marks(rows(Color::Red).map(|row| (row, Shape::Dot(placed[row], radius))), own_style);
        head(
            &mut picture,
            layout.frame(panel),
            coloring.name(),
            class.map(|class| caption(class, options)),
        );
    }

    picture.entitle("Convex islands of each class against the rest");
    picture.explain(Swatch::Dot, own_style, "the class");
    let others =
        if stride > 1 { format!("the rest, one point in {stride}") } else { "the rest".into() };
    picture.explain(Swatch::Square, other_style, &others);
    if solution.is_some() {
        picture.explain(Swatch::Square, tint(Some(Color::Red)), "the class leads");
        picture.explain(Swatch::Square, tint(Some(Color::Blue)), "the rest leads");
    }
    picture
}

fn caption(class: &ClassScore, options: &Options) -> String {
    let least = if class.score < class.bound { "at least " } else { "" };
    let shuffles = class.solution.shuffles.as_ref().filter(|shuffles| !shuffles.scores.is_empty());
    let rank = shuffles.map(|shuffles| format!(", p = {}", shown_p(shuffles.p_value)));
    format!("{least}{}{}", shown(class.score, options), rank.unwrap_or_default())
}

/// Writes the name and the caption over a frame, small enough to fit.
fn head(picture: &mut Picture, frame: Rectangle, name: &str, caption: Option<String>) {
    let [left, top, right, _] = picture.place_box(frame);
    let line = (picture.pixels((SIDE * HEADING) as i128) / 2.0).min(1.3 * MAX_TEXT_SIZE);
    let mut short = name.split_whitespace().join(" ");
    if let Some((end, _)) = short.char_indices().nth(MAX_NAME_LENGTH) {
        short.replace_range(end.., "…");
    }
    let mut write = |text: &str, lines_up: f64, style: fn(f64) -> TextStyle<'static>| {
        let size = (line / 1.3).min((right - left) / picture.measure(text, style(1.0))[0]);
        picture.text([left, top - lines_up * line], text, style(size).anchored([0.0, 0.5]));
    };
    write(&short, 1.6, |size| TextStyle::new(size, INK).bold());
    if let Some(caption) = caption {
        write(&caption, 0.6, |size| TextStyle::new(size, MUTED));
    }
}
