//! The fastest route for each variant. Max-Min stackings need only the greedy method.

mod max_min;
mod max_total;
mod subsets;

use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent};

use super::decomposition::{Containment, Decomposition};
use super::map::Map;
use super::{by_parts, greedy};
use crate::{Drawing, Objective, Solution};

pub fn search(
    map: &Map<'_>,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    if map.options.objective == Objective::Total {
        incumbent.enter_phase("decomposition");
        if let Ok(decomposition) = Decomposition::new(map, Containment::Settled, budget) {
            incumbent.enter_phase("annealing and arc model");
            return by_parts::search(
                map,
                &decomposition,
                &[&max_total::start, &max_total::prove],
                budget,
                incumbent,
            );
        }
    }
    greedy::search(map, budget, incumbent);
    if (map.options.objective, map.options.drawing) == (Objective::Min, Drawing::Physical) {
        incumbent.enter_phase("interleaving");
        max_min::search(map, budget, incumbent);
    }
    Ok(())
}
