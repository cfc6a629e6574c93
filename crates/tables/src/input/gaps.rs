//! Values that are missing, and the rows that are left out for that.

use itertools::Itertools;

use super::{Column, InputError, Table};
use crate::wording::counted;

/// What programs and statistical offices write for a value that is missing.
const MISSING: [&str; 23] = [
    "",
    "na",
    "n/a",
    "n.a.",
    "<na>",
    "#n/a",
    "#na",
    "nan",
    "-nan",
    "nat",
    "null",
    "\\n",
    "none",
    "missing",
    "undefined",
    ":",
    ".",
    "..",
    "...",
    "…",
    "-",
    "--",
    "?",
];
const DASHES: [&str; 2] = ["\u{2013}", "\u{2014}"];

/// The logarithm of zero, as programs write it after its sign.
const INFINITE: [&str; 3] = ["inf", "infinity", "∞"];

/// Whether a text is one of the usual marks for a missing value, or is empty.
pub(super) fn is_missing(text: &str) -> bool {
    MISSING.iter().chain(&DASHES).any(|mark| mark.eq_ignore_ascii_case(text))
}

impl Table {
    /// Whether a cell is empty, or has one of the usual marks for a missing value, such as `NA`.
    pub fn is_missing(&self, row: usize, column: Column) -> bool {
        is_missing(self.text(row, column))
    }

    /// Whether a cell is neither missing nor infinite.
    pub fn has_value(&self, row: usize, column: Column) -> bool {
        let text = self.text(row, column);
        if text.ends_with(|letter: char| letter.is_ascii_digit()) {
            return true;
        }
        let unsigned = text.trim_start_matches(['+', '-', '\u{2212}']);
        !is_missing(text) && !INFINITE.iter().any(|mark| mark.eq_ignore_ascii_case(unsigned))
    }

    /// Whether both coordinates have a value.
    pub fn has_position(&self, row: usize, columns: [Column; 2]) -> bool {
        columns.into_iter().all(|column| self.has_value(row, column))
    }

    /// [Sets aside](Self::set_aside) the rows that `have` a `fault`, with a warning that counts them.
    /// [Indices](Self::numbering) still count them.
    ///
    /// # Errors
    /// If every row has it.
    pub fn leave_out(
        &mut self,
        fault: &str,
        have: impl Fn(&Self, usize) -> bool,
    ) -> Result<(), InputError> {
        let faulty = self.rows().filter(|&row| have(self, row)).collect_vec();
        if faulty.len() == self.rows().len() {
            return Err(self.row_error(0, format!("this row has {fault}, and so have all others")));
        }
        if let Some(warning) = self.left_out(&faulty, fault) {
            self.source.warn(warning);
            self.set_aside(|row| faulty.binary_search(&row).is_err());
        }
        Ok(())
    }

    /// Leaves out the rows without a position in these columns.
    ///
    /// # Errors
    /// If no row has one.
    pub fn leave_out_unplaced(&mut self, columns: [Column; 2]) -> Result<(), InputError> {
        self.leave_out("no position", |table, row| !table.has_position(row, columns))
    }

    /// A warning that `rows`, if there are any, are left out for having a `fault`.
    pub fn left_out(&self, rows: &[usize], fault: &str) -> Option<String> {
        let (count, place) = (counted(rows.len(), "row"), self.place(*rows.first()?));
        Some(format!("{}: left out {count} with {fault}, from {place} on", self.name()))
    }

    /// Warns if a column of texts has cells that may be missing values, unless `--missing` has settled it.
    /// They are taken for `what`, since NA is also Namibia.
    pub fn doubt_texts(&self, column: Column, what: &str) {
        let is_doubtful =
            |&row: &usize| !self.text(row, column).is_empty() && self.is_missing(row, column);
        let mut doubtful = self.rows().filter(is_doubtful);
        if let Some(first) = doubtful.next().filter(|_| self.source.reading().missing.is_empty()) {
            let text = self.text(first, column);
            let count = 1 + doubtful.filter(|&row| self.text(row, column) == text).count();
            let mark = if text == "none" { "None" } else { text };
            let cause = format!(
                "{} is taken for {what} in {}; if it marks a missing value, use --missing={}, and if not, --missing=none",
                crate::wording::quoted(text),
                counted(count, "row"),
                super::columns::for_shell(mark)
            );
            self.source.warn(self.error(first, column, cause));
        }
    }
}
