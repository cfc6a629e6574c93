"""Splits a map. Between its parts, each disk can lie above all that its outline runs through."""

from collections import defaultdict

from peers.symbol_maps.symbols import Arcs, Symbols

Part = dict[int, Arcs]


def parts(symbols: Symbols) -> list[list[int]]:
    """The strongly connected parts of "has outline in", from the bottom up (Kosaraju)."""
    over = [set().union(*arcs) for arcs in symbols.arcs]
    under = [{b for b in near if a in over[b]} for a, near in enumerate(symbols.near)]
    finished, seen = [], set()
    stack = [(disk, False) for disk in range(len(over))]
    while stack:
        disk, is_done = stack.pop()
        if is_done:
            finished.append(disk)
        elif disk not in seen:
            seen.add(disk)
            stack += [(disk, True), *((other, False) for other in under[disk] - seen)]
    result = []
    for root in reversed(finished):
        if root in seen:
            seen.remove(root)
            result.append(part := [root])
            for disk in part:
                part += over[disk] & seen
                seen -= over[disk]
    return result


def restrict(symbols: Symbols, disks: list[int]) -> Part:
    """The arcs of these disks when the others are gone."""
    own = frozenset(disks)
    part: Part = {disk: defaultdict(float) for disk in disks}
    for disk in disks:
        for cover, length in symbols.arcs[disk].items():
            part[disk][cover & own] += length
    return part
