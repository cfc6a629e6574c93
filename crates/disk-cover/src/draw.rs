//! The chosen disks in their colours, with the names of their sites, over the points and the sites that were
//! passed over.

use std::cmp::Reverse;

use itertools::Itertools;
use planopt_kernel::geometry::{Point, RectangleIndex};
use planopt_picture::style::{GREY, INK, MUTED, PALETTE, PAPER, RED, Style};
use planopt_picture::{Look, Name, NameFlags, Naming, Picture, Setting, Shape, Swatch, Symbol};
use planopt_tables::wording::{counted, grouped};

use crate::input::Input;
use crate::verify::{conflicts, uncovered};
use crate::view::View;
use crate::{Choice, Instance, Options, Solution, report, summary};

/// Names keep off the points if there are at most this many. Among more, they would find no room.
const MOST_AVOIDED: usize = 600;

/// The frame round a site that is built is this many times as large as the site.
const BUILT: f64 = 1.6;

/// A point that is not covered is this many times as large as the others, so that it differs in more than colour.
const BARE: f64 = 1.35;

/// A picture in the making.
struct Plan<'a> {
    input: &'a Input,
    options: &'a Options,
    view: View<'a>,
    picture: Picture,
    /// The radius in pixels of a point, and of a site that is chosen or to blame.
    point_size: f64,
    site_size: f64,
}

pub fn draw(
    look: &Look,
    input: &Input,
    options: &Options,
    setting: &Setting,
    solution: Option<&Solution>,
    marked: &[usize],
) -> Picture {
    let instance = &input.instance;
    let view = View::new(input);
    let shown = match solution {
        Some(solution) => solution.chosen.iter().map(|choice| choice.disk).collect(),
        None => involved(instance, marked),
    };
    let all = view.points.iter().chain(&view.sites).copied().chain(view.corners(&shown));
    let picture = Picture::map(look, all, &setting.outline, instance.grid);
    let mut plan = Plan {
        input,
        options,
        point_size: 0.8 * picture.marker_size(view.points.len() + view.sites.len()),
        site_size: (0.9 * picture.marker_size(shown.len().max(instance.built.len()))).min(4.0),
        view,
        picture,
    };
    match solution {
        Some(solution) => plan.cover(&solution.chosen),
        None => {
            plan.view.draw_disks(&mut plan.picture, &shown, Style::line(GREY, 0.8));
            plan.points_and_sites(&[]);
        }
    }
    plan.built();
    plan.picture.mark_reason(&plan.view.points, marked);
    plan.name(&shown, marked, &setting.names);
    plan.picture
}

/// The disks that show why there is no solution: those that are built, and those over the `marked` points.
fn involved(Instance { points, disks, built, .. }: &Instance, marked: &[usize]) -> Vec<usize> {
    let blamed = marked.iter().filter_map(|&point| points.get(point)).copied().collect_vec();
    let index = RectangleIndex::new(blamed.iter().map(|&point| point.into()));
    let is_involved = |number: &usize| {
        let disk = disks[*number];
        built.contains_key(number) || index.near(disk.bounds()).any(|at| disk.contains(blamed[at]))
    };
    (0..disks.len()).filter(is_involved).collect()
}

