"""A map's disks, the arcs of their outlines, and what a drawing shows of them."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import combinations

from peers.plane import overlap_graph
from peers.run import Refusal, Run
from peers.table import Table

# A shorter arc is rounding, where three circles meet in a point.
LEAST_ANGLE = 1e-10

Arcs = dict[frozenset[int], float]
"""The length of an outline that lies in exactly these other disks."""


class Symbols:
    """Identical rows are one disk."""

    def __init__(self, run: Run) -> None:
        self.run = run
        numbers, self.unit = Table(run.input).integers("x", "y", "r")
        if any(r <= 0 for _, _, r in numbers):
            raise Refusal("a radius is not positive")
        rows_of = defaultdict(list)
        for row, disk in enumerate(numbers):
            rows_of[tuple(disk)].append(row)
        self.disks, self.rows = list(rows_of), list(rows_of.values())
        self.near = overlap_graph([(x - r, y - r, x + r, y + r) for x, y, r in self.disks])
        self.inside: list[set[int]] = [set() for _ in self.disks]
        self.arcs = [self._cut(disk) for disk in range(len(self.disks))]

    def _cut(self, disk: int) -> Arcs:
        """The disk's arcs. Also settles which disks overlap it, and which lie inside it."""
        x, y, r = self.disks[disk]
        cover, events = set[int](), []
        for other in list(self.near[disk]):
            u, v, s = self.disks[other]
            square = (u - x) ** 2 + (v - y) ** 2
            if square >= (r + s) ** 2:
                self.near[disk].remove(other)
            elif square <= (r - s) ** 2:
                (cover if s > r else self.inside[disk]).add(other)
            else:
                along = square + r * r - s * s
                half = math.atan2(math.sqrt(4 * square * r * r - along * along), along)
                start = (math.atan2(v - y, u - x) - half) % math.tau
                end = start + 2 * half
                if end > math.tau:
                    cover.add(other)
                    end -= math.tau
                events += [(start, other), (end, other)]
        arcs: Arcs = defaultdict(float)
        reached = 0.0
        for angle, other in [*sorted(events), (math.tau, disk)]:
            if angle - reached > LEAST_ANGLE:
                arcs[frozenset(cover)] += (angle - reached) * r / self.unit
            cover ^= {other}
            reached = angle
        return dict(arcs)

    def shown(self, disk: int, above: set[int]) -> float:
        return sum(length for cover, length in self.arcs[disk].items() if cover.isdisjoint(above))

    def largest_first(self) -> list[int]:
        return sorted(range(len(self.disks)), key=lambda disk: -self.disks[disk][2])

    def offer(self, order: list[int], is_above: Callable[[int, int], bool] | None = None) -> None:
        """Offers a stacking from the bottom up, or the physical drawing `is_above`."""
        level = {disk: index for index, disk in enumerate(order)}
        is_above = is_above or (lambda a, b: level[a] > level[b])
        uppers = [{a for a in near if is_above(a, b)} for b, near in enumerate(self.near)]
        lengths = [self.shown(disk, above) for disk, above in enumerate(uppers)]
        visible = [0.0] * sum(map(len, self.rows))
        for rows, length in zip(self.rows, lengths, strict=True):
            visible[rows[-1]] = length
        value = sum(lengths) if self.run.given.objective == "total" else min(lengths)
        base = sum(arcs.get(frozenset(), 0.0) for arcs in self.arcs)
        if self.run.given.drawing == "stacking":
            stack = [row for disk in order for row in self.rows[disk]]
            self.run.offer(value, order=stack, visible=visible, base=base)
            return
        pairs = [pair for rows in self.rows for pair in combinations(rows[::-1], 2)]
        for rows, above in zip(self.rows, uppers, strict=True):
            pairs += [(a, b) for upper in above for a in self.rows[upper] for b in rows]
        self.run.offer(value, above=pairs, visible=visible, base=base)


def maximal(faces: Iterable[frozenset[int]]) -> list[frozenset[int]]:
    """The sets of disks that are in no other, the largest first."""
    kept: list[frozenset[int]] = []
    holding: dict[int, int] = defaultdict(int)
    for face in sorted(set(faces), key=len, reverse=True):
        larger = -1
        for disk in face:
            larger &= holding[disk]
        if not larger:
            for disk in face:
                holding[disk] |= 1 << len(kept)
            kept.append(face)
    return kept


def triples(faces: Iterable[frozenset[int]]) -> set[tuple[int, int, int]]:
    """Each three disks that are over one of these faces."""
    return {triple for face in maximal(faces) for triple in combinations(sorted(face), 3)}
