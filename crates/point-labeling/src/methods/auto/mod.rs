//! The fastest route: first fit at once, then reductions, then each component of the conflict
//! graph by annealing and core-guided search.

mod annealing;
mod candidates;
mod core_guided;
mod graph;
mod reductions;

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::search::{Budget, Incumbent, solve_parts};

use self::annealing::Labelling;
use self::candidates::Candidates;
use self::core_guided::Proof;
use self::graph::{Choices, ConflictGraph};
use crate::{GOAL, Instance, Objective, Options, Solution};

pub fn search(
    instance: &Instance,
    options: &Options,
    budget: &Budget,
    incumbent: &Incumbent<Solution>,
) -> Result<(), SolveError> {
    let objective = options.objective;
    let candidates = Candidates::new(instance, options.model);
    incumbent.tighten(instance.point_count() as f64);
    let (choices, value) = candidates.first_fit(objective);
    incumbent.offer(candidates.solution(&choices), value as f64);

    incumbent.enter_phase("reductions");
    let Some(graph) = candidates.conflict_graph(budget) else { return Ok(()) };
    let reduced = reductions::reduce(&graph, objective, budget);
    let components = graph.components(&reduced.alive);
    let settled = reduced.fixed.iter().flatten().count() as f64;
    let parts =
        components.iter().map(|component| start(&component.graph, objective, budget)).collect_vec();

    incumbent.enter_phase("core-guided search");
    solve_parts(
        &parts,
        (incumbent, settled),
        budget,
        |part| components[part].graph.candidate_count(),
        |part, budget| {
            solve_component(&components[part].graph, objective, budget, &parts[part]);
            Ok(())
        },
        |best| {
            let (mut choices, mut value) = (reduced.fixed.clone(), settled);
            for (component, local) in components.iter().zip(best) {
                value += Labelling::new(&component.graph, objective, local).free_count() as f64;
                for original in
                    local.iter().flatten().map(|&candidate| component.original[candidate])
                {
                    choices[graph.point_of(original)] = Some(original);
                }
            }
            (candidates.solution(&choices), value)
        },
    )
}

fn start(graph: &ConflictGraph, objective: Objective, budget: &Budget) -> Incumbent<Choices> {
    let incumbent = Incumbent::new(GOAL);
    incumbent.tighten(graph.point_count() as f64);
    annealing::improve(graph, objective, 10, budget, &incumbent);
    incumbent
}

/// Takes turns between proof and annealing with doubling effort, so that a component too hard to
/// prove still gets a good labelling.
fn solve_component(
    graph: &ConflictGraph,
    objective: Objective,
    budget: &Budget,
    incumbent: &Incumbent<Choices>,
) {
    let is_over = |budget: &Budget| budget.is_spent() || incumbent.is_settled();
    let efforts = || (0..).map(|round: u32| 1u32 << round.min(16));
    let anneal = |effort: u32, budget: &Budget| {
        let budget = budget.clone().with_seed(budget.seed().wrapping_add(u64::from(effort) << 32));
        annealing::improve(graph, objective, 200 * effort as usize, &budget, incumbent);
    };
    let has_helpers = budget.threads() > 1;
    budget.with_helpers(
        |budget| {
            efforts().take_while(|_| !is_over(budget)).for_each(|effort| anneal(effort, budget))
        },
        |budget| {
            let mut proof = Proof::new(graph, objective, budget);
            for effort in efforts().take_while(|_| !is_over(budget)) {
                proof.advance(2000 * effort, incumbent);
                if !has_helpers {
                    anneal(effort, budget);
                }
            }
        },
    );
}
