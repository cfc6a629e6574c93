//! Pictures of instances and solutions, as SVG, PNG, PDF and HTML.
//!
//! A [`Picture`] takes shapes in grid coordinates with the y axis up, and fits them into the frame of a
//! [`Look`]. Shapes drawn later lie on top. A [`Page`] adds the title, the legend and the notes.
//!
//! A tool says which row of the user's table each of its [marks](Picture::marks) stands for. Colours by a
//! column, their legend, tooltips and the search all follow from that:
//!
//! ```
//! use planopt_kernel::geometry::Point;
//! use planopt_picture::style::{INK, Style};
//! use planopt_picture::{Look, LookFlags, Page, Picture, Shape, Subject};
//! use planopt_tables::input::{Reading, Source, Table};
//!
//! let file = "x,y,name,fuel\n0,0,Horns Rev,wind\n4,3,Cestas,solar\n";
//! let source = Source::from_bytes("plants.csv".as_ref(), file.into(), &Reading::default())?;
//! let table = Table::parse(&source)?;
//! let mut flags = LookFlags::default();
//! flags.color_by = Some("fuel".into());
//! let look = Look::new(&flags, &Subject { tables: vec![&table], ..Subject::default() })?;
//!
//! // This is a tool's part. `planopt_run` does the rest.
//! let points = [Point::new(0, 0), Point::new(4, 3)];
//! let mut picture = Picture::new(&look, points);
//! picture.entitle("Power plants");
//! let dots = points.map(|point| Shape::Dot(point, 5.0));
//! picture.marks(dots.into_iter().enumerate(), Style::filled(INK, 1.0));
//!
//! let svg = Page::new(&picture, &look, "2 plants, proved optimal").to_svg();
//! assert!(svg.contains(">Power plants<") && svg.contains(">solar<"));
//! # Ok::<(), planopt_tables::input::InputError>(())
//! ```
//!
//! Text is measured with [`Look::fonts`], and drawn by [`Picture::labels`] and [`Picture::text`]. These take
//! pixels, from the upper left corner of the drawing with the y axis down, as [`Picture::place`] gives them.

mod axes;
mod backdrop;
mod coloring;
mod flags;
mod html;
mod legend;
mod look;
mod marks;
mod names;
mod page;
mod pdf;
mod raster;
mod scale_bar;
mod setting;
pub mod style;
mod svg;
mod text;
mod theme;

use std::collections::BTreeSet;
use std::fmt::Write;

use itertools::Itertools;
use planopt_kernel::geometry::{Disk, Point, Rectangle, closed_walks};

pub use self::flags::{ColorScale, LookFlags, SvgText};
use self::legend::Legend;
pub use self::legend::Swatch;
pub use self::look::{Look, Subject};
pub use self::marks::{Row, Shape};
use self::marks::{Views, path_through};
pub use self::names::{Name, NameFlags, Naming, Symbol};
use self::page::FRAME;
pub use self::page::Page;
pub use self::raster::to_png;
pub use self::scale_bar::round_below;
pub use self::setting::{MapFlags, Setting};
use self::style::{INK, RED, Style};
use self::text::Inscription;
pub use self::text::{Font, Fonts, Lettering, TextStyle};
pub use self::theme::Theme;

/// A drawing in progress.
pub struct Picture {
    look: Look,
    /// The upper left corner of what is shown.
    origin: Point,
    /// Pixels in a grid step.
    scale: f64,
    /// What the x axis is multiplied by besides. Disks are drawn only where that is 1.
    narrowing: f64,
    size: [f64; 2],
    /// The left, top, right and bottom of the built-in land, if that is drawn.
    land_frame: Option<[f64; 4]>,
    /// The least and the greatest pixel that the page makes room for.
    extent: [[f64; 2]; 2],
    /// SVG elements. `<?text 3?>` stands for an inscription, and `<?view 3?>` for a hidden view.
    body: String,
    inscriptions: Vec<Inscription>,
    views: Views,
    clip_count: usize,
    /// The rows that have marks.
    rows: BTreeSet<Row>,
    legend: Legend,
    title: String,
    credits: Vec<String>,
    warnings: Vec<String>,
}

impl Picture {
    /// An empty picture in which all of `points` can be seen.
    pub fn new(look: &Look, points: impl IntoIterator<Item = Point>) -> Self {
        Self::narrowed(look, points, 1.0)
    }

