//! A coloured cover.

use serde::{Deserialize, Serialize};

/// Disks that cover every point, coloured so that no two of a colour meet, as far as the options ask for that.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// The chosen disks.
    pub chosen: Vec<Choice>,
    /// If the options let points be left out, those that lie in too few chosen disks, in ascending order.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub uncovered: Option<Vec<usize>>,
    /// For the least conflicts, whether it is also proved that no solution with as few has fewer disks, or
    /// cheaper ones.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ties_proved: Option<bool>,
}

impl Solution {
    pub(crate) fn of(mut chosen: Vec<Choice>) -> Self {
        chosen.sort_unstable();
        Self { chosen, ..Self::default() }
    }
}

/// A chosen disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Choice {
    /// Its number among the disks, from 0.
    pub disk: usize,
    /// Its colour, from 0.
    pub color: usize,
}
