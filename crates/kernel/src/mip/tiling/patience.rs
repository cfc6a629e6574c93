//! How long a node is relaxed before it is split.

use super::node::Relaxation;
use super::tree::next_whole;

/// A node is split once two advances raise its hope by less than `RISE` of its gap, and its bound lags
/// by less than `LAG` of it, or after `MAX_ADVANCES`. A gap counts as at least `LEAST_GAP`.
const RISE: f64 = 0.05;
const LAG: f64 = 0.5;
const MAX_ADVANCES: f64 = 20.0;
const LEAST_GAP: f64 = 0.2;

/// The root is solved so many times as well, and a node without a split up to so many times.
const ROOT_EFFORT: f64 = 3.0;
const MAX_EFFORT: f64 = 10.0;

/// Watches the advances of one node.
pub struct Patience {
    effort: f64,
    /// The hope after each.
    hopes: Vec<f64>,
}

impl Patience {
    pub fn new(is_root: bool) -> Self {
        Self { effort: if is_root { ROOT_EFFORT } else { 1.0 }, hopes: Vec::new() }
    }

    /// Notes an advance, and says whether another would not pay.
    pub fn is_lost(&mut self, relaxation: &Relaxation<'_>) -> bool {
        self.hopes.push(relaxation.hope);
        let next = next_whole(relaxation.bound());
        let scale = (next - relaxation.bound()).max(LEAST_GAP) / self.effort;
        let before = self.hopes.iter().rev().nth(1);
        let rise = before.map_or(f64::INFINITY, |before| relaxation.hope - before);
        let is_steady = rise.abs() < RISE * scale
            && relaxation.hope - relaxation.latest < LAG * scale
            && relaxation.hope < next + RISE;
        is_steady || self.hopes.len() as f64 >= MAX_ADVANCES * self.effort
    }

    /// Asks for more accuracy, since the point gives no split. Returns whether there is any more to give.
    pub fn renew(&mut self) -> bool {
        let has_more = self.effort <= MAX_EFFORT;
        self.effort *= 4.0;
        has_more
    }
}
