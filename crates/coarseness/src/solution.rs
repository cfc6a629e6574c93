//! A partition into islands.

use serde::{Deserialize, Serialize};

/// Groups of points whose closed hulls share no point.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// The points of each island.
    pub islands: Vec<Vec<usize>>,
}
