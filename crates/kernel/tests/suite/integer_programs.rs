//! Branch-and-cut and the sieve against trying every point.

use std::panic::{AssertUnwindSafe, catch_unwind};

use itertools::Itertools;
use planopt_conformance::seeded;
use planopt_kernel::mip::{self, Model, Problem, Row, Tiling, Tuning, Verdict};
use planopt_kernel::search::{Budget, Goal, Incumbent, Status};
use proptest::prelude::*;

const VARIABLES: usize = 9;

/// A program with some rows kept from the model. It gives them away as cuts only if `separates`.
#[derive(Clone, Debug)]
struct Hidden {
    values: Vec<f64>,
    lazy: Vec<Row>,
    separates: bool,
}

impl Hidden {
    fn value(&self, x: &[f64]) -> f64 {
        self.values.iter().zip(x).map(|(value, x)| value * x).sum()
    }

    fn violated(&self, x: &[f64]) -> Vec<Row> {
        self.lazy.iter().filter(|row| row.violation(x) > 0.05).cloned().collect()
    }

    fn model(&self, rows: &[Row]) -> Model {
        let mut model = Model::default();
        self.values.iter().for_each(|&value| _ = model.add_variable(value));
        model.add_rows(rows.to_vec());
        model
    }
}

impl Problem for Hidden {
    type Solution = ();

    const HAS_LAZY_ROWS: bool = true;

    fn tuning(&self) -> Tuning {
        Tuning::ALL
    }

    fn check(&mut self, x: &[f64]) -> Verdict<()> {
        let rows = self.violated(x);
        if rows.is_empty() { Verdict::Solution((), self.value(x)) } else { Verdict::Violates(rows) }
    }

    fn separate(&mut self, x: &[f64]) -> Vec<Row> {
        if self.separates { self.violated(x) } else { Vec::new() }
    }
}

