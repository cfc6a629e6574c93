//! The graph orientation model: M2 of Kunigami, de Rezende, de Souza and Yunes, 2014, and GOM in the
//! arc model's paper, which also uses it for physically realizable drawings.
//!
//! Beside `x` for each arc, `w(i, j)` is 1 if disk `i` lies above disk `j`. A stacking has these for
//! all pairs and is transitive on all triples; a physical drawing only on disks with a common point.
//! As in the paper's experiments, (8) is an equation and the cliques (16) are those of the faces.
//! The transitivity rows (10) are separated, and so are the odd walks (17) for stackings.

use itertools::Itertools;

use planopt_kernel::SolveError;
use planopt_kernel::graph::{light_odd_walks, pairs};
use planopt_kernel::mip::{Model, Problem, Row, Tuning, Verdict};
use planopt_kernel::search::{Budget, Incumbent};
use rustc_hash::FxHashMap;

use super::arcs::rows::{arc_model, face_cliques, vertex_rows};
use super::contest::Contest;
use super::layering::Layering;
use super::memory;
use crate::Drawing;

/// The most transitivity rows added at once, and the most pairs that odd walks are sought among.
const ROWS_A_ROUND: usize = 3000;
const WALK_PAIRS: usize = 300;

pub fn solve(
    contest: &Contest,
    budget: &Budget,
    incumbent: &Incumbent<Layering>,
) -> Result<(), SolveError> {
    // A stacking orders all pairs of disks, and has all their triples to check.
    let n = if contest.drawing == Drawing::Stacking { contest.disk_count() } else { 0 };
    let rows = 2 * n * n + contest.arcs.iter().map(|arc| arc.rivals.len()).sum::<usize>();
    let triples = n.saturating_pow(3) / (memory::ROW / 8);
    budget.require("the orientation model", rows + triples, memory::ROW)?;
    let (model, mut problem) = OrientationModel::new(contest);
    contest.search(model, &mut problem, budget, incumbent)
}

struct OrientationModel<'a> {
    contest: &'a Contest,
    w: FxHashMap<(usize, usize), usize>,
    triples: Vec<[usize; 3]>,
}

impl<'a> OrientationModel<'a> {
    fn new(contest: &'a Contest) -> (Model, Self) {
        let disks = 0..contest.disk_count();
        let (ordered, triples) = match contest.drawing {
            Drawing::Stacking => (
                disks.clone().tuple_combinations().collect_vec(),
                disks.array_combinations().collect(),
            ),
            Drawing::Physical => {
                (pairs(&contest.neighbours).collect_vec(), contest.triples(|_| true))
            }
        };
        let (mut model, mut w) = (arc_model(contest), FxHashMap::default());
        for (i, j) in ordered {
            let both = [(i, j), (j, i)]
                .map(|pair| *w.entry(pair).or_insert_with(|| model.add_variable(0.0)));
            model.add_rows([Row::exactly(Row::sum(both), 1.0)]);
        }
        // (9): an arc shows only if its disk lies above each rival.
        for (index, arc) in contest.arcs.iter().enumerate() {
            model.add_rows(
                arc.rivals
                    .iter()
                    .map(|&rival| Row::at_most([(index, 1.0), (w[&(arc.disk, rival)], -1.0)], 0.0)),
            );
        }
        model.add_rows(face_cliques(contest).chain(vertex_rows(contest)));
        (model, Self { contest, w, triples })
    }

    /// (10): if `i` lies above `j` and `j` above `k`, then `i` lies above `k`.
    fn transitivity_rows(&self, x: &[f64]) -> Vec<Row> {
        let paths = self.triples.iter().flat_map(|&[i, j, k]| [[i, j, k], [k, j, i]]);
        let terms = paths.map(|[i, j, k]| {
            [((i, j), 1.0), ((j, k), 1.0), ((i, k), -1.0)].map(|(pair, a)| (self.w[&pair], a))
        });
        let loads = terms
            .map(|terms| (terms.iter().map(|&(w, a)| a * x[w]).sum::<f64>(), terms))
            .filter(|entry| entry.0 > 1.001);
        loads
            .k_largest_by(ROWS_A_ROUND, |a, b| a.0.total_cmp(&b.0))
            .map(|(_, terms)| Row::at_most(terms, 1.0))
            .collect()
    }

