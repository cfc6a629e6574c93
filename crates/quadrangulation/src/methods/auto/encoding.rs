//! The tilings by some quadrangles, as clauses.
//!
//! An edge that is used has at most one chosen quadrangle on either side. If one of its ends is *closed*, it
//! has exactly one on each side within the hull, and the hull's edges are used. With all points closed, these
//! are the edge rows. Clauses against two edges that cross are implied, and make the search far shorter.

use std::collections::BTreeMap;

use itertools::Itertools;
use planopt_kernel::geometry::Edge;
use planopt_kernel::mip::Tiling;
use planopt_kernel::sat::{Answer, Literal, Solver};
use planopt_kernel::search::Budget;

use crate::Solution;
use crate::methods::quadrangles::{Quadrangles, solution};

/// Rounding tiles with this many of the most promising quadrangles for each point, within so many conflicts.
const SHORTLIST: usize = 12;
const CONFLICTS: u32 = 2000;

pub struct Encoding {
    pub solver: Solver,
    /// One literal for each point.
    pub closed: Vec<Literal>,
    chosen: Vec<Literal>,
}

impl Encoding {
    /// Each edge of `tiles` must have one of them on either side, or be the hull's.
    pub fn new(quadrangles: &Quadrangles<'_>, tiles: &[Vec<usize>], budget: &Budget) -> Self {
        let mut solver = Solver::new(budget);
        let closed =
            quadrangles.instance.points.iter().map(|_| solver.new_variable()).collect_vec();
        let chosen = tiles.iter().map(|_| solver.new_variable()).collect_vec();
        // For each edge, whether it is used, and the quadrangles on either side of it.
        let mut edges: BTreeMap<Edge, (Literal, [Vec<Literal>; 2])> = BTreeMap::new();
        for (corners, &quadrangle) in tiles.iter().zip(&chosen) {
            for (&a, &b) in corners.iter().circular_tuple_windows() {
                let (used, sides) = edges
                    .entry([a.min(b), a.max(b)])
                    .or_insert_with(|| (solver.new_variable(), Default::default()));
                sides[usize::from(a < b)].push(quadrangle);
                solver.add_clause([!quadrangle, *used]);
            }
        }
        for (ends, (used, sides)) in &edges {
            for side in sides {
                // Only the hull's edges have a bare side.
                let needed = if side.is_empty() { *used } else { !*used };
                for &end in ends {
                    solver.add_clause(side.iter().copied().chain([needed, !closed[end]]));
                }
                side.iter().tuple_combinations().for_each(|(&a, &b)| solver.add_clause([!a, !b]));
            }
        }
        let edges = edges.into_iter().map(|(edge, entry)| (edge, entry.0)).collect_vec();
        for (a, b) in
            edges.iter().tuple_combinations().filter(|(a, b)| quadrangles.table.cross(a.0, b.0))
        {
            solver.add_clause([!a.1, !b.1]);
        }
        Self { solver, closed, chosen }
    }
}

/// A tiling by those quadrangles that have the greatest `values` in a relaxation, if one is soon found.
pub fn round(
    quadrangles: &Quadrangles<'_>,
    values: impl Iterator<Item = f64>,
    budget: &Budget,
) -> Option<(Solution, f64)> {
    let used = quadrangles.all.iter().zip(values).filter(|entry| entry.1 > 0.0);
    let best = used
        .sorted_by(|a, b| b.1.total_cmp(&a.1))
        .take(SHORTLIST * quadrangles.instance.points.len());
    let shortlist = best.map(|entry| entry.0.clone()).collect();
    let mut tiling = Tiling::new(vec![quadrangles.boundary.clone()], shortlist);
    tiling.drop_unmatched().ok()?;
    let Encoding { mut solver, closed, chosen } =
        Encoding::new(quadrangles, tiling.tiles(), budget);
    closed.into_iter().for_each(|point| solver.add_clause([point]));
    (solver.solve(&[], Some(CONFLICTS)) == Answer::Satisfiable).then(|| {
        let tiles = tiling.tiles().iter().zip(&chosen).filter(|(_, chosen)| solver.holds(**chosen));
        solution(
            quadrangles.instance,
            tiles.map(|(corners, _)| std::array::from_fn(|i| corners[i])).collect(),
        )
    })
}
