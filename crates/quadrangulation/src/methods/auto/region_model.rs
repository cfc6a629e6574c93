//! The model of a region over all of its empty convex quadrangles.
//!
//! Without colours a quadrangle is one variable, since a mesh round a hole need not be bipartite. With colours it is
//! two, as in the [model of a hull](super::colored_model), and so is each connected piece of the boundary.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::geometry::{closed_walks, without_walls};
use planopt_kernel::mip::{
    Layout, Ledger, Model, Problem, Proof, Row, RowName, Tiling, Verdict, ones,
};
use planopt_kernel::search::{Budget, Incumbent};

use super::colored_model::{ColoredModel, add_flips};
use super::encoding::round;
use crate::Solution;
use crate::methods::quadrangles::{Quadrangles, colorings};

pub fn solve(
    quadrangles: &Quadrangles<'_>,
    ledger: Option<&Ledger>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let points = &quadrangles.instance.points;
    let layout = |variants| Layout { points, variants, most_tiles: quadrangles.needed() };
    if quadrangles.instance.colors.is_some() {
        let (tiling, model, names) = colored(quadrangles);
        let proof = ledger.map(|ledger| Proof { ledger, names: &names });
        let problem = ColoredModel { quadrangles, budget };
        tiling.prove(&model, layout(2), proof, &problem, budget, incumbent)
    } else {
        let tiling = quadrangles.tiling();
        let problem = PlainModel { quadrangles, budget };
        let names = tiling.row_names();
        let proof = ledger.map(|ledger| Proof { ledger, names: &names });
        tiling.prove(&tiling.model(|_| 0.0), layout(1), proof, &problem, budget, incumbent)
    }
}

/// After the tiles come two variables for each walk along the boundary. The search knows the first walk's as its
/// outlines. The edge rows take them all as further tiles, which run clockwise, in a region without an outline.
fn colored(quadrangles: &Quadrangles<'_>) -> (Tiling, Model, Vec<RowName>) {
    let boundary = quadrangles.instance.boundary();
    let walks = closed_walks(&without_walls(&boundary));
    let mut tiles = quadrangles.all.iter().flat_map(|corners| colorings(corners)).collect_vec();
    let count = tiles.len();
    let outsides = walks.iter().flat_map(|walk| colorings(walk));
    tiles.extend(outsides.update(|outside| outside.reverse()));
    let all = Tiling::new(vec![Vec::new()], tiles);
    let mut model = all.model(|_| 0.0);
    let one_coloring = |first: usize| Row::exactly(Row::sum([first, first + 1]), 1.0);
    model.add_rows((count..all.tiles().len()).step_by(2).map(one_coloring));
    let mut names = all.row_names();
    names.resize(names.len() + walks.len(), RowName::Other);
    let mut tiles = all.into_tiles();
    tiles.truncate(count);
    names.extend(add_flips(&mut model, quadrangles.instance, &tiles));
    (Tiling::new(colorings(&walks[0]).collect(), tiles), model, names)
}

/// Variable `i` is quadrangle `i`.
#[derive(Clone)]
struct PlainModel<'a> {
    quadrangles: &'a Quadrangles<'a>,
    budget: &'a Budget,
}

impl Problem for PlainModel<'_> {
    type Solution = Solution;

    const HAS_LAZY_ROWS: bool = false;

    fn check(&mut self, x: &[f64]) -> Verdict<Solution> {
        let (solution, flips) = self.quadrangles.solution(ones(&x[..self.quadrangles.all.len()]));
        Verdict::Solution(solution, flips)
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<(Solution, f64)> {
        round(self.quadrangles, x.iter().copied(), self.budget)
    }
}
