//! The two classes of a two-coloured point set.

use std::fmt;

/// One of two classes, by their traditional names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Color {
    /// The first class.
    Red,
    /// The second class.
    Blue,
}

impl Color {
    /// The other class.
    pub fn flipped(self) -> Self {
        match self {
            Self::Red => Self::Blue,
            Self::Blue => Self::Red,
        }
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Red => "red",
            Self::Blue => "blue",
        })
    }
}
