//! Core-guided search against trying every assignment.

use itertools::Itertools;
use planopt_conformance::seeded;
use planopt_kernel::sat::{Answer, CoreSearch, Solver, Step};
use planopt_kernel::search::Budget;
use proptest::prelude::*;

const VARIABLES: usize = 10;

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn satisfies_the_most_weight(
        clauses in prop::collection::vec(prop::collection::vec((0..VARIABLES, prop::bool::weighted(0.15)), 1..4), 0..60),
        weights in prop_oneof![Just([1; VARIABLES]), prop::array::uniform(0..20u64)],
        slack in prop::option::of(0..4u64),
    ) {
        let satisfies = |set: &u32| clauses.iter().all(|clause| clause.iter().any(|&(v, sign)| (set >> v & 1 == 1) == sign));
        let expected = (0..1u32 << VARIABLES).filter(satisfies).map(|set| (0..VARIABLES).map(|v| u64::from(set >> v & 1) * weights[v]).sum::<u64>()).max();

        let mut solver = Solver::new(&Budget::default());
        let goals = (0..VARIABLES).map(|_| solver.new_variable()).collect_vec();
        for clause in &clauses {
            solver.add_clause(clause.iter().map(|&(v, sign)| if sign { goals[v] } else { !goals[v] }));
        }
        let mut search = CoreSearch::new(goals.iter().copied().zip(weights));
        // A known assignment loses `slack` more than the best, which must still be found unless that is none.
        let known = slack.zip(expected).map(|(slack, most)| weights.iter().sum::<u64>() - most + slack);
        let found = loop {
            if let Some(known) = known {
                search.beat(known, &mut solver);
            }
            match search.step(&mut solver, 1_000_000) {
                Step::Raised | Step::Paused => {}
                Step::Assignment => search.relax(&mut solver),
                Step::Optimum => break Some(goals.iter().zip(weights).filter(|goal| solver.holds(*goal.0)).map(|goal| goal.1).sum::<u64>()),
                Step::Unsatisfiable => break None,
            }
        };
        prop_assert!(found == expected || slack == Some(0) && found.is_none());
        prop_assert!(found.is_none_or(|most| most + search.loss() == weights.iter().sum::<u64>()));
    }
}

#[test]
fn shrinks_a_core_and_heeds_the_budget() {
    let mut solver = Solver::new(&Budget::default());
    let [a, b, c, d] = [(); 4].map(|()| solver.new_variable());
    solver.add_clause([!a, !c]);
    assert_eq!(solver.shrink(vec![a, b, c, d], 100).into_iter().sorted().collect_vec(), [a, c]);
    assert_eq!(solver.solve(&[a, b, d], None), Answer::Satisfiable);
    assert!(solver.holds(!c));
    let spent = Budget::default().with_time_limit(std::time::Duration::ZERO);
    assert_eq!(Solver::new(&spent).solve(&[], None), Answer::Unknown);
}
