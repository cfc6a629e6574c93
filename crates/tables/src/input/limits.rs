//! The largest input that is read.

/// The size of a file, and of all text in a workbook's sheet.
pub const MAX_BYTES: usize = 1_000_000_000;

/// Rows that are not empty.
pub const MAX_ROWS: usize = 25_000_000;

/// As many columns as a spreadsheet has.
pub const MAX_COLUMNS: usize = 16_384;

/// Cells in all.
pub const MAX_CELLS: usize = 100_000_000;

/// How many rows are searched for the header and the separator.
pub const PREAMBLE: usize = 200;

/// The cause of a refusal for a limit.
pub fn exceeded(limit: usize, unit: &str) -> String {
    format!("the table has more than {limit} {unit}, which is the limit")
}
