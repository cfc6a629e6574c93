//! Measures how well the two colours of a point set separate.
//!
//! An *island* is the set of all points in a convex region, and its *discrepancy* is the absolute
//! difference of its two colours' counts. The *coarseness* is the greatest d for which the points
//! split into islands with disjoint hulls, each of discrepancy at least d. With [`Options::balanced`], a point
//! counts as one over the size of its class. [`Options::shuffles`] ranks the score among those of shuffled labels.
//!
//! ```
//! use coarseness::Color::{Blue, Red};
//! use coarseness::{Budget, Decimal, Instance, Options, Status, solve};
//!
//! let points = [[0, 0], [0, 1], [5, 0], [5, 1]].map(|row| row.map(Decimal::from));
//! let instance = Instance::new(&points, &[Red, Red, Blue, Blue])?;
//! let outcome = solve(&instance, &Options::default(), &Budget::default())?;
//! assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(2.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With the feature `files`, `run::Job<Coarseness>` goes from a table to a picture.

#[cfg(feature = "files")]
mod coloring;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "files")]
mod draw;
#[cfg(feature = "files")]
mod each_class;
mod generate;
mod instance;
mod methods;
mod options;
#[cfg(feature = "files")]
mod problem;
#[cfg(feature = "files")]
mod report;
mod solution;
mod verify;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use command::run_command_line;
pub use generate::{Generator, generate};
pub use instance::Instance;
pub use methods::solve;
pub use options::{Method, Options};
pub use planopt_kernel::exact::{Decimal, DecimalError};
pub use planopt_kernel::geometry::Color;
pub use planopt_kernel::search::{Budget, Bytes, Infeasibility, Outcome, Status};
pub use planopt_kernel::{InstanceError, SolveError};
#[cfg(feature = "files")]
pub use planopt_run as run;
#[cfg(feature = "files")]
pub use problem::{Coarseness, Flags};
pub use solution::{ClassScore, Shuffles, Solution};
pub use verify::{Violation, verify};
