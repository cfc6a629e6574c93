//! A mesh among some quadrangles, by SAT, in space that grows with their number alone.
//!
//! An edge has at most one quadrangle on either side, and if it has one on one side, so it has on the other, unless
//! it is the boundary's. Those are the edge rows. They imply that a few directions at each vertex lie in exactly one
//! quadrangle, but saying so lets the solver see an overlap where it happens.

use std::collections::{BTreeMap, VecDeque};

use itertools::Itertools;
use planopt_kernel::geometry::{Orientation, Patch};
use planopt_kernel::sat::{Answer, Literal, Solver};
use planopt_kernel::search::Budget;

use super::Quadrangle;

/// Up to so many literals exclude each other in pairs. More take a chain of further variables.
const MAX_PAIRED: usize = 6;

pub enum Cover {
    Found(Vec<Quadrangle>),
    None,
    Unknown,
}

fn sides(corners: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    corners.iter().copied().circular_tuple_windows::<(_, _)>().map_into()
}

fn is_boundary(patch: &Patch, [a, b]: [usize; 2]) -> bool {
    patch.rim(a).is_some_and(|[_, after]| after == b)
}

/// The quadrangles on the left of each directed edge that has any.
fn by_side(quadrangles: &[Quadrangle]) -> BTreeMap<[usize; 2], Vec<usize>> {
    let mut left_of = BTreeMap::<_, Vec<_>>::new();
    for (number, corners) in quadrangles.iter().enumerate() {
        sides(corners).for_each(|side| left_of.entry(side).or_default().push(number));
    }
    left_of
}

/// Drops, again and again, each quadrangle with an inner edge that has none on its other side. The error is the
/// first edge of the boundary that is left without any. [`Tiling`](planopt_kernel::mip::Tiling) does the same in a
/// table of all pairs of points.
pub fn drop_unmatched(patch: &Patch, quadrangles: &mut Vec<Quadrangle>) -> Result<(), [usize; 2]> {
    let left_of = by_side(quadrangles);
    if let Some(side) = patch.boundary().find(|side| !left_of.contains_key(side)) {
        return Err(side);
    }
    let mut counts: BTreeMap<_, _> = left_of.iter().map(|(&side, all)| (side, all.len())).collect();
    let is_open =
        |&[a, b]: &[usize; 2]| !left_of.contains_key(&[b, a]) && !is_boundary(patch, [a, b]);
    let open = left_of.iter().filter(|entry| is_open(entry.0));
    let mut doomed: VecDeque<usize> = open.flat_map(|entry| entry.1).copied().collect();
    let mut is_alive = vec![true; quadrangles.len()];
    while let Some(number) = doomed.pop_front() {
        if !std::mem::take(&mut is_alive[number]) {
            continue;
        }
        for [a, b] in sides(&quadrangles[number]) {
            let count = counts.get_mut(&[a, b]).expect("each side was counted");
            *count -= 1;
            if *count == 0 && is_boundary(patch, [a, b]) {
                return Err([a, b]);
            } else if *count == 0 {
                doomed.extend(left_of.get(&[b, a]).into_iter().flatten());
            }
        }
    }
    let mut is_alive = is_alive.into_iter();
    quadrangles.retain(|_| is_alive.next() == Some(true));
    Ok(())
}

/// The `quadrangles` must all be matched.
pub fn solve(
    patch: &Patch,
    quadrangles: &[Quadrangle],
    conflicts: Option<u32>,
    budget: &Budget,
) -> Cover {
    let mut solver = Solver::new(budget);
    let chosen = quadrangles.iter().map(|_| solver.new_variable()).collect_vec();
    let literals = |numbers: &[usize]| numbers.iter().map(|&number| chosen[number]).collect_vec();
    let left_of = by_side(quadrangles);
    for (&[a, b], left) in &left_of {
        if is_boundary(patch, [a, b]) {
            exactly_one(&mut solver, &literals(left));
        } else if a < b {
            let is_unused = solver.new_variable();
            for side in [left, &left_of[&[b, a]]] {
                exactly_one(&mut solver, &[literals(side), vec![is_unused]].concat());
            }
        }
        if budget.is_spent() {
            return Cover::Unknown;
        }
    }
    let mut angles = vec![Vec::new(); patch.points().len()];
    for (corners, &literal) in quadrangles.iter().zip(&chosen) {
        for (&before, &vertex, &after) in corners.iter().circular_tuple_windows() {
            angles[vertex].push((before, after, literal));
        }
    }
    // The directions are those just left of the patch's own edges.
    for [vertex, towards] in patch.faces().iter().flat_map(|face| sides(face)) {
        let holds = |&&(before, after, _): &&(usize, usize, Literal)| {
            patch.turn(vertex, after, towards) != Orientation::Right
                && patch.turn(vertex, towards, before) == Orientation::Left
        };
        exactly_one(
            &mut solver,
            &angles[vertex].iter().filter(holds).map(|angle| angle.2).collect_vec(),
        );
        if budget.is_spent() {
            return Cover::Unknown;
        }
    }
    match solver.solve(&[], conflicts) {
        Answer::Satisfiable => {
            let taken = quadrangles.iter().zip(&chosen).filter(|entry| solver.holds(*entry.1));
            Cover::Found(taken.map(|entry| *entry.0).collect())
        }
        Answer::Core(_) => Cover::None,
        Answer::Unknown => Cover::Unknown,
    }
}

fn exactly_one(solver: &mut Solver, literals: &[Literal]) {
    solver.add_clause(literals.iter().copied());
    let mut rest = literals.to_vec();
    loop {
        // A new variable stands for the last few, and is true if one of them is.
        let is_last = rest.len() <= MAX_PAIRED;
        let mut group = rest.split_off(if is_last { 0 } else { rest.len() - MAX_PAIRED / 2 });
        if !is_last {
            let any = solver.new_variable();
            group.push(!any);
            rest.push(any);
        }
        group.iter().tuple_combinations().for_each(|(&a, &b)| solver.add_clause([!a, !b]));
        if is_last {
            return;
        }
    }
}
