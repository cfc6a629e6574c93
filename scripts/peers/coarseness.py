"""CP-SAT on one variable for each pair of points, true if they are in one island.

Two hulls meet exactly if a segment of one crosses a segment of the other, or a point of one is in
a segment or a triangle of the other. Each of these is a clause, so the model has O(n⁴) of them.
"""

import random
from collections.abc import Callable
from itertools import combinations

from ortools.sat.python import cp_model

from peers.cp_sat import Model, Values, Variable, search
from peers.plane import between, left_sides, members
from peers.run import Run
from peers.table import Table

MOST_PLACES = 110
PATIENCE = 30


def cut_by_lines(
    left: list[list[int]], discrepancy: Callable[[int], int], rng: random.Random
) -> list[int]:
    """Islands from cutting off random halfplanes that beat the best value so far."""
    everything = (1 << len(left)) - 1
    cuts = {mask for row in left for mask in row}
    for a, b in combinations(range(len(left)), 2):
        if (left[a][b] | left[b][a]).bit_count() == len(left) - 2:
            cuts |= {side | 1 << end for side in (left[a][b], left[b][a]) for end in (a, b)}
    best, failures = [everything], 0
    while failures < PATIENCE:
        value, rest, islands = min(map(discrepancy, best)), everything, []
        while discrepancy(rest) <= value:
            pieces = [piece for piece in {rest & cut for cut in cuts} if discrepancy(piece) > value]
            if not pieces:
                failures += 1
                break
            last = [piece for piece in pieces if discrepancy(rest ^ piece) > value]
            islands.append(rng.choice(last or pieces))
            rest ^= islands[-1]
            if not rest:
                best, failures = islands, 0
                break
        else:
            best, failures = [*islands, rest], 0
    return best


def separate_hulls(model: Model, same: list[list[Variable]], left: list[list[int]]) -> None:
    def imply(conditions: list[Variable], consequences: list[Variable]) -> None:
        if consequences:
            model.add_bool_and(consequences).only_enforce_if(conditions)

    for a, b in combinations(range(len(left)), 2):
        imply([same[a][b]], [same[a][p] for p in members(between(left, a, b))])
        for c in range(b + 1, len(left)):
            p, q, r = (a, b, c) if left[a][b] >> c & 1 else (a, c, b)
            inside = members(left[p][q] & left[q][r] & left[r][p])
            imply([same[a][b], same[a][c]], [same[b][c], *(same[a][point] for point in inside)])
            imply([same[a][b], same[b][c]], [same[a][c]])
            imply([same[a][c], same[b][c]], [same[a][b]])
        # Each crossing is stated once, from the first of its four points.
        later = -1 << (a + 1)
        for c in members(left[a][b] & later):
            across = members(left[b][a] & left[c][a] & left[b][c] & later)
            imply([same[a][b], ~same[a][c]], [~same[c][d] for d in across])


def solve(run: Run) -> None:
    table = Table(run.input)
    colors = table.colors()
    rows_at: dict[tuple[int, ...], list[int]] = {}
    for row, point in enumerate(table.integers("x", "y")[0]):
        rows_at.setdefault(tuple(point), []).append(row)
    places = sorted(rows_at)
    weights = [sum(2 * colors[row] - 1 for row in rows_at[place]) for place in places]
    by_weight = [
        (weight, sum(1 << p for p, own in enumerate(weights) if own == weight))
        for weight in set(weights)
    ]

    def discrepancy(island: int) -> int:
        return abs(sum(weight * (island & mask).bit_count() for weight, mask in by_weight))

    def offer(islands: list[int]) -> None:
        rows = [[row for p in members(island) for row in rows_at[places[p]]] for island in islands]
        run.offer(min(map(discrepancy, islands)), islands=rows)

    most = max(colors.count(0), colors.count(1))
    run.prove(most)
    left = left_sides(places)
    start = cut_by_lines(left, discrepancy, random.Random(run.seed))
    offer(start)
    known = min(map(discrepancy, start))
    if len(places) > MOST_PLACES:
        return

    model, indices = cp_model.CpModel(), range(len(places))
    same = [[model.new_constant(1)] * len(places) for _ in places]
    positive = [model.new_bool_var("") for _ in places]
    for a, b in combinations(indices, 2):
        same[a][b] = same[b][a] = model.new_bool_var("")
        model.add_bool_or(~same[a][b], positive[a], ~positive[b])
        model.add_bool_or(~same[a][b], ~positive[a], positive[b])
    separate_hulls(model, same, left)
    least = model.new_int_var(known + 1, most, "")
    for a in indices:
        balance = cp_model.LinearExpr.weighted_sum(same[a], weights)
        model.add(balance >= least).only_enforce_if(positive[a])
        model.add(balance <= -least).only_enforce_if(~positive[a])
    model.maximize(least)

    def found(value: Values) -> None:
        offer(sorted({sum(1 << b for b in indices if value(same[a][b])) for a in indices}))

    if search(run, model, found, lambda bound: run.prove(max(known, bound))):
        run.prove(known)
