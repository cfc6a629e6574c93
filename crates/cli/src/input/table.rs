//! A CSV file with a header.
//!
//! Columns are found by name, in any case and order. The separator is whichever of comma,
//! semicolon and tab the header uses most. Empty rows are skipped and do not count as data rows.

use std::fmt::Display;
use std::hash::Hash;

use csv::{ReaderBuilder, StringRecord};
use geojson::Feature;
use itertools::Itertools;
use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Decimal, DecimalError};
use planopt_kernel::geometry::Sites;

use super::{InputError, Source};
use crate::wording::{counted, quoted};

/// Other names under which a column is found, if none has its own name.
const ALIASES: [(&str, &[&str]); 6] = [
    ("r", &["radius"]),
    ("color", &["colour", "class"]),
    ("name", &["label", "text", "place", "city"]),
    ("longitude", &["lon", "lng", "long"]),
    ("latitude", &["lat"]),
    ("value", &["population", "pop", "magnitude", "mag", "count", "size"]),
];

/// The position of a column in its [`Table`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column(usize);

/// The header and the data rows of a file. There is at least one data row.
pub struct Table {
    pub(super) name: String,
    pub(super) header: StringRecord,
    /// `None` if the file has no header of its own.
    pub(super) header_line: Option<usize>,
    /// All cells of all data rows, a header's width to a row.
    pub(super) cells: StringRecord,
    /// For each row its line, or in GeoJSON its number from 1.
    pub(super) lines: Vec<usize>,
    pub(super) features: Option<Vec<Feature>>,
}

impl Table {
    /// Splits the text into cells.
    ///
    /// # Errors
    /// If a row does not fit the header, or there is no data row.
    pub fn parse(source: &Source) -> Result<Self, InputError> {
        Self::parse_with(source, &[])
    }

    pub(super) fn empty(source: &Source, header: StringRecord) -> Self {
        Self {
            name: source.name().to_owned(),
            header,
            header_line: None,
            cells: StringRecord::new(),
            lines: Vec::new(),
            features: None,
        }
    }

    /// Like [`Self::parse`]. With any `names`, they are the header and every row is data.
    pub(crate) fn parse_with(source: &Source, names: &[String]) -> Result<Self, InputError> {
        let text = source.text();
        let first_line = text.trim_start().lines().next().unwrap_or_default();
        let separator =
            [b'\t', b';', b','].into_iter().max_by_key(|&s| first_line.matches(s as char).count());
        let mut reader = ReaderBuilder::new()
            .delimiter(separator.unwrap_or(b','))
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());

