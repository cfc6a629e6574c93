//! Covers points with the fewest disks that can be coloured so that no two of a colour meet.
//!
//! ```
//! use disk_cover::{Budget, Decimal, Instance, Options, Status, solve};
//!
//! let points = [[0, 0], [4, 0], [8, 0]].map(|row| row.map(Decimal::from));
//! let disks = [[2, 0, 2], [4, 0, 1], [6, 0, 2]].map(|row| row.map(Decimal::from));
//! let outcome = solve(&Instance::new(&points, &disks)?, &Options::default(), &Budget::default())?;
//! assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(2.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Options`] has the variants: no colours, a partial cover, a budget, the least conflicts, and several disks
//! over each point. Weights and costs belong to the [`Instance`].
//!
//! With the feature `files`, `run::Job<DiskCover>` goes from a table to a picture.

mod amounts;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "files")]
mod draw;
mod generate;
#[cfg(feature = "files")]
mod input;
mod instance;
mod methods;
#[cfg(feature = "files")]
mod nearest;
mod options;
#[cfg(feature = "files")]
mod problem;
#[cfg(feature = "files")]
mod report;
mod solution;
#[cfg(feature = "files")]
mod summary;
mod verify;
#[cfg(feature = "files")]
mod view;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use command::run_command_line;
pub use generate::{Family, Generator, Population, generate, generate_amounts};
pub use instance::Instance;
pub use methods::solve;
pub use options::{Method, Options};
pub use planopt_kernel::exact::{Decimal, DecimalError};
pub use planopt_kernel::search::{Budget, Bytes, Infeasibility, Outcome, Status};
pub use planopt_kernel::{InstanceError, SolveError};
#[cfg(feature = "files")]
pub use planopt_run as run;
#[cfg(feature = "files")]
pub use problem::{DiskCover, Flags};
pub use solution::{Choice, Solution};
pub use verify::{Violation, verify};
