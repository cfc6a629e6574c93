//! What the six planopt commands share: flags, input tables, solution files, progress and drawing.
//!
//! A problem crate implements [`Tool`], and its binary calls [`main`].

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

// Named only so that SCIP's run path reaches this crate's tests.
use scip_sys as _;
