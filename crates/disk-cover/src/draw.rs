//! The chosen disks in their colours, over the points and the sites that were passed over.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::{Disk, Point, RectangleIndex};
use planopt_picture::style::{GREY, INK, PALETTE, PAPER, Style};
use planopt_picture::{Picture, Swatch};
use planopt_tables::geography::Outline;

use crate::input::Input;
use crate::{Instance, Solution};

pub fn draw(
    input: &Input,
    outline: &Outline,
    solution: Option<&Solution>,
    marked: &[usize],
) -> Picture {
    let Instance { points, disks, built, grid } = &input.instance;
    let chosen = solution.map_or(&[][..], |solution| &solution.chosen);
    // Without a solution, the disks over the marked points show why.
    let blamed = marked.iter().filter_map(|&point| points.get(point)).copied().collect_vec();
    let index = RectangleIndex::new(blamed.iter().map(|&point| point.into()));
    let is_involved = |&(number, disk): &(usize, &Disk)| {
        solution.is_none() && built.contains_key(&number)
            || index.near(disk.bounds()).any(|at| disk.contains(blamed[at]))
    };
    let involved = disks.iter().enumerate().filter(is_involved).map(|entry| *entry.1).collect_vec();
    let shown = chosen.iter().map(|choice| disks[choice.disk]).chain(involved.iter().copied());
    let corners = shown.flat_map(|disk| [disk.bounds().min, disk.bounds().max]);
    let site_of = |disk: usize| {
        let steps = |at: Decimal| grid.steps(at).unwrap_or((at.to_f64() / grid.step()) as i128);
        Point::from(input.site_positions[disk].map(steps))
    };
    let centers = || (0..disks.len()).map(site_of);
    let mut picture = Picture::around(points.iter().copied().chain(centers()).chain(corners));
    picture.backdrop(outline, *grid);
    let radius = 0.8 * Picture::marker_radius(points.len() + disks.len());

    let by_color = chosen
        .iter()
        .into_group_map_by(|choice| choice.color)
        .into_iter()
        .sorted_by_key(|entry| entry.0);
    let by_color = by_color
        .map(|(color, group)| (color, group.iter().map(|choice| choice.disk).collect_vec()))
        .collect_vec();
    let stroke = (Picture::marker_radius(chosen.len()) / 2.0).min(1.4);
    for (color, group) in &by_color {
        let paint = paint(*color);
        let style = Style::filled(&paint, 0.22).outlined(&paint, stroke);
        picture.disks(group.iter().map(|&disk| disks[disk]), style);
        picture.explain(Swatch::Circle, style, &format!("channel {}", input.channels.name(*color)));
    }
    picture.disks(involved, Style::line(GREY, 0.8));
    let (site, point) = (Style::line(GREY, radius / 3.0), Style::filled(INK, 1.0));
    picture.squares(centers(), 1.2 * radius, site);
    picture.dots(points.iter().copied(), radius, point);
    for (color, group) in &by_color {
        let size = 0.9 * Picture::marker_radius(chosen.len());
        picture.squares(
            group.iter().copied().map(site_of),
            size,
            Style::filled(&paint(*color), 1.0).outlined(PAPER, size / 4.0),
        );
    }
    picture.explain(Swatch::Dot, point, "point");
    picture.explain(Swatch::Square, Style::line(GREY, 1.0), "site");
    if !built.is_empty() {
        let size = 1.5 * Picture::marker_radius(chosen.len().max(built.len()));
        picture.squares(built.keys().copied().map(site_of), size, Style::line(INK, size / 5.0));
        picture.explain(Swatch::Square, Style::line(INK, 1.8), "already built");
    }
    picture.mark_reason(points, marked);
    picture
}

/// Beyond the palette, hues follow each other by the golden angle.
fn paint(color: usize) -> String {
    PALETTE.get(color).map_or_else(
        || format!("hsl({}, 55%, 40%)", color % 360 * 137 % 360),
        |paint| (*paint).to_owned(),
    )
}
