"""HiGHS on one variable for each empty convex polygon.

An inner edge has as many polygons on its left as on its right, and an edge of the hull has one.
An inner point is in three polygons, where a straight angle counts as one and a half.
"""

import json
import math
from itertools import islice
from pathlib import Path

from peers.delaunay import greedy_partition
from peers.highs import Row
from peers.plane import cross
from peers.polygons import MOST_POINTS, Edge, empty_polygons, hull, sides
from peers.run import Refusal, Run
from peers.table import Table, on_grid
from peers.tiling import solve_tiling

MOST_POLYGONS = 2_000_000


def read(path: Path) -> list[list[int]]:
    if path.suffix != ".json":
        return Table(path).integers("x", "y")[0]
    try:
        points = json.loads(path.read_text(), parse_float=str, parse_int=str)["points"]
        return on_grid((point["x"], point["y"]) for point in points)[0]
    except (ValueError, KeyError, TypeError):
        raise Refusal(f"{path} is no CG:SHOP instance") from None


def solve(run: Run) -> None:
    row_of = {tuple(point): row for row, point in enumerate(read(run.input))}
    points = sorted(row_of)
    if all(cross(points[0], points[-1], point) == 0 for point in points):
        raise Refusal("all points are on one line")

    def offer(edges: set[Edge]) -> None:
        named = [[row_of[points[end]] for end in edge] for edge in sorted(edges)]
        run.offer(len(edges) - len(points) + 1, edges=named)

    offer(greedy_partition(points))
    run.prove(1)
    if len(points) > MOST_POINTS:
        return
    polygons = list(islice(empty_polygons(points, len(points)), MOST_POLYGONS))
    if len(polygons) == MOST_POLYGONS:
        return

    outline = hull(points)
    rows: list[Row] = [(0 if point in outline else 3, {}, math.inf) for point in range(len(points))]
    entry: dict[Edge, tuple[int, float]] = {}
    for edge in sides(outline):
        entry[edge] = len(rows), 1
        rows.append((1, {}, 1))
    entries = []
    for polygon in polygons:
        column: dict[int, float] = {}
        for index, b in enumerate(polygon):
            a = polygon[index - 1]
            if (a, b) not in entry:
                entry[a, b], entry[b, a] = (len(rows), 1), (len(rows), -1)
                rows.append((0, {}, 0))
            row, sign = entry[a, b]
            column[row] = sign
            column[a] = 1 if cross(points[polygon[index - 2]], points[a], points[b]) else 1.5
        entries.append(column)

    def found(tiles: list[int]) -> None:
        offer({(min(edge), max(edge)) for tile in tiles for edge in sides(polygons[tile])})

    solve_tiling(run, rows, [1] * len(polygons), entries, found, solver="hipo")
