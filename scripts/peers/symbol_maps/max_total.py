"""Max-Total: HiGHS on one variable for each face and each disk that may be on top of it.

A disk lies above those that contain it, which splits the map into strongly connected parts. In a
part, the top of a face is also the top of each smaller face that has it, and is above the face's
other disks. No three disks lie on each other in a circle: for a physical drawing those over one
face, and for a stacking those of a chordal graph round the overlaps, which excludes every circle.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from graphlib import TopologicalSorter
from itertools import combinations, count

import numpy as np

from peers.highs import Array, Program, Row
from peers.run import Refusal, Run
from peers.symbol_maps.annealing import anneal
from peers.symbol_maps.parts import Part, parts, restrict
from peers.symbol_maps.symbols import Symbols, triples

MOST_ROWS = 5_000_000
GAP = 9e-7


def chordal_triples(symbols: Symbols, part: Part) -> set[tuple[int, int, int]]:
    """The triangles of the overlap graph, completed by eliminating a disk of least degree."""
    graph = {disk: symbols.near[disk] & part.keys() for disk in part}
    result: set[tuple[int, int, int]] = set()
    while graph and len(result) < MOST_ROWS:
        disk = min(graph, key=lambda disk: len(graph[disk]))
        near = graph.pop(disk)
        result.update((disk, a, b) for a, b in combinations(near, 2))
        for other in near:
            graph[other] = (graph[other] | near) - {disk, other}
    return result


class Model:
    """A part's program. A pair of disks counts as a face, whose top orders the pair."""

    def __init__(self, symbols: Symbols, part: Part, is_stacking: bool) -> None:
        self.symbols, self.part, self.width = symbols, part, 0
        self.tops: dict[frozenset[int], dict[int, int]] = {}
        self.rows: list[Row] = []
        self.lengths: dict[int, float] = defaultdict(float)
        faces = {cover | {disk} for disk in part for cover in part[disk]}
        for face in faces:
            for disk, column in self.top(face).items():
                self.lengths[column] += part[disk].get(face - {disk}, 0.0)
            self.link(face, faces)
        for a, b, c in chordal_triples(symbols, part) if is_stacking else triples(faces):
            turn = [self.top(frozenset(pair)).get(pair[0]) for pair in ((a, b), (b, c), (c, a))]
            self.rows.append((1, {column: 1 for column in turn if column is not None}, 2))

    def top(self, face: frozenset[int]) -> dict[int, int]:
        """The column of each disk that may be on top of the face."""
        if face not in self.tops:
            able = [disk for disk in face if self.symbols.inside[disk].isdisjoint(face)]
            self.tops[face] = dict(zip(able, count(self.width)))
            self.width += len(able)
            self.rows.append((1, dict.fromkeys(self.tops[face].values(), 1), 1))
        return self.tops[face]

    def link(self, face: frozenset[int], faces: set[frozenset[int]]) -> None:
        if len(face) <= 2:
            return
        smaller = [face - {disk} for disk in face if face - {disk} in faces]
        for disk, column in self.top(face).items():
            implied = [other for other in smaller if disk in other]
            unordered = self.top(face).keys() - {disk} - set().union(*implied)
            implied += [frozenset((disk, other)) for other in unordered]
            self.rows += [(-math.inf, {column: 1, self.top(f)[disk]: -1}, 0) for f in implied]

    def values(self, order: list[int]) -> Array:
        level = {disk: index for index, disk in enumerate(order)}
        values = np.zeros(self.width)
        values[[top[max(top, key=level.__getitem__)] for top in self.tops.values()]] = 1
        return values


class Solver:
    """The best drawing and the bound of each part."""

    def __init__(self, run: Run) -> None:
        self.run, self.symbols = run, Symbols(run)
        self.is_stacking: bool = run.given.drawing == "stacking"
        rank = {disk: index for index, disk in enumerate(self.symbols.largest_first())}
        self.orders = [sorted(disks, key=rank.__getitem__) for disks in parts(self.symbols)]
        self.parts = [restrict(self.symbols, order) for order in self.orders]
        self.bounds = [sum(sum(arcs.values()) for arcs in part.values()) for part in self.parts]
        self.above: dict[tuple[int, int], bool] = {}

    def offer(self) -> None:
        order = [disk for order in self.orders for disk in order]
        level = {disk: index for index, disk in enumerate(order)}
        self.symbols.offer(order, lambda a, b: self.above.get((a, b), level[a] > level[b]))

    def search(self, index: int) -> None:
        part, order = self.parts[index], self.orders[index]
        if sum(len(cover) for arcs in part.values() for cover in arcs) > MOST_ROWS:
            return
        model = Model(self.symbols, part, self.is_stacking)
        if len(model.rows) > MOST_ROWS:
            return
        # The solver's tolerances are absolute, so the objective gets a fixed size.
        scale = -1e4 / self.bounds[index]
        costs = [model.lengths[column] * scale for column in range(model.width)]
        pairs = {face: top for face, top in model.tops.items() if len(face) == 2}
        start = model.values(order)
        best = start @ costs

        def found(values: Array) -> None:
            nonlocal best, start
            if (value := values @ costs) >= best:
                return
            best, start = value, np.round(values)
            uppers: dict[int, list[int]] = {disk: [] for disk in part}
            for face, top in pairs.items():
                upper = max(top, key=lambda disk: values[top[disk]])
                (lower,) = face - {upper}
                uppers[lower].append(upper)
                self.above[upper, lower], self.above[lower, upper] = True, False
            if self.is_stacking:
                order[:] = list(TopologicalSorter(uppers).static_order())[::-1]
            self.offer()

        def proved(bound: float) -> None:
            self.bounds[index] = min(self.bounds[index], min(bound, best) / scale)
            self.run.prove(sum(self.bounds))

        def program(**options: float) -> Program:
            result = Program(self.run, mip_lp_solver="ipx", mip_rel_gap=GAP, **options)
            result.add_columns(costs)
            result.add_rows(model.rows)
            return result

        def search(excluded: Array, proved: Callable[[float], None], **options: float) -> None:
            smaller = program(**options)
            smaller.make_binary(column for top in pairs.values() for column in top.values())
            smaller.exclude(excluded & (start == 0))
            smaller.start_from(start)
            smaller.search(found, proved)

        relaxation = program().relax()
        if relaxation is None:
            raise RuntimeError("HiGHS finds a program infeasible that has a solution")
        proved(relaxation.bound)
        # The relaxation is nearly whole, so the columns that it uses hold a good drawing.
        if best - relaxation.bound > GAP * -best:
            search(relaxation.values < 1e-3, lambda _: None, mip_max_nodes=100)
        if best - relaxation.bound > GAP * -best:
            search(relaxation.reduced_costs > best - relaxation.bound + 1e-6, proved)


def solve(run: Run) -> None:
    if run.given.objective != "total":
        raise Refusal("this peer takes only `--objective total`; `cp-sat` takes `min`")
    solver = Solver(run)
    solver.offer()
    run.prove(sum(solver.bounds))
    share = run.remaining() / 2 / sum(len(part) ** 2 for part in solver.parts)
    for part, order in zip(solver.parts, solver.orders, strict=True):
        anneal(solver.symbols, part, order, share * len(part) ** 2)
    solver.offer()
    for index in sorted(range(len(solver.parts)), key=lambda index: len(solver.parts[index])):
        if len(solver.parts[index]) > 1:
            solver.search(index)
