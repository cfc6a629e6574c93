//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, Write};

use itertools::Itertools;
use planopt_run::{Destination, Error, Format};
use planopt_tables::wording::printable;

/// Writes to standard output.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Error> {
    Destination { path: "-".into(), format: Format::Json }.write(text.as_ref())
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn complain(message: impl Display) {
    let _ = writeln!(io::stderr(), "{}", message.to_string().split('\n').map(printable).join("\n"));
}
