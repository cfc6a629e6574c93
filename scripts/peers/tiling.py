"""Solves a tiling model: one binary column a tile, and whole costs.

The relaxation's multipliers give a bound, and say how far above it any tiling with a given tile
lies. So the search for a value needs only the tiles whose reduced cost is small enough.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from peers.highs import Array, Program, Row, round_up
from peers.run import Run


def solve_tiling(
    run: Run,
    rows: Sequence[Row],
    costs: Sequence[float],
    entries: Sequence[dict[int, float]],
    found: Callable[[list[int]], None],
    solver: str,
) -> None:
    """`rows` give only limits; `entries` has each tile's coefficients by row.

    `solver` names the interior-point method for the relaxation.
    """

    def program(tiles: Sequence[int]) -> Program:
        result = Program(run, mip_lp_solver="ipx")
        result.add_rows(rows)
        result.add_columns([costs[tile] for tile in tiles], [entries[tile] for tile in tiles])
        return result

    def report(tiles: Array, values: Array) -> None:
        found(tiles[values > 0.5].tolist())

    def prove(ceiling: float, bound: float) -> None:
        if min(ceiling, bound) == math.inf:
            run.finish(infeasible="the integer program has no solution")
        run.prove(round_up(min(ceiling, bound)))

    relaxation = program(range(len(costs))).relax(solver)
    if relaxation is None:
        run.finish(infeasible="the linear relaxation has no solution")
    bound, reduced, _ = relaxation
    target = max(0, round_up(bound))
    run.prove(target)

    while run.remaining():
        tiles, ceiling = np.flatnonzero(reduced <= target - bound + 1e-4), target + 1.0
        if len(tiles) > len(costs) / 2 or not len(tiles):
            tiles, ceiling = np.arange(len(costs)), math.inf
        search = program(tiles.tolist())
        search.make_binary(range(len(tiles)))
        # A tiling one above the target is optimal too, once the target is ruled out.
        search.set(objective_bound=ceiling + 0.5)
        if not search.search(partial(report, tiles), partial(prove, ceiling)):
            return
        target += 1
