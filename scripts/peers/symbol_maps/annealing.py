"""A good stacking to start from: one disk after another draws a new level, at a falling heat."""

import math
import random
import time
from itertools import accumulate

from peers.symbol_maps.parts import Part
from peers.symbol_maps.symbols import Symbols

SWEEPS = 20
DISKS_PER_ROUND = 8
# As shares of the mean outline.
FIRST_HEAT, LAST_HEAT = 0.05, 0.003


def anneal(symbols: Symbols, part: Part, order: list[int], seconds: float) -> None:
    """Improves `order`, in which each disk is, and stays, above those that contain it."""

    def shown(order: list[int]) -> float:
        total, above = 0.0, set[int]()
        for disk in reversed(order):
            total += sum(size for cover, size in part[disk].items() if cover.isdisjoint(above))
            above.add(disk)
        return total

    end, rng = time.monotonic() + seconds, random.Random(symbols.run.seed)
    for _ in range(len(part) // DISKS_PER_ROUND):
        if time.monotonic() < end:
            cool(symbols, part, trial := list(order), end - time.monotonic(), rng)
            order[:] = max(order, trial, key=shown)


def cool(
    symbols: Symbols, part: Part, order: list[int], seconds: float, rng: random.Random
) -> None:
    near = {disk: symbols.near[disk] & part.keys() for disk in part}
    level = {disk: index for index, disk in enumerate(order)}
    above = {b: {a for a in near[b] if level[a] > level[b]} for b in part}
    under: dict[tuple[int, int], list[tuple[frozenset[int], float]]] = {
        (a, b): [] for a in part for b in near[a]
    }
    for b, arcs in part.items():
        for arc in arcs.items():
            for a in arc[0]:
                under[a, b].append(arc)

    def move(disk: int, heat: float) -> None:
        order.remove(disk)
        others = [other for other in order if other in near[disk]]
        rank = {other: index for index, other in enumerate(others)}
        # What the map gains as the disk rises past each of the others.
        gains = []
        for other in others:
            (rest := above[other]).discard(disk)
            gains.append(-sum(size for cover, size in under[disk, other] if cover.isdisjoint(rest)))
        for cover, size in part[disk].items():
            if cover:
                gains[max(map(rank.__getitem__, cover))] += size
        low = max((rank[a] + 1 for a in others if disk in symbols.inside[a]), default=0)
        high = min((rank[a] for a in others if a in symbols.inside[disk]), default=len(others))
        totals = list(accumulate(gains, initial=0.0))[low : high + 1]
        best = max(totals)
        weights = [math.exp((total - best) / heat) for total in totals]
        (new,) = rng.choices(range(low, high + 1), weights)
        first = order.index(others[new - 1]) + 1 if new else 0
        last = order.index(others[new]) if new < len(others) else len(order)
        order.insert(rng.randint(first, last), disk)
        above[disk] = set(others[new:])
        for other in others[:new]:
            above[other].add(disk)

    mean = sum(sum(arcs.values()) for arcs in part.values()) / len(part)
    start = time.monotonic()
    for sweep in range(SWEEPS):
        progress = max(sweep / SWEEPS, (time.monotonic() - start) / max(seconds, 1e-9))
        if progress >= 1:
            break
        for disk in part:
            move(disk, mean * FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** progress)
    for disk in [*part, *part]:
        move(disk, mean * 1e-12)
