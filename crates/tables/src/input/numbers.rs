//! The numbers of a table, and the decimal mark of each column.
//!
//! Only a number such as `1,234` or `1.234` has two readings. It follows `--decimal`, or else the
//! other numbers of its column, or else those of the columns that are known to hold numbers.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use itertools::Itertools;
use planopt_kernel::exact::{Decimal, DecimalError};

use super::angles::{Angle, negated};
use super::hemispheres::Sign;
use super::location::{GLOBE, PLANE};
use super::notation::{Evidence, evidence};
use super::{Column, InputError, Kind, Mark, Separator, Table, is_number};
use crate::wording::quoted;

const NUMERIC_COLUMNS: [&str; 9] =
    ["x", "y", "longitude", "latitude", "r", "width", "height", "value", "weight"];

/// What is found out about a column when its numbers are first asked for.
#[derive(Default)]
pub(super) struct ColumnState {
    survey: OnceLock<Survey>,
    mark: OnceLock<Result<Mark, InputError>>,
    sign: OnceLock<Sign>,
    is_read: AtomicBool,
}

/// The first row of a column with each kind of evidence.
#[derive(Clone, Copy, Default)]
struct Survey {
    point: Option<usize>,
    comma: Option<usize>,
    ambiguous: Option<(usize, Mark)>,
}

