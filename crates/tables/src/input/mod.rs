//! Reading input: bytes to text, text to rows, rows to a table, and errors that name their place.
//!
//! Whatever is ambiguous is settled by a flag of [`Reading`], refused, or guessed with a warning.

mod angles;
mod cell;
mod classes;
mod collinear;
mod columns;
mod decoding;
mod error;
mod findings;
mod formats;
mod frame;
mod gaps;
mod geometry;
mod guesses;
mod header;
mod hemispheres;
mod layout;
mod limits;
mod location;
mod names;
mod notation;
mod numbering;
mod numbers;
mod opening;
mod packed;
mod reading;
mod region;
mod rows;
mod source;
mod stand_ins;
mod table;
mod units;

pub use cell::Cell;
pub(crate) use cell::Kind;
pub use classes::Classes;
pub use error::InputError;
pub use findings::REVISION;
pub use frame::{Feature, Frame};
pub(crate) use location::is_within_degrees;
pub(crate) use names::{same_text, unused_name};
pub use notation::Mark;
pub(crate) use notation::is_number;
pub use numbering::Numbering;
pub use reading::{Reading, Separator};
pub use region::RegionRows;
pub use source::{Source, absolute_path};
pub use stand_ins::StandIns;
pub use table::{Column, Table};
pub use units::Unit;
