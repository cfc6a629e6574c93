//! Exact numbers: decimals as written, the integer grid that they are scaled to, and the signs
//! that the predicates are built from.

mod decimal;
mod grid;
pub(crate) mod sign;

pub use decimal::{Decimal, DecimalError};
pub use grid::{Coordinate, Grid, MAX_DIGITS};
