//! Writes Markdown.

use itertools::Itertools;

/// A table, with what would be markup in its cells escaped.
pub fn table<'a>(
    titles: impl IntoIterator<Item = &'a str>,
    rows: impl IntoIterator<Item = Vec<String>>,
) -> String {
    let titles = titles.into_iter().map(str::to_owned).collect_vec();
    let rule = format!("|{}\n", "---|".repeat(titles.len()));
    let line = |cells: Vec<String>| {
        format!(
            "| {} |\n",
            cells.iter().map(|cell| cell.replace('|', "\\|").replace('*', "\\*")).join(" | ")
        )
    };
    line(titles) + &rule + &rows.into_iter().map(line).join("")
}
