//! The two ways in which a solver can fail: on its input, and during the search.

use crate::exact::Decimal;
use crate::search::Bytes;

/// Numbers that do not form an instance.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{cause}", row.map(|row| format!("row {row}: ")).unwrap_or_default())]
#[non_exhaustive]
pub struct InstanceError {
    /// The row at fault, counted from 0, if it is one row.
    pub row: Option<usize>,
    /// The name of the field at fault, if it is one field.
    pub field: Option<&'static str>,
    /// What is wrong.
    pub cause: String,
}

impl InstanceError {
    /// A fault of the instance as a whole.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { row: None, field: None, cause: cause.into() }
    }

    /// A fault of one row.
    pub fn in_row(row: usize, cause: impl Into<String>) -> Self {
        Self { row: Some(row), ..Self::new(cause) }
    }

    /// A fault of one field of one row.
    pub fn in_field(row: usize, field: &'static str, cause: impl Into<String>) -> Self {
        Self { field: Some(field), ..Self::in_row(row, cause) }
    }

    /// Checks the column `field`, which holds a `quantity` such as a radius.
    ///
    /// # Errors
    /// For the first number that is zero or negative.
    pub fn require_positive(
        column: impl IntoIterator<Item = Decimal>,
        field: &'static str,
        quantity: &str,
    ) -> Result<(), Self> {
        match column.into_iter().enumerate().find(|(_, number)| !number.is_positive()) {
            Some((row, number)) => Err(Self::in_field(
                row,
                field,
                format!("the {quantity} must be positive, not {number}"),
            )),
            None => Ok(()),
        }
    }
}

/// A failure of the search itself. Running out of time is none: see [`Outcome`](crate::search::Outcome).
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The method does not serve these options, or an instance of this kind or size.
    #[error("{0}")]
    Unsupported(String),
    /// The method would need more memory than the budget has.
    #[error(
        "{what} needs {}more than the memory limit of {limit}",
        needed.map(|needed| format!("about {needed}, ")).unwrap_or_default()
    )]
    Memory {
        /// What does not fit, such as "the arc model".
        what: String,
        /// How much it needs, if that is known.
        needed: Option<Bytes>,
        /// The budget's limit.
        limit: Bytes,
    },
    /// SCIP returned an error code, or ended in a state that proves nothing.
    #[error("SCIP failed: {0}")]
    Scip(String),
    /// A solution is better than a bound that was taken as proved, so one of them is wrong.
    #[error("a solution of value {value} contradicts the bound {bound}")]
    Contradiction {
        /// The solution's value.
        value: f64,
        /// The bound, which is infinite for a proof of infeasibility.
        bound: f64,
    },
}
