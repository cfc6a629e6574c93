"""Max-Min: the greedy stacking, bounds from single faces, and CP-SAT for what they leave.

The greedy stacking is the best stacking. The disks over one face are stacked in every physical
drawing, so their own best stacking bounds it.
"""

import math
from collections.abc import Iterable

from ortools.sat.python import cp_model

from peers.cp_sat import Values, search
from peers.run import Refusal, Run
from peers.symbol_maps.symbols import Symbols, maximal, triples

# The bound, in the whole units that CP-SAT needs. Lengths are rounded up.
RESOLUTION = 10**9


def peel(symbols: Symbols, rest: set[int], enough: float) -> list[int]:
    """Takes disks from the bottom of `rest` while one shows enough there."""
    order, waiting = [], set(rest)
    while waiting:
        disk = waiting.pop()
        if symbols.shown(disk, rest) >= enough:
            rest.remove(disk)
            order.append(disk)
            waiting |= symbols.near[disk] & rest
    return order


def greedy(symbols: Symbols, disks: Iterable[int], value: float) -> tuple[list[int], float]:
    """The best stacking of these disks alone, and its value if that is less than `value`."""
    rest = set(disks)
    order = peel(symbols, rest, value)
    while rest:
        value = max(symbols.shown(disk, rest) for disk in rest)
        order += peel(symbols, rest, value)
    return order, value


def settle(run: Run, symbols: Symbols, lower: float, upper: float) -> None:
    """Finds the best physical drawing of the disks that cannot show `upper` from the bottom."""
    core = set(range(len(symbols.disks)))
    bottom = peel(symbols, core, upper)
    level = dict.fromkeys(core, len(bottom)) | {disk: index for index, disk in enumerate(bottom)}
    model, scale, above = cp_model.CpModel(), RESOLUTION / upper, {}
    for a, b in ((p, q) for p in core for q in symbols.near[p] & core if p < q):
        above[a, b] = model.new_bool_var("")
        above[b, a] = ~above[a, b]
    for a, b, c in triples(cover & core | {disk} for disk in core for cover in symbols.arcs[disk]):
        model.add_bool_or(above[a, b], above[b, c], above[c, a])
        model.add_bool_or(above[b, a], above[c, b], above[a, c])
    least = model.new_int_var(math.floor(lower * scale * (1 + 5e-7)), RESOLUTION, "")
    for disk in core:
        lengths = []
        for cover, length in symbols.arcs[disk].items():
            shows = model.new_bool_var("")
            model.add_bool_and([above[disk, other] for other in cover & core]).only_enforce_if(
                shows
            )
            lengths.append(min(RESOLUTION, math.ceil(length * scale)) * shows)
        model.add(sum(lengths) >= least)
    model.maximize(least)

    def found(value: Values) -> None:
        symbols.offer(
            [], lambda a, b: bool(value(above[a, b])) if (a, b) in above else level[a] > level[b]
        )

    if search(run, model, found, lambda bound: run.prove(max(lower, (bound + 1) / scale))):
        run.prove(lower * (1 + 5e-7))


def solve(run: Run) -> None:
    if run.given.objective != "min":
        raise Refusal("this peer takes only `--objective min`; `highs` takes `total`")
    symbols = Symbols(run)
    upper = min(sum(arcs.values()) for arcs in symbols.arcs)
    core = set(range(len(symbols.disks)))
    order, lower = greedy(symbols, core, upper)
    symbols.offer(order)
    run.prove(lower if run.given.drawing == "stacking" else upper)
    for face in maximal(cover | {disk} for disk in core for cover in symbols.arcs[disk]):
        upper = greedy(symbols, face, upper)[1]
        run.prove(upper)
    settle(run, symbols, lower, upper)
