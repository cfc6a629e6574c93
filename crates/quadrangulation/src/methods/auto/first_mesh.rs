//! Finds any tiling by a few promising quadrangles, with SAT.
//!
//! Each directed side is a variable. A side that is used has exactly one chosen quadrangle on its
//! left, and its reverse is used too unless it is on the hull. These are the edge rows as clauses.
//! Clauses against two sides that cross are implied, and make the search far shorter.

use std::collections::BTreeMap;

use itertools::Itertools;
use planopt_kernel::geometry::{Point, Segment};
use planopt_kernel::mip::Tiling;
use planopt_kernel::sat::{Answer, Literal, Solver};
use planopt_kernel::search::Budget;

/// A tiling by some of `quadrangles`, if one is found within `conflicts` conflicts.
pub fn find(
    points: &[Point],
    boundary: &[usize],
    quadrangles: Vec<Vec<usize>>,
    conflicts: u32,
    budget: &Budget,
) -> Option<Vec<[usize; 4]>> {
    let mut tiling = Tiling::new(vec![boundary.to_vec()], quadrangles);
    tiling.drop_unmatched().ok()?;
    let mut solver = Solver::new(budget);
    let chosen = tiling.tiles().iter().map(|_| solver.new_variable()).collect_vec();
    // For each edge, whether it is used, and the quadrangles on either side of it.
    let mut edges: BTreeMap<[usize; 2], (Literal, [Vec<Literal>; 2])> = BTreeMap::new();
    for (corners, &quadrangle) in tiling.tiles().iter().zip(&chosen) {
        for (&a, &b) in corners.iter().circular_tuple_windows() {
            let (used, sides) = edges
                .entry([a.min(b), a.max(b)])
                .or_insert_with(|| (solver.new_variable(), Default::default()));
            sides[usize::from(a < b)].push(quadrangle);
            solver.add_clause([!quadrangle, *used]);
        }
    }
    for (used, sides) in edges.values() {
        for side in sides {
            // Only the hull's edges have a bare side.
            solver.add_clause(if side.is_empty() {
                vec![*used]
            } else {
                side.iter().copied().chain([!*used]).collect()
            });
            side.iter().tuple_combinations().for_each(|(&a, &b)| solver.add_clause([!a, !b]));
        }
    }
    let segments =
        edges.iter().map(|(&[a, b], entry)| (Segment(points[a], points[b]), entry.0)).collect_vec();
    for (a, b) in segments.iter().tuple_combinations().filter(|(a, b)| a.0.crosses(b.0)) {
        solver.add_clause([!a.1, !b.1]);
    }

    (solver.solve(&[], Some(conflicts)) == Answer::Satisfiable).then(|| {
        let tiles = tiling.tiles().iter().zip(&chosen).filter(|(_, chosen)| solver.holds(**chosen));
        tiles.map(|(corners, _)| std::array::from_fn(|i| corners[i])).collect()
    })
}
