"""Exact geometry on integers. A set of points is a bit mask."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, product

import numpy as np

Point = Sequence[int]
Box = tuple[int, int, int, int]
"""Left, bottom, right and top."""


def cross(a: Point, b: Point, c: Point) -> int:
    """Positive if `c` is left of the line from `a` to `b`."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def left_sides(points: Sequence[Point]) -> list[list[int]]:
    """For each two points, those strictly left of the line from the first to the second."""
    fits = max(abs(value) for point in points for value in point) < 2**30
    array = np.array(points, dtype=np.int64 if fits else object)
    sides = []
    for origin in array:
        products = np.outer(*(array - origin).T)
        rows = np.packbits(products > products.T, axis=1, bitorder="little")
        sides.append([int.from_bytes(row.tobytes(), "little") for row in rows])
    return sides


def between(left: list[list[int]], a: int, b: int) -> int:
    """The points inside the segment from `a` to `b`, if the points are distinct and sorted."""
    low, high = sorted((a, b))
    return ((1 << high) - 1) >> (low + 1) << (low + 1) & ~(left[a][b] | left[b][a])


def overlaps(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def overlap_graph(boxes: Sequence[Box]) -> list[set[int]]:
    """For each box, those that share an inner point with it."""
    width = sum(box[2] - box[0] for box in boxes) // len(boxes) + 1
    height = sum(box[3] - box[1] for box in boxes) // len(boxes) + 1
    cells = defaultdict(list)
    for index, (left, bottom, right, top) in enumerate(boxes):
        columns = range(left // width, right // width + 1)
        for cell in product(columns, range(bottom // height, top // height + 1)):
            cells[cell].append(index)
    neighbours: list[set[int]] = [set() for _ in boxes]
    for indices in cells.values():
        for a, b in combinations(indices, 2):
            if overlaps(boxes[a], boxes[b]):
                neighbours[a].add(b)
                neighbours[b].add(a)
    return neighbours
