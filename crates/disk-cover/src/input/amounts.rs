//! The columns of the points' weights and of the sites' costs.

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_tables::input::{InputError, Table};

use crate::amounts::Amounts;

/// Numbers that are too long are rounded so that their sum has this many digits.
const SUM_DIGITS: i32 = 10;

/// The `field`, such as "weight", of each of `rows`, from the column that the flag of that name gives the
/// `title` of. The cell of a row whose position `is_free` is not read, and counts as 0.
pub fn read(
    table: &Table,
    rows: &[usize],
    (field, title): (&'static str, &str),
    is_free: impl Fn(usize) -> bool,
) -> Result<Vec<Decimal>, InputError> {
    let column = table.find_by_flag(&format!("--{field}"), Some(title), field)?;
    let column = column.expect("a column that a flag names is found, or is an error");
    let number = |(position, &row): (usize, &usize)| {
        if is_free(position) {
            return Ok(Decimal::default());
        } else if table.is_missing(row, column) {
            return Err(table.error(
                row,
                column,
                format!("the {field} is missing; if it is 0, write that"),
            ));
        }
        let [number] = table.numbers(row, [column])?;
        if number.mantissa() < 0 {
            return Err(table.error(
                row,
                column,
                format!("the {field} must not be negative, but is {number}"),
            ));
        }
        Ok(number)
    };
    let exact: Vec<_> = rows.iter().enumerate().map(number).try_collect()?;
    if Amounts::new(&exact, rows.len(), field).is_ok() {
        return Ok(exact);
    }
    let sum = exact.iter().map(|number| number.to_f64()).sum::<f64>();
    let unit = Decimal::new(1, sum.log10().floor() as i32 + 1 - SUM_DIGITS);
    table.warn(format!(
        "the {field}s are rounded to multiples of {unit}, since their sum would have more than 12 digits; the result holds for the rounded ones"
    ));
    // What is worth something stays so.
    let rounded = |number: Decimal| match Decimal::rounded(number.to_f64(), sum, SUM_DIGITS) {
        nearest if number.is_positive() && !nearest.is_positive() => unit,
        nearest => nearest,
    };
    Ok(exact.into_iter().map(rounded).collect())
}
