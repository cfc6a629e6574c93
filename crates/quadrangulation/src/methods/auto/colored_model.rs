//! One variable for each empty convex quadrangle in each of its two colourings, as in Section 4.3
//! of Sapucaia's thesis, but with the kernel's edge rows in place of rows for wedges.
//!
//! A vertex of the tiling is `2 · point + colour`, so neighbouring quadrangles agree on the colours
//! of their common side. A point's flip is charged to the one quadrangle that holds a fixed
//! direction out of it, or for a point of the hull to the one on the hull's side that leaves it.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{Color, compare_directions};
use planopt_kernel::mip::{self, Model, Problem, Row, Tiling, Verdict};
use planopt_kernel::search::{Budget, Incumbent};

use super::{first_mesh, solution};
use crate::{Instance, Solution};

/// The heuristic tiles with this many of the most promising quadrangles for each point.
const SHORTLIST: usize = 12;
const CONFLICTS: u32 = 2000;

pub fn solve(
    instance: &Instance,
    boundary: &[usize],
    quadrangles: &[Vec<usize>],
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let model = model(instance, boundary, quadrangles);
    mip::solve(
        model,
        &mut ColoredModel { instance, boundary, quadrangles, budget },
        budget,
        incumbent,
    )
}

fn model(instance: &Instance, boundary: &[usize], quadrangles: &[Vec<usize>]) -> Model {
    // Without colours, one colouring of the hull stands for both.
    let hulls = colorings(boundary).take(if instance.colors.is_some() { 2 } else { 1 }).collect();
    let tiling =
        Tiling::new(hulls, quadrangles.iter().flat_map(|corners| colorings(corners)).collect());
    let mut model = tiling.model(|_| 0.0);

    let points = &instance.points;
    let mut next_on_hull = vec![None; points.len()];
    boundary.iter().circular_tuple_windows().for_each(|(&a, &b)| next_on_hull[a] = Some(b));
    let mut charged = vec![Vec::new(); 2 * points.len()];
    for (variable, tile) in tiling.tiles().iter().enumerate() {
        for (before, vertex, after) in tile.iter().copied().circular_tuple_windows() {
            let [before, point, after] = [before / 2, vertex / 2, after / 2];
            // The angle runs counter-clockwise from `after` to `before`, perhaps past the start of
            // the order of directions.
            let holds_start =
                || compare_directions(points[point], points[after], points[before]).is_gt();
            if next_on_hull[point].map_or_else(holds_start, |next| next == after) {
                charged[vertex].push(variable);
            }
        }
    }
    for (point, tiles) in charged.chunks(2).enumerate() {
        let given =
            instance.colors.as_ref().map(|colors| usize::from(colors[point] == Color::Blue));
        let flip = model.add_variable(f64::from(given.is_some()));
        model.branch_first_on(flip);
        let (kept, flipped) = (&tiles[given.unwrap_or(0)], &tiles[1 - given.unwrap_or(0)]);
        model.add_rows([
            Row::exactly(Row::sum(flipped.iter().copied()).chain([(flip, -1.0)]), 0.0),
            Row::exactly(Row::sum(kept.iter().copied()).chain([(flip, 1.0)]), 1.0),
        ]);
    }
    model
}

/// The two ways to colour an even cycle.
fn colorings(cycle: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    (0..2).map(|first| {
        cycle.iter().enumerate().map(|(i, &point)| 2 * point + (first + i) % 2).collect()
    })
}

/// Quadrangle `i` has the variables `2i` and `2i + 1`.
struct ColoredModel<'a> {
    instance: &'a Instance,
    boundary: &'a [usize],
    quadrangles: &'a [Vec<usize>],
    budget: &'a Budget,
}

impl ColoredModel<'_> {
    fn weighted(&self, x: &[f64]) -> impl Iterator<Item = (&Vec<usize>, f64)> {
        self.quadrangles
            .iter()
            .zip(x.chunks(2).map(|pair| pair[0] + pair[1]))
            .filter(|entry| entry.1 > 0.0)
    }
}

impl Problem for ColoredModel<'_> {
    type Solution = Solution;

    const HAS_LAZY_ROWS: bool = false;

    fn check(&mut self, x: &[f64]) -> Verdict<Solution> {
        let chosen = self.weighted(x).map(|(corners, _)| std::array::from_fn(|i| corners[i]));
        let (solution, value) = solution(self.instance, chosen.collect());
        Verdict::Solution(solution, value)
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<(Solution, f64)> {
        let points = &self.instance.points;
        let best =
            self.weighted(x).sorted_by(|a, b| b.1.total_cmp(&a.1)).take(SHORTLIST * points.len());
        let shortlist = best.map(|(corners, _)| corners.clone()).collect();
        Some(solution(
            self.instance,
            first_mesh::find(points, self.boundary, shortlist, CONFLICTS, self.budget)?,
        ))
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::{distinct_points, seeded};
    use planopt_kernel::mip::Unaided;
    use proptest::prelude::*;

    use super::super::candidates;
    use super::*;
    use crate::{Decimal, Options, verify};

    /// The fewest flips of all tilings that extend `chosen` by later quadrangles.
    fn fewest_flips(
        instance: &Instance,
        rest: &[Vec<usize>],
        chosen: &mut Vec<[usize; 4]>,
        missing: usize,
    ) -> Option<f64> {
        if missing == 0 {
            let plain = Instance { colors: None, ..instance.clone() };
            verify(&plain, &Options::default(), &solution(&plain, chosen.clone()).0).ok()?;
            return Some(solution(instance, chosen.clone()).1);
        }
        let sides = |corners: &[usize]| {
            corners.iter().copied().circular_tuple_windows::<(_, _)>().collect_vec()
        };
        let taken = chosen.iter().flat_map(|corners| sides(corners)).collect_vec();
        let fitting = rest
            .iter()
            .positions(|corners| sides(corners).iter().all(|side| !taken.contains(side)));
        let mut with = |index: usize| {
            chosen.push(std::array::from_fn(|i| rest[index][i]));
            let flips = fewest_flips(instance, &rest[index + 1..], chosen, missing - 1);
            chosen.pop();
            flips
        };
        fitting.filter_map(&mut with).min_by(f64::total_cmp)
    }

    proptest! {
        #![proptest_config(seeded(1500))]

        #[test]
        fn the_model_alone_finds_the_fewest_flips(points in distinct_points(8..=11), reds: u16) {
            let colors = (0..points.len()).map(|i| if reds >> i & 1 == 1 { Color::Red } else { Color::Blue }).collect_vec();
            let instance = &Instance::new(&points.iter().map(|p| p.map(Decimal::from)).collect_vec(), Some(&colors)).unwrap();
            let budget = &Budget::default();
            let Ok(Some((boundary, tiling))) = candidates(instance, budget) else { return Ok(()) };
            let (boundary, quadrangles, incumbent) = (&boundary[..], tiling.tiles(), Incumbent::new(crate::GOAL));
            let problem = ColoredModel { instance, boundary, quadrangles, budget };
            mip::solve(model(instance, boundary, quadrangles), &mut Unaided(problem), budget, &incumbent).unwrap();
            prop_assert!(incumbent.is_settled());
            let count = points.len() - boundary.len() / 2 - 1;
            prop_assert_eq!(incumbent.outcome().unwrap().objective, fewest_flips(instance, quadrangles, &mut Vec::new(), count));
        }
    }
}