fn rows() -> impl Strategy<Value = Vec<Row>> {
    let terms = prop::collection::btree_map(
        0..VARIABLES,
        prop_oneof![Just(1.0), Just(2.0), Just(-1.0)],
        2..6,
    );
    let row = (terms, 0..7, 1..3i32).prop_map(|(terms, kind, side)| match kind {
        0 => Row::exactly(terms, side.into()),
        1 | 2 => Row::at_least(terms, side.into()),
        _ => Row::at_most(terms, side.into()),
    });
    prop::collection::vec(row, 0..6)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn finds_the_optimum_or_proves_that_there_is_none(
        values in prop::collection::vec(-4..9, VARIABLES),
        (written, lazy, separates) in (rows(), rows(), any::<bool>()),
        goal in prop_oneof![Just(Goal::FEWEST), Just(Goal::MOST), Just(Goal::LONGEST)],
        (sieves, start) in (any::<bool>(), any::<Option<prop::sample::Index>>()),
    ) {
        let values = values.into_iter().map(|value| f64::from(value) * if goal.integral { 1.0 } else { 0.37 }).collect();
        let mut problem = Hidden { values, lazy, separates };
        let model = problem.model(&written);
        let points = (0..VARIABLES).map(|_| [0.0, 1.0]).multi_cartesian_product();
        let feasible = points.filter(|x| model.admits(x) && problem.violated(x).is_empty()).map(|x| problem.value(&x)).collect_vec();
        let best = feasible.iter().copied().min_by(|a, b| (goal.sense.sign() * a).total_cmp(&(goal.sense.sign() * b)));

        let incumbent = Incumbent::new(goal);
        if let Some(start) = start.filter(|_| best.is_some()) {
            incumbent.offer((), *start.get(&feasible));
        }
        if sieves {
            mip::solve(model, &mut problem, &Budget::default(), &incumbent).unwrap();
        } else {
            mip::branch_and_cut(&model, &mut problem, &Budget::default(), &incumbent).unwrap();
        }
        let outcome = incumbent.outcome().unwrap();
        prop_assert_eq!(outcome.status, if best.is_some() { Status::Optimal } else { Status::Infeasible });
        prop_assert!(best.zip(outcome.objective).is_none_or(|(best, found)| (best - found).abs() < 1e-9));
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    /// Each value is a multiple of a power of ten, plus a little.
    #[test]
    fn large_and_nearly_equal_values_never_give_a_wrong_bound(
        values in prop::collection::vec((prop_oneof![4 => Just(1), 1 => -2..4i32], 0..20), VARIABLES),
        (digits, grain) in (2..=11, prop_oneof![3 => Just(1.0), 1 => Just(7.0)]),
        (written, lazy, separates) in (rows(), rows(), any::<bool>()),
        goal in prop_oneof![Just(Goal::FEWEST), Just(Goal::MOST)],
        (sieves, is_near) in (any::<bool>(), any::<bool>()),
    ) {
        let value = |(many, little): (i32, i32)| grain * (f64::from(many) * 10f64.powi(digits) + f64::from(little));
        let mut problem = Hidden { values: values.into_iter().map(value).collect(), lazy, separates };
        let model = problem.model(&written);
        let sign = goal.sense.sign();
        let points = (0..VARIABLES).map(|_| [0.0, 1.0]).multi_cartesian_product();
        let feasible = points.filter(|x| model.admits(x) && problem.violated(x).is_empty());
        let costs = feasible.map(|x| sign * problem.value(&x)).sorted_by(f64::total_cmp).dedup().collect_vec();

        let incumbent = Incumbent::new(goal);
        if let Some(second) = costs.get(1).filter(|_| is_near) {
            incumbent.offer((), sign * second);
        }
        if sieves {
            mip::solve(model, &mut problem, &Budget::default(), &incumbent).unwrap();
        } else {
            mip::branch_and_cut(&model, &mut problem, &Budget::default(), &incumbent).unwrap();
        }
        incumbent.outcome().unwrap();
        let best = costs.first().copied().unwrap_or(f64::INFINITY);
        let [bound, found] = [incumbent.bound(), incumbent.value()].map(|value| sign * value);
        prop_assert!(bound <= best && best <= found);
        if sieves || digits <= 3 || costs.is_empty() {
            prop_assert!(incumbent.is_settled());
        } else {
            prop_assert!(found - bound <= 1e-5 * problem.values.iter().map(|value| value.abs()).sum::<f64>());
        }
    }
}

/// Gives up, or panics, on the first point that it is asked about.
struct Unreliable(fn() -> Verdict<()>);

impl Problem for Unreliable {
    type Solution = ();

    const HAS_LAZY_ROWS: bool = true;

    fn tuning(&self) -> Tuning {
        Tuning::ALL
    }

    fn check(&mut self, _: &[f64]) -> Verdict<()> {
        self.0()
    }
}

#[test]
fn a_check_that_fails_proves_nothing() {
    let mut model = Model::default();
    model.add_variable(1.0);
    let (undecided, panicking) =
        (Unreliable(|| Verdict::Undecided), Unreliable(|| panic!("in a callback")));
    for (mut problem, panics) in [(undecided, false), (panicking, true)] {
        let incumbent = Incumbent::new(Goal::MOST);
        incumbent.offer((), 0.0);
        let solve =
            || mip::branch_and_cut(&model, &mut problem, &Budget::default(), &incumbent).unwrap();
        assert_eq!(catch_unwind(AssertUnwindSafe(solve)).is_err(), panics);
        assert_eq!(incumbent.outcome().unwrap().status, Status::Feasible);
    }
}

#[test]
fn edge_rows_admit_exactly_the_tilings() {
    // A square, its four triangles, and a triangle on a side that leads nowhere.
    let tiles = vec![
        vec![0, 1, 2],
        vec![0, 2, 3],
        vec![0, 1, 3],
        vec![1, 2, 3],
        vec![0, 1, 2, 3],
        vec![0, 1, 4],
    ];
    let mut tiling = Tiling::new(vec![vec![0, 1, 2, 3]], tiles.clone());
    let model = tiling.model(|_| 1.0);
    let is_tiling = |chosen: &Vec<usize>| {
        model.admits(&(0..7).map(|v| f64::from(v == 6 || chosen.contains(&v))).collect_vec())
    };
    assert_eq!(
        (0..6).powerset().filter(is_tiling).collect_vec(),
        [vec![4], vec![0, 1], vec![2, 3]]
    );

    assert_eq!(tiling.drop_unmatched(), Ok(()));
    assert_eq!(tiling.tiles(), &tiles[..5]);
    assert_eq!(
        Tiling::new(vec![vec![0, 1, 2, 3]], vec![tiles[1].clone(), tiles[3].clone()])
            .drop_unmatched()
            .map_err(|(a, b)| (a + 1) % 4 == b),
        Err(true)
    );
}
