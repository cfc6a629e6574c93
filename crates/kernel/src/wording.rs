//! Counts and the user's own text, as reasons and errors word them.

use itertools::Itertools;

/// A generator makes at most so many things of a kind.
pub const MAX_COUNT: usize = 10_000_000;

/// A message lists at most so many things.
pub const MAX_LISTED: usize = 12;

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

/// Text with the characters spelled out that would drive a terminal, or reverse the rest of its line.
pub fn printable(text: &str) -> String {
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

/// Reads a generator's count, from `LEAST` to [`MAX_COUNT`].
///
/// # Errors
/// If it is no such number.
pub fn parse_count<const LEAST: usize>(text: &str) -> Result<usize, String> {
    let count = text.parse::<usize>().map_err(|error| error.to_string())?;
    let range = LEAST..=MAX_COUNT;
    if range.contains(&count) { Ok(count) } else { Err(format!("{count} is not in {range:?}")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_cannot_drive_the_terminal() {
        assert_eq!(quoted("Köln\x1b[2J"), r#""Köln\u{1b}[2J""#);
    }
}
