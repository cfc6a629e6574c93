//! One variable for each empty convex quadrangle in each of its two colourings, as in Section 4.3
//! of Sapucaia's thesis, but with the kernel's edge rows in place of rows for wedges.
//!
//! A vertex of the tiling is `2 · point + colour`, so neighbouring quadrangles agree on the colours
//! of their common side. A point's flip is charged to the one quadrangle that holds a fixed
//! direction out of it, or for a point of the hull to the one on the hull's side that leaves it.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{Color, compare_directions};
use planopt_kernel::mip::{Layout, Ledger, Model, Problem, Proof, Row, RowName, Tiling, Verdict};
use planopt_kernel::search::{Budget, Incumbent};

use super::encoding::round;
use crate::methods::quadrangles::{Quadrangles, colorings};
use crate::{Instance, Solution};

/// The rows of a flip have many more entries than an edge row, and would slow the descent at full size.
const FLIP_SCALE: f64 = 0.25;

pub fn solve(
    quadrangles: &Quadrangles<'_>,
    ledger: Option<&Ledger>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    search(quadrangles, ledger, &ColoredModel { quadrangles, budget }, budget, incumbent)
}

fn search<P: Problem<Solution = Solution> + Clone + Send>(
    quadrangles: &Quadrangles<'_>,
    ledger: Option<&Ledger>,
    problem: &P,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let tiling = tiling(quadrangles);
    let mut model = tiling.model(|_| 0.0);
    let mut names = ledger.map(|_| tiling.row_names()).unwrap_or_default();
    names.extend(add_flips(&mut model, quadrangles.instance, tiling.tiles()));
    let layout = Layout {
        points: &quadrangles.instance.points,
        variants: 2,
        most_tiles: quadrangles.needed(),
    };
    let proof = ledger.map(|ledger| Proof { ledger, names: &names });
    tiling.prove(&model, layout, proof, problem, budget, incumbent)
}

fn tiling(Quadrangles { instance, boundary, all, .. }: &Quadrangles<'_>) -> Tiling {
    // Without colours, one colouring of the hull stands for both.
    let hulls = colorings(boundary).take(if instance.colors.is_some() { 2 } else { 1 }).collect();
    Tiling::new(hulls, all.iter().flat_map(|corners| colorings(corners)).collect())
}

/// Adds a variable for each point, and the rows that make it the flip, whose names it returns. The `tiles` are the first
/// variables.
pub fn add_flips(model: &mut Model, instance: &Instance, tiles: &[Vec<usize>]) -> Vec<RowName> {
    let points = &instance.points;
    let mut next_on_hull = vec![None; points.len()];
    instance.boundary().into_iter().for_each(|[a, b]| next_on_hull[a] = Some(b));
    let mut charged = vec![Vec::new(); 2 * points.len()];
    for (variable, tile) in tiles.iter().enumerate() {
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
    let mut names = Vec::new();
    for (point, tiles) in charged.chunks(2).enumerate() {
        // The start of the order of directions lies just left of the last one.
        let others = (0..points.len()).filter(|&other| other != point);
        let last = others.max_by(|&a, &b| compare_directions(points[point], points[a], points[b]));
        let towards = next_on_hull[point].or(last).expect("a region has several points");
        let given = instance.color(point).map(|color| usize::from(color == Color::Blue));
        let flip = model.add_variable(f64::from(given.is_some()));
        let kept = given.unwrap_or(0);
        for (color, sign, side) in [(1 - kept, -1.0, 0.0), (kept, 1.0, 1.0)] {
            names.push(RowName::Color { vertex: 2 * point + color, towards, scale: FLIP_SCALE });
            let terms = Row::sum(tiles[color].iter().copied()).chain([(flip, sign)]);
            model.add_rows([Row::exactly(
                terms.map(|(variable, a)| (variable, a * FLIP_SCALE)),
                side * FLIP_SCALE,
            )]);
        }
    }
    names
}

/// Quadrangle `i` has the variables `2i` and `2i + 1`.
#[derive(Clone)]
pub struct ColoredModel<'a> {
    pub quadrangles: &'a Quadrangles<'a>,
    pub budget: &'a Budget,
}

/// The value of each quadrangle, in both colourings together.
fn values(x: &[f64]) -> impl Iterator<Item = f64> {
    x.chunks_exact(2).map(|pair| pair[0] + pair[1])
}

impl Problem for ColoredModel<'_> {
    type Solution = Solution;

    const HAS_LAZY_ROWS: bool = false;

    fn check(&mut self, x: &[f64]) -> Verdict<Solution> {
        let (solution, value) = self
            .quadrangles
            .solution(values(x).take(self.quadrangles.all.len()).positions(|value| value > 0.5));
        Verdict::Solution(solution, value)
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<(Solution, f64)> {
        round(self.quadrangles, values(x), self.budget)
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::{distinct_points, seeded};
    use planopt_kernel::mip::Unaided;
    use proptest::prelude::*;

    use super::*;
    use crate::methods::quadrangles::{even_boundary, solution};
    use crate::{Certified, Decimal, Options, verify, verify_certificate};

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
        fn the_model_alone_finds_the_fewest_flips(points in distinct_points(8..=11), reds: u16, is_proved: bool) {
            let colors = (0..points.len()).map(|i| if reds >> i & 1 == 1 { Color::Red } else { Color::Blue }).collect_vec();
            let instance = &Instance::new(&points.iter().map(|p| p.map(Decimal::from)).collect_vec(), Some(&colors)).unwrap();
            let budget = &Budget::default();
            let Ok(boundary) = even_boundary(instance) else { return Ok(()) };
            let (quadrangles, incumbent) = (&Quadrangles::list(instance, boundary, budget).unwrap().unwrap(), Incumbent::new(crate::methods::GOAL));
            let mut matched = Tiling::new(vec![quadrangles.boundary.clone()], quadrangles.all.clone());
            let matched = if matched.drop_unmatched().is_ok() { matched.tiles() } else { &[] };
            let ledger = Ledger::default();
            search(quadrangles, is_proved.then_some(&ledger), &Unaided(ColoredModel { quadrangles, budget }), budget, &incumbent).unwrap();
            prop_assert!(incumbent.is_settled());
            let Certified { outcome, certificate, .. } = ledger.certify(crate::certified::input(instance), incumbent.outcome().unwrap());
            prop_assert_eq!(outcome.objective, fewest_flips(instance, matched, &mut Vec::new(), quadrangles.needed()));
            prop_assert!(!is_proved || verify_certificate(instance, &certificate.unwrap()).is_ok());
        }
    }
}
