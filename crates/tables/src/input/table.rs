//! A table with a header, from CSV, a workbook or GeoJSON.
//!
//! Columns are found by name, in any case and order. Titles, comments and empty rows do not count as
//! data rows.

use std::fmt::Display;
use std::hash::Hash;
use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use itertools::Itertools;
use planopt_kernel::InstanceError;
use planopt_kernel::geometry::Sites;
use serde_json::value::RawValue;

use super::names::{chosen, key, position_columns};
use super::numbers::Survey;
use super::rows::{Row, Rows};
use super::{InputError, Mark, Separator, Source, delimited};
use crate::wording::{counted, quoted};

/// The position of a column in its [`Table`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column(pub(super) usize);

/// The header and the data rows of a file. There is at least one data row.
pub struct Table {
    pub(super) source: Source,
    pub(super) separator: Option<Separator>,
    /// For GeoJSON, each row as it was written.
    pub(super) features: Option<Vec<Box<RawValue>>>,
    origin: Origin,
    header: Header,
    /// The titles in the form in which they are compared.
    pub(super) keys: Vec<String>,
    states: Vec<ColumnState>,
    cells: Rows,
    /// Which rows of `cells` are data: those in use, and then those that are set aside.
    data: Vec<usize>,
    in_use: usize,
}

/// What to call a table and its rows in messages.
pub(super) struct Origin {
    pub name: String,
    /// "line", "row" or "feature".
    pub unit: &'static str,
}

pub(super) struct Header {
    pub titles: Vec<String>,
    /// `None` if the file has no header of its own.
    pub line: Option<usize>,
    /// Whether the titles are the tool's usual ones, for want of any.
    pub is_guessed: bool,
}

/// What is found out about a column when its numbers are first asked for.
#[derive(Default)]
pub(super) struct ColumnState {
    pub survey: OnceLock<Survey>,
    pub mark: OnceLock<Result<Mark, InputError>>,
    pub is_read: AtomicBool,
}

impl Origin {
    pub fn new(source: &Source, unit: &'static str) -> Self {
        Self { name: source.name().to_owned(), unit }
    }

    pub fn error(&self, cause: impl Display) -> InputError {
        InputError::new(&self.name, cause)
    }

    pub fn error_at(&self, number: usize, cause: impl Display) -> InputError {
        self.error(cause).at(self.unit, number)
    }
}

impl Header {
    pub fn named(titles: Vec<String>) -> Self {
        Self { titles, line: None, is_guessed: false }
    }

    pub fn found(titles: Vec<String>, line: usize) -> Self {
        Self { line: Some(line), ..Self::named(titles) }
    }
}

impl Table {
    /// Reads CSV, a sheet of a workbook, or GeoJSON points. Features without a geometry are
    /// [set aside](Self::set_aside), with a warning.
    ///
    /// # Errors
    /// If the file is faulty, a row does not fit the header, or there is no data row.
    pub fn parse(source: &Source) -> Result<Self, InputError> {
        let mut table = Self::parse_with_gaps(source)?;
        let Some(geometry) = table.geometry().filter(|_| !table.is_chosen("x")) else {
            return Ok(table);
        };
        let is_nowhere =
            |&row: &usize| geometry.iter().all(|&column| table.text(row, column).is_empty());
        let nowhere = table.rows().filter(is_nowhere).collect_vec();
        if nowhere.len() == table.rows().len() {
            return Err(source.error("no feature has a geometry; to use properties, choose them with --columns x=TITLE,y=TITLE"));
        }
        if let Some(warning) = table.left_out(&nowhere, "no position") {
            source.warn(format!("{warning}; indices do not count these"));
            table.set_aside(|row| nowhere.binary_search(&row).is_err());
        }
        Ok(table)
    }

    /// Like [`Self::parse`], but a feature without a geometry is a row with empty coordinates.
    pub(crate) fn parse_with_gaps(source: &Source) -> Result<Self, InputError> {
        let table = match source.workbook() {
            Some(bytes) => Self::from_workbook(source, bytes)?,
            None if source.is_json() => Self::from_geojson(source)?,
            None => {
                let (rows, separator) = delimited::read(source)?;
                Self::from_rows(source, Origin::new(source, "line"), rows, Some(separator))?
            }
        };
        table.identify_source();
        Ok(table)
    }

    pub(super) fn new(
        source: &Source,
        origin: Origin,
        header: Header,
        cells: Rows,
        data: Vec<usize>,
        separator: Option<Separator>,
    ) -> Result<Self, InputError> {
        let table = Self {
            source: source.without_content(),
            keys: header.titles.iter().map(|title| key(title)).collect(),
            states: header.titles.iter().map(|_| ColumnState::default()).collect(),
            features: None,
            in_use: data.len(),
            separator,
            origin,
            header,
            cells,
            data,
        };
        // A further table need not have the columns that were chosen for the first.
        for (name, title) in source.reading().choices().filter(|_| !source.is_companion()) {
            let usual = super::names::usual_name(name);
            if chosen(&table.keys, &usual, source).is_some_and(|found| found.is_empty()) {
                let fault = format!("no column is named {}", quoted(title));
                return Err(table.header_error(&fault, "the one that --columns chooses"));
            }
        }
        Ok(table)
    }

