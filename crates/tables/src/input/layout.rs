//! Which rows are the header and the data, among titles, comments and totals.
//!
//! No row that could be data is left out without a warning.

use itertools::Itertools;

use super::limits::PREAMBLE;
use super::names::{key, position_columns};
use super::rows::{Row, Rows, after_comment_sign};
use super::table::{Header, Origin};
use super::{InputError, Mark, Separator, Source, Table, is_number};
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
        let (header, start) = layout.header()?;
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

struct Layout<'a> {
    source: &'a Source,
    origin: &'a Origin,
    rows: &'a Rows,
    separator: Option<Separator>,
}

impl<'a> Layout<'a> {
    /// The header, and the index of the first row that may be data.
    fn header(&self) -> Result<(Header, usize), InputError> {
        let reading = self.source.reading();
        let names = reading.names().map(str::to_owned).collect_vec();
        if let Some(line) = reading.header_line {
            let index = self.rows.iter().position(|row| row.line == line.get());
            let fault =
                || self.origin.error_at(line.get(), "there is no header here for --header-line");
            let (header, start) = self.header_at(index.ok_or_else(fault)?);
            return Ok((if names.is_empty() { header } else { Header::named(names) }, start));
        }
        let titled = self.preamble().find_map(|(index, row)| {
            // `#` may be the title of a column of row numbers.
            let is_title = row.cell(0) == "#" && self.separator != Some(Separator::Space);
            let is_comment = row.is_marked && !is_title;
            Some((index, position_columns(row.cells(), self.source).filter(|_| !is_comment)?))
        });
        if names.is_empty()
            && let Some((index, columns)) = titled
        {
            let is_data =
                |row: &Row<'_>| !row.is_marked && columns.iter().all(|&at| is_number(row.cell(at)));
            let Some(stray) = self.rows.iter().take(index).find(is_data) else {
                return Ok(self.header_at(index));
            };
            let line = self.rows.get(index).line;
            let cause = format!(
                "this looks like data, but is above the header; to skip it, use --header-line {line}"
            );
            return Err(self.origin.error_at(stray.line, cause));
        }

        let lines = || self.preamble().filter(|(_, row)| !row.is_marked);
        let Some((first, row)) = self.first_data() else {
            let Some((index, _)) = lines().next() else {
                return Err(self.origin.error("there is nothing but comments and empty cells"));
            };
            return Ok(if names.is_empty() {
                self.header_at(index)
            } else {
                (Header::named(names), 0)
            });
        };
        let above = || self.preamble().take(first);
        // A row with a number among other cells is data with a fault, and no title.
        let is_faulty = |row: Row<'_>| !row.is_marked && row.width > 1 && row.number_count() > 0;
        let start = above().find(|(_, row)| is_faulty(*row)).map_or(first, |(index, _)| index);
        let skipped = || lines().take_while(|&(index, _)| index < start);
        let header = if !names.is_empty() {
            Header::named(names)
        } else if let Some((index, _)) = skipped().filter(|(_, row)| row.width > 1).last() {
            return Ok(self.header_at(index));
        } else if start < first {
            return Ok(self.header_at(start));
        } else if let Some(found) =
            above().filter_map(|(index, row)| Some((index, self.commented_titles(row)?))).last()
        {
            Header::found(found.1, self.rows.get(found.0).line)
        } else {
            self.guessed_header(row)?
        };
        if let Some((_, row)) = skipped().next() {
            let cause = format!("left out {} above the data", counted(skipped().count(), "row"));
            self.source.warn(self.origin.error_at(row.line, cause));
        }
        // Rows that only look like comments may come before the first that is sure to be data.
        Ok((header, skipped().last().map_or(0, |(index, _)| index + 1)))
    }

