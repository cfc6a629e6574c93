"""A first convex partition: the Delaunay triangulation, less each edge that can go."""

import math
from collections.abc import Sequence

from peers.plane import Point, cross
from peers.polygons import Edge


def in_circle(a: Point, b: Point, c: Point, d: Point) -> bool:
    """Whether `d` is inside the circle of a counter-clockwise triangle."""
    terms = ((a, b, c), (b, c, a), (c, a, b))
    return sum(((p[0] - d[0]) ** 2 + (p[1] - d[1]) ** 2) * cross(d, q, r) for p, q, r in terms) > 0


def triangulate(points: Sequence[Point]) -> dict[Edge, int]:
    """For each directed edge the third corner of the triangle on its left. Points are sorted."""
    apex: dict[Edge, int] = {}

    def attach(a: int, b: int, new: int) -> None:
        stack = [(a, b)]
        while stack:
            a, b = stack.pop()
            far = apex.get((b, a))
            if far is not None and in_circle(points[a], points[b], points[new], points[far]):
                del apex[b, a]
                apex.pop((a, b), None)
                stack += [(a, far), (far, b)]
            else:
                apex[a, b], apex[b, new], apex[new, a] = new, a, b

    lower: list[int] = []
    upper: list[int] = []
    for new, point in enumerate(points):
        while len(lower) > 1 and cross(points[lower[-2]], points[lower[-1]], point) < 0:
            attach(lower.pop(), lower[-1], new)
        while len(upper) > 1 and cross(points[upper[-2]], points[upper[-1]], point) > 0:
            attach(upper[-2], upper.pop(), new)
        lower.append(new)
        upper.append(new)
    return apex


def greedy_partition(points: Sequence[Point]) -> set[Edge]:
    """Removes edges, the longest first, whose two faces have a convex union."""
    after = triangulate(points)
    before = dict(after)
    inner = [(a, b) for a, b in after if a < b and (b, a) in after]
    for a, b in sorted(inner, key=lambda edge: -math.dist(points[edge[0]], points[edge[1]])):
        corners = [(before[a, b], a, after[b, a]), (before[b, a], b, after[a, b])]
        if all(p != r and cross(points[p], points[q], points[r]) >= 0 for p, q, r in corners):
            for p, q, r in corners:
                after[p, q], before[q, r] = r, p
            del after[a, b], after[b, a]
    return {(min(edge), max(edge)) for edge in after}