    /// An input is known by its positions, however they were saved.
    pub(super) fn identify_source(&self) {
        let titled = || Some(position_columns(self.titles(), &self.source)?.map(Column));
        let chosen = |name| self.look_up(name).ok().flatten().filter(|_| self.is_chosen(name));
        let columns =
            chosen("x").zip(chosen("y")).map(Into::into).or(self.geometry()).or_else(titled);
        let cells = self.rows().cartesian_product(columns.into_iter().flatten());
        self.source.identify(cells.filter_map(|(row, column)| self.number(row, column).ok()));
    }

    pub(super) fn drop_last_row(&mut self) {
        self.data.pop();
        self.in_use -= 1;
    }

    /// Leaves out the rows that fail `is_kept`, and numbers the others anew. Output tables still
    /// have them all.
    pub fn set_aside(&mut self, is_kept: impl Fn(usize) -> bool) {
        let (kept, aside): (Vec<_>, Vec<_>) =
            (0..self.data.len()).partition(|&row| row < self.in_use && is_kept(row));
        self.in_use = kept.len();
        self.data = kept.into_iter().chain(aside).map(|row| self.data[row]).collect();
    }

    /// All data rows in the order of the file. Those past [`Self::rows`] are set aside.
    pub fn rows_as_given(&self) -> Vec<usize> {
        (0..self.data.len()).sorted_by_key(|&row| self.data[row]).collect()
    }

    pub(super) fn row(&self, row: usize) -> Row<'_> {
        self.cells.get(self.data[row])
    }

    pub(super) fn state(&self, column: Column) -> &ColumnState {
        &self.states[column.0]
    }

    /// The numbers of the data rows, counted from 0.
    pub fn rows(&self) -> std::ops::Range<usize> {
        0..self.in_use
    }

    /// How many columns there are.
    pub fn width(&self) -> usize {
        self.keys.len()
    }

    /// What to call the file in messages.
    pub fn name(&self) -> &str {
        &self.origin.name
    }

    /// Where a data row is in the file, such as "line 7".
    pub fn place(&self, row: usize) -> String {
        format!("{} {}", self.origin.unit, self.row(row).line)
    }

    /// Every column.
    pub fn all_columns(&self) -> impl Iterator<Item = Column> + Clone + use<> {
        (0..self.width()).map(Column)
    }

    /// The names of all columns.
    pub fn titles(&self) -> impl Iterator<Item = &str> {
        self.header.titles.iter().map(String::as_str)
    }

    /// The name of a column.
    pub fn title(&self, column: Column) -> &str {
        &self.header.titles[column.0]
    }

    pub(crate) fn has_guessed_header(&self) -> bool {
        self.header.is_guessed
    }

    pub(crate) fn features(&self) -> Option<&[Box<RawValue>]> {
        self.features.as_deref()
    }

    /// The columns that hold the coordinates of GeoJSON points.
    pub(crate) fn geometry(&self) -> Option<[Column; 2]> {
        self.features.as_ref().map(|_| [Column(0), Column(1)])
    }

    /// The text of a cell, without the space around it.
    pub fn text(&self, row: usize, column: Column) -> &str {
        self.row(row).cell(column.0)
    }

    /// Reads a cell that says yes or no.
    ///
    /// # Errors
    /// If it says neither.
    pub fn says_yes(&self, row: usize, column: Column) -> Result<bool, InputError> {
        let text = self.text(row, column);
        // Tables with gaps in a column of whole numbers are often saved with decimals.
        match &*self.numbers(row, [column]).map_or(text.to_lowercase(), |[n]| n.to_string()) {
            "yes" | "y" | "true" | "1" | "x" => Ok(true),
            "no" | "n" | "false" | "0" => Ok(false),
            _ => Err(self.error(
                row,
                column,
                format!("{} is neither \"yes\" nor \"no\"", quoted(text)),
            )),
        }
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
            self.name()
        ))
    }

    /// A warning that `rows`, if there are any, are left out for having a `fault`.
    pub fn left_out(&self, rows: &[usize], fault: &str) -> Option<String> {
        let (count, place) = (counted(rows.len(), "row"), self.place(*rows.first()?));
        Some(format!("{}: left out {count} with {fault}, from {place} on", self.name()))
    }

    /// A fault of one row.
    pub fn row_error(&self, row: usize, cause: impl Display) -> InputError {
        self.origin.error_at(self.row(row).line, cause)
    }

    /// A `fault` of the header, followed by what the file has and what it `needs`.
    pub fn header_error(&self, fault: &str, needs: &str) -> InputError {
        self.at_header(format!(
            "{fault}; the file has {}, and needs {needs}",
            self.titles().take(12).map(quoted).join(", ")
        ))
    }

    pub(super) fn at_header(&self, cause: String) -> InputError {
        match self.header.line {
            Some(line) => self.origin.error_at(line, cause),
            None => self.origin.error(cause),
        }
    }

    /// A fault of one cell.
    pub fn error(&self, row: usize, column: Column, cause: impl Display) -> InputError {
        let title = quoted(self.title(column));
        let position =
            if self.separator.is_none() { title } else { format!("{} ({title})", column.0 + 1) };
        self.row_error(row, cause).in_column(position)
    }

    /// Places a fault of the instance that was made from this table's rows.
    pub fn locate(&self, error: InstanceError) -> InputError {
        match (error.row, error.field.and_then(|field| self.find(field).ok().flatten())) {
            (Some(row), Some(column)) => self.error(row, column, error.cause),
            (Some(row), None) => self.row_error(row, error.cause),
            (None, _) => self.origin.error(error.cause),
        }
    }
}
