"""CP-SAT for sliders: whole coordinates, and for two near labels a choice of what parts them.

The constraints bound differences of coordinates, so the input's grid holds an optimum.
"""

from collections.abc import Callable

from ortools.sat.python import cp_model

from peers.cp_sat import Values, search
from peers.plane import overlap_graph
from peers.point_labeling.labels import Corner, Labels
from peers.run import Run


def most(
    run: Run, labels: Labels, found: Callable[[list[Corner | None]], None], needs_all: bool
) -> bool:
    """Finds the most labels, or all of them. Says if that was shown to be impossible."""
    model, kind = cp_model.CpModel(), run.given.model
    reach = [(x - w, y if kind == "1s" else y - h, x + w, y + h) for x, y, w, h in labels.rows]
    corners, placed = [], []
    for (x, y, w, h), (left, bottom, _, _) in zip(labels.rows, reach, strict=True):
        corner = model.new_int_var(left, x, ""), model.new_int_var(bottom, y, "")
        sides = [(1, y), (1, y - h), (0, x), (0, x - w)][: int(kind[0])]
        on_side = [model.new_bool_var("") for _ in sides]
        for literal, (axis, value) in zip(on_side, sides, strict=True):
            model.add(corner[axis] == value).only_enforce_if(literal)
        model.add_bool_or(on_side)
        corners.append(corner)
        placed.append(model.new_constant(1) if needs_all else model.new_bool_var(""))
    for a, near in enumerate(overlap_graph(reach)):
        for b in sorted(other for other in near if other > a):
            ways = [~placed[a], ~placed[b]]
            for first, second, axis in ((a, b, 0), (b, a, 0), (a, b, 1), (b, a, 1)):
                side = labels.rows[first][2 + axis]
                if reach[first][axis] + side <= labels.rows[second][axis]:
                    ways.append(model.new_bool_var(""))
                    apart = corners[first][axis] + side <= corners[second][axis]
                    model.add(apart).only_enforce_if(ways[-1])
            model.add_bool_or(ways)

    def report(value: Values) -> None:
        pairs = zip(corners, placed, strict=True)
        found([(value(x), value(y)) if value(is_placed) else None for (x, y), is_placed in pairs])

    if needs_all:
        return search(run, model, report)
    model.maximize(sum(placed))
    return search(run, model, report, run.prove, by_cores=True)