    /// (17): add up (10) for the k consecutive triples of a closed walk, subtract `w(i, k) ≥ 0` for
    /// each once more, halve, and round down. That is violated if the slacks sum to less than 1.
    fn odd_walk_rows(&self, x: &[f64]) -> Vec<Row> {
        let w = |i: usize, j: usize| self.w[&(i, j)];
        let doubt = |&(i, j): &(usize, usize)| (x[w(i, j)] - 0.5).abs();
        let undecided = self.w.keys().copied().filter(|pair| doubt(pair) < 0.49);
        let steps = undecided
            .sorted_by(|a, b| doubt(a).total_cmp(&doubt(b)).then(a.cmp(b)))
            .take(WALK_PAIRS)
            .collect_vec();
        let turns = steps.iter().enumerate().cartesian_product(steps.iter().enumerate());
        let turns =
            turns.filter(|((_, first), (_, second))| first.1 == second.0 && first.0 != second.1);
        let slack = |i: usize, j: usize, k: usize| {
            (1.0 - x[w(i, j)] - x[w(j, k)] + 2.0 * x[w(i, k)]).max(0.0)
        };
        let edges = turns.map(|((a, &(i, j)), (b, &(_, k)))| (a, b, slack(i, j, k))).collect_vec();
        let row = |walk: Vec<usize>| {
            let terms = walk.iter().circular_tuple_windows().flat_map(|(&a, &b)| {
                [(w(steps[a].0, steps[a].1), 1.0), (w(steps[a].0, steps[b].1), -1.0)]
            });
            Row::at_most(
                terms.into_grouping_map().sum().into_iter().sorted_by_key(|term| term.0),
                (walk.len() / 2) as f64,
            )
        };
        let walks = light_odd_walks(steps.len(), &edges, 0.9).into_iter();
        walks.unique_by(|walk| walk.iter().copied().sorted().collect_vec()).map(row).collect()
    }
}

impl Problem for OrientationModel<'_> {
    type Solution = Layering;

    const HAS_LAZY_ROWS: bool = true;

    fn tuning(&self) -> Tuning {
        Tuning::DEGENERATE
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Layering> {
        let rows = self.transitivity_rows(x);
        if !rows.is_empty() {
            return Verdict::Violates(rows);
        }
        self.contest.verdict(Layering::from_pairs(&self.contest.neighbours, |i, j| {
            x[self.w[&(i, j)]] > 0.5
        }))
    }

    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        let rows = self.transitivity_rows(x);
        if rows.is_empty() && self.contest.drawing == Drawing::Stacking {
            self.odd_walk_rows(x)
        } else {
            rows
        }
    }
}

#[cfg(test)]
mod tests {
    use planopt_kernel::search::Budget;
    use rand::Rng;

    use super::*;
    use crate::Options;

    #[test]
    fn no_odd_walk_excludes_an_order() {
        let contest = Contest::new(6, &Options::default());
        let (mut model, problem) = OrientationModel::new(&contest);
        let (mut random, mut count) = (Budget::default().random(), 0);
        for _ in 0..50 {
            let x = (0..problem.w.len()).map(|_| random.random_range(0.05..0.95)).collect_vec();
            let rows = problem.odd_walk_rows(&x);
            count += rows.len();
            model.add_rows(rows);
        }
        assert!(count > 50);
        for level in (0..6).permutations(6) {
            let mut x = vec![0.0; problem.w.len()];
            problem
                .w
                .iter()
                .for_each(|(&(i, j), &variable)| x[variable] = f64::from(level[i] > level[j]));
            assert!(model.admits(&x));
        }
    }
}
