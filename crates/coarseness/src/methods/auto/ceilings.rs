//! A bound on every partition, from bounds on the splits by a line and on single islands.

use planopt_kernel::search::Incumbent;

use crate::Solution;
use crate::methods::places::Places;

/// Weights that are proved not to be exceeded.
#[derive(Clone, Copy)]
pub struct Ceilings {
    /// By the value of a red island and a blue one that make a partition.
    pub split: i64,
    /// By a red island, and by a blue one.
    pub islands: [i64; 2],
}

impl Ceilings {
    /// What the counts say.
    pub fn new(places: &Places) -> Self {
        let [red, blue] = places.totals();
        Self { split: red.min(blue), islands: [red, blue] }
    }

    /// Lowers the ceilings of the islands to these, where they are less.
    pub fn lower_islands(&mut self, islands: [i64; 2]) {
        self.islands = [0, 1].map(|color| self.islands[color].min(islands[color]));
    }

    /// No partition has a greater value `d` than this. The weights of its islands add up to `whole`.
    ///
    /// - If no two islands have different majorities, `d ≤ |whole|`.
    /// - One red island and one blue are a split.
    /// - One red island beside several blue ones weighs at least `whole + 2d`, and the other way round.
    /// - Several islands of each colour share its total, so one has at most half.
    ///
    /// So a split that has half of the greater total is optimal, if it is the best split.
    pub fn bound(&self, places: &Places) -> i64 {
        let [red, blue] = places.totals();
        let whole = red - blue;
        let [red_island, blue_island] = self.islands;
        let one_red = (red_island - whole) / 2;
        let one_blue = (blue_island + whole) / 2;
        let several = red.min(blue) / 2;
        let mixed = self.split.max(one_red).max(one_blue).max(several);
        whole.abs().max(mixed.min(red_island).min(blue_island))
    }

    /// Gives the incumbent that bound.
    pub fn tighten(&self, places: &Places, incumbent: &Incumbent<Solution>) {
        incumbent.tighten(places.score(self.bound(places)));
    }
}
