//! The map.

use itertools::Itertools;
use planopt_cli::picture::style::{GREY, INK, Style};
use planopt_cli::picture::{Picture, Swatch};

use crate::{Instance, Solution};

/// Fills from the smallest to the largest disks.
const FILLS: [&str; 4] = ["#fdeec3", "#f9d27f", "#f0a848", "#e07b39"];

/// At most this many disks are named.
const NAMES: usize = 12;

/// Draws the disks in their order, and names the largest. `names` has one entry a disk, or none.
pub fn draw(instance: &Instance, names: &[String], solution: Option<&Solution>) -> Picture {
    let symbols = instance.symbols.shapes();
    let mut picture =
        Picture::around(symbols.iter().flat_map(|disk| [disk.bounds().min, disk.bounds().max]));
    let Some(solution) = solution else {
        picture.disks(symbols.iter().copied(), Style::line(GREY, 1.0));
        return picture;
    };

    // Each fill spans a factor of two in radius, down from the largest.
    let largest = symbols.iter().map(|disk| disk.radius).max().unwrap_or(1);
    let class = |row: &usize| 3 - (largest / instance.disk(*row).radius).ilog2().min(3) as usize;
    let style = |class: usize| Style::filled(FILLS[class], 1.0).outlined(INK, 0.9);
    for (class, rows) in &solution.order.iter().copied().chunk_by(class) {
        picture.disks(rows.map(|row| instance.disk(row)), style(class));
    }
    let classes = solution.order.iter().map(class).sorted().dedup().collect_vec();
    for &class in classes.iter().rev().filter(|_| classes.len() > 1) {
        let share = ["the rest", "to ⅛", "to ¼", "largest radius to ½"][class];
        picture.explain(Swatch::Circle, style(class), share);
    }

    let by_size = (0..names.len()).sorted_by_key(|&row| -instance.disk(row).radius);
    let places = by_size.map(|row| (instance.disk(row).center, names[row].as_str()));
    picture.captions(places.filter(|place| !place.1.is_empty()), NAMES, 12.0, INK);
    picture
}
