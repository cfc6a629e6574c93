//! Excel workbooks.

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};

use crate::{reads, refuses};

/// A table that starts in B3, under a title.
fn sheet(name: &str, x: f64) -> Worksheet {
    let mut sheet = Worksheet::new();
    sheet.set_name(name).unwrap().write(0, 0, "Survey").unwrap();
    sheet.write_row(2, 1, ["X", "Y", "Name"]).unwrap();
    sheet.write_row(3, 1, [x, 5712345.678]).unwrap().write(3, 3, "Köln").unwrap();
    sheet
}

fn saved(sheets: impl IntoIterator<Item = Worksheet>) -> Vec<u8> {
    let mut workbook = Workbook::new();
    sheets.into_iter().for_each(|sheet| workbook.push_worksheet(sheet));
    workbook.save_to_buffer().unwrap()
}

#[test]
fn numbers_formulas_and_numbers_as_text() {
    let mut sheet = sheet("Data", 1.234);
    sheet.write(5, 1, "2,5").unwrap().write(5, 3, 7).unwrap();
    sheet.write(5, 2, Formula::new("=1/10").set_result("0.1")).unwrap();
    reads(saved([sheet]), "", "1.234 5712345.678 Köln | 2.5 0.1 7");
}

#[test]
fn a_number_that_became_a_date_is_refused() {
    let (mut sheet, date) = (sheet("Data", 1.0), ExcelDateTime::from_ymd(2024, 5, 1).unwrap());
    sheet.write_with_format(3, 1, &date, &Format::new().set_num_format("d.mmm")).unwrap();
    refuses(
        saved([sheet]),
        "",
        "in, sheet \"Data\", row 4, column \"X\": \"2024-05-01\" is not a number",
    );
}

#[test]
fn the_sheet_is_the_only_one_with_positions_or_the_one_named() {
    let (mut notes, mut hidden) = (Worksheet::new(), sheet("Old", 9.0));
    notes.write(0, 0, "Read me").unwrap();
    hidden.set_hidden(true);
    reads(saved([notes, hidden, sheet("Data", 1.0)]), "", "1 5712345.678 Köln");

    let two = saved([sheet("North", 1.0), sheet("South", 2.0)]);
    refuses(&two, "", "the sheets \"North\", \"South\" hold tables; choose one with --sheet");
    reads(&two, "--sheet south", "2 5712345.678 Köln");
    reads(&two, "--sheet 1", "1 5712345.678 Köln");
    refuses(&two, "--sheet West", "the sheets are \"North\", \"South\"");
}

#[test]
fn empty_and_truncated_workbooks() {
    refuses(saved([Worksheet::new()]), "", "in: the sheet is empty");
    refuses(&saved([sheet("Data", 1.0)])[..900], "", "damaged");
}
