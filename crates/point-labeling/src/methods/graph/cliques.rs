//! The clique model of a conflict graph.
//!
//! A candidate has a variable for "placed and free", and for conflict-free labels one for "placed and
//! spoiled". In a *clique* any two candidates overlap or share their point. A free label excludes every
//! other of its clique, and a point has one label, so the clique's free variables and the spoiled ones of
//! any one point sum to at most 1. The model starts from cliques that hold every conflict, and more are
//! separated.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::mip::{self, Model, Problem, Row, Verdict};
use planopt_kernel::search::{Budget, Incumbent, Rounds};

use super::ConflictGraph;
use crate::Objective;
use crate::methods::memory;
use crate::methods::part::{Choices, Part};

/// Finding the cliques takes the square of each degree. Beyond this sum, there is no model.
const MAX_STEPS: usize = 2_000_000_000;

/// The linear programs solved for each unit of effort.
const ROUNDS: usize = 4;

/// Works on the model for a number of linear programs in proportion to `effort`.
pub fn solve(
    graph: &ConflictGraph,
    effort: usize,
    budget: &Budget,
    incumbent: &Incumbent<Choices<ConflictGraph>>,
) -> Result<(), SolveError> {
    if graph.neighbours.iter().map(|list| list.len().pow(2)).sum::<usize>() > MAX_STEPS {
        return Ok(());
    }
    let rounds = &Rounds::new(ROUNDS * effort);
    let mut problem = CliqueModel { graph, rounds };
    let Some(model) = problem.model(budget) else { return Ok(()) };
    mip::solve(model, &mut problem, &rounds.limit(budget), incumbent)
}

struct CliqueModel<'a> {
    graph: &'a ConflictGraph,
    rounds: &'a Rounds,
}

impl CliqueModel<'_> {
    fn spoiled(&self, candidate: usize) -> Option<usize> {
        (self.graph.objective == Objective::ConflictFree)
            .then_some(self.graph.candidate_count() + candidate)
    }

    /// `None` if it does not fit in memory.
    fn model(&self, budget: &Budget) -> Option<Model> {
        let (graph, mut model) = (self.graph, Model::default());
        let all = 0..graph.candidate_count();
        all.clone().for_each(|candidate| _ = model.add_variable(graph.gain(candidate) as f64));
        all.clone()
            .filter(|&candidate| self.spoiled(candidate).is_some())
            .for_each(|candidate| _ = model.add_variable(-graph.cost(candidate) as f64));
        for (point, worth) in graph.worth().iter().enumerate() {
            let spoiled = graph.candidates(point).filter_map(|candidate| self.spoiled(candidate));
            spoiled
                .clone()
                .filter(|_| worth.is_required)
                .for_each(|variable| model.fix(variable, false));
            let terms = Row::sum(graph.candidates(point).chain(spoiled));
            let has_label = worth.is_required || graph.objective == Objective::ConflictFree;
            model.add_rows([if has_label {
                Row::exactly(terms, 1.0)
            } else {
                Row::at_most(terms, 1.0)
            }]);
        }
        let mut is_held = graph.neighbours.iter().map(|list| vec![false; list.len()]).collect_vec();
        let mut coefficients = 0;
        for a in all.take_while(|_| !budget.is_spent()) {
            while let Some(index) = is_held[a].iter().position(|&is| !is) {
                let clique = self.grown(vec![a, graph.neighbours(a)[index]], |_| 0.0);
                for (&a, b) in clique.iter().cartesian_product(&clique) {
                    graph
                        .neighbours(a)
                        .binary_search(b)
                        .into_iter()
                        .for_each(|index| is_held[a][index] = true);
                }
                let rows = self.rows(&clique);
                coefficients += rows.len() * clique.len();
                if !budget.fits(coefficients, memory::COEFFICIENT) {
                    return None;
                }
                model.add_rows(rows);
            }
        }
        Some(model)
    }

    /// A maximal clique around `clique`, taking the heaviest candidates first.
    fn grown(&self, mut clique: Vec<usize>, weight: impl Fn(usize) -> f64) -> Vec<usize> {
        let graph = self.graph;
        let excludes = |a: usize, b: usize| {
            a != b && (graph.point_of(a) == graph.point_of(b) || graph.conflict(a, b))
        };
        let around = graph
            .neighbours(clique[0])
            .iter()
            .copied()
            .chain(graph.candidates(graph.point_of(clique[0])));
        for candidate in around.sorted_by(|&a, &b| weight(b).total_cmp(&weight(a))) {
            if clique.iter().rev().all(|&member| excludes(member, candidate)) {
                clique.push(candidate);
            }
        }
        clique.sort_unstable();
        clique
    }

    fn rows(&self, clique: &[usize]) -> Vec<Row> {
        let row = |of_point: &[usize]| {
            Row::at_most(
                Row::sum(
                    clique
                        .iter()
                        .copied()
                        .chain(of_point.iter().filter_map(|&candidate| self.spoiled(candidate))),
                ),
                1.0,
            )
        };
        let count = if self.graph.objective == Objective::Most { 1 } else { clique.len() };
        clique
            .chunk_by(|&a, &b| self.graph.point_of(a) == self.graph.point_of(b))
            .take(count)
            .map(row)
            .collect()
    }

    /// Takes the candidates by falling value, first as free labels and then as spoiled ones.
    fn rounded(&self, x: &[f64]) -> Choices<ConflictGraph> {
        let graph = self.graph;
        let mut choices = vec![None; graph.point_count()];
        for variable in (0..x.len()).sorted_by(|&a, &b| x[b].total_cmp(&x[a])) {
            let (candidate, is_spoiled) =
                (variable % graph.candidate_count(), variable >= graph.candidate_count());
            let point = graph.point_of(candidate);
            let is_wanted = x[variable] > 0.5
                || graph.objective == Objective::ConflictFree
                || graph.gain(candidate) >= 0;
            if choices[point].is_none()
                && is_wanted
                && (is_spoiled || graph.is_clear(candidate, &choices))
            {
                choices[point] = Some(candidate);
            }
        }
        choices
    }
}

