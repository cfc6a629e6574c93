//! What the planopt solvers share. The kernel knows no problem and no file format.
//!
//! | module | holds |
//! |---|---|
//! | [`exact`] | decimals read exactly, and their scaling to integers |
//! | [`geometry`] | exact predicates, hulls, triangulations, empty polygons, arrangements of circles |
//! | [`graph`] | components, light cycles, and the faces of plane graphs |
//! | [`search`] | the budget, the shared incumbent, the outcome, and solving in parts |
//! | [`mip`] | integer programs: branch-and-cut, branch-and-price and tilings |
//! | [`sat`] | incremental SAT and core-guided search |
//! | [`wording`] | counts and quotations in messages |
//!
//! The most that fits in a knapsack:
//!
//! ```
//! use planopt_kernel::mip::{Complete, Model, Row, Tuning, branch_and_cut, ones};
//! use planopt_kernel::search::{Budget, Goal, Incumbent};
//!
//! let (mut model, sizes) = (Model::default(), [4.0, 5.0, 7.0]);
//! let terms = sizes.map(|size| (model.add_variable(size), size));
//! model.add_rows([Row::at_most(terms, 10.0)]);
//! let read = |x: &[f64]| (ones(x), x.iter().zip(sizes).map(|(x, size)| x * size).sum());
//!
//! let best = Incumbent::new(Goal::MOST);
//! branch_and_cut(&model, &mut Complete(Tuning::ALL, read), &Budget::default(), &best)?;
//! assert_eq!(best.best(), Some((vec![0, 1], 9.0)));
//! # Ok::<(), planopt_kernel::SolveError>(())
//! ```

mod error;
pub mod exact;
pub mod geometry;
pub mod graph;
pub mod mip;
pub mod sat;
pub mod search;
pub mod wording;

pub use error::{InstanceError, SolveError};
pub use planopt_certificate as certificate;

// Named only so that their build settings apply: the system's GMP, and the SCIP of `scip-link`.
use {gmp_mpfr_sys as _, scip_sys as _};
