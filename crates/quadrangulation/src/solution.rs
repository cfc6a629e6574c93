//! A convex quadrangulation, and the flips that it needs.

use serde::{Deserialize, Serialize};

/// Strictly convex quadrangles that tile the hull, or the polygons, and have every point as a corner.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// The points whose colour is flipped so that every side joins unlike colours.
    pub flipped: Vec<usize>,
    /// The corners of each quadrangle, in order round it. The solver's run counter-clockwise.
    pub quadrangles: Vec<[usize; 4]>,
}
