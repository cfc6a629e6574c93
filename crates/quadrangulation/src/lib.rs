//! Tiles the hull of a two-coloured point set, or polygons with holes, with convex quadrangles whose sides join
//! unlike colours, flipping the colours of the fewest points.
//!
//! ```
//! use quadrangulation::Color::{Blue, Red};
//! use quadrangulation::{Budget, Decimal, Instance, Options, Status, solve};
//!
//! let square = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|row| row.map(Decimal::from));
//! let instance = Instance::new(&square, Some(&[Red, Blue, Red, Red]))?;
//! let outcome = solve(&instance, &Options::default(), &Budget::default())?;
//! assert_eq!(outcome.status, Status::Optimal);
//! assert_eq!(outcome.solution.unwrap().flipped, [3]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With the feature `files`, `run::Job<Quadrangulation>` goes from a table to a picture.

mod certified;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "files")]
mod draw;
mod generate;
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
pub use generate::{Generator, generate, generate_tileable};
pub use instance::Instance;
pub use methods::solve;
pub use options::{Method, Options};
pub use planopt_kernel::certificate::{Certificate, Claim, Rejection};
pub use planopt_kernel::exact::{Decimal, DecimalError};
pub use planopt_kernel::geometry::{Color, Rings};
pub use planopt_kernel::mip::{Certified, Uncertified};
pub use planopt_kernel::search::{Budget, Bytes, Infeasibility, Outcome, Status};
pub use planopt_kernel::{InstanceError, SolveError};
#[cfg(feature = "files")]
pub use planopt_run as run;
#[cfg(feature = "files")]
pub use problem::Quadrangulation;
pub use solution::Solution;
pub use verify::{Violation, verify};
