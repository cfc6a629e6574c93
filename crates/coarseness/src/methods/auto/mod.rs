//! The fastest route: a partition by straight cuts, and then the question "can every island have a
//! discrepancy of d?" for falling d, put to the island model over only those islands.

mod island_model;
mod islands;
mod line_cuts;
mod places;
mod separators;

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent};

use self::island_model::Answer;
use self::islands::{Geometry, members};
use self::places::Places;
use self::separators::Separators;
use crate::{Instance, Solution};

/// The attempts at straight cuts before the model, and at most beside it or in its place.
const FIRST_ATTEMPTS: usize = 200;
const LATER_ATTEMPTS: usize = 10_000_000;

pub fn search(
    instance: &Instance,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let places = Places::new(instance);
    let (whole, value) = places.solution(&[(0..places.points().len()).collect()]);
    incumbent.offer(whole, value);
    incumbent.tighten(places.counting_bound() as f64);

    incumbent.enter_phase("straight cuts");
    line_cuts::improve(&places, FIRST_ATTEMPTS, budget, incumbent);
    let keep_cutting =
        |budget: &Budget| line_cuts::improve(&places, LATER_ATTEMPTS, budget, incumbent);
    budget.with_helpers(keep_cutting, |budget| {
        incumbent.enter_phase("island model");
        prove(&places, budget, incumbent);
        incumbent.enter_phase("straight cuts");
        keep_cutting(budget);
        Ok(())
    })
}

/// Lowers the target until a partition reaches it. Each lower target has several times as many
/// islands, so the higher ones cost little and give bounds on the way. Gives up if there are too many.
fn prove(places: &Places<'_>, budget: &Budget, incumbent: &Incumbent<Solution>) {
    let Some(geometry) = Geometry::new(places) else { return };
    let separators = Separators::new(geometry.table());
    let mut caution = 4;
    while !incumbent.is_settled() && !budget.is_spent() {
        let bound = incumbent.bound() as i64;
        let target = bound - (bound - incumbent.value() as i64 - 1) / caution;
        let islands = geometry.islands(target, budget);
        match islands
            .map(|islands| island_model::solve(&geometry, &separators, islands, target, budget))
        {
            Some(Answer::Partition(islands)) => {
                let groups: Vec<_> =
                    islands.into_iter().map(|island| members(island).collect()).collect();
                let (solution, value) = places.solution(&groups);
                incumbent.offer(solution, value);
            }
            Some(Answer::Impossible) => incumbent.tighten((target - 1) as f64),
            _ if target == bound => return,
            _ => caution *= 2,
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use planopt_conformance::{lattice_points, seeded};
    use proptest::prelude::*;

    use super::*;
    use crate::{Color, Decimal, Options, verify};

    proptest! {
        #![proptest_config(seeded(400))]

        /// Straight cuts do not depend on the model, so what they reach, it must reach too.
        #[test]
        fn the_model_alone_reaches_what_straight_cuts_do(points in lattice_points(1..=20), reds: u32) {
            let colors = (0..points.len()).map(|i| if reds >> i & 1 == 1 { Color::Red } else { Color::Blue }).collect_vec();
            let instance = Instance::new(&points.iter().map(|p| p.map(Decimal::from)).collect_vec(), &colors).unwrap();
            let (places, budget) = (Places::new(&instance), Budget::default());
            let [by_model, by_cuts] = [(); 2].map(|()| Incumbent::new(crate::GOAL));
            for incumbent in [&by_model, &by_cuts] {
                let (whole, value) = places.solution(&[(0..places.points().len()).collect()]);
                incumbent.offer(whole, value);
                incumbent.tighten(points.len() as f64);
            }
            prove(&places, &budget, &by_model);
            line_cuts::improve(&places, 50, &budget, &by_cuts);
            prop_assert!(by_model.is_settled());
            prop_assert!((by_cuts.value()..=places.counting_bound() as f64).contains(&by_model.value()));
            for (solution, value) in [by_model, by_cuts].iter().filter_map(Incumbent::best) {
                prop_assert_eq!(verify(&instance, &Options::default(), &solution), Ok(value));
            }
        }
    }
}
