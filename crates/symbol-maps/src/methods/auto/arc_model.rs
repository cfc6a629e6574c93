//! The arc model of Cano, de Souza, de Rezende and Yunes, 2015: one variable an arc, which is 1 if
//! the arc shows. A set of arcs can show together if and only if "must lie above" has no cycle.
//!
//! We start from the faces' cliques and the dominance rows (22), taken between all arcs of a disk
//! and not only between adjacent ones, and separate cliques and lifted cycles.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::mip::{self, Model, Problem, Row, Tuning, Verdict};
use planopt_kernel::search::{Budget, Incumbent, Random};

use super::annealing::Stack;
use super::contest::{Contest, levels};
use super::support::Support;
use super::{cliques, cycles};

pub fn solve(
    contest: &Contest,
    budget: &Budget,
    incumbent: &Incumbent<Vec<usize>>,
) -> Result<(), SolveError> {
    let mut problem = ArcModel::new(contest, budget);
    mip::solve(problem.model(), &mut problem, budget, incumbent)
}

fn rival_sets(contest: &Contest) -> Vec<FixedBitSet> {
    let as_set = |rivals: &[usize]| {
        let mut set = FixedBitSet::with_capacity(contest.disk_count());
        set.extend(rivals.iter().copied());
        set
    };
    contest.arcs().iter().map(|arc| as_set(&arc.rivals)).collect()
}

/// If an arc shows, so does each arc of its disk that has only some of its rivals. Rows that follow
/// from two others are left out.
fn dominance_rows(contest: &Contest, rivals: &[FixedBitSet]) -> Vec<Row> {
    let mut rows = Vec::new();
    for disk in 0..contest.disk_count() {
        let arcs = contest.arcs_of(disk).iter().copied();
        let arcs = arcs
            .sorted_by_key(|&arc| std::cmp::Reverse(contest.arcs()[arc].rivals.len()))
            .collect_vec();
        for (position, &harder) in arcs.iter().enumerate() {
            let mut implied: Vec<usize> = Vec::new();
            for &easier in &arcs[position + 1..] {
                let is_within = |&other: &usize| rivals[easier].is_subset(&rivals[other]);
                if is_within(&harder) && !implied.iter().any(is_within) {
                    implied.push(easier);
                    rows.push(Row::at_most([(harder, 1.0), (easier, -1.0)], 0.0));
                }
            }
        }
    }
    rows
}

struct ArcModel<'a> {
    contest: &'a Contest,
    rivals: Vec<FixedBitSet>,
    budget: &'a Budget,
    random: Random,
}

impl<'a> ArcModel<'a> {
    fn new(contest: &'a Contest, budget: &'a Budget) -> Self {
        Self { contest, rivals: rival_sets(contest), budget, random: budget.random() }
    }

    fn model(&self) -> Model {
        let mut model = Model::default();
        for arc in self.contest.arcs() {
            model.add_variable(arc.length);
        }
        model.add_rows(
            self.contest
                .faces()
                .iter()
                .map(|face| Row::at_most(Row::sum(face.iter().copied()), 1.0)),
        );
        model.add_rows(dominance_rows(self.contest, &self.rivals));
        model
    }
}

impl Problem for ArcModel<'_> {
    type Solution = Vec<usize>;

    const HAS_LAZY_ROWS: bool = true;
    const TUNING: Tuning =
        Tuning { presolve: true, general_cuts: false, general_heuristics: false };

    fn check(&mut self, x: &[f64]) -> Verdict<Vec<usize>> {
        let order = self.contest.order_for(x);
        let level = levels(&order);
        if self.contest.arcs().iter().zip(x).all(|(arc, &x)| x == 0.0 || arc.shows(&level)) {
            let value = self.contest.value(&order);
            return Verdict::Solution(order, value);
        }
        Verdict::Violates(self.separate(x))
    }

    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        let support = Support::new(self.contest, &self.rivals, x);
        let mut rows = cliques::separate(&support);
        rows.extend(cycles::separate(&support));
        rows
    }

    fn heuristic(&mut self, x: &[f64]) -> Option<(Vec<usize>, f64)> {
        let weights =
            self.contest.arcs().iter().zip(x).map(|(arc, x)| arc.length * x * x).collect_vec();
        let mut stack = Stack::new(self.contest, self.contest.order_for(&weights));
        stack.anneal(0, &mut self.random, self.budget);
        Some(stack.finish())
    }
}

#[cfg(test)]
mod tests {
    use planopt_conformance::seeded;
    use planopt_kernel::geometry::{CircleArrangement, Disk};
    use planopt_kernel::mip::Unaided;
    use proptest::prelude::*;
    use rand::Rng;

    use super::super::decomposition::Decomposition;
    use super::super::subsets;
    use super::*;

    fn maps(most: usize) -> impl Strategy<Value = Decomposition> {
        prop::collection::vec([0..12i128, 0..12, 4..8], 4..=most).prop_map(|rows| {
            let disks = rows.into_iter().map(Disk::from).unique().collect_vec();
            Decomposition::new(
                &disks,
                &CircleArrangement::new(&disks, &Budget::default()).unwrap(),
                1.0,
            )
        })
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn no_row_or_cut_excludes_a_stacking(map in maps(6), seed: u64) {
            let budget = Budget::default().with_seed(seed);
            let mut random = budget.random();
            for contest in map.contests() {
                let mut problem = ArcModel::new(contest, &budget);
                let mut model = problem.model();
                for scale in [0.4, 0.5, 0.6, 0.7, 0.8, 1.0] {
                    let x = contest.arcs().iter().map(|_| scale * random.random_range(0.3..1.0)).collect_vec();
                    model.add_rows(problem.separate(&x));
                }
                for level in (0..contest.disk_count()).permutations(contest.disk_count()) {
                    prop_assert!(model.admits(&contest.arcs().iter().map(|arc| f64::from(arc.shows(&level))).collect_vec()));
                }
            }
        }

        #[test]
        fn the_model_alone_finds_the_best_order(map in maps(11), sieves: bool) {
            let budget = Budget::default();
            for contest in map.contests() {
                let (problem, incumbent) = (ArcModel::new(contest, &budget), Incumbent::new(crate::GOAL));
                if sieves {
                    mip::solve(problem.model(), &mut Unaided(problem), &budget, &incumbent).unwrap();
                } else {
                    mip::branch_and_cut(&problem.model(), &mut Unaided(problem), &budget, &incumbent).unwrap();
                }
                let best = subsets::best_order(contest).unwrap().1;
                prop_assert!(incumbent.is_settled() && (incumbent.value() - best).abs() <= 1e-6 * best);
                prop_assert!(contest.face_bound() >= best * (1.0 - 1e-9));
            }
        }
    }
}