impl Problem for CliqueModel<'_> {
    type Solution = Choices<ConflictGraph>;

    const HAS_LAZY_ROWS: bool = false;

    fn check(&mut self, x: &[f64]) -> Verdict<Self::Solution> {
        let choices = self.rounded(x);
        match self.graph.value(&choices) {
            Some(value) => Verdict::Solution(choices, value as f64),
            None => Verdict::Undecided,
        }
    }

    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        let count = self.graph.candidate_count();
        let fractional = (0..x.len()).filter(|&variable| 0.02 < x[variable] && x[variable] < 0.98);
        let cliques = fractional
            .map(|variable| variable % count)
            .unique()
            .map(|candidate| self.grown(vec![candidate], |other| x[other]));
        cliques
            .unique()
            .flat_map(|clique| self.rows(&clique))
            .filter(|row| row.violation(x) > 0.03)
            .collect()
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<(Self::Solution, f64)> {
        self.rounds.count();
        let choices = self.rounded(x);
        let value = self.graph.value(&choices)?;
        Some((choices, value as f64))
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::seeded;
    use planopt_kernel::mip::Unaided;
    use planopt_kernel::search::Goal;
    use proptest::prelude::*;

    use super::*;
    use crate::methods::board::Board;
    use crate::methods::proof::Proof;
    use crate::{Decimal, Feature, Instance, Options, Rules};

    proptest! {
        #![proptest_config(seeded(120))]

        /// On maps too large for exhaustive search, where the reductions have much to do.
        #[test]
        fn the_model_alone_and_the_proof_alone_agree_with_the_full_route(
            rows in prop::collection::vec(([0..16i64, 0..10, 2..8, 2..4], 2..6i64), 10..22),
            objective in prop_oneof![Just(Objective::Most), Just(Objective::ConflictFree)],
            is_weighted: bool,
            base in prop::sample::select(&[0, 0, 1_000_000, 40_000_000_000][..]),
        ) {
            let feature = |&(row, weight): &([i64; 4], i64)| Feature { weight: if is_weighted { base + weight } else { 1 }.into(), ..Feature::new(row.map(Decimal::from)) };
            let rules = Rules { preference_cost: i64::from(is_weighted).into(), ..Rules::default() };
            let instance = Instance::with_rules(rows.iter().map(feature).collect(), rules).unwrap();
            let (budget, options) = (Budget::default(), Options { objective, ..Options::default() });
            let crate::instance::Layout::Boxes(boxes) = &instance.layout else { unreachable!() };
            let board = Board::new(&instance, boxes, &options);
            let graph = &ConflictGraph::of_board(&board, &budget).unwrap().unwrap();

            let [by_model, by_proof] = [(); 2].map(|()| Incumbent::new(Goal::MOST));
            let problem = CliqueModel { graph, rounds: &Rounds::new(usize::MAX) };
            mip::solve(problem.model(&budget).unwrap(), &mut Unaided(problem), &budget, &by_model).unwrap();
            by_proof.tighten(crate::instance::Worth::total(graph.worth()) as f64);
            Proof::new(graph, &budget).advance(usize::MAX, u32::MAX, &by_proof);
            let expected = crate::solve(&instance, &options, &budget).unwrap().objective;
            for incumbent in [by_model, by_proof] {
                prop_assert!(incumbent.is_settled());
                prop_assert_eq!(Some(incumbent.value()), expected);
            }
        }
    }
}
