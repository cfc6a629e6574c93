"""PySAL's spopt on HiGHS: its LSCP for a plain cover, and its MCLP under a budget."""

import math
from pathlib import Path
from typing import Any

import highspy
import numpy as np
import pulp
from pyproj import Geod
from spopt.locate import LSCP, MCLP

from peers.highs import Array, round_up
from peers.run import Refusal, Run
from peers.table import Table

EARTH_RADIUS = 6_371_008.8
# A distance on the sphere is within this share of that on the ellipsoid.
SPHERE_ERROR = 0.006
# HiGHS stops so many seconds before the limit, so that its answer can be read.
RESERVE = 0.5


class Highs(pulp.HiGHS):  # type: ignore[misc]
    """Gets the time that is left once PuLP has handed over the model."""

    def __init__(self, run: Run) -> None:
        super().__init__(msg=False, gapRel=0, threads=run.threads, random_seed=run.seed)
        self.run = run

    def callSolver(self, problem: Any) -> None:  # noqa: ANN401
        problem.solverModel.setOptionValue("time_limit", max(0.0, self.run.remaining() - RESERVE))
        super().callSolver(problem)


def numbers(table: Table, *names: str) -> Array:
    """The first of these columns that the table has, with NaN for an empty cell."""
    name = next(filter(table.has, names), names[0])
    return np.array([float(text or "nan") for text in table.column(name)])


def on_earth(points: Table, sites: Table, radius: float) -> Array:
    """Each distance in radii: on the sphere, and on the ellipsoid where that could matter."""
    (x, y), (u, v) = (
        (numbers(table, "longitude", "lon", "long"), numbers(table, "latitude", "lat"))
        for table in (points, sites)
    )

    def in_space(longitude: Array, latitude: Array) -> Array:
        east, north = np.radians(longitude), np.radians(latitude)
        return np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])

    metres = EARTH_RADIUS * np.arccos(np.clip(in_space(x, y).T @ in_space(u, v), -1, 1))
    i, j = np.nonzero(abs(metres / radius - 1) < SPHERE_ERROR)
    metres[i, j] = Geod(ellps="WGS84").inv(x[i], y[i], u[j], v[j])[2]
    return metres / radius


def read(run: Run) -> tuple[Array, Array]:
    """The distance from each point to each site in its radii, and each point's weight."""
    given, table = run.given, Table(run.input)
    weights = numbers(table, given.weight) if given.weight else np.ones(len(table.rows))
    if given.radius:
        return on_earth(table, Table(Path(given.sites or run.input)), given.radius), weights
    is_disk = np.array(table.column("kind")) == "disk"
    x, y, r = (numbers(table, name) for name in "xyr")
    across, up = (axis[~is_disk, None] - axis[is_disk] for axis in (x, y))
    return np.hypot(across, up) / r[is_disk], weights[~is_disk]


def solve(run: Run) -> None:
    if run.given.colors != "none":
        raise Refusal("spopt knows no channels; use --colors none")
    distances, weights = read(run)
    reaches = distances <= 1
    budget = run.given.budget
    if budget is not None:
        if (weights % 1).any():
            raise Refusal("the weights must be whole numbers")
        model = MCLP.from_cost_matrix(distances, weights, 1, min(budget, distances.shape[1]))
    elif reaches.any(axis=1).all():
        model = LSCP.from_cost_matrix(distances, 1)
    else:
        run.finish(infeasible="some point is in no disk")
    try:
        model.solve(Highs(run), results=False)
    except RuntimeError:
        return
    info = model.problem.solverModel.getInfo()
    if info.primal_solution_status == highspy.kSolutionStatusFeasible:
        chosen = [disk for disk, variable in enumerate(model.fac_vars) if variable.value() > 0.5]
        covered = int(weights[reaches[:, chosen].any(axis=1)].sum())
        value = len(chosen) if budget is None else covered
        run.offer(value, chosen=[{"disk": disk, "color": 0} for disk in chosen])
    # PuLP has HiGHS minimise, and so negates the weights.
    if math.isfinite(info.mip_dual_bound):
        run.prove(abs(round_up(info.mip_dual_bound)))
