//! Where the input of a run comes from.

use std::path::{Path, PathBuf};

use planopt_tables::input::{Frame, InputError, Reading, Source};

/// A file, or a table in memory.
#[non_exhaustive]
pub enum Input {
    /// A file, or for `-` standard input.
    File(PathBuf),
    /// The content of a file, in any format.
    Bytes {
        /// What to call it in messages. Its extension counts as that of a file does.
        name: PathBuf,
        /// The content.
        bytes: Vec<u8>,
    },
    /// Rows of numbers and texts.
    Frame(Box<Frame>),
}

impl Input {
    /// The file at `path`.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self::File(path.into())
    }

    /// What a file called `name` would hold.
    pub fn bytes(name: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::Bytes { name: name.into(), bytes: bytes.into() }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub(crate) fn open(self, reading: &Reading) -> Result<Source, InputError> {
        match self {
            Self::File(path) => Source::read_as(&path, reading),
            Self::Bytes { name, bytes } => Source::from_bytes(&name, bytes, reading),
            Self::Frame(frame) => Ok(Source::from_frame(*frame, reading)),
        }
    }
}

impl From<Frame> for Input {
    fn from(frame: Frame) -> Self {
        Self::Frame(Box::new(frame))
    }
}
