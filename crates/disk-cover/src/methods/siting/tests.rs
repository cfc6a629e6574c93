//! Each bound, reduction and model against exhaustive search, without the local search that would hide its faults.

use itertools::Itertools;
use planopt_conformance::seeded;
use planopt_kernel::search::Budget;
use proptest::prelude::*;

use super::conflicts::{clauses::Clauses, cliques};
use super::core::Core;
use super::demand::Demand;
use super::relaxation::Relaxation;
use super::{Siting, new_incumbent, program};
use crate::methods::reasons::plain_to_see;
use crate::methods::task::Task;
use crate::methods::variant_oracle::{Aim, Variant, budgets, variants};

/// Unless the variant is plainly infeasible, gives `test` its siting and the objective for each of its values.
fn with_siting(
    variant: &Variant,
    test: impl FnOnce(Siting<'_>, &dyn Fn(f64) -> f64) -> Result<(), TestCaseError>,
) -> Result<(), TestCaseError> {
    let (mut instance, options) = (variant.instance(), variant.options());
    instance.is_colorless = options.ignores_colors;
    let budget = Budget::default().with_threads(1);
    if plain_to_see(&instance, &options, &budget).is_some() {
        return Ok(());
    }
    let Demand { coverage, attainable } = Demand::new(&instance, &options, &budget).unwrap();
    let incumbent = new_incumbent();
    let task = Task::new(&coverage, options.color_count(), &budget, &incumbent);
    let funds = options.budget.map(|limit| instance.funds(limit));
    let objective = |value: f64| match funds {
        Some(_) => instance.weights.value(attainable - value as i64),
        None => instance.cost_of(value as i64).to_f64(),
    };
    if coverage.sites.is_empty() {
        Ok(())
    } else {
        test(Siting { task, funds, lost: 0 }, &objective)
    }
}

fn sitings(most: usize) -> impl Strategy<Value = Variant> {
    variants(most, prop_oneof![Just(Aim::Cheapest), budgets()])
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_program_alone_finds_the_optimum_in_the_core(variant in sitings(10)) {
        with_siting(&variant, |siting, objective| {
            let core = Core::new(siting, |_| true).unwrap();
            program::solve(core.siting(siting), None, &mut |_| ()).unwrap();
            let outcome = siting.task.incumbent.outcome().unwrap();
            prop_assert!(siting.task.incumbent.is_settled());
            prop_assert_eq!(outcome.objective.map(objective), variant.optimum().map(|best| best.0));
            Ok(())
        })?;
    }

    #[test]
    fn no_cover_beats_the_bound_of_any_of_its_sites(variant in sitings(9), rounds in 1..12) {
        with_siting(&variant, |siting, _| {
            let coverage = siting.task.coverage;
            let mut relaxation = Relaxation::new(siting);
            (0..rounds).for_each(|_| _ = relaxation.advance());
            for chosen in (0..coverage.sites.len()).powerset() {
                let cost = chosen.iter().map(|&site| coverage.sites[site].cost).sum::<i64>();
                let depth = |sites: &Vec<u32>| sites.iter().filter(|&&site| chosen.contains(&(site as usize))).count();
                let mut short = coverage.needs.iter().zip(&coverage.over).filter(|(need, sites)| depth(sites) < need.times as usize);
                let value = match siting.funds {
                    Some(funds) if cost <= funds => short.map(|(need, _)| need.weight).sum(),
                    None if short.next().is_none() => cost,
                    _ => continue,
                };
                let bounds = chosen.iter().map(|&site| relaxation.bounds_with[site]);
                prop_assert!(bounds.fold(relaxation.bound, f64::max) <= value as f64);
            }
            Ok(())
        })?;
    }

    #[test]
    fn the_clauses_alone_prove_the_least_conflicts_and_their_cost(variant in variants(8, Just(Aim::LeastConflicts))) {
        with_siting(&variant, |siting, objective| {
            let (conflicts, cost) = variant.optimum().unwrap();
            let forced = super::conflicts::forced(siting.task.coverage);
            prop_assert!(cliques::bound(siting.task, &forced) as f64 <= conflicts);
            let mut clauses = Clauses::new(siting.task, &forced, true).unwrap();
            let last = (0..100).map(|_| clauses.advance()).last().unwrap();
            let unit = if variant.costs.is_some() { variant.exponent } else { 0 };
            let cost = crate::Decimal::new(cost.unwrap().into(), unit).to_f64();
            prop_assert_eq!((last.conflicts as f64, objective(last.cost as f64)), (conflicts, cost));
            Ok(())
        })?;
    }
}
