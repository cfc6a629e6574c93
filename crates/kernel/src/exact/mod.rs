//! Exact numbers: decimals as written, the integer grid that they are scaled to, and the signs
//! that the predicates are built from.

mod decimal;
mod grid;
pub mod json_decimal;
pub(crate) mod sign;

pub use decimal::{Decimal, DecimalError};
pub use grid::{Coordinate, Grid, MAX_DIGITS};

/// The greatest common divisor of two coordinates that are not negative.
pub fn gcd(a: Coordinate, b: Coordinate) -> Coordinate {
    if b == 0 { a } else { gcd(b, a % b) }
}
