"""The empty convex polygons of distinct points, which are sorted by x and then y."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from peers.plane import Point, between, cross, left_sides, members

MOST_POINTS = 500
Edge = tuple[int, int]


def sides(polygon: Sequence[int]) -> Iterator[Edge]:
    return pairwise([*polygon, polygon[0]])


def hull(points: Sequence[Point]) -> list[int]:
    """All points on the hull's boundary, counter-clockwise."""

    def chain(order: range) -> list[int]:
        kept: list[int] = []
        for c in order:
            while len(kept) > 1 and cross(points[kept[-2]], points[kept[-1]], points[c]) < 0:
                kept.pop()
            kept.append(c)
        return kept[:-1]

    return chain(range(len(points))) + chain(range(len(points))[::-1])


def empty_polygons(points: Sequence[Point], most_corners: int) -> Iterator[list[int]]:
    """Each polygon without a point inside, as all points on its boundary, counter-clockwise.

    A polygon grows as a fan of empty triangles round its first corner.
    """
    count, left = len(points), left_sides(points)
    # The points from `a` up to `b`, without `b`.
    path = [
        [[a, *sorted(members(between(left, a, b)), reverse=a > b)] for b in range(count)]
        for a in range(count)
    ]
    for first in range(count):
        later = (1 << count) - (2 << first)
        closing = [row[first] for row in left]
        fan = {}
        for b in members(later):
            ahead, row = left[first][b] & later, left[b]
            fan[b] = sum(1 << c for c in members(ahead) if not ahead & row[c] & closing[c])
        stack = [(path[first][b], b, fan[b], 2) for b in fan]
        while stack:
            boundary, b, choices, corners = stack.pop()
            for c in members(choices):
                longer, back = boundary + path[b][c], path[c][first]
                yield longer + back
                if len(back) == 1 and corners + 1 < most_corners:
                    stack.append((longer, c, fan[c] & left[b][c], corners + 1))
