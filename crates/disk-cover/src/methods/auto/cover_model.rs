//! One variable a disk and one row a point, with colours left to cuts: the lazy logic-based Benders
//! decomposition of Section 6.3 of Sapucaia's thesis.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::mip::{self, Model, Problem, Row, Tuning, Verdict};
use planopt_kernel::search::{Budget, Incumbent};

use super::coloring::{color, conflicts};
use super::coverage::Coverage;
use super::{Cover, cuts, feasibility};
use crate::{Choice, GOAL};

/// Proves the optimum. `interlude` is called after each linear program.
pub fn solve(
    coverage: &Coverage,
    colors: usize,
    interlude: &mut dyn FnMut(),
    budget: &Budget,
    incumbent: &Incumbent<Cover>,
) -> Result<(), SolveError> {
    if incumbent.is_settled() {
        return Ok(());
    }
    mip::solve(
        model(coverage),
        &mut ColoredCover { coverage, colors, interlude, budget },
        budget,
        incumbent,
    )?;
    if incumbent.is_refuted() {
        incumbent.refute(feasibility::uncolorable(coverage.point_ids.clone(), colors));
    }
    Ok(())
}

/// Bounds the optimum by the least cover of any kind, for which far fewer disks matter. The covers
/// met on the way are offered if they can be coloured.
pub fn bound_without_colors(
    coverage: &Coverage,
    colors: usize,
    interlude: &mut dyn FnMut(),
    budget: &Budget,
    incumbent: &Incumbent<Cover>,
) -> Result<(), SolveError> {
    if incumbent.is_settled() {
        return Ok(());
    }
    let coverage = &coverage.without_dominated_disks(budget);
    let least = Incumbent::new(GOAL);
    let mut problem = PlainCover {
        colored: ColoredCover { coverage, colors, interlude, budget },
        incumbent,
        least: &least,
    };
    problem.exchange();
    mip::solve(model(coverage), &mut problem, budget, &least)?;
    problem.exchange();
    Ok(())
}

fn model(coverage: &Coverage) -> Model {
    let mut model = Model::default();
    for _ in &coverage.disks {
        model.add_variable(1.0);
    }
    model.add_rows(
        coverage.over.iter().map(|disks| Row::at_least(Row::sum(disks.iter().copied()), 1.0)),
    );
    model
}

struct ColoredCover<'a> {
    coverage: &'a Coverage,
    colors: usize,
    interlude: &'a mut dyn FnMut(),
    budget: &'a Budget,
}

impl Problem for ColoredCover<'_> {
    type Solution = Cover;

    const HAS_LAZY_ROWS: bool = true;

    fn tuning(&self) -> Tuning {
        Tuning::ALL
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Cover> {
        let rows = self.separate(x);
        if !rows.is_empty() {
            return Verdict::Violates(rows);
        }
        let chosen = x.iter().positions(|&x| x > 0.5).collect_vec();
        let conflicts =
            conflicts(&chosen.iter().map(|&disk| self.coverage.disks[disk]).collect_vec());
        match color(&conflicts, self.colors, self.budget) {
            None => Verdict::Undecided,
            Some(Err(members)) => Verdict::Violates(vec![Row::not_all(
                members.into_iter().map(|member| chosen[member]).collect(),
            )]),
            Some(Ok(colors)) => {
                let cover = chosen
                    .iter()
                    .zip(colors)
                    .map(|(&disk, color)| Choice { disk: self.coverage.disk_ids[disk], color });
                Verdict::Solution(cover.collect(), chosen.len() as f64)
            }
        }
    }

    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        cuts::separate(&self.coverage.disks, self.colors, x)
    }

    fn heuristic(&mut self, _: &[f64]) -> Option<(Cover, f64)> {
        (self.interlude)();
        None
    }
}

struct PlainCover<'a> {
    colored: ColoredCover<'a>,
    incumbent: &'a Incumbent<Cover>,
    least: &'a Incumbent<()>,
}

impl PlainCover<'_> {
    /// Every coloured cover is a cover, so its size holds here, and the bound from here holds for it.
    fn exchange(&self) {
        self.least.offer((), self.incumbent.value());
        self.incumbent.tighten(self.least.bound());
    }
}

impl Problem for PlainCover<'_> {
    type Solution = ();

    const HAS_LAZY_ROWS: bool = false;

    fn tuning(&self) -> Tuning {
        Tuning::ALL
    }

    fn check(&mut self, x: &[f64]) -> Verdict<()> {
        let size: f64 = x.iter().sum();
        if size < self.incumbent.value()
            && let Verdict::Solution(cover, value) = self.colored.check(x)
        {
            self.incumbent.offer(cover, value);
        }
        Verdict::Solution((), size)
    }

    fn heuristic(&mut self, _: &[f64]) -> Option<((), f64)> {
        (self.colored.interlude)();
        self.exchange();
        None
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::seeded;
    use proptest::prelude::*;

    use super::*;
    use crate::{Decimal, Instance, Options, Solution, verify};

    proptest! {
        #![proptest_config(seeded(300))]

        /// Without local search, and without the reductions of the full route.
        #[test]
        fn the_models_alone_find_the_optimum(
            points in prop::collection::vec([0..12i64, 0..12], 30),
            disks in prop::collection::vec([0..12i64, 0..12, 2..5], 6..20),
            colors in 2..4usize,
        ) {
            let is_covered = |p: &&[i64; 2]| disks.iter().any(|d| (p[0] - d[0]).pow(2) + (p[1] - d[1]).pow(2) <= d[2] * d[2]);
            let points = points.iter().filter(is_covered).map(|point| point.map(Decimal::from)).collect_vec();
            let Ok(instance) = Instance::new(&points, &disks.iter().map(|disk| disk.map(Decimal::from)).collect_vec()) else { return Ok(()) };
            let (budget, options) = (Budget::default(), Options { colors: colors.try_into().unwrap(), ..Options::default() });
            let (coverage, incumbent) = (Coverage::new(&instance, &budget).unwrap(), Incumbent::new(GOAL));
            bound_without_colors(&coverage, colors, &mut || {}, &budget, &incumbent).unwrap();
            solve(&coverage, colors, &mut || {}, &budget, &incumbent).unwrap();
            let (alone, full) = (incumbent.outcome().unwrap(), crate::solve(&instance, &options, &budget).unwrap());
            prop_assert_eq!((alone.status, alone.objective), (full.status, full.objective));
            prop_assert_eq!(alone.solution.map(|chosen| verify(&instance, &options, &Solution { chosen }).unwrap()), alone.objective);
        }
    }
}