    fn preamble(&self) -> impl Iterator<Item = (usize, Row<'a>)> + use<'a> {
        self.rows.iter().take(PREAMBLE).enumerate()
    }

    fn first_data(&self) -> Option<(usize, Row<'a>)> {
        self.rows.iter().enumerate().find(|(_, row)| !row.is_marked && row.number_count() >= 2)
    }

    fn header_at(&self, index: usize) -> (Header, usize) {
        let row = self.rows.get(index);
        let titles = self.commented_titles(row);
        let titles = titles.unwrap_or_else(|| row.cells().map(str::to_owned).collect());
        (Header::found(titles, row.line), index + 1)
    }

    /// The titles in a comment such as NumPy's `# x y r`, if they fit the data.
    fn commented_titles(&self, row: Row<'_>) -> Option<Vec<String>> {
        let first = after_comment_sign(row.cell(0)).filter(|_| row.is_marked)?.trim();
        let titles =
            || Some(first).filter(|first| !first.is_empty()).into_iter().chain(row.cells().skip(1));
        position_columns(titles(), self.source)?;
        let width = self
            .rows
            .iter()
            .take(PREAMBLE)
            .filter(|row| !row.is_marked)
            .map(|row| row.width)
            .max()?;
        (titles().count() == width).then(|| titles().map(str::to_owned).collect())
    }

    /// For a file without a header: the one of the tool's plain layouts that fits its `first` row.
    fn guessed_header(&self, first: Row<'_>) -> Result<Header, InputError> {
        let data = || self.rows.iter().filter(|row| !row.is_marked && row.line >= first.line);
        let width = data().map(|row| row.width).max().unwrap_or(0);
        if self.source.reading().choices().next().is_some() {
            return Ok(Header::named((1..=width).map(|number| number.to_string()).collect()));
        }
        let fits = |layout: &&&str| {
            layout.split(',').count() == width
                && layout.split(',').zip(first.cells()).all(|(name, cell)| match name {
                    "kind" | "name" => !is_number(cell),
                    "color" => true,
                    _ => cell.is_empty() || is_number(cell),
                })
        };
        let counts_from =
            |start: usize| data().zip(start..).all(|(row, id)| row.cell(0).parse() == Ok(id));
        let is_numbered =
            width > 2 && (counts_from(0) || counts_from(1)) && data().nth(2).is_some();
        let layouts = self.source.layouts();
        let Some(layout) = layouts.iter().find(fits).filter(|_| !is_numbered) else {
            let example = layouts.first().unwrap_or(&"x,y");
            let cause = format!(
                "the file has no header; name its {} with --columns, from names such as {example}",
                counted(width, "column")
            );
            return Err(self.origin.error_at(first.line, cause));
        };
        let cause = format!(
            "there is no header, so the columns are taken for {layout}; name others with --columns"
        );
        self.source.warn(self.origin.error_at(first.line, cause));
        Ok(Header {
            is_guessed: true,
            ..Header::named(layout.split(',').map(str::to_owned).collect())
        })
    }

    /// The indices of the data rows from `start` on.
    fn data(&self, header: &Header, start: usize) -> Result<Vec<usize>, InputError> {
        let titles = || header.titles.iter().map(String::as_str);
        let position = position_columns(titles(), self.source);
        let starts_with_position = position.is_some_and(|columns| columns.contains(&0));
        let (mut data, mut doubt) = (Vec::new(), None);
        for (index, row) in self.rows.iter().enumerate().skip(start) {
            if row.is_marked && !is_error_value(row.cell(0)) {
                if starts_with_position || row.number_count() < 2 {
                    continue;
                }
                // `#1 Main Street` and `#ff0000` are text, and `# Paris` is a row that was struck out.
                let text = after_comment_sign(row.cell(0)).unwrap_or_default();
                let is_comment = text.is_empty() || text.starts_with(char::is_whitespace);
                if row.width <= header.titles.len() {
                    doubt.get_or_insert((row, is_comment));
                }
                if is_comment {
                    continue;
                }
            }
            // Files that were joined repeat their header.
            if row.cells().eq(titles()) {
                continue;
            }
            if row.width > header.titles.len() {
                return Err(self.too_wide(row, header));
            }
            data.push(index);
        }
        if let Some((row, is_comment)) = doubt {
            let cause = match quoted(row.cell(0)) {
                text if is_comment => {
                    format!("{text} starts a comment; to keep the row, put it in quotes")
                }
                text => format!(
                    "{text} is read as data; to make it a comment, put a space after the sign"
                ),
            };
            self.source.warn(self.origin.error_at(row.line, cause));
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

/// Whether a spreadsheet wrote this in place of a value, as it does `#N/A` and `#DIV/0!`.
fn is_error_value(cell: &str) -> bool {
    let has_capitals_only = || !cell.contains(|c: char| c.is_lowercase() || c == ' ');
    cell == "#N/A" || cell.ends_with(['!', '?']) && has_capitals_only()
}
