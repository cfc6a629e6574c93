//! The scaling of an instance's decimals to integers.
//!
//! All numbers of an instance are multiplied by the least power of ten that makes them whole. The
//! predicates are exact while every result is below 10^36 in size; [`Grid::snap`] refuses the rest.

use super::Decimal;
use crate::InstanceError;

/// A whole number of grid steps.
pub type Coordinate = i128;

/// How many digits an instance may span, from the first of its largest number to the last of its
/// finest. It leaves room in a [`Coordinate`] for sums of up to 170 coordinates.
pub const MAX_DIGITS: u32 = 36;

/// A step of `10^exponent` in the input's units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Grid {
    exponent: i32,
}

impl Grid {
    /// The coarsest grid that holds every number of `rows`, and the rows on that grid.
    ///
    /// # Errors
    /// If the numbers span more than 36 digits. `fields` names the columns for that.
    pub fn snap<const N: usize>(
        rows: &[[Decimal; N]],
        fields: [&'static str; N],
    ) -> Result<(Self, Vec<[Coordinate; N]>), InstanceError> {
        let numbers = rows.iter().flatten().filter(|number| number.mantissa() != 0);
        let finest = numbers.min_by_key(|number| number.exponent()).copied().unwrap_or_default();
        let grid = Self { exponent: finest.exponent() };
        let limit = 10u128.pow(MAX_DIGITS);
        let mut snapped = vec![[0; N]; rows.len()];
        for (row, numbers) in rows.iter().enumerate() {
            for (field, &number) in numbers.iter().enumerate() {
                let steps = grid.steps(number).filter(|steps| steps.unsigned_abs() < limit);
                snapped[row][field] = steps.ok_or_else(|| {
                    let cause = format!(
                        "{number} and {finest} together span more than {MAX_DIGITS} digits, the \
                         limit of exact arithmetic; round the numbers to fewer decimals"
                    );
                    InstanceError::in_field(row, fields[field], cause)
                })?;
            }
        }
        Ok((grid, snapped))
    }

    /// The grid with ten steps to each of this one's.
    pub fn finer(self) -> Self {
        Self { exponent: self.exponent - 1 }
    }

    /// The number in steps, unless it lies between two of them or overflows.
    pub fn steps(self, number: Decimal) -> Option<Coordinate> {
        if number.mantissa() == 0 {
            return Some(0);
        }
        let shift = u32::try_from(number.exponent().checked_sub(self.exponent)?).ok()?;
        number.mantissa().checked_mul(10i128.checked_pow(shift)?)
    }

    /// A number of steps in the input's units, exactly.
    pub fn decimal(self, steps: Coordinate) -> Decimal {
        Decimal::new(steps, self.exponent)
    }

    /// The length of one step in the input's units.
    pub fn step(self) -> f64 {
        self.decimal(1).to_f64()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn snap(x: &str, y: &str) -> Result<[Coordinate; 2], InstanceError> {
        Ok(Grid::snap(&[[x.parse().unwrap(), y.parse().unwrap()]], ["x", "y"])?.1[0])
    }

    #[test]
    fn scales_by_the_finest_number() {
        assert_eq!(snap("0.1", "-30"), Ok([1, -300]));
        assert_eq!(snap("0", "5e40"), Ok([0, 5]));
        assert_eq!(snap("5712345.25", "1e-9"), Ok([5712345250000000, 1]));
    }

    #[test]
    fn enforces_the_exact_range() {
        assert_eq!(snap("9e17", "1e-18"), Ok([9 * 10i128.pow(35), 1]));
        for large in ["1e18", "-1e18", "1e50"] {
            let error = snap("1e-18", large).unwrap_err();
            assert_eq!((error.row, error.field), (Some(0), Some("y")));
        }
    }
}
