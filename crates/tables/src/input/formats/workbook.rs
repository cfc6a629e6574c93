//! A sheet of an Excel or OpenDocument workbook as a table.

use std::io::Cursor;

use calamine::{
    Data, DataRef, Reader, SheetType, SheetVisible, Sheets, open_workbook_auto_from_rs,
};
use itertools::Itertools;

use crate::input::limits::{MAX_CELLS, PREAMBLE, exceeded};
use crate::input::names::{key, position_columns, suggests_positions};
use crate::input::rows::{Row, Rows, after_comment_sign};
use crate::input::table::Origin;
use crate::input::{Cell, InputError, Kind, Source, Table};
use crate::wording::{counted, quoted};

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

struct Sheet {
    name: String,
    rows: Rows,
    indent: usize,
    /// What may be wrong with its formulas.
    doubt: Option<String>,
}

/// The cells of a sheet that are not empty, each with its row and column from 0. A whole grid would
/// take gigabytes for one far cell.
#[derive(Default)]
struct Cells {
    all: Vec<((u32, u32), Cell<'static>)>,
    formulas: usize,
    zero_results: usize,
    missing_results: usize,
}

impl Table {
    /// Reads the sheet of `--sheet`, or else the only visible one that has positions.
    pub(super) fn from_workbook(source: &Source, bytes: &[u8]) -> Result<Self, InputError> {
        let wanted = source.reading().sheet.first().map(String::as_str).or(source.layer());
        let mut sheets = sheets(source, bytes, wanted).map_err(|cause| source.error(cause))?;
        sheets.retain(|sheet| sheet.rows.len() > 0);
        let is_header = |row: Row<'_>| position_columns(row.cells(), source).is_some();
        let may_be_header = |row: Row<'_>| suggests_positions(row.cells(), source);
        for test in [&is_header as &dyn Fn(Row<'_>) -> bool, &may_be_header] {
            let passes = |sheet: &Sheet| sheet.rows.iter().take(PREAMBLE).any(test);
            if sheets.iter().any(passes) {
                sheets.retain(passes);
                break;
            }
        }
        if sheets.len() > 1 {
            let names = sheets.iter().map(|sheet| quoted(&sheet.name)).join(", ");
            let flag = if source.is_companion() { "a second --sheet" } else { "--sheet" };
            return Err(
                source.error(format!("the sheets {names} hold tables; choose one with {flag}"))
            );
        }
        let Sheet { name, rows, indent, doubt } =
            sheets.pop().ok_or_else(|| source.error("the sheet is empty"))?;
        let origin = Origin {
            name: format!("{}, sheet {}", source.name(), quoted(&name)),
            unit: "row",
            indent,
        };
        doubt.into_iter().for_each(|doubt| source.warn(origin.error(doubt)));
        Self::from_rows(source, origin, rows, None)
    }
}

/// The `wanted` sheet, or else all that are visible.
fn sheets(source: &Source, bytes: &[u8], wanted: Option<&str>) -> Result<Vec<Sheet>, String> {
    let mut workbook = open_workbook_auto_from_rs(Cursor::new(bytes))
        .or(Err("this is no workbook, or one that is damaged or has a password"))?;
    let all = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let all = all.cloned().collect_vec();
    let taken = match wanted {
        None => all.iter().filter(|sheet| sheet.visible == SheetVisible::Visible).collect(),
        Some(wanted) => {
            let numbered = || all.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            let sheet = all.iter().find(|sheet| key(&sheet.name) == key(wanted)).or_else(numbered);
            vec![sheet.ok_or_else(|| {
                let names = all.iter().map(|sheet| quoted(&sheet.name)).join(", ");
                format!("--sheet names {}, but the sheets are {names}", quoted(wanted))
            })?]
        }
    };
    let read = |name: &String| {
        let sheet =
            Cells::read(&mut workbook, name).and_then(|cells| cells.into_sheet(source, name));
        sheet.map_err(|cause| format!("sheet {}: {cause}", quoted(name)))
    };
    taken.into_iter().map(|sheet| &sheet.name).map(read).collect()
}

impl Cells {
    fn read(workbook: &mut Workbook<'_>, name: &str) -> Result<Self, String> {
        let mut cells = Self::default();
        match workbook {
            Sheets::Xlsx(workbook) => {
                let mut reader =
                    workbook.worksheet_cells_reader(name).map_err(|cause| cause.to_string())?;
                while let Some(cell) =
                    reader.next_cell_with_formula().map_err(|cause| cause.to_string())?
                {
                    cells.add_with_formula(cell.pos, cell.value, cell.formula)?;
                }
            }
            Sheets::Xlsb(workbook) => {
                let mut reader =
                    workbook.worksheet_cells_reader(name).map_err(|cause| cause.to_string())?;
                while let Some(cell) = reader.next_cell().map_err(|cause| cause.to_string())? {
                    cells.add(cell.get_position(), &cell.get_value().clone().into())?;
                }
            }
            other => {
                let range = other.worksheet_range(name).map_err(|cause| cause.to_string())?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, data) in range.used_cells() {
                    cells.add((top + row as u32, left + column as u32), data)?;
                }
                let formulas = other.worksheet_formula(name).map_err(|cause| cause.to_string())?;
                let (top, left) = formulas.start().unwrap_or_default();
                for (row, column, formula) in formulas.used_cells() {
                    let at = (top + row as u32, left + column as u32);
                    if range.get_value(at).is_none_or(|data| *data == Data::Empty) {
                        cells.add_with_formula(at, DataRef::Empty, Some(formula.clone()))?;
                    }
                }
            }
        }
        Ok(cells)
    }

