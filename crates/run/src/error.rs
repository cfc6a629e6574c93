//! The ways in which a run ends badly.

use std::io;
use std::path::PathBuf;

use planopt_tables::input::InputError;

/// Why a run, or a part of it, has failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The flags or the outputs do not suit each other, or the input.
    #[error("{0}")]
    Usage(String),
    /// An input is faulty.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The time was up, or the run was stopped. Solution files are written, with the status `unknown`.
    #[error("the run ended before the input was read")]
    Unread,
    /// The checker rejects a stored solution.
    #[error("{0}")]
    Rejected(String),
    /// An output cannot be written.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The output.
        path: PathBuf,
        /// What the system says.
        cause: io::Error,
    },
    /// The fault is planopt's.
    #[error("{0}\nThis is a bug in planopt. Please report it, with the input and the command.")]
    Bug(String),
}

impl Error {
    pub(crate) fn bug(cause: impl ToString) -> Self {
        Self::Bug(cause.to_string())
    }
}
