//! Which rows below the header are data, among comments and totals.
//!
//! No row that could be data is left out without a warning.

use itertools::Itertools;

use super::angles::Angle;
use super::header::Layout;
use super::names::{key, position_columns};
use super::packed::is_position;
use super::rows::{Row, Rows, after_comment_sign};
use super::table::{Header, Origin};
use super::{InputError, Mark, Separator, Source, Table};
use crate::wording::{counted, quoted};

/// What a last row of sums starts with.
const TOTALS: [&str; 8] =
    ["total", "totals", "grand total", "sum", "summe", "gesamt", "somme", "totale"];

impl Table {
    /// The table in the rows of a text file or a sheet.
    pub(super) fn from_rows(
        source: &Source,
        origin: Origin,
        rows: Rows,
        separator: Option<Separator>,
    ) -> Result<Self, InputError> {
        let layout = Layout { source, origin: &origin, rows: &rows, separator };
        let (mut header, start) = layout.header()?;
        if layout.has_row_names(&header, start) {
            header.titles.insert(0, String::new());
        }
        let data = layout.data(&header, start)?;
        let mut table = Self::new(source, origin, header, rows, data, separator)?;
        table.drop_totals();
        Ok(table)
    }

    fn drop_totals(&mut self) {
        let last = self.rows().end - 1;
        let is_total = |cell: &str| TOTALS.contains(&key(cell).trim_end_matches(':'));
        if last < 2 || !self.row(last).cells().any(is_total) {
            return;
        }
        // The decimal marks are not known yet, and must not be fixed by this row.
        let sums_up = |column, mark: Mark| {
            let value = |row| mark.parse(self.text(row, column)).ok().map(|number| number.to_f64());
            let sum: f64 = (0..last).filter_map(value).sum();
            value(last).is_some_and(|total| total != 0.0 && (sum / total - 1.0).abs() < 1e-6)
        };
        let marks = [Mark::Point, Mark::Comma];
        if self.all_columns().cartesian_product(marks).any(|(column, mark)| sums_up(column, mark)) {
            self.source.warn(self.row_error(last, "left out this row of totals"));
            self.drop_last_row();
        }
    }
}

impl Layout<'_> {
    /// R writes no title above its row names, which differ from each other and, as numbers, ascend.
    fn has_row_names(&self, header: &Header, start: usize) -> bool {
        let (Some(line), Some(separator)) = (header.line, self.separator) else { return false };
        let data = || self.rows.iter().skip(start).filter(|row| !row.is_marked);
        if data().next().is_none() || data().any(|row| row.width != header.titles.len() + 1) {
            return false;
        }
        let names = || data().map(|row| row.cell(0));
        let numbers: Option<Vec<u64>> = names().map(|name| name.parse().ok()).collect();
        let are_names = match numbers {
            // Between commas, the surplus field may also come from a decimal comma.
            Some(numbers) if separator == Separator::Comma => {
                numbers.len() > 2 && numbers.iter().zip(1..).all(|(&a, b)| a == b)
            }
            Some(numbers) => numbers.len() > 2 && numbers.iter().all_unique(),
            None => names().all_unique() && !names().all(super::is_number),
        };
        if are_names {
            let cause = "the header is one field short, so the first field of each row is taken for its name";
            self.source.warn(self.origin.error_at(line, cause));
        }
        are_names
    }

    /// The indices of the data rows from `start` on.
    fn data(&self, header: &Header, start: usize) -> Result<Vec<usize>, InputError> {
        let titles = || header.titles.iter().map(String::as_str);
        let position = position_columns(titles(), self.source);
        let starts_with_position = position.is_some_and(|columns| columns.contains(&0));
        let mut data = Vec::new();
        // The rows that start as comments do, and are read as data or as comments.
        let mut kept = Vec::new();
        let mut dropped = Vec::new();
        // The first row of a sheet with cells beside the table.
        let mut notes = None;
        for (index, row) in self.rows.iter().enumerate().skip(start) {
            if row.is_marked && !is_error_value(row.cell(0)) {
                if starts_with_position || !has_coordinates(row) {
                    continue;
                }
                // `#1 Main Street` and `#ff0000` are text, and `# Paris` is a row that was struck out.
                let text = after_comment_sign(row.cell(0)).unwrap_or_default();
                let is_comment = text.is_empty() || text.starts_with(char::is_whitespace);
                if row.width <= header.titles.len() {
                    if is_comment { dropped.push(row) } else { kept.push(row) }
                }
                if is_comment {
                    continue;
                }
            }
            // Files that were joined repeat their header.
            if row.cells().eq(titles()) {
                continue;
            }
            if row.width > header.titles.len() && self.separator.is_none() && header.line.is_some()
            {
                notes.get_or_insert(row.line);
            } else if row.width > header.titles.len() {
                return Err(self.too_wide(row, header));
            }
            data.push(index);
        }
        for (rows, reading, remedy) in [
            (kept, "is read as data", "to make it a comment, put a space after the sign"),
            (dropped, "starts a comment", "to keep the row, put it in quotes"),
        ] {
            let Some(first) = rows.first() else { continue };
            let more = if rows.len() > 1 {
                format!(" ({} such rows in all)", rows.len())
            } else {
                String::new()
            };
            let cause = format!("{} {reading}{more}; {remedy}", quoted(first.cell(0)));
            self.source.warn(self.origin.error_at(first.line, cause));
        }
        if let Some(line) = notes {
            self.source.warn(
                self.origin
                    .error_at(line, "cells to the right of the header are ignored, from here on"),
            );
        }
        if data.is_empty() {
            return Err(self.origin.error("there are no data rows below the header"));
        }
        Ok(data)
    }

    fn too_wide(&self, row: Row<'_>, header: &Header) -> InputError {
        let (found, expected) = (counted(row.width, "field"), header.titles.len());
        let header = header.line.map_or("--columns names".into(), |line| {
            format!("the header on {} {line} has", self.origin.unit)
        });
        let cause = format!("the row has {found}, but {header} {expected}");
        self.origin.error_at(row.line, cause)
    }
}

fn has_coordinates(row: Row<'_>) -> bool {
    let angles = row.cells().filter(|cell| Angle::parse(cell).is_some()).count();
    row.number_count() + angles >= 2 || row.cells().any(is_position)
}

/// Whether a spreadsheet wrote this in place of a value, as it does `#N/A` and `#DIV/0!`.
fn is_error_value(cell: &str) -> bool {
    let has_capitals_only = || !cell.contains(|c: char| c.is_lowercase() || c == ' ');
    cell == "#N/A" || cell.ends_with(['!', '?']) && has_capitals_only()
}
