"""HiGHS finds covers, and a SAT solver colours them or names disks that cannot all be chosen."""

import math
import random
from collections.abc import Sequence
from functools import cache, reduce
from itertools import accumulate, combinations
from operator import and_, or_

import numpy as np
from pysat.solvers import Glucose4

from peers.highs import Array, Program, Row, round_up
from peers.plane import members
from peers.run import Refusal, Run
from peers.table import Table, on_grid

LARGEST_CLIQUE = 300
SWAPS = 100
SWAP_CHOICES = 30
SAMPLE = 100
MOST_PAIRS = 500_000_000


def masks(matrix: Array) -> list[int]:
    rows = np.packbits(matrix, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]


def supersets(matrix: Array) -> list[int]:
    """For each row of a Boolean matrix, the rows that hold all of it."""
    rows, columns, result = masks(matrix), masks(matrix.T), []
    for own, row in zip(rows, matrix, strict=True):
        # A sample of its columns leaves few rows to test.
        held = np.flatnonzero(row)
        sample = held[:: len(held) // SAMPLE + 1].tolist()
        able = reduce(and_, map(columns.__getitem__, sample), (1 << len(rows)) - 1)
        if len(sample) < len(held):
            able = sum(1 << other for other in members(able) if rows[other] & own == own)
        result.append(able)
    return result


def extremes(matrix: Array, largest: bool) -> list[int]:
    """The rows that are in no other, or else that hold no other. One of equal rows counts."""
    distinct = list({mask: row for row, mask in enumerate(masks(matrix))}.values())
    larger = [mask ^ 1 << row for row, mask in enumerate(supersets(matrix[distinct]))]
    if largest:
        return [row for row, mask in zip(distinct, larger, strict=True) if not mask]
    holding = reduce(or_, larger, 0)
    return [row for index, row in enumerate(distinct) if not holding >> index & 1]


class Coloring:
    """Colours covers, and collects the cuts that exclude those without a colouring."""

    def __init__(self, run: Run, disks: Array, covers: Array) -> None:
        self.run, self.disks, self.rng = run, disks, random.Random(run.seed)
        self.colors: int = run.given.colors
        self.points_of, self.disks_of = masks(covers.T), masks(covers)
        self.cuts: dict[frozenset[int], int] = {}
        self.rivals = cache(self.find_rivals)

    def find_rivals(self, disk: int) -> int:
        (x, y, r), (xs, ys, rs) = self.disks[disk], self.disks.T
        return masks([(xs - x) ** 2 + (ys - y) ** 2 <= (rs + r) ** 2])[0] ^ 1 << disk

    def color(self, cover: list[int]) -> list[int]:
        """Offers the cover if it can be coloured, or else returns a minimal part that cannot."""
        count, colors = len(cover), range(min(self.colors, len(cover)))
        # Variable i + 1 says that disk i is chosen.
        has = [[count * (color + 1) + i + 1 for color in colors] for i in range(count)]
        clauses = [[-i - 1, *has[i]] for i in range(count)]
        for i, j in combinations(range(count), 2):
            if self.rivals(cover[i]) >> cover[j] & 1:
                clauses += [[-has[i][color], -has[j][color]] for color in colors]
        with Glucose4(bootstrap_with=clauses) as solver:
            if solver.solve(range(1, count + 1)):
                true = set(solver.get_model() or ())
                chosen = [
                    {"disk": disk, "color": next(c for c in colors if has[i][c] in true)}
                    for i, disk in enumerate(cover)
                ]
                self.run.offer(count, chosen=chosen)
                return []
            core = solver.get_core()
            for literal in list(core):
                if not solver.solve(rest := [other for other in core if other != literal]):
                    core = rest
        return [cover[literal - 1] for literal in core]

    def cut(self, core: list[int]) -> None:
        """Not all of these disks are chosen. A clique is first made larger."""
        group = list(core)
        if len(core) == self.colors + 1:
            common = reduce(and_, map(self.rivals, core))
            others = list(members(common))
            self.rng.shuffle(others)
            for disk in others:
                if common >> disk & 1 and len(group) < LARGEST_CLIQUE:
                    group.append(disk)
                    common &= self.rivals(disk)
        self.cuts[frozenset(group)] = len(core) - 1

    def pruned(self, cover: list[int]) -> list[int]:
        """The cover without disks that it can spare."""
        cover = sorted(cover, key=lambda disk: self.points_of[disk].bit_count(), reverse=True)
        earlier = accumulate((self.points_of[disk] for disk in cover), or_, initial=0)
        kept, covered = [], 0
        for disk, others in reversed(list(zip(cover, earlier, strict=False))):
            if self.points_of[disk] & ~(others | covered):
                kept.append(disk)
                covered |= self.points_of[disk]
        return kept

    def greedy(self, disks: Sequence[int]) -> list[int]:
        """A cover that takes, for the point in the fewest disks, the disk that adds most."""
        cover, bare, allowed = [], (1 << len(self.disks_of)) - 1, sum(1 << disk for disk in disks)
        while bare:
            able = min(
                (self.disks_of[point] & allowed for point in members(bare)), key=int.bit_count
            )
            cover.append(max(members(able), key=lambda d: (self.points_of[d] & bare).bit_count()))
            bare &= ~self.points_of[cover[-1]]
        return cover

    def repair(self, cover: list[int]) -> None:
        """Swaps disks that prevent a colouring for others that keep the points covered."""
        for swap in range(SWAPS):
            cover = self.pruned(cover)
            if len(cover) >= (self.run.value or math.inf):
                return
            core = self.color(cover)
            if not core:
                return
            if swap == 0:
                self.cut(core)
            cover.remove(self.rng.choice(core))
            covered = reduce(or_, (self.points_of[disk] for disk in cover), 0)
            bare = ~covered & (1 << len(self.disks_of)) - 1
            if bare:
                able = list(
                    members(reduce(and_, (self.disks_of[point] for point in members(bare))))
                )
                able = self.rng.sample(able, min(len(able), SWAP_CHOICES))
                taken = sum(1 << disk for disk in cover)
                crowding = {d: (self.rivals(d) & taken).bit_count() for d in able}
                cover.append(min(crowding, key=lambda d: crowding[d] + 2 * self.rng.random()))


def read(run: Run) -> tuple[Array, Array]:
    table = Table(run.input)
    kinds, *columns = map(table.column, ("kind", "x", "y", "r"))
    if set(kinds) != {"point", "disk"}:
        raise Refusal("`kind` must name points and disks, and nothing else")
    cells = zip(kinds, *columns, strict=True)
    numbers = on_grid((x, y, r if kind == "disk" else "0") for kind, x, y, r in cells)[0]
    fits = max(abs(value) for row in numbers for value in row) < 2**30
    array, is_disk = np.array(numbers, np.int64 if fits else object), np.array(kinds) == "disk"
    return array[~is_disk], array[is_disk]


def search(run: Run, covers: Array, columns: Sequence[int], coloring: Coloring) -> None:
    """Solves the cover model on these disks, with more cuts each round. The first has none."""
    is_whole, is_first = len(columns) == covers.shape[1], run.bound is None
    column_of = {disk: column for column, disk in enumerate(columns)}
    sets = [dict.fromkeys(np.flatnonzero(row).tolist(), 1.0) for row in covers[:, columns]]
    least = 0.0

    def found(values: Array) -> None:
        coloring.repair([columns[column] for column in np.flatnonzero(values > 0.5)])

    def proved(bound: float) -> None:
        nonlocal least
        least = bound if bound == math.inf else max(least, round_up(bound))
        # A dominated disk is needless in a plain cover, but a colouring may need it.
        if is_whole or is_first:
            if least == math.inf:
                run.finish(infeasible="no cover can be coloured")
            run.prove(int(least))

    while run.remaining() and (is_whole or least <= (run.bound or 0)):
        rows: list[Row] = [(1, row, math.inf if is_first else coloring.colors) for row in sets]
        for group, most in () if is_first else coloring.cuts.items():
            rows.append((0, {column_of[d]: 1 for d in group if d in column_of}, most))
        program = Program(run, objective_target=(run.bound or 0) + 0.5)
        program.add_columns([1] * len(columns))
        program.add_rows(rows)
        program.make_binary(range(len(columns)))
        if not program.search(found, proved):
            run.finish()
        is_first = False


def solve(run: Run) -> None:
    points, disks = read(run)
    if len(points) * len(disks) > MOST_PAIRS:
        return
    xs, ys, rs = disks.T
    covers = np.array([(xs - x) ** 2 + (ys - y) ** 2 <= rs**2 for x, y, _ in points])
    if not covers.any(axis=1).all():
        run.finish(infeasible="some point is in no disk")
    first = Coloring(run, disks, covers)
    first.repair(first.greedy(range(len(disks))))
    covers = covers[extremes(covers, largest=False)]
    coloring = Coloring(run, disks, covers)
    undominated = extremes(covers.T, largest=True)
    coloring.repair(coloring.greedy(undominated))
    search(run, covers, undominated, coloring)
    search(run, covers, range(len(disks)), coloring)
