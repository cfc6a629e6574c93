//! The arc model AM of Cano, de Souza, de Rezende and Yunes, 2015, and AM++ with its liftings.
//!
//! It starts from 2-cycles, each grown to a maximal clique as in the paper's Section 4: either all of
//! them, or those between maximal arcs together with the dominance rows (22). A 2-cycle that an
//! earlier clique holds is passed over.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::graph::pairs;
use planopt_kernel::mip::{Row, Unaided};
use planopt_kernel::search::{Budget, Incumbent};

use super::arcs::rows::{arc_model, dominance_rows, rival_sets};
use super::arcs::{ArcProblem, Cuts};
use super::contest::Contest;
use super::layering::Layering;
use super::memory;

/// The 2-cycles that the model starts from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    MaximalArcs,
    AllTwoCycles,
}

pub fn solve(
    contest: &Contest,
    start: Start,
    cuts: Cuts,
    budget: &Budget,
    incumbent: &Incumbent<Layering>,
) -> Result<(), SolveError> {
    // Which arcs block each other takes the square of their number in bits, twice.
    let arcs = contest.arcs.len();
    budget.require("the arc model", arcs, memory::ARC + arcs / 4)?;
    let (mut model, rivals) = (arc_model(contest), rival_sets(contest));
    if start == Start::MaximalArcs {
        model.add_rows(dominance_rows(contest, &rivals));
    }
    model.add_rows(cliques(contest, &rivals, start, budget)?);
    contest.search(model, &mut Unaided(ArcProblem::new(contest, cuts, budget)), budget, incumbent)
}

fn cliques(
    contest: &Contest,
    rivals: &[FixedBitSet],
    start: Start,
    budget: &Budget,
) -> Result<Vec<Row>, SolveError> {
    let none = FixedBitSet::with_capacity(contest.arcs.len());
    let inside = |disk: usize, other: usize| {
        contest.arcs_of(disk).iter().copied().filter(move |&arc| rivals[arc].contains(other))
    };
    // Of a disk's arcs in another disk, those that no other of them dominates.
    let maximal = |disk: usize, other: usize| {
        inside(disk, other).filter(move |&arc| {
            !inside(disk, other)
                .any(|easier| easier != arc && rivals[easier].is_subset(&rivals[arc]))
        })
    };
    let (mut blocking, mut is_maximal) = (vec![none.clone(); contest.arcs.len()], none);
    for (i, j) in pairs(&contest.neighbours).flat_map(|(i, j)| [(i, j), (j, i)]) {
        inside(i, j).for_each(|arc| blocking[arc].extend(inside(j, i)));
        is_maximal.extend(maximal(i, j));
    }

    let mut open = blocking.clone();
    let (mut rows, mut coefficients) = (Vec::new(), 0);
    for (i, j) in pairs(&contest.neighbours).take_while(|_| !budget.is_spent()) {
        let side = |disk, other| {
            if start == Start::MaximalArcs {
                maximal(disk, other).collect_vec()
            } else {
                inside(disk, other).collect()
            }
        };
        for (a, b) in side(i, j).into_iter().cartesian_product(side(j, i)) {
            if open[a].contains(b) {
                let (mut clique, mut candidates) = (vec![a, b], &blocking[a] & &blocking[b]);
                // Maximal arcs go first, and among equals the one that keeps the most candidates.
                let rank = |arc: usize, candidates: &FixedBitSet| {
                    (is_maximal.contains(arc), blocking[arc].intersection_count(candidates))
                };
                while let Some(next) = candidates.ones().max_by_key(|&arc| rank(arc, &candidates)) {
                    clique.push(next);
                    candidates.intersect_with(&blocking[next]);
                }
                clique.iter().cartesian_product(&clique).for_each(|(&a, &b)| open[a].remove(b));
                coefficients += clique.len();
                if !budget.fits(coefficients, memory::COEFFICIENT) {
                    return Err(budget.exceeded_by("the arc model"));
                }
                rows.push(Row::at_most(Row::sum(clique), 1.0));
            }
        }
    }
    Ok(rows)
}
