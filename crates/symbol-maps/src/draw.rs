//! The map.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_picture::style::{GREY, INK, Style};
use planopt_picture::{Picture, Swatch};
use planopt_tables::geography::Outline;
use planopt_tables::wording::grouped;

use crate::input::Input;
use crate::painting::Painting;

/// Fills for positive and for negative values, from the largest disks to the smallest.
const FILLS: [[&str; 4]; 2] =
    [["#e07b39", "#f0a848", "#f9d27f", "#fdeec3"], ["#3f8fc4", "#74b2d8", "#a9d0e7", "#d9eaf4"]];

/// At most this many disks are named.
const NAMES: usize = 12;

/// Draws the disks over the outline, names the largest, and explains the sizes.
pub fn draw(input: &Input, outline: &Outline, painting: Option<&Painting>) -> Picture {
    let instance = &input.instance;
    let symbols = instance.symbols.shapes();
    let mut picture =
        Picture::around(symbols.iter().flat_map(|disk| [disk.bounds().min, disk.bounds().max]));
    picture.backdrop(outline, instance.grid);
    let Some(Painting { order, tucked_under }) = painting else {
        picture.disks(symbols.iter().copied(), Style::line(GREY, 1.0));
        return picture;
    };

    let disk = |row: usize| symbols[instance.symbols.site_of(row)];
    let value = |row: usize| input.values.as_ref().and_then(|(_, values)| values[row]);
    let by_size =
        order.iter().copied().sorted_by_key(|&row| (-disk(row).radius, row)).collect_vec();
    let largest = disk(by_size[0]).radius;
    let stroke = (picture.pixels(disk(by_size[by_size.len() / 2]).radius) / 6.0).clamp(0.3, 0.9);
    let style = |(sign, shade): (usize, usize)| {
        Style::filled(FILLS[sign][shade], 1.0).outlined(INK, stroke)
    };
    // Each shade spans a factor of two in radius.
    let fill = |row: usize| {
        (
            usize::from(value(row).is_some_and(|value| value < 0.0)),
            (largest / disk(row).radius).ilog2().min(3) as usize,
        )
    };
    for run in order.chunk_by(|&a, &b| {
        fill(a) == fill(b) && tucked_under[a].is_empty() && tucked_under[b].is_empty()
    }) {
        match &tucked_under[run[0]][..] {
            [] => picture.disks(run.iter().map(|&row| disk(row)), style(fill(run[0]))),
            covers => picture.disk_under(
                disk(run[0]),
                &covers.iter().map(|&row| disk(row)).collect_vec(),
                stroke,
                style(fill(run[0])),
            ),
        }
    }
    let named =
        by_size.iter().filter_map(|&row| Some((disk(row).center, input.names.get(row)?.as_str())));
    picture.captions(named.filter(|place| !place.1.is_empty()), NAMES, 12.0, INK);

    let (title, most, power) = match &input.values {
        Some((column, _)) => {
            (input.table.title(*column), value(by_size[0]).map_or(1.0, f64::abs), 2)
        }
        None => ("radius", instance.grid.decimal(largest).to_f64(), 1),
    };
    let sizes =
        [1.0f64, 0.62, 0.3].map(|share| round_below(most * share.powi(power))).into_iter().dedup();
    picture.explain_sizes(
        title,
        sizes.map(|size| {
            (largest as f64 * (size.to_f64() / most).powf(1.0 / f64::from(power)), grouped(size))
        }),
    );
    if order.iter().any(|&row| fill(row).0 == 1) {
        picture.explain(Swatch::Circle, style((0, 1)), "positive");
        picture.explain(Swatch::Circle, style((1, 1)), "negative");
    }
    picture
}

/// The greatest number that is at most `limit` and is 1, 2 or 5 times a power of ten.
fn round_below(limit: f64) -> Decimal {
    let exponent = limit.log10().floor() as i32;
    let mut numbers = [5, 2].into_iter().map(|digit| Decimal::new(digit, exponent));
    numbers.find(|number| number.to_f64() <= limit).unwrap_or(Decimal::new(1, exponent))
}
