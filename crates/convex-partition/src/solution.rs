//! A convex partition.

use serde::{Deserialize, Serialize};

/// A plane graph on the points whose bounded faces are convex and fill the hull.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// The edges, the hull's included. A repeated point goes by its first row.
    pub edges: Vec<[usize; 2]>,
}
