"""Conflict graphs. Candidate `c` is position `c % positions` of point `c // positions`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from itertools import islice
from pathlib import Path

from peers.plane import Box, overlap_graph, overlaps
from peers.run import Refusal


@dataclass
class Conflicts:
    positions: int
    rivals: list[set[int]]
    """For each candidate, those of other points that overlap it."""
    boxes: Sequence[Box] = ()

    def __post_init__(self) -> None:
        self.points = len(self.rivals) // self.positions
        for candidate, rivals in enumerate(self.rivals):
            rivals.difference_update(self.siblings(candidate))

    def of_point(self, point: int) -> range:
        return range(point * self.positions, (point + 1) * self.positions)

    def siblings(self, candidate: int) -> range:
        return self.of_point(candidate // self.positions)

    def greedy(self) -> set[int]:
        """Labels that do not overlap, taking next the one that excludes the fewest."""
        near = [rivals.union(self.siblings(c)) for c, rivals in enumerate(self.rivals)]
        degree = list(map(len, near))
        heap = [(count, c) for c, count in enumerate(degree)]
        heapify(heap)
        alive, chosen = set(range(len(near))), set()
        while heap:
            if (c := heappop(heap)[1]) in alive:
                chosen.add(c)
                gone = near[c] & alive
                alive -= gone
                touched = [other for lost in gone for other in near[lost] & alive]
                for other in touched:
                    degree[other] -= 1
                for other in set(touched):
                    heappush(heap, (degree[other], other))
        return chosen

    def reduce(self) -> tuple[set[int], set[int]]:
        """Fixes, again and again, a label that has no rival. Returns those and the open ones."""
        alive, fixed = set(range(len(self.rivals))), set()
        waiting = sorted(alive)
        while waiting:
            if (c := waiting.pop()) in alive and self.rivals[c].isdisjoint(alive):
                fixed.add(c)
                alive.difference_update(self.siblings(c))
                waiting += [rival for lost in self.siblings(c) for rival in self.rivals[lost]]
        return fixed, alive

    def cliques(self, alive: set[int]) -> Iterator[list[int]]:
        """Maximal cliques that hold every conflict between these candidates."""
        near = {c: self.rivals[c].union(self.siblings(c)) - {c} & alive for c in alive}
        for c in sorted(alive):
            if self.boxes:
                yield from self._sweep(c, near[c])
            else:
                earlier = {other for other in near[c] if other < c}
                yield from bron_kerbosch(near, [c], near[c] - earlier, earlier)

    def _sweep(self, last: int, near: set[int]) -> Iterator[list[int]]:
        """The maximal sets of boxes round one place, in which `last` starts farthest right."""
        boxes, own = self.boxes, self.boxes[last]
        near = {c for c in near if overlaps(boxes[c], own)}
        earlier = {c for c in near if (boxes[c][0], c) < (own[0], last)}
        later = [boxes[c] for c in near - earlier]
        events = [(max(boxes[c][1], own[1]), True, c) for c in earlier]
        events += [(min(boxes[c][3], own[3]), False, c) for c in earlier]
        clique, bottom = [last], None
        for y, opens, c in sorted(events):
            if opens:
                clique.append(c)
                bottom = y
                continue
            if bottom is not None:
                shared = (own[0], bottom, min(boxes[other][2] for other in clique), y)
                if not any(overlaps(shared, box) for box in later):
                    yield list(clique)
            clique.remove(c)
            bottom = None


def bron_kerbosch(
    near: dict[int, set[int]], clique: list[int], able: set[int], done: set[int]
) -> Iterator[list[int]]:
    if not able:
        if not done:
            yield clique
        return
    pivot = max(able | done, key=lambda c: len(able & near[c]))
    for c in able - near[pivot]:
        yield from bron_kerbosch(near, [*clique, c], able & near[c], done & near[c])
        able.remove(c)
        done.add(c)


def of_boxes(boxes: Sequence[Box], points: int) -> Conflicts:
    return Conflicts(len(boxes) // points, overlap_graph(boxes), boxes)


def read(path: Path) -> Conflicts:
    """A graph in Lorena's format."""
    try:
        numbers = map(int, path.read_text().split())
        points, positions = next(numbers), next(numbers)
        rivals: list[set[int]] = [set() for _ in range(points * positions)]
        for c, own in enumerate(rivals):
            for other in islice(numbers, next(numbers)):
                own.add(other - 1)
                rivals[other - 1].add(c)
        return Conflicts(positions, rivals)
    except (ValueError, IndexError, StopIteration, ZeroDivisionError):
        raise Refusal(f"{path} is no conflict graph") from None
