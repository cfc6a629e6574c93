//! The ways in which a command ends badly, and their exit statuses.

use std::io;
use std::path::PathBuf;

use crate::input::InputError;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("error: {0}")]
    Usage(String),
    #[error("error: {0}")]
    Input(#[from] InputError),
    #[error("rejected: {0}")]
    Rejected(String),
    #[error("error: cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error(
        "error: {0}\nThis is a bug in planopt. Please report it, with the input and the command."
    )]
    Bug(String),
}

impl Failure {
    pub fn bug(cause: impl ToString) -> Self {
        Self::Bug(cause.to_string())
    }

    pub fn exit_status(&self) -> i32 {
        match self {
            Self::Rejected(_) | Self::Write { .. } | Self::Bug(_) => 1,
            Self::Usage(_) | Self::Input(_) => 2,
        }
    }
}
