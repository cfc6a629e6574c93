//! A sheet of an Excel or OpenDocument workbook as a table.

use std::io::Cursor;
use std::panic::catch_unwind;

use calamine::{Data, Range, Reader, SheetType, SheetVisible, open_workbook_auto_from_rs};
use itertools::Itertools;

use super::limits::PREAMBLE;
use super::names::{key, position_columns};
use super::rows::{Rows, after_comment_sign};
use super::table::Origin;
use super::{InputError, Source, Table};
use crate::wording::quoted;

/// Whether the file starts as a zip archive or as an `.xls` file does.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

impl Table {
    /// Reads the sheet of `--sheet`, or else the only visible one that has positions.
    pub(super) fn from_workbook(source: &Source, bytes: &[u8]) -> Result<Self, InputError> {
        let wanted = source.reading().sheet.first();
        let sheets = catch_unwind(|| sheets(bytes, wanted.map(String::as_str)))
            .unwrap_or_else(|_| Err("the workbook is damaged".into()));
        let mut sheets = sheets.map_err(|cause| source.error(cause))?;
        let has_positions = |(_, rows): &(String, Rows)| {
            rows.iter().take(PREAMBLE).any(|row| position_columns(row.cells(), source).is_some())
        };
        sheets.retain(|(_, rows)| rows.len() > 0);
        if sheets.iter().any(has_positions) {
            sheets.retain(has_positions);
        }
        if sheets.len() > 1 {
            let names = sheets.iter().map(|sheet| quoted(&sheet.0)).join(", ");
            let flag = if source.is_companion() { "a second --sheet" } else { "--sheet" };
            return Err(
                source.error(format!("the sheets {names} hold tables; choose one with {flag}"))
            );
        }
        let (name, rows) = sheets.pop().ok_or_else(|| source.error("the sheet is empty"))?;
        let origin =
            Origin { name: format!("{}, sheet {}", source.name(), quoted(&name)), unit: "row" };
        Self::from_rows(source, origin, rows, None)
    }
}

/// The `wanted` sheet, or else all that are visible.
fn sheets(bytes: &[u8], wanted: Option<&str>) -> Result<Vec<(String, Rows)>, String> {
    let mut workbook = open_workbook_auto_from_rs(Cursor::new(bytes)).or(Err(
        "this is no workbook, or one that is damaged or has a password; unpack any other archive first",
    ))?;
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
        let range = workbook.worksheet_range(name).map_err(|error| error.to_string());
        let rows = range.and_then(|range| rows(&range));
        Ok((name.clone(), rows.map_err(|cause| format!("sheet {}: {cause}", quoted(name)))?))
    };
    taken.into_iter().map(|sheet| &sheet.name).map(read).collect()
}

/// A number is the shortest decimal that gives the stored one, which is what was typed.
fn rows(range: &Range<Data>) -> Result<Rows, String> {
    let mut rows = Rows::default();
    let first_line = range.start().map_or(0, |(row, _)| row as usize) + 1;
    for (cells, line) in range.rows().zip(first_line..) {
        for cell in cells {
            let text = match cell {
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
            rows.push(&text, matches!(cell, Data::Int(_) | Data::Float(_)))?;
        }
        let is_marked = matches!(cells, [Data::String(text), others @ ..]
            if after_comment_sign(text).is_some() && !others.iter().any(|cell| matches!(cell, Data::Int(_) | Data::Float(_))));
        rows.end_row(line, is_marked);
    }
    Ok(rows)
}
