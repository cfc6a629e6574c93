"""HiGHS on one variable for each empty convex quadrangle and each of its two colourings.

For each colouring of an inner edge, as many quadrangles are on its left as on its right. A point's
flip is charged to the one quadrangle that holds a fixed direction out of it.
"""

from peers.highs import Row
from peers.plane import cross
from peers.polygons import MOST_POINTS, Edge, empty_polygons, hull, sides
from peers.run import Refusal, Run
from peers.table import Table
from peers.tiling import solve_tiling


def matched(quadrangles: list[list[int]], outline: set[Edge]) -> list[list[int]]:
    """Drops, again and again, each quadrangle with an inner side that no other matches."""
    while True:
        open_sides = outline | {(b, a) for corners in quadrangles for a, b in sides(corners)}
        kept = [corners for corners in quadrangles if open_sides.issuperset(sides(corners))]
        if len(kept) == len(quadrangles):
            return kept
        quadrangles = kept


def solve(run: Run) -> None:
    table = Table(run.input)
    given = table.integers("x", "y")[0]
    colors = table.colors() if table.has("color") else None
    row_of = sorted(range(len(given)), key=given.__getitem__)
    points = [given[row] for row in row_of]
    if len(set(map(tuple, points))) < len(points):
        raise Refusal("a point is repeated")
    outline = set(sides(hull(points)))
    if len(outline) % 2:
        run.finish(infeasible="an odd number of points is on the hull's boundary")
    if len(points) > MOST_POINTS:
        return

    def is_strict(polygon: list[int]) -> bool:
        return len(polygon) == 4 and all(
            cross(*(points[polygon[index - back]] for back in range(3))) for index in range(4)
        )

    quadrangles = matched(list(filter(is_strict, empty_polygons(points, 4))), outline)
    if not outline <= {side for corners in quadrangles for side in sides(corners)}:
        run.finish(infeasible="no quadrangle can take some side of the hull")

    # The direction is along the hull for a point on it, and to the right for any other.
    along = dict(outline)

    def holds(before: int, corner: int, after: int) -> bool:
        if corner in along:
            return along[corner] == after
        return points[after][1] <= points[corner][1] < points[before][1]

    rows: list[Row] = [(1, {}, 1)] * len(outline)
    # By a directed edge and the colour of its start.
    entry = {(a, b, color): (row, 1.0) for row, (a, b) in enumerate(outline) for color in (0, 1)}
    tiles, flips, entries = [], [], []
    for corners in quadrangles:
        for parity in (0, 1) if colors else (0,):
            flipped, column = [], {}
            for index, (a, b) in enumerate(sides(corners)):
                color = (index + parity) % 2
                start, end = (color, 1 - color) if colors else (0, 0)
                if (a, b, start) not in entry:
                    entry[a, b, start], entry[b, a, end] = (len(rows), 1), (len(rows), -1)
                    rows.append((0, {}, 0))
                row, sign = entry[a, b, start]
                column[row] = sign
                if colors and colors[row_of[a]] != color and holds(corners[index - 1], a, b):
                    flipped.append(row_of[a])
            tiles.append([row_of[corner] for corner in corners])
            flips.append(flipped)
            entries.append(column)

    def found(chosen: list[int]) -> None:
        flipped = sorted(point for tile in chosen for point in flips[tile])
        run.offer(len(flipped), flipped=flipped, quadrangles=[tiles[tile] for tile in chosen])

    solve_tiling(run, rows, list(map(len, flips)), entries, found, solver="ipx")
