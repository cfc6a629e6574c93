//! A drawing, and the outline that it shows.

use serde::{Deserialize, Serialize};

/// A drawing of the disks. Lengths are in the input's units.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// For a stacking: every disk, from the bottom to the top.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub order: Vec<usize>,
    /// For a physically realizable drawing: `[upper, lower]` for each pair of disks that overlap.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub above: Option<Vec<[usize; 2]>>,
    /// The visible outline of each row. Of identical disks, only the topmost shows any.
    pub visible: Vec<f64>,
    /// The outline that lies in no other disk, and so shows in every drawing.
    #[serde(default)]
    pub base: Option<f64>,
}