        let mut table = Self::empty(source, names.iter().map(|name| name.trim()).collect());
        let mut record = StringRecord::new();
        while reader.read_record(&mut record).map_err(|error| source.error(error))? {
            // The reader's position is before any blank lines that it has skipped.
            let (start, line) =
                record.position().map_or((0, 1), |at| (at.byte() as usize, at.line() as usize));
            let line = line + text[start..].bytes().take_while(|&byte| byte == b'\n').count();
            let raw = &text[start..reader.position().byte() as usize];
            if raw.matches('"').count() % 2 == 1 && record.iter().any(|cell| cell.contains('\n')) {
                return Err(source
                    .error("a quotation mark is opened and never closed")
                    .on_line(line));
            }
            table.push(&record, line)?;
        }
        if table.lines.is_empty() {
            return Err(source.error("there are no data rows below the header"));
        }
        Ok(table)
    }

    fn push(&mut self, record: &StringRecord, line: usize) -> Result<(), InputError> {
        let cells = || record.iter().map(str::trim);
        let Some(last) = cells().positions(|cell| !cell.is_empty()).last() else { return Ok(()) };
        if self.header.is_empty() {
            (self.header, self.header_line) = (cells().take(last + 1).collect(), Some(line));
        } else if last >= self.header.len() {
            let (found, expected) = (counted(last + 1, "field"), self.header.len());
            let header = self
                .header_line
                .map_or("--columns names".into(), |line| format!("the header on line {line} has"));
            let cause = format!("the row has {found}, but {header} {expected}");
            return Err(InputError::new(&self.name, cause).on_line(line));
        } else {
            self.cells.extend(cells().chain(std::iter::repeat("")).take(self.header.len()));
            self.lines.push(line);
        }
        Ok(())
    }

    /// The numbers of the data rows, counted from 0.
    pub fn rows(&self) -> std::ops::Range<usize> {
        0..self.lines.len()
    }

    /// How many columns there are.
    pub fn width(&self) -> usize {
        self.header.len()
    }

    /// What to call the file in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where a data row is in the file, such as "line 7".
    pub fn place(&self, row: usize) -> String {
        format!("{} {}", if self.features.is_some() { "feature" } else { "line" }, self.lines[row])
    }

    /// Every column.
    pub fn all_columns(&self) -> impl Iterator<Item = Column> + use<> {
        (0..self.header.len()).map(Column)
    }

    /// The names of all columns.
    pub fn titles(&self) -> impl Iterator<Item = &str> {
        self.header.iter()
    }

    /// The name of a column.
    pub fn title(&self, column: Column) -> &str {
        &self.header[column.0]
    }

    pub(crate) fn features(&self) -> Option<&[Feature]> {
        self.features.as_deref()
    }

    /// The columns that hold the coordinates of GeoJSON points.
    pub(crate) fn geometry(&self) -> Option<[Column; 2]> {
        self.features.as_ref().map(|_| [Column(0), Column(1)])
    }

    /// The column with this name, if there is one.
    ///
    /// # Errors
    /// If there are two.
    pub fn find(&self, name: &str) -> Result<Option<Column>, InputError> {
        let aliases = ALIASES
            .iter()
            .filter(|entry| entry.0 == name)
            .flat_map(|entry| entry.1.iter().copied());
        for name in [name].into_iter().chain(aliases) {
            match self
                .header
                .iter()
                .positions(|title| title.eq_ignore_ascii_case(name))
                .at_most_one()
            {
                Ok(None) => {}
                Ok(Some(position)) => return Ok(Some(Column(position))),
                Err(_) => {
                    let cause = format!("two columns are named {}", quoted(name));
                    return Err(self.at_header(cause));
                }
            }
        }
        Ok(None)
    }

    /// The columns with these names.
    ///
    /// # Errors
    /// If one is missing, or there are two of it.
    pub fn columns<const N: usize>(&self, names: [&str; N]) -> Result<[Column; N], InputError> {
        let mut columns = [Column(0); N];
        for (column, name) in columns.iter_mut().zip(names) {
            let missing =
                || self.header_error(&format!("no column is named \"{name}\""), &names.join(", "));
            *column = self.find(name)?.ok_or_else(missing)?;
        }
        Ok(columns)
    }

    /// The text of a cell, without the space around it.
    pub fn text(&self, row: usize, column: Column) -> &str {
        &self.cells[row * self.header.len() + column.0]
    }

    /// The numbers in some cells of one row.
    ///
    /// # Errors
    /// If a cell holds no number.
    pub fn numbers<const N: usize>(
        &self,
        row: usize,
        columns: [Column; N],
    ) -> Result<[Decimal; N], InputError> {
        let mut numbers = [Decimal::default(); N];
        for (number, column) in numbers.iter_mut().zip(columns) {
            let text = self.text(row, column);
            *number = text.parse().map_err(|error| {
                let cause = match error {
                    _ if text.is_empty() => "the number is missing".to_owned(),
                    DecimalError::Syntax if text.contains(',') => {
                        format!(
                            "{} {error}; write decimals with a point, and thousands unseparated",
                            quoted(text)
                        )
                    }
                    _ => format!("{} {error}", quoted(text)),
                };
                self.error(row, column, cause)
            })?;
        }
        Ok(numbers)
    }

    /// The numbers of the named columns, row by row.
    ///
    /// # Errors
    /// If a column is missing, or a cell holds no number.
    pub fn all_numbers<const N: usize>(
        &self,
        names: [&str; N],
    ) -> Result<Vec<[Decimal; N]>, InputError> {
        let columns = self.columns(names)?;
        self.rows().map(|row| self.numbers(row, columns)).collect()
    }

    /// The cells of the column `name`, or an empty list without that column.
    ///
    /// # Errors
    /// If there are two such columns.
    pub fn all_texts(&self, name: &str) -> Result<Vec<String>, InputError> {
        let cells = |column| self.rows().map(|row| self.text(row, column).to_owned()).collect();
        Ok(self.find(name)?.map(cells).unwrap_or_default())
    }

    /// A warning about the rows that repeat an earlier `noun`, which ends with the `consequence`.
    pub fn repeats<T: Copy + Eq + Hash>(
        &self,
        sites: &Sites<T>,
        noun: &str,
        consequence: &str,
    ) -> Option<String> {
        let (first, count) = (sites.repeats().next()?, sites.repeats().count());
        let (place, earlier) = (self.place(first), self.place(sites.rows(sites.site_of(first))[0]));
        let more = if count > 1 { format!(" ({count} repeats in all)") } else { String::new() };
        Some(format!(
            "{}, {place}: repeats the {noun} of {earlier}{more}; {consequence}",
            self.name
        ))
    }

    /// A fault of one row.
    pub fn row_error(&self, row: usize, cause: impl Display) -> InputError {
        let error = InputError::new(&self.name, cause);
        if self.features.is_some() {
            error.in_feature(self.lines[row])
        } else {
            error.on_line(self.lines[row])
        }
    }

    /// A `fault` of the header, followed by what the file has and what it `needs`.
    pub fn header_error(&self, fault: &str, needs: &str) -> InputError {
        self.at_header(format!(
            "{fault}; the file has {}, and needs {needs}",
            self.titles().take(12).map(quoted).join(", ")
        ))
    }

    fn at_header(&self, cause: String) -> InputError {
        self.header_line.into_iter().fold(InputError::new(&self.name, cause), InputError::on_line)
    }

    /// A fault of one cell.
    pub fn error(&self, row: usize, column: Column, cause: impl Display) -> InputError {
        let title = quoted(&self.header[column.0]);
        let position =
            if self.features.is_some() { title } else { format!("{} ({title})", column.0 + 1) };
        self.row_error(row, cause).in_column(position)
    }

    /// Places a fault of the instance that was made from this table's rows.
    pub fn locate(&self, error: InstanceError) -> InputError {
        match (error.row, error.field.and_then(|field| self.find(field).ok().flatten())) {
            (Some(row), Some(column)) => self.error(row, column, error.cause),
            (Some(row), None) => self.row_error(row, error.cause),
            (None, _) => InputError::new(&self.name, error.cause),
        }
    }
}

/// `name`, with a number after it if it is `taken`.
pub fn unused_name(name: &str, taken: &[&str]) -> String {
    let mut names =
        (1..).map(|number| if number == 1 { name.to_owned() } else { format!("{name}_{number}") });
    names
        .find(|name| !taken.iter().any(|taken| taken.eq_ignore_ascii_case(name)))
        .unwrap_or_default()
}
