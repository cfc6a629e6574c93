"""What the HiGHS peers share: a minimisation over variables from 0 to 1, and its search."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import highspy
import numpy as np

from peers.run import Run

Array: TypeAlias = Any
Row = tuple[float, dict[int, float], float]
"""A lower limit, the coefficients by column, and an upper limit."""

STATUS = highspy.HighsModelStatus


class Relaxation(NamedTuple):
    bound: float
    reduced_costs: Array
    """A solution lies above the bound by at least this, if it has the column at 1."""
    values: Array


def sparse(vectors: Sequence[dict[int, float]]) -> tuple[int, Array, Array, Array]:
    """The number of entries, and the starts, indices and values that HiGHS takes."""
    starts = np.cumsum([0, *map(len, vectors)], dtype=np.int32)
    indices = np.fromiter(chain.from_iterable(vectors), np.int32)
    values = np.fromiter(chain.from_iterable(vector.values() for vector in vectors), float)
    return len(indices), starts[:-1], indices, values


def round_up(bound: float) -> int:
    """The bound on a whole objective, with room for the solver's tolerances."""
    return math.ceil(bound - 1e-4)


class Program:
    def __init__(self, run: Run, **options: float | str) -> None:
        self.run = run
        self.highs = highspy.Highs()
        self.set(output_flag=False, threads=run.threads, random_seed=run.seed, mip_rel_gap=0.0)
        self.set(parallel="on" if run.threads > 1 else "off", **options)

    def set(self, **options: float | str) -> None:
        for name, value in options.items():
            if self.highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise RuntimeError(f"HiGHS refuses {name} = {value}")

    def add_columns(self, costs: Sequence[float], entries: Sequence[dict[int, float]] = ()) -> None:
        count = len(costs)
        matrix = sparse(entries or [{}] * count)
        self.highs.addCols(count, np.array(costs, float), np.zeros(count), np.ones(count), *matrix)

    def add_rows(self, rows: Sequence[Row]) -> None:
        if rows:
            lower, entries, upper = zip(*rows, strict=True)
            self.highs.addRows(len(rows), np.array(lower), np.array(upper), *sparse(entries))

    def make_binary(self, columns: Iterable[int]) -> None:
        indices = np.fromiter(columns, np.int32)
        self.highs.changeColsIntegrality(len(indices), indices, np.ones(len(indices), np.uint8))

    def exclude(self, mask: Array) -> None:
        columns = np.flatnonzero(mask).astype(np.int32)
        self.highs.changeColsBounds(len(columns), columns, *np.zeros((2, len(columns))))

    def start_from(self, values: Sequence[float]) -> None:
        indices = np.arange(len(values), dtype=np.int32)
        self.highs.setSolution(len(values), indices, np.array(values, float))

    def relax(self, solver: str = "ipx") -> Relaxation | None:
        """Runs an interior-point method. There is no result if the program is infeasible."""
        self.set(solver=solver, run_crossover="off", time_limit=self.run.remaining())
        self.highs.run()
        if self.highs.getModelStatus() == STATUS.kInfeasible:
            return None
        self.highs.ensureColwise()
        lp, solution = self.highs.getLp(), self.highs.getSolution()
        # Any multipliers give a valid bound, so it does not depend on the method's accuracy.
        duals = np.nan_to_num(solution.row_dual) if solution.dual_valid else np.zeros(lp.num_row_)
        limits = np.where(duals > 0, lp.row_lower_, lp.row_upper_)
        duals[np.isinf(limits)] = limits[np.isinf(limits)] = 0
        matrix = lp.a_matrix_
        columns = np.repeat(np.arange(lp.num_col_), np.diff(matrix.start_))
        reduced = lp.col_cost_ - np.bincount(
            columns, duals[matrix.index_] * matrix.value_, lp.num_col_
        )
        values = np.array(solution.col_value) if solution.value_valid else np.ones(lp.num_col_)
        return Relaxation(float(duals @ limits + np.minimum(reduced, 0).sum()), reduced, values)

    def search(self, found: Callable[[Array], None], proved: Callable[[float], None]) -> bool:
        """Reports solutions and bounds as they come, and says whether the search was completed.

        An infeasible program has an infinite bound.
        """

        def report(bound: float) -> None:
            if math.isfinite(bound):
                proved(bound)

        self.set(time_limit=self.run.remaining())
        self.highs.cbMipImprovingSolution.subscribe(
            lambda event: found(event.data_out.mip_solution)
        )
        self.highs.cbMipInterrupt.subscribe(lambda event: report(event.data_out.mip_dual_bound))
        self.highs.run()
        status, info = self.highs.getModelStatus(), self.highs.getInfo()
        if status == STATUS.kInfeasible:
            proved(math.inf)
            return True
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            found(np.array(self.highs.getSolution().col_value))
        if status in (STATUS.kOptimal, STATUS.kObjectiveTarget):
            report(info.mip_dual_bound)
            return True
        return False
