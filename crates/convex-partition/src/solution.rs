//! A convex partition.

use serde::{Deserialize, Serialize};

/// A plane graph on the points whose bounded faces are convex and fill the hull. For polygons, the faces
/// within them are, and fill them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// The edges, the boundary's included. A repeated point goes by its first row.
    pub edges: Vec<[usize; 2]>,
}
