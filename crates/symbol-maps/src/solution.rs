//! A stacking, and the outline that it shows.

use serde::{Deserialize, Serialize};

/// A stacking of the disks. Lengths are in the input's units.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// Every disk, from the bottom to the top.
    pub order: Vec<usize>,
    /// The visible outline of each disk. Of identical disks, only the topmost shows any.
    pub visible: Vec<f64>,
    /// The outline that lies in no other disk, and so shows in every drawing.
    #[serde(default)]
    pub base: Option<f64>,
}