impl Plan<'_> {
    fn cover(&mut self, chosen: &[Choice]) {
        let by_color = chosen.iter().map(|choice| (choice.color, choice.disk)).into_group_map();
        let by_color = by_color.into_iter().sorted().collect_vec();
        let stroke = (self.site_size / 3.0).min(1.2);
        for (color, disks) in &by_color {
            let paint = paint(*color);
            let style = Style::filled(&paint, 0.2).outlined(&paint, stroke);
            self.view.draw_disks(&mut self.picture, disks, style);
            let meaning = match self.options.ignores_colors {
                true => "within reach".to_owned(),
                false => format!("channel {}", self.input.channels.name(*color)),
            };
            self.picture.explain(Swatch::Circle, style, &meaning);
        }
        let bare = self
            .options
            .may_leave_points()
            .then(|| uncovered(&self.input.instance, self.options, chosen));
        let bare = bare.unwrap_or_default();
        self.points_and_sites(&bare);
        let conflicts = self.options.least_conflicts.then(|| self.conflicts(chosen));
        for (color, disks) in &by_color {
            let paint = paint(*color);
            let style = Style::filled(&paint, 1.0).outlined(PAPER, self.site_size / 4.0);
            self.squares(disks.iter().copied(), self.site_size, style.keeping_color());
        }
        self.picture.explain(Swatch::Square, Style::filled(GREY, 1.0), "chosen site");
        let title = self.title(chosen.len(), &bare, conflicts);
        self.picture.entitle(&title);
    }

    /// Joins the sites of each conflict, and counts those.
    fn conflicts(&mut self, chosen: &[Choice]) -> usize {
        let pairs = conflicts(&self.input.instance, chosen);
        if !pairs.is_empty() {
            let ends =
                |pair: &[usize; 2]| pair.map(|disk| self.picture.place(self.view.sites[disk]));
            let lines = pairs.iter().map(ends).collect_vec();
            let style = Style::line(RED, (0.6 * self.site_size).max(1.0));
            self.picture.lines(lines, style);
            self.picture.explain(Swatch::Line, Style::line(RED, 2.4), "conflict");
        }
        pairs.len()
    }

    fn title(&self, sites: usize, bare: &[usize], conflicts: Option<usize>) -> String {
        let number = |count: usize| grouped((count as i64).into());
        let sites = match sites {
            1 => "One site covers".to_owned(),
            count => format!("{} sites cover", number(count)),
        };
        let points = match self.view.points.len() {
            1 if bare.is_empty() => "the point".to_owned(),
            1 => "no point".to_owned(),
            count if bare.is_empty() => format!("all {} points", number(count)),
            count => format!("{} of {} points", number(count - bare.len()), number(count)),
        };
        let mut title = format!("{sites} {points}");
        match self.options.times.get() {
            1 => {}
            2 => title += " twice",
            times => title += &format!(" {times} times"),
        }
        if self.input.has_weights && !bare.is_empty() {
            let share = summary::percent(summary::covered_share(self.input, bare));
            title += &format!(", with {share} of the weight");
        }
        match conflicts {
            Some(0) => title + ", without conflict",
            Some(count) => format!("{title}, with {}", counted(count, "conflict")),
            None => title,
        }
    }

    /// The `bare` points ascend.
    fn points_and_sites(&mut self, bare: &[usize]) {
        // Where each point is a site, one mark serves for both.
        if self.view.sites != self.view.points {
            let style = Style::line(GREY, self.point_size / 3.0);
            self.squares(0..self.view.sites.len(), 1.2 * self.point_size, style);
            self.picture.explain(Swatch::Square, Style::line(GREY, 1.0), "possible site");
        }
        let dot = |point: usize, size: f64| {
            (self.input.points.rows[point], Shape::Dot(self.view.points[point], size))
        };
        let covered =
            (0..self.view.points.len()).filter(|point| bare.binary_search(point).is_err());
        let style = Style::filled(MUTED, 1.0);
        self.picture.marks(covered.map(|point| dot(point, self.point_size)), style);
        self.picture.explain(
            Swatch::Dot,
            style,
            if bare.is_empty() { "point" } else { "covered point" },
        );
        if !bare.is_empty() {
            let style = Style::filled(RED, 1.0).keeping_color();
            self.picture.marks(bare.iter().map(|&point| dot(point, BARE * self.point_size)), style);
            let meaning =
                if self.options.times.get() == 1 { "not covered" } else { "in too few disks" };
            self.picture.explain(Swatch::Dot, style, meaning);
        }
    }

    fn built(&mut self) {
        let built = &self.input.instance.built;
        if !built.is_empty() {
            let size = BUILT * self.site_size;
            self.squares(built.keys().copied(), size, Style::line(INK, size / 5.0).keeping_color());
            self.picture.explain(Swatch::Square, Style::line(INK, 1.8), "already built");
        }
    }

    fn squares(&mut self, disks: impl Iterator<Item = usize>, size: f64, style: Style<'_>) {
        let view = &self.view;
        let marks = disks.map(|disk| (view.row_of(disk), Shape::Square(view.sites[disk], size)));
        self.picture.marks(marks, style);
    }

    /// Names the `marked` points, and then the sites of the `shown` disks, those that cover most first.
    fn name(&mut self, shown: &[usize], marked: &[usize], flags: &NameFlags) {
        let Self { input, view, picture, .. } = self;
        let symbol = |at: Point, radius: f64| Symbol { center: picture.place(at), radius };
        let ring = 6.0 + picture.marker_size(view.points.len());
        let blamed = marked.iter().filter_map(|&point| {
            Some((symbol(*view.points.get(point)?, ring), input.point_name(point)))
        });
        let within = report::points_within(&input.instance);
        let sites =
            shown.iter().sorted_by_cached_key(|&&disk| Reverse(within(disk).len())).map(|&disk| {
                let size = if input.instance.built.contains_key(&disk) { BUILT } else { 1.0 };
                (symbol(view.sites[disk], 1.1 * size * self.site_size), input.site_name(disk))
            });
        let (symbols, texts): (Vec<_>, Vec<_>) = blamed
            .chain(sites)
            .unique_by(|(symbol, text)| (symbol.center.map(f64::to_bits), *text))
            .unzip();
        let name =
            |(symbol, text): (usize, Option<_>)| Some(Name { symbol, text: text?, fill: None });
        let avoided = if view.points.len() <= MOST_AVOIDED { &view.points[..] } else { &[] };
        let specks = avoided.iter().map(|&point| symbol(point, 0.6 * self.point_size));
        let is_apart = |speck: &Symbol| symbols.iter().all(|named| named.center != speck.center);
        let naming = Naming {
            symbols: &symbols,
            is_above: &|_, _| false,
            names: texts.into_iter().enumerate().filter_map(name).collect(),
            specks: &specks.filter(is_apart).collect_vec(),
            is_confined: false,
        };
        picture.names(&naming, flags);
    }
}

/// Beyond the palette, hues follow each other by the golden angle.
fn paint(color: usize) -> String {
    PALETTE.get(color).map_or_else(
        || format!("hsl({}, 55%, 40%)", color % 360 * 137 % 360),
        |paint| (*paint).to_owned(),
    )
}
