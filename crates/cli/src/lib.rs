//! What the six planopt commands share: flags, input tables, solution files, progress and drawing.
//!
//! A problem crate implements [`Tool`], and its binary calls [`main`]. It reads its input as a table:
//!
//! ```
//! use planopt_cli::input::{Reading, Source, Table};
//!
//! let bytes = "Easting;Northing\n1,5;2\n".into();
//! let source = Source::from_bytes("points.csv".as_ref(), bytes, &Reading::default())?;
//! let [x, _] = Table::parse(&source)?.all_numbers(["x", "y"])?[0];
//! assert_eq!(x.to_string(), "1.5");
//! # Ok::<(), planopt_cli::input::InputError>(())
//! ```

mod arguments;
mod commands;
mod failure;
pub mod geography;
pub mod input;
pub mod json_decimal;
mod memory;
mod output;
pub mod picture;
mod polygons;
mod progress;
mod records;
mod signals;
mod solution_file;
mod tool;
pub mod wording;

pub use arguments::{absolute_path, count};
pub use commands::main;
pub use polygons::Polygon;
pub use records::Records;
pub use tool::{NoFlags, Tool};
