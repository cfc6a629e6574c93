//! Which row is the header, among titles and comments, and what stands in for one that is missing.

use itertools::Itertools;

use super::gaps::is_missing;
use super::geometry::Geometry;
use super::limits::PREAMBLE;
use super::names::{position_columns, suggests_positions};
use super::rows::{Row, Rows, after_comment_sign};
use super::table::{Header, Origin};
use super::{InputError, Separator, Source, is_number};
use crate::wording::counted;

/// The rows of a text file or a sheet, and where they are from.
pub struct Layout<'a> {
    pub source: &'a Source,
    pub origin: &'a Origin,
    pub rows: &'a Rows,
    pub separator: Option<Separator>,
}

impl<'a> Layout<'a> {
    /// The header, and the index of the first row that may be data.
    pub fn header(&self) -> Result<(Header, usize), InputError> {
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
        let has_geometry = |(_, row): &(usize, Row<'_>)| {
            row.number_count() < 2 && row.cells().any(|cell| Geometry::from_text(cell).is_ok())
        };
        if let Some((index, row)) = lines().next().filter(has_geometry).filter(|_| names.is_empty())
        {
            let cause = format!(
                "the file has no header; name its {} with --columns, from names such as wkt",
                counted(row.width, "column")
            );
            return match row.width {
                1 => Ok((Header::named(vec!["wkt".to_owned()]), index)),
                _ => Err(self.origin.error_at(row.line, cause)),
            };
        }
        let heads_next = |index: usize, row: Row<'_>| {
            let next = lines().find(|other| other.0 > index).map(|other| other.1);
            row.width > 1 || next.is_some_and(|next| next.width == 1)
        };
        let mut texts = lines().take_while(|(_, row)| row.number_count() < 2);
        if names.is_empty()
            && let Some((index, _)) = texts.find(|&(index, row)| {
                suggests_positions(row.cells(), self.source) && heads_next(index, row)
            })
        {
            return Ok(self.header_at(index));
        }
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
        if lines().next().is_some_and(|(index, _)| index == first)
            && self.is_header_of_numbers(first)
        {
            return Ok((self.header_of_numbers(row, names), first + 1));
        }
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

    /// Whether the first row, which has numbers, is a header all the same. pandas numbers the columns that
    /// have no title, as in `,0,1,target`. If the row is only suspicious, there is a warning.
    fn is_header_of_numbers(&self, index: usize) -> bool {
        let row = self.rows.get(index);
        let below =
            || self.preamble().skip(index + 1).map(|(_, row)| row).filter(|row| !row.is_marked);
        let heads_numbers = |column: usize| {
            let cell = row.cell(column);
            let is_title =
                !is_number(cell) && (!is_missing(cell) || column == 0 && cell.is_empty());
            is_title && below().all(|row| is_number(row.cell(column)))
        };
        let lacks_corner = row.cell(0).is_empty() && below().all(|row| !row.cell(0).is_empty());
        let has_decimals =
            below().all(|row| row.cells().filter(|cell| cell.contains('.')).count() >= 2);
        let is_unique = |column: usize| {
            let cell = row.cell(column);
            !is_number(cell)
                && below().all(|row| row.cell(column) != cell)
                && !below().map(|row| row.cell(column)).all_unique()
        };
        let is_odd = lacks_corner
            || (0..row.width)
                .any(|column| heads_numbers(column) || has_decimals && is_unique(column));
        let numbers = row
            .cells()
            .filter(|cell| is_number(cell))
            .map(|cell| cell.parse::<u32>().ok())
            .collect_vec();
        let first = numbers.first().copied().flatten();
        let is_run = first.is_some_and(|first| {
            (u64::from(first)..).zip(&numbers).all(|(next, own)| own.map(u64::from) == Some(next))
        });
        if below().nth(1).is_none() {
            return false;
        }
        let line = row.line;
        let was = "the header was taken for a row";
        if is_odd && is_run && first == Some(0) && self.source.follows_revision(Some(was)) {
            self.source
                .warn(self.origin.error_at(line, "this row of numbers is taken for the header"));
            return true;
        }
        let repeats_name = self
            .source
            .reading()
            .names()
            .zip(row.cells())
            .any(|(name, cell)| name.eq_ignore_ascii_case(cell));
        if lacks_corner
            || (0..row.width).any(heads_numbers)
            || repeats_name
            || is_run && has_decimals
        {
            let cause = format!(
                "this row is taken for data; if it is the header, use --header-line {line}"
            );
            self.source.warn(self.origin.error_at(line, cause));
        }
        false
    }

    /// Without a title `0` among them, the choices of `--columns` count the columns from 1.
    fn header_of_numbers(&self, row: Row<'_>, names: Vec<String>) -> Header {
        let choices = || self.source.reading().choices().map(|choice| choice.1);
        let are_counts =
            choices().any(|title| title.parse::<usize>().is_ok()) && !choices().contains(&"0");
        let title = |cell: &str| {
            if are_counts && is_number(cell) { format!("column {cell}") } else { cell.to_owned() }
        };
        if names.is_empty() {
            Header::found(row.cells().map(title).collect(), row.line)
        } else {
            Header::named(names)
        }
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
}
