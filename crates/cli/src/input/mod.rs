//! Reading input: bytes to text, text to a table, and errors that name their place.

mod classes;
mod error;
mod features;
mod quoted_names;
mod source;
mod table;

pub use classes::Classes;
pub use error::InputError;
pub use source::Source;
pub(crate) use source::cause_of;
pub(crate) use table::unused_name;
pub use table::{Column, Table};