impl Table {
    /// The numbers in some cells of one row.
    ///
    /// # Errors
    /// If a cell holds no number, or it is unclear which.
    pub fn numbers<const N: usize>(
        &self,
        row: usize,
        columns: [Column; N],
    ) -> Result<[Decimal; N], InputError> {
        let mut numbers = [Decimal::default(); N];
        for (number, column) in numbers.iter_mut().zip(columns) {
            self.state(column).is_read.store(true, Ordering::Relaxed);
            *number = self.number(row, column)?;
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

    /// Whether a cell holds a number in any notation.
    pub fn is_number(&self, row: usize, column: Column) -> bool {
        is_number(self.text(row, column))
    }

    /// The text of a cell, but in plain notation if it was read as a number in another.
    pub(crate) fn plain_text(&self, row: usize, column: Column) -> std::borrow::Cow<'_, str> {
        let (text, _) = self.cell(row, column);
        match self.is_read(column).then(|| self.written_number(row, column)) {
            Some(Ok(number)) if !text.is_ascii() || text.parse() != Ok(number) => {
                number.to_string().into()
            }
            _ => text.into(),
        }
    }

    /// Whether the tool has read the column as numbers.
    pub(crate) fn is_read(&self, column: Column) -> bool {
        self.state(column).is_read.load(Ordering::Relaxed)
    }

    /// A number that need not be exact, such as a weight. It may be of any size and length.
    ///
    /// # Errors
    /// If the cell holds no number, or it is unclear which.
    pub fn approximate(&self, row: usize, column: Column) -> Result<f64, InputError> {
        self.state(column).is_read.store(true, Ordering::Relaxed);
        self.written_number(row, column).map(Decimal::to_f64).or_else(|error| {
            let mark = self.mark_of(row, column)?;
            mark.approximate(self.text(row, column))
                .filter(|number| number.abs() < 1e300)
                .ok_or(error)
        })
    }

    pub(super) fn number(&self, row: usize, column: Column) -> Result<Decimal, InputError> {
        let number = self
            .written_number(row, column)
            .or_else(|error| self.other_number(row, column, error))?;
        let sign = *self.state(column).sign.get_or_init(|| self.find_sign(column));
        Ok(if self.is_negative(row, sign) { negated(number) } else { number })
    }

    /// An angle in a column of coordinates, or zero for a number that is too close to it.
    fn other_number(
        &self,
        row: usize,
        column: Column,
        error: InputError,
    ) -> Result<Decimal, InputError> {
        let text = self.text(row, column);
        let size = self.mark_of(row, column).ok().and_then(|mark| mark.approximate(text));
        if size.is_some_and(|size| size.abs() < 1e-59) {
            self.warn(format!(
                "numbers below 1e-60 in the column {} are read as 0",
                quoted(self.title(column))
            ));
            return Ok(Decimal::default());
        }
        let angle = match self.axis_among(GLOBE, column) {
            Some(axis) => Angle::parse(text).zip(Some(axis)),
            None => Angle::parse_unmistakable(text).zip(self.axis_among(PLANE, column)),
        };
        match angle {
            Some((angle, axis)) if angle.axis.is_none_or(|own| own == axis) => Ok(angle.degrees),
            Some((_, axis)) => Err(self.error(row, column, format!(
                "{} is no {}; are the two columns swapped? --columns lon=TITLE,lat=TITLE chooses them",
                quoted(text),
                GLOBE[axis]
            ))),
            None => Err(error),
        }
    }

    pub(super) fn axis_among(&self, names: [&str; 2], column: Column) -> Option<usize> {
        names.iter().position(|name| self.look_up(name) == Ok(Some(column)))
    }

    fn mark_of(&self, row: usize, column: Column) -> Result<Mark, InputError> {
        if self.cell(row, column).1 == Kind::Number { Ok(Mark::Point) } else { self.mark(column) }
    }

    /// The name of a cell in its sheet, such as B7.
    fn cell_name(&self, row: usize, column: Column) -> String {
        let mut name = self.row(row).line.to_string();
        let mut rest = self.origin.indent + column.0 + 1;
        while rest > 0 {
            name.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        name
    }

    pub(super) fn written_number(&self, row: usize, column: Column) -> Result<Decimal, InputError> {
        let text = self.text(row, column);
        let mark = self.mark_of(row, column)?;
        mark.parse(text).map_err(|error| {
            let cause = match error {
                _ if self.cell(row, column).1 == Kind::Formula => format!(
                    "the formula {} in cell {} has no stored result; open the workbook in a spreadsheet program, and save it",
                    quoted(text),
                    self.cell_name(row, column)
                ),
                _ if text.is_empty() => "the number is missing".to_owned(),
                DecimalError::Syntax if mark.other().parse(text).is_ok() => {
                    format!("{} {error} with --decimal {}", quoted(text), mark.name())
                }
                _ => format!("{} {error}", quoted(text)),
            };
            self.error(row, column, cause)
        })
    }

    fn mark(&self, column: Column) -> Result<Mark, InputError> {
        let found = || self.source.reading().decimal.map_or_else(|| self.find_mark(column), Ok);
        self.state(column).mark.get_or_init(found).clone()
    }

    fn find_mark(&self, column: Column) -> Result<Mark, InputError> {
        match self.survey(column) {
            Survey { point: Some(a), comma: Some(b), .. } => {
                let (first, second) = (a.min(b), a.max(b));
                let cause = format!(
                    "{} and {} ({}) have different decimal marks; write the column one way",
                    quoted(self.text(second, column)),
                    quoted(self.text(first, column)),
                    self.place(first)
                );
                Err(self.error(second, column, cause))
            }
            Survey { comma: Some(_), .. } => Ok(Mark::Comma),
            Survey { point: None, ambiguous: Some((row, shown)), .. } => {
                self.settle(row, column, shown)
            }
            _ => Ok(Mark::Point),
        }
    }

    /// The mark of a column in which no number tells it, and `row` has the mark `shown`.
    fn settle(&self, row: usize, column: Column, shown: Mark) -> Result<Mark, InputError> {
        let text = self.text(row, column);
        let [point, comma] = [Mark::Point, Mark::Comma]
            .map(|mark| mark.parse(text).map(|number| number.to_string()).unwrap_or_default());
        let doubt = |mark: Mark| {
            let number = if mark == Mark::Point { &point } else { &comma };
            let cause = format!(
                "read {} as {number}; if that is wrong, use --decimal {}",
                quoted(text),
                mark.other().name()
            );
            self.source.warn(self.error(row, column, cause));
            Ok(mark)
        };
        let known = NUMERIC_COLUMNS.iter().filter_map(|name| self.look_up(name).ok().flatten());
        let marks = known.map(|other| self.survey(other)).flat_map(|survey| {
            [survey.point.and(Some(Mark::Point)), survey.comma.and(Some(Mark::Comma))]
        });
        let is_european = matches!(self.separator, Some(Separator::Semicolon | Separator::Tab));
        match marks.flatten().all_equal_value() {
            Ok(mark) if mark == shown => Ok(mark),
            Ok(mark) => doubt(mark),
            Err(None) if shown == Mark::Point && !is_european => Ok(Mark::Point),
            Err(None) if shown == Mark::Point && !self.hints_at_thousands(column) => {
                doubt(Mark::Point)
            }
            Err(_) => {
                let cause = format!(
                    "{} is {point} with --decimal point, and {comma} with --decimal comma; say which",
                    quoted(text)
                );
                Err(self.error(row, column, cause))
            }
        }
    }

    /// No program writes decimals as `12.500` beside `850`. Nor do points go with decimal commas in
    /// another column of numbers.
    fn hints_at_thousands(&self, column: Column) -> bool {
        let cells = |column: Column| self.rows().map(move |row| self.text(row, column));
        let is_numeric = |other| cells(other).all(|cell| cell.is_empty() || is_number(cell));
        cells(column).any(|cell| cell.contains('.') && cell.ends_with('0'))
            && cells(column).any(|cell| !cell.contains('.') && is_number(cell))
            || self
                .all_columns()
                .any(|other| self.survey(other).comma.is_some() && is_numeric(other))
    }

    fn survey(&self, column: Column) -> Survey {
        *self.state(column).survey.get_or_init(|| {
            let is_angle = self.axis_among(GLOBE, column).is_some();
            let mut survey = Survey::default();
            for row in self.rows().rev().filter(|&row| self.cell(row, column).1 != Kind::Number) {
                match evidence(self.text(row, column)) {
                    Evidence::For(Mark::Point) => survey.point = Some(row),
                    Evidence::For(Mark::Comma) => survey.comma = Some(row),
                    Evidence::Ambiguous(mark) => survey.ambiguous = Some((row, mark)),
                    Evidence::Nothing => {}
                }
            }
            // There are no thousands of degrees.
            match survey {
                Survey { point: None, comma: None, ambiguous: Some((row, mark)) } if is_angle => {
                    *(if mark == Mark::Point { &mut survey.point } else { &mut survey.comma }) =
                        Some(row);
                }
                _ => {}
            }
            survey
        })
    }
}
