//! Numbers and the user's own text, as they are printed.

use std::fmt::Display;

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::Color;
pub use planopt_kernel::wording::{MAX_LISTED, counted, listed, printable, quoted};

use crate::records::inert;

/// A value to seven significant digits, without trailing zeros. One of more whole digits keeps them
/// all, and two decimals.
pub fn rounded(value: f64) -> String {
    if value.fract() == 0.0 {
        return value.to_string();
    } else if value.abs() >= 1e7 {
        return format!("{value:.2}").parse().unwrap_or(value).to_string();
    }
    format!("{value:.6e}").parse().unwrap_or(value).to_string()
}

/// A number with commas between its thousands.
pub fn grouped(number: Decimal) -> String {
    let mut text = number.to_string();
    let (start, end) = (usize::from(text.starts_with('-')), text.find('.').unwrap_or(text.len()));
    (start + 1..end).rev().skip(2).step_by(3).for_each(|position| text.insert(position, ','));
    text
}

/// A CSV file with one line for each row of cells that need no quoting.
pub fn csv<C: Display>(
    header: &str,
    rows: impl IntoIterator<Item = impl IntoIterator<Item = C>>,
) -> String {
    let lines = rows.into_iter().map(|row| row.into_iter().join(",") + "\n");
    format!("{header}\n{}", lines.format(""))
}

/// A CSV file whose cells may hold the user's own text. They are quoted where they must be, and none is a formula.
pub fn text_csv(titles: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let cell = |text: String| match inert(&text) {
        text if text.contains([',', '"', '\n', '\r']) => {
            format!("\"{}\"", text.replace('"', "\"\""))
        }
        text => text,
    };
    csv(&titles.join(","), rows.into_iter().map(|row| row.into_iter().map(cell)))
}

/// The CSV file of a two-coloured point set.
pub fn colored_csv((points, colors): (Vec<[Decimal; 2]>, Vec<Color>)) -> String {
    csv("x,y,color", points.iter().zip(colors).map(|([x, y], color)| [format!("{x},{y},{color}")]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_counts_whole_and_rounds_lengths() {
        assert_eq!(
            [12345678.0, 14832378.97, 8917.543334, 0.000123456789].map(rounded),
            ["12345678", "14832378.97", "8917.543", "0.0001234568"]
        );
    }

    #[test]
    fn groups_thousands() {
        let numbers = ["500", "-2000", "1000000.25"].map(|text| grouped(text.parse().unwrap()));
        assert_eq!(numbers, ["500", "-2,000", "1,000,000.25"]);
    }
}