    fn narrowed(look: &Look, points: impl IntoIterator<Item = Point>, narrowing: f64) -> Self {
        let bounds = Rectangle::around(points).unwrap_or(Point::default().into());
        let mut sides = bounds.max.offset_from(bounds.min);
        sides[0] *= narrowing;
        let [across, down] = look.frame();
        let scale = (across / sides[0].max(1.0)).min(down / sides[1].max(1.0));
        let size = sides.map(|side| side * scale);
        Self {
            look: look.clone(),
            origin: Point::new(bounds.min.x, bounds.max.y),
            scale,
            narrowing,
            size,
            land_frame: None,
            extent: [[0.0; 2], size],
            body: String::new(),
            inscriptions: Vec::new(),
            views: Views::default(),
            clip_count: 0,
            rows: BTreeSet::new(),
            legend: Legend::default(),
            title: String::new(),
            credits: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The same with the default [`Look`]. A page of another width scales it, with its lines and text.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(&Look::default(), points)
    }

    /// What the user has asked of it.
    pub fn look(&self) -> &Look {
        &self.look
    }

    /// A radius in pixels at which `count` markers, spread over the default frame, stay apart.
    pub fn marker_radius(count: usize) -> f64 {
        marker_radius(FRAME, count)
    }

    /// The same for this picture's frame.
    pub fn marker_size(&self, count: usize) -> f64 {
        marker_radius(self.look.frame()[0], count)
    }

    /// A length of the grid in pixels.
    pub fn pixels(&self, steps: i128) -> f64 {
        steps as f64 * self.scale
    }

    /// The width and the height in pixels of the box around the points that it was made for.
    pub fn size(&self) -> [f64; 2] {
        self.size
    }

    /// The pixel of a point, from the upper left corner of that box, with the y axis down.
    pub fn place(&self, point: Point) -> [f64; 2] {
        [
            self.narrowing * self.pixels(point.x - self.origin.x),
            self.pixels(self.origin.y - point.y),
        ]
    }

    /// The left, top, right and bottom of a rectangle, in pixels.
    pub fn place_box(&self, Rectangle { min, max }: Rectangle) -> [f64; 4] {
        let [left, bottom] = self.place(min);
        let [right, top] = self.place(max);
        [left, top, right, bottom]
    }

    /// Has the page make room for a pixel that may lie outside of [`Self::size`].
    pub fn include(&mut self, pixel: [f64; 2]) {
        let [least, most] = self.extent;
        self.extent =
            [[0, 1].map(|i| least[i].min(pixel[i])), [0, 1].map(|i| most[i].max(pixel[i]))];
    }

    /// Draws disks at their true size.
    pub fn disks(&mut self, disks: impl IntoIterator<Item = Disk>, style: Style<'_>) {
        self.shapes(disks.into_iter().map(Shape::Disk), style);
    }

    /// Draws a disk except where it lies under one of `covers`, whose outlines are `stroke` pixels wide.
    pub fn disk_under(&mut self, disk: Disk, covers: &[Disk], stroke: f64, style: Style<'_>) {
        self.under(covers, stroke, |this| this.disks([disk], style));
    }

    /// Draws round markers with a radius in pixels.
    pub fn dots(&mut self, points: impl IntoIterator<Item = Point>, radius: f64, style: Style<'_>) {
        self.shapes(points.into_iter().map(|point| Shape::Dot(point, radius)), style);
    }

    /// Draws square markers of about the area of round ones with this radius.
    pub fn squares(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        radius: f64,
        style: Style<'_>,
    ) {
        self.shapes(points.into_iter().map(|point| Shape::Square(point, radius)), style);
    }

    /// Draws rectangles.
    pub fn rectangles(
        &mut self,
        rectangles: impl IntoIterator<Item = Rectangle>,
        style: Style<'_>,
    ) {
        self.shapes(rectangles.into_iter().map(Shape::Rectangle), style);
    }

    /// Draws closed polygons. One of two corners is a segment.
    pub fn polygons(&mut self, polygons: impl IntoIterator<Item = Vec<Point>>, style: Style<'_>) {
        self.shapes(polygons.into_iter().map(Shape::Polygon), style);
    }

    /// Draws the `boundary` of a region of these `points`, in ink that is so many pixels wide.
    pub fn boundary(&mut self, points: &[Point], boundary: &[[usize; 2]], width: f64) {
        let corners = |walk: Vec<usize>| walk.into_iter().map(|corner| points[corner]).collect();
        self.polygons(closed_walks(boundary).into_iter().map(corners), Style::line(INK, width));
    }

    /// Draws open lines through pixels, such as leaders and ticks.
    pub fn lines<L: IntoIterator<Item = [f64; 2]>>(
        &mut self,
        lines: impl IntoIterator<Item = L>,
        style: Style<'_>,
    ) {
        self.group(lines, style, |_, line| format!(r#"<path d="{}"/>"#, path_through(line)));
    }

    /// Rings those of `points` whose indices are `marked` as the reason for infeasibility.
    pub fn mark_reason(&mut self, points: &[Point], marked: &[usize]) {
        let marked = marked.iter().filter_map(|&index| points.get(index).copied()).collect_vec();
        if !marked.is_empty() {
            let style = Style::filled(RED, 0.15).outlined(INK, 1.5);
            self.dots(marked, 5.0 + self.marker_size(points.len()), style);
            self.explain(Swatch::Circle, style, "named in the reason");
        }
    }

    /// Sets the title that it has without `--title`. It should be one that a user would print.
    pub fn entitle(&mut self, title: &str) {
        title.clone_into(&mut self.title);
    }

    /// Adds a credit to the foot of the page, such as "Map: Natural Earth".
    pub fn credit(&mut self, credit: &str) {
        self.credits.push(credit.to_owned());
    }

    /// Tells the user of something that the picture lacks, when it is written.
    pub fn warn(&mut self, warning: &str) {
        self.warnings.push(warning.to_owned());
    }

    /// The finished document.
    pub fn to_svg(&self, title: &str, subtitle: &str) -> String {
        let mut look = self.look.clone();
        look.flags.title = Some(title.to_owned());
        look.flags.subtitle = Some(subtitle.to_owned());
        Page::new(self, &look, "").to_svg()
    }

    fn shapes(&mut self, shapes: impl IntoIterator<Item = Shape>, style: Style<'_>) {
        self.group(shapes, style, |this, shape| this.element(&shape, ""));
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

fn marker_radius(frame: f64, count: usize) -> f64 {
    (frame / 16.0 / (count.max(1) as f64).sqrt()).clamp(0.4, 5.0)
}
