//! Reading input: bytes to text, text to rows, rows to a table, and errors that name their place.
//!
//! Whatever is ambiguous is settled by a flag of [`Reading`], refused, or guessed with a warning.

mod classes;
mod columns;
mod decoding;
mod delimited;
mod error;
mod features;
mod layout;
mod limits;
mod names;
mod notation;
mod numbers;
mod quoted_names;
mod reading;
mod rows;
mod source;
mod table;
mod workbook;

pub use classes::Classes;
pub use error::InputError;
pub(crate) use names::{same_text, unused_name};
pub use notation::Mark;
pub(crate) use notation::is_number;
pub use reading::{Reading, Separator};
pub use source::{Source, absolute_path};
pub use table::{Column, Table};
