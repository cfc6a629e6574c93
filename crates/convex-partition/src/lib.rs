//! Partitions the hull of a point set, or polygons with holes, into the fewest convex faces that use every point.
//!
//! ```
//! use convex_partition::{Budget, Decimal, Instance, Options, Status, solve};
//!
//! // A square, and a point on its diagonals.
//! let points = [[0, 0], [2, 0], [2, 2], [0, 2], [1, 1]].map(|row| row.map(Decimal::from));
//! let outcome = solve(&Instance::new(&points)?, &Options::default(), &Budget::default())?;
//! assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(2.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With the feature `files`, `run::Job<ConvexPartition>` goes from a table to a picture.

mod certified;
#[cfg(feature = "files")]
mod cgshop;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "files")]
mod draw;
mod generate;
mod generate_region;
mod instance;
mod methods;
mod options;
#[cfg(feature = "files")]
mod problem;
mod solution;
mod verify;

pub use certified::{solve_certified, verify_certificate};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use command::run_command_line;
pub use generate::{Generator, generate};
pub use generate_region::{RegionKind, generate_region};
pub use instance::Instance;
pub use methods::solve;
pub use options::{Method, Options};
pub use planopt_kernel::certificate::{Certificate, Claim, Rejection};
pub use planopt_kernel::exact::{Decimal, DecimalError};
pub use planopt_kernel::geometry::Rings;
pub use planopt_kernel::mip::{Certified, Uncertified};
pub use planopt_kernel::search::{Budget, Bytes, Infeasibility, Outcome, Status};
pub use planopt_kernel::{InstanceError, SolveError};
#[cfg(feature = "files")]
pub use planopt_run as run;
#[cfg(feature = "files")]
pub use problem::{ConvexPartition, Flags};
pub use solution::Solution;
pub use verify::{Violation, verify};
