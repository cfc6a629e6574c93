//! Numbers and the user's own text, as they are printed.

use std::fmt::Display;

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::Color;

/// A message lists at most so many things.
pub(crate) const MAX_LISTED: usize = 12;

/// A count with its noun, such as "1 face" or "29 faces".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Some numbered things in words, such as "points 3, 8". Many are only counted.
pub fn listed(noun: &str, numbers: &[usize]) -> String {
    match numbers {
        [only] => format!("{noun} {only}"),
        _ if numbers.len() <= MAX_LISTED => format!("{noun}s {}", numbers.iter().join(", ")),
        _ => format!("{} {noun}s, the first being {noun} {}", numbers.len(), numbers[0]),
    }
}

/// A value to seven significant digits, without trailing zeros.
pub fn rounded(value: f64) -> String {
    if value.fract() == 0.0 {
        return value.to_string();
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

/// Text with the characters spelled out that would drive a terminal, or reverse the rest of its line.
pub(crate) fn printable(text: &str) -> String {
    let is_active =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| if is_active(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

/// Text from a file in quotes, shortened, with control characters spelled out.
pub fn quoted(text: &str) -> String {
    let start = printable(&text.chars().take(48).collect::<String>());
    format!("\"{start}{}\"", if text.chars().count() > 48 { "…" } else { "" })
}

/// A CSV file with one line for each row of cells that need no quoting.
pub fn csv<C: Display>(
    header: &str,
    rows: impl IntoIterator<Item = impl IntoIterator<Item = C>>,
) -> String {
    let lines = rows.into_iter().map(|row| row.into_iter().join(",") + "\n");
    format!("{header}\n{}", lines.format(""))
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
            [12345678.0, 8917.543334, 0.000123456789].map(rounded),
            ["12345678", "8917.543", "0.0001234568"]
        );
    }

    #[test]
    fn groups_thousands() {
        let numbers = ["500", "-2000", "1000000.25"].map(|text| grouped(text.parse().unwrap()));
        assert_eq!(numbers, ["500", "-2,000", "1,000,000.25"]);
    }

    #[test]
    fn quotes_cannot_drive_the_terminal() {
        assert_eq!(quoted("Köln\x1b[2J"), r#""Köln\u{1b}[2J""#);
    }
}
