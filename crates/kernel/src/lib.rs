//! What the planopt solvers share. The kernel knows no problem and no file format.
//!
//! | module | holds |
//! |---|---|
//! | [`exact`] | decimals read exactly, and their scaling to integers |
//! | [`geometry`] | exact predicates, hulls, triangulations, empty polygons, arrangements of circles |
//! | [`graph`] | components, orders and shortest cycles |
//! | [`search`] | the budget, the shared incumbent, the outcome, and solving in parts |
//! | [`mip`] | integer programs and branch-and-cut |
//! | [`sat`] | incremental SAT and core-guided search |

mod error;
pub mod exact;
pub mod geometry;
pub mod graph;
pub mod mip;
pub mod sat;
pub mod search;

pub use error::{InstanceError, SolveError};

// Named only so that their build settings apply: the system's GMP, and SCIP's run path.
use {gmp_mpfr_sys as _, scip_sys as _};
