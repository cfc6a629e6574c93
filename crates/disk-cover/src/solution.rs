//! A coloured cover.

use serde::{Deserialize, Serialize};

/// Disks that cover every point, coloured so that no two of a colour meet.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// The chosen disks.
    pub chosen: Vec<Choice>,
}

/// A chosen disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Choice {
    /// Its number among the disks, from 0.
    pub disk: usize,
    /// Its colour, from 0.
    pub color: usize,
}
