//! One variable an island, as in Chapter 5 of Sapucaia's thesis, for one target: every place is in
//! exactly one chosen island, and no two chosen hulls meet.
//!
//! An island holds all places in its hull, so the hulls of two islands without a common place can
//! meet only where two sides cross. **Crossing rows:** for crossing segments `ab` and `cd`, the
//! islands that hold both `a` and `b`, or both `c` and `d`, all contain the crossing, so at most
//! one of them is chosen. This strengthens the thesis's (5.1f), which counts sides of hulls only.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{Point, Segment, hull_corners};
use planopt_kernel::mip::{self, Model, Problem, Row, Tuning, Verdict};
use planopt_kernel::search::{Budget, Incumbent};

use super::islands::{Island, members};

/// The most rows added at once.
const ROWS_A_ROUND: usize = 40;

/// Looks for any partition into `islands`, which it offers as groups of places with the value 0.
pub fn solve(
    points: &[Point],
    islands: &[Island],
    budget: &Budget,
    found: &Incumbent<Vec<Vec<usize>>>,
) -> Result<(), SolveError> {
    let mut model = Model::default();
    for _ in islands {
        model.add_variable(0.0);
    }
    let holding = |place: usize| islands.iter().positions(move |island| island >> place & 1 == 1);
    model.add_rows((0..points.len()).map(|place| Row::exactly(Row::sum(holding(place)), 1.0)));
    mip::solve(model, &mut IslandModel { points, islands }, budget, found)
}

struct IslandModel<'a> {
    points: &'a [Point],
    islands: &'a [Island],
}

impl IslandModel<'_> {
    fn sides(&self, island: Island) -> impl Iterator<Item = [usize; 2]> + use<> {
        let places = members(island).collect_vec();
        let corners = hull_corners(&places.iter().map(|&place| self.points[place]).collect_vec());
        let corners = corners.into_iter().map(|corner| places[corner]).collect_vec();
        corners.into_iter().circular_tuple_windows().map(|(a, b)| [a.min(b), a.max(b)])
    }
}

impl Problem for IslandModel<'_> {
    type Solution = Vec<Vec<usize>>;

    const HAS_LAZY_ROWS: bool = true;
    const TUNING: Tuning =
        Tuning { presolve: false, general_cuts: false, general_heuristics: false };

    fn check(&mut self, x: &[f64]) -> Verdict<Self::Solution> {
        let rows = self.separate(x);
        let chosen = self.islands.iter().zip(x).filter(|(_, x)| **x > 0.5);
        if rows.is_empty() {
            Verdict::Solution(chosen.map(|(&island, _)| members(island).collect()).collect(), 0.0)
        } else {
            Verdict::Violates(rows)
        }
    }

    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        let heaviest =
            self.islands.iter().copied().zip(x.iter().copied()).filter(|entry| entry.1 > 1e-4);
        let support =
            heaviest.k_largest_by(4 * self.points.len(), |a, b| a.1.total_cmp(&b.1)).collect_vec();
        let holds = |island: Island, pair: [[usize; 2]; 2]| {
            pair.iter().any(|&[a, b]| island >> a & island >> b & 1 == 1)
        };
        let segment = |[a, b]: [usize; 2]| Segment(self.points[a], self.points[b]);
        let sides =
            support.iter().flat_map(|&(island, _)| self.sides(island)).unique().collect_vec();
        let crossings = sides
            .into_iter()
            .array_combinations()
            .filter(|&[ab, cd]| segment(ab).crosses(segment(cd)));
        let loaded = crossings.map(|pair| {
            (
                pair,
                support
                    .iter()
                    .filter(|entry| holds(entry.0, pair))
                    .map(|entry| entry.1)
                    .sum::<f64>(),
            )
        });
        let worst = loaded.filter(|entry| entry.1 > 1.05).sorted_by(|a, b| b.1.total_cmp(&a.1));
        // Crossings that share a side have much the same row.
        let spread =
            worst.unique_by(|entry| entry.0[0]).unique_by(|entry| entry.0[1]).take(ROWS_A_ROUND);
        spread
            .map(|(pair, _)| {
                Row::at_most(
                    Row::sum(self.islands.iter().positions(|&island| holds(island, pair))),
                    1.0,
                )
            })
            .collect()
    }
}
