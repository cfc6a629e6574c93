//! Pictures of instances and solutions, as SVG and PNG.
//!
//! A [`Picture`] takes shapes in grid coordinates with the y axis up, fits them into a fixed frame,
//! and adds a title and a legend. Shapes drawn later lie on top.

mod backdrop;
mod lettering;
mod page;
mod raster;
pub mod style;

use std::fmt::Write;

use itertools::Itertools;
use planopt_kernel::geometry::{Color, Disk, Point, Rectangle};

pub use self::lettering::{Font, Lettering};
use self::page::{Entry, FRAME, Legend, escaped};
pub use self::raster::to_png;
use self::style::{INK, PAPER, RED, Style, paint};
use planopt_tables::input::Classes;

/// The shape that stands for something in the legend.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Swatch {
    /// A small round marker.
    Dot,
    /// A larger circle.
    Circle,
    /// A square marker, or any filled polygon.
    Square,
}

/// A drawing in progress.
pub struct Picture {
    /// The upper left corner of what is shown.
    origin: Point,
    /// Pixels in a grid step.
    scale: f64,
    size: [f64; 2],
    body: String,
    legend: Legend,
}

impl Picture {
    /// An empty picture in which all of `points` can be seen.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let bounds = Rectangle::around(points).unwrap_or(Point::default().into());
        let extent = bounds.max.offset_from(bounds.min);
        let scale = FRAME / extent[0].max(extent[1]).max(1.0);
        let origin = Point::new(bounds.min.x, bounds.max.y);
        Self {
            origin,
            scale,
            size: extent.map(|side| side * scale),
            body: String::new(),
            legend: Legend::default(),
        }
    }

    /// A radius in pixels at which `count` markers, spread over the frame, stay apart.
    pub fn marker_radius(count: usize) -> f64 {
        (FRAME / 16.0 / (count.max(1) as f64).sqrt()).clamp(0.4, 5.0)
    }

    /// A length of the grid in pixels.
    pub fn pixels(&self, steps: i128) -> f64 {
        steps as f64 * self.scale
    }

    /// Draws disks at their true size.
    pub fn disks(&mut self, disks: impl IntoIterator<Item = Disk>, style: Style<'_>) {
        self.group(disks, style, |this, disk| this.circle(disk.center, this.pixels(disk.radius)));
    }

    /// Draws a disk except where it lies under one of `covers`, whose outlines are `stroke` pixels wide.
    pub fn disk_under(&mut self, disk: Disk, covers: &[Disk], stroke: f64, style: Style<'_>) {
        for cover in covers {
            // Clips within clips leave what is outside all of them.
            let ([x, y], r, id) = (
                self.place(cover.center),
                self.pixels(cover.radius) + stroke / 2.0,
                self.body.len(),
            );
            let _ = writeln!(
                self.body,
                r#"<clipPath id="c{id}"><path clip-rule="evenodd" d="M-99-99H999V999H-99ZM{:.2} {y:.2}a{r:.2} {r:.2} 0 0 0 {d:.2} 0a{r:.2} {r:.2} 0 0 0-{d:.2} 0Z"/></clipPath><g clip-path="url(#c{id})">"#,
                x - r,
                d = 2.0 * (100.0 * r).round() / 100.0,
            );
        }
        self.disks([disk], style);
        self.body.push_str(&"</g>\n".repeat(covers.len()));
    }

    /// Draws round markers with a radius in pixels.
    pub fn dots(&mut self, points: impl IntoIterator<Item = Point>, radius: f64, style: Style<'_>) {
        self.group(points, style, |this, point| this.circle(point, radius));
    }

    /// Draws square markers of about the area of round ones with this radius.
    pub fn squares(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        radius: f64,
        style: Style<'_>,
    ) {
        let side = 1.8 * radius;
        self.group(points, style, |this, point| {
            rect(this.place(point).map(|at| at - side / 2.0), [side; 2])
        });
    }

    /// Draws rectangles.
    pub fn rectangles(
        &mut self,
        rectangles: impl IntoIterator<Item = Rectangle>,
        style: Style<'_>,
    ) {
        self.group(rectangles, style, |this, Rectangle { min, max }| {
            rect(
                this.place(Point::new(min.x, max.y)),
                max.offset_from(min).map(|side| side * this.scale),
            )
        });
    }

    /// Draws closed polygons. One of two corners is a segment.
    pub fn polygons(&mut self, polygons: impl IntoIterator<Item = Vec<Point>>, style: Style<'_>) {
        self.group(polygons, style, |this, corners| {
            let corners = corners.iter().map(|&corner| this.place(corner));
            format!(r#"<path d="M{}Z"/>"#, corners.map(|[x, y]| format!("{x:.2} {y:.2}")).join("L"))
        });
    }

    /// Writes up to `most` texts of `size` pixels centred on their points, with a halo that keeps
    /// them legible. One that would run into an earlier one is left out.
    pub fn captions<'a>(
        &mut self,
        texts: impl IntoIterator<Item = (Point, &'a str)>,
        most: usize,
        size: f64,
        color: &str,
    ) {
        let mut placed: Vec<([f64; 3], &str)> = Vec::new();
        for (point, text) in texts.into_iter().take(most) {
            let half = 0.3 * size * text.chars().count() as f64;
            let [x, y] = self.place(point);
            let x = x.min(self.size[0] + 20.0 - half).max(half - 20.0);
            if placed.iter().all(|([a, b, reach], _)| {
                (x - a).abs() > half + reach || (y - b).abs() > 1.2 * size
            }) {
                placed.push(([x, y, half], text));
            }
        }
        for style in [Style::line(PAPER, size / 5.0), Style::filled(color, 1.0)] {
            self.group(&placed, style, |_, ([x, y, _], text)| {
                let (y, text) = (y + 0.35 * size, escaped(text));
                format!(r#"<text x="{x:.2}" y="{y:.2}" font-size="{size:.1}" text-anchor="middle">{text}</text>"#)
            });
        }
    }

    /// Draws a two-coloured point set, red as dots and blue as squares, and explains both.
    pub fn classes(&mut self, points: &[Point], colors: &[Color], classes: &Classes) {
        let radius = Self::marker_radius(points.len());
        for color in [Color::Red, Color::Blue] {
            let members =
                points.iter().zip(colors).filter(|pair| *pair.1 == color).map(|pair| *pair.0);
            let style = Style::filled(paint(color), 1.0).outlined(PAPER, radius / 5.0);
            let swatch = if color == Color::Red {
                self.dots(members, radius, style);
                Swatch::Dot
            } else {
                self.squares(members, radius, style);
                Swatch::Square
            };
            if let Some(name) = classes.name(color) {
                self.explain(swatch, style, name);
            }
        }
    }

    /// Rings those of `points` whose indices are `marked` as the reason for infeasibility.
    pub fn mark_reason(&mut self, points: &[Point], marked: &[usize]) {
        let marked = marked.iter().filter_map(|&index| points.get(index).copied()).collect_vec();
        if !marked.is_empty() {
            let style = Style::filled(RED, 0.15).outlined(INK, 1.5);
            self.dots(marked, 5.0 + Self::marker_radius(points.len()), style);
            self.explain(Swatch::Circle, style, "named in the reason");
        }
    }

    /// Adds an entry to the legend.
    pub fn explain(&mut self, swatch: Swatch, style: Style<'_>, text: &str) {
        self.legend
            .entries
            .push(Entry { swatch: Some((swatch, style.to_string())), text: text.to_owned() });
    }

    /// Adds nested circles to the legend, largest first, each with its radius in grid steps and its text.
    pub fn explain_sizes(&mut self, title: &str, sizes: impl IntoIterator<Item = (f64, String)>) {
        self.legend.sizes =
            sizes.into_iter().map(|(steps, text)| (steps * self.scale, text)).collect();
        self.legend.sizes_title = title.to_owned();
    }

    /// Adds a line of plain text to the legend.
    pub fn remark(&mut self, text: &str) {
        self.legend.entries.push(Entry { swatch: None, text: text.to_owned() });
    }

    /// The finished document.
    pub fn to_svg(&self, title: &str, subtitle: &str) -> String {
        page::lay_out(title, subtitle, (&self.body, self.size), &self.legend)
    }

    fn place(&self, point: Point) -> [f64; 2] {
        [self.pixels(point.x - self.origin.x), self.pixels(self.origin.y - point.y)]
    }

    fn circle(&self, center: Point, radius: f64) -> String {
        let [x, y] = self.place(center);
        format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}"/>"#)
    }

    fn group<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        style: Style<'_>,
        element: impl Fn(&Self, T) -> String,
    ) {
        let elements = items.into_iter().map(|item| element(self, item)).join("\n");
        if !elements.is_empty() {
            let _ = writeln!(self.body, "<g {style}>\n{elements}\n</g>");
        }
    }
}

fn rect([x, y]: [f64; 2], [width, height]: [f64; 2]) -> String {
    format!(r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}"/>"#)
}
