//! The points' weights or the sites' costs, as whole numbers of one unit.

use planopt_kernel::InstanceError;
use planopt_kernel::exact::{Decimal, Grid};

/// The sum stays below this many units, so that every search can tell the last one.
const MAX_TOTAL: i64 = 1_000_000_000_000;

#[derive(Clone, Debug)]
pub struct Amounts {
    pub units: Vec<i64>,
    unit: Grid,
}

impl Amounts {
    /// One for each of `count` things.
    pub fn ones(count: usize) -> Self {
        Self { units: vec![1; count], unit: Grid::default() }
    }

    /// `field` is what an error calls one of the `count` numbers.
    pub fn new(
        numbers: &[Decimal],
        count: usize,
        field: &'static str,
    ) -> Result<Self, InstanceError> {
        if numbers.len() != count {
            let given = numbers.len();
            return Err(InstanceError::new(format!("expected {count} {field}s, not {given}")));
        }
        if let Some(row) = numbers.iter().position(|number| number.mantissa() < 0) {
            let cause = format!("the {field} must not be negative, but is {}", numbers[row]);
            return Err(InstanceError::in_field(row, field, cause));
        }
        let too_long = || InstanceError::new(format!("the {field}s' sum has more than 12 digits"));
        let rows: Vec<_> = numbers.iter().map(|&number| [number]).collect();
        let (unit, rows) = Grid::snap(&rows, [field]).map_err(|_| too_long())?;
        let total = rows.iter().fold(0i128, |total, [units]| total.saturating_add(*units));
        if total >= i128::from(MAX_TOTAL) {
            return Err(too_long());
        }
        Ok(Self { units: rows.into_iter().map(|[units]| units as i64).collect(), unit })
    }

    /// A number of units in the user's terms.
    pub fn decimal(&self, units: i64) -> Decimal {
        self.unit.decimal(units.into())
    }

    /// The same as an objective's value.
    pub fn value(&self, units: i64) -> f64 {
        self.decimal(units).to_f64()
    }

    /// Whether every sum is a whole number.
    pub fn are_whole(&self) -> bool {
        self.decimal(1).exponent() >= 0
    }

    /// The most units of any sum that does not exceed `limit`, which is not negative.
    pub fn within(&self, limit: Decimal) -> i64 {
        let shift = limit.exponent() - self.decimal(1).exponent();
        let power = 10i128.saturating_pow(shift.unsigned_abs());
        let digits = limit.mantissa();
        let units = if shift < 0 { digits / power } else { digits.saturating_mul(power) };
        units.min(self.units.iter().sum::<i64>().into()) as i64
    }
}