    fn add_with_formula(
        &mut self,
        at: (u32, u32),
        value: DataRef<'_>,
        formula: Option<String>,
    ) -> Result<(), String> {
        self.formulas += usize::from(formula.is_some());
        match (formula, value.into()) {
            (Some(formula), Data::Empty) => {
                self.missing_results += 1;
                self.all.push((at, Cell::new(format!("={formula}"), Kind::Formula)));
                Ok(())
            }
            (formula, data) => {
                self.zero_results += usize::from(formula.is_some() && data == Data::Float(0.0));
                self.add(at, &data)
            }
        }
    }

    /// A number is the shortest decimal that gives the stored one, which is what was typed.
    fn add(&mut self, at: (u32, u32), data: &Data) -> Result<(), String> {
        let text = match data {
            Data::Empty => return Ok(()),
            _ if self.all.len() >= MAX_CELLS => return Err(exceeded(MAX_CELLS, "cells")),
            // A date is not its serial number: it may be a number that the spreadsheet misread.
            Data::DateTime(time) if time.is_datetime() => match time.to_ymd_hms_milli() {
                (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, second, _) => {
                    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
                }
            },
            Data::DateTime(duration) => format!("{} days", duration.as_f64()),
            other => other.to_string(),
        };
        let kind = if matches!(data, Data::Int(_) | Data::Float(_)) {
            Kind::Number
        } else {
            Kind::Untyped
        };
        self.all.push((at, Cell::new(text, kind)));
        Ok(())
    }

    fn into_sheet(mut self, source: &Source, name: &str) -> Result<Sheet, String> {
        let was = "a formula without a stored result was taken for an empty cell";
        if self.missing_results > 0 && !source.follows_revision(Some(was)) {
            self.all.retain(|(_, cell)| cell.kind != Kind::Formula);
        }
        let indent = self.all.iter().map(|(at, _)| at.1).min().unwrap_or(0);
        self.all.retain(|(_, cell)| !cell.text.trim().is_empty());
        self.all.sort_by_key(|(at, _)| *at);
        self.all.dedup_by_key(|(at, _)| *at);
        let mut rows = Rows::default();
        for cells in self.all.chunk_by(|a, b| a.0.0 == b.0.0) {
            let mut next = indent;
            for ((_, column), cell) in cells {
                (next..*column).try_for_each(|_| rows.push("", Kind::Untyped))?;
                rows.push(&cell.text, cell.kind)?;
                next = column + 1;
            }
            let ((row, column), first) = &cells[0];
            let has_numbers =
                cells.iter().any(|(_, cell)| matches!(cell.kind, Kind::Number | Kind::Formula));
            let is_marked =
                *column == indent && after_comment_sign(&first.text).is_some() && !has_numbers;
            rows.end_row(*row as usize + 1, is_marked);
        }
        // Programs that write formulas do not compute them.
        let fault = match () {
            () if self.missing_results > 0 => Some(format!(
                "no result is stored for {}",
                counted(self.missing_results, "formula")
            )),
            () if self.formulas > 0 && self.zero_results == self.formulas => {
                Some("the stored result of every formula is 0".to_owned())
            }
            () => None,
        };
        let doubt = fault.map(|fault| format!("{fault}; to have them computed, open the workbook in a spreadsheet program, recalculate and save it"));
        Ok(Sheet { name: name.to_owned(), rows, indent: indent as usize, doubt })
    }
}
