//! A first quadrangulation, without regard to colours.
//!
//! The relaxation that asks for the shortest edges is nearly whole, so its favourite quadrangles soon hold a
//! tiling. That with no objective is spread too thinly for this, and that of the flips gets there late.

use planopt_kernel::SolveError;
use planopt_kernel::geometry::edges_of;
use planopt_kernel::mip::{Layout, Problem, Verdict, ones};
use planopt_kernel::search::{Budget, Incumbent, Rounds};

use super::encoding::round;
use crate::Solution;
use crate::methods::quadrangles::Quadrangles;

/// The points of the relaxation that are rounded before this gives up.
const ATTEMPTS: usize = 24;

/// Lengths are rounded to this share of a typical perimeter.
const STEP: f64 = 1.0 / 64.0;

/// Offers a solution if it finds one. It proves nothing.
pub fn find(
    quadrangles: &Quadrangles<'_>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let points = &quadrangles.instance.points;
    let length = |[a, b]: [usize; 2]| {
        let [x, y] = points[a].offset_from(points[b]);
        (x * x + y * y).sqrt()
    };
    let perimeter = |corners: &[usize]| edges_of(corners).map(length).sum::<f64>();
    let outline = edges_of(&quadrangles.boundary).filter(|&[_, end]| end < points.len());
    let typical = outline.map(length).sum::<f64>() / (points.len() as f64).sqrt();
    let tiling = quadrangles.tiling();
    let model = tiling.model(|corners| (perimeter(corners) / typical / STEP).round() * STEP);

    let attempts = &Rounds::new(ATTEMPTS);
    let budget = &attempts.limit(budget);
    let problem = ShortMesh { quadrangles, budget, incumbent, attempts };
    let layout = Layout { points, variants: 1, most_tiles: quadrangles.needed() };
    tiling.solve(&model, layout, &problem, budget, &Incumbent::new(crate::methods::GOAL))
}

/// Ends the search at the first tiling.
#[derive(Clone)]
struct ShortMesh<'a> {
    quadrangles: &'a Quadrangles<'a>,
    budget: &'a Budget,
    incumbent: &'a Incumbent<Solution>,
    attempts: &'a Rounds,
}

impl Problem for ShortMesh<'_> {
    type Solution = ();

    const HAS_LAZY_ROWS: bool = false;

    fn check(&mut self, x: &[f64]) -> Verdict<()> {
        let (solution, flips) = self.quadrangles.solution(ones(&x[..self.quadrangles.all.len()]));
        self.incumbent.offer(solution, flips);
        self.attempts.end();
        Verdict::Undecided
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<((), f64)> {
        if let Some((solution, flips)) = round(self.quadrangles, x.iter().copied(), self.budget) {
            self.incumbent.offer(solution, flips);
            self.attempts.end();
        }
        self.attempts.count();
        None
    }
}
