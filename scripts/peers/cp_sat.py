"""What the CP-SAT peers share: a search that reports as it goes."""

from collections.abc import Callable
from typing import Any, TypeAlias

from ortools.sat.python import cp_model

from peers.run import Run

Model: TypeAlias = Any
Variable: TypeAlias = Any
Values = Callable[[Variable], int]

# CP-SAT gives its workers the first of these, and uses the others for local search.
CLAUSES_FIRST = ["no_lp", "quick_restart_no_lp", "default_lp", "max_lp"]
CORES_FIRST = ["core", "max_lp", "default_lp", "quick_restart_no_lp"]


def search(
    run: Run,
    model: Model,
    found: Callable[[Values], None],
    proved: Callable[[int], None] = lambda _: None,
    by_cores: bool = False,
) -> bool:
    """Reports solutions and bounds on a whole objective, and says if the model is infeasible."""

    class Reporter(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            found(self.value)

    solver = cp_model.CpSolver()
    solver.best_bound_callback = lambda bound: proved(round(bound))
    parameters = solver.parameters
    parameters.num_workers = run.threads
    parameters.random_seed = run.seed
    parameters.max_time_in_seconds = run.remaining()
    if run.threads == 1:
        parameters.optimize_with_core = by_cores
        parameters.linearization_level = 0
    else:
        parameters.subsolvers.extend(CORES_FIRST if by_cores else CLAUSES_FIRST)
    status = solver.solve(model, Reporter())
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refuses the model: {solver.solution_info()}")
    if status == cp_model.OPTIMAL:
        proved(round(solver.objective_value))
    return bool(status == cp_model.INFEASIBLE)
