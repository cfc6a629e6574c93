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
    rows.iter().enumerate().map(number).try_collect()
}

/// Costs that are held against a `budget`. Rounding them would change which plans it pays for. But all costs
/// above it are alike, so those far above give way to one that is shorter.
pub fn within_budget(
    table: &Table,
    exact: Vec<Decimal>,
    budget: Decimal,
) -> Result<Vec<Decimal>, InputError> {
    let fit = |costs: &[Decimal]| Amounts::new(costs, costs.len(), "cost").is_ok();
    if fit(&exact) {
        return Ok(exact);
    }
    let too_much = Decimal::new(1, budget.to_f64().max(1.0).log10().floor() as i32 + 2);
    let shorter = |cost: Decimal| if cost.to_f64() > too_much.to_f64() { too_much } else { cost };
    let costs = exact.into_iter().map(shorter).collect_vec();
    let cause = "the costs' sum has more than 12 digits, and under --budget every digit counts; \
                 round them, for instance to cents";
    if fit(&costs) { Ok(costs) } else { Err(table.source().error(cause)) }
}

/// Numbers that only enter the objective. If they are too long they are rounded, with a warning.
pub fn shortened(table: &Table, exact: Vec<Decimal>, field: &'static str) -> Vec<Decimal> {
    if Amounts::new(&exact, exact.len(), field).is_ok() {
        return exact;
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
    exact.into_iter().map(rounded).collect()
}
