"""The CP-SAT peer: chooses the model for the objective and the input."""

from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction

from peers.point_labeling import conflicts, positions, sliders
from peers.point_labeling.conflicts import Conflicts
from peers.point_labeling.labels import Corner, Labels, read
from peers.run import Refusal, Run

# The sizes are halved or doubled at most this often.
MOST_DOUBLINGS = 20


def placed(graph: Conflicts, chosen: set[int]) -> list[Corner | None]:
    boxes = {c // graph.positions: graph.boxes[c][:2] for c in chosen}
    return [boxes.get(point) for point in range(graph.points)]


def place(
    run: Run, labels: Labels, found: Callable[[list[Corner | None]], None], needs_all: bool
) -> bool:
    """Finds the most labels, or all of them. Says if that was shown to be impossible."""
    graph = conflicts.of_boxes(labels.candidates(run.given.model), len(labels.rows))
    if run.given.model.endswith("p"):
        return positions.most(run, graph, lambda chosen: found(placed(graph, chosen)), needs_all)
    start = placed(graph, graph.greedy())
    found(start)
    return not all(start) and sliders.most(run, labels, found, needs_all)


def largest_size(run: Run, labels: Labels) -> None:
    """Doubles or halves the factor, and then bisects."""
    scale, low, high = Decimal(1), Decimal(0), None

    def fits(scale: Decimal) -> bool:
        scaled = labels.scaled(Fraction(scale))

        def found(corners: list[Corner | None]) -> None:
            if all(corners):
                run.offer(float(scale), scale=scale, labels=scaled.written(corners))

        if place(run, scaled, found, needs_all=True):
            run.prove(float(scale))
        elif run.value != float(scale):
            run.finish()
        return run.value == float(scale)

    while 2**-MOST_DOUBLINGS <= scale <= 2**MOST_DOUBLINGS:
        low, high = (scale, high) if fits(scale) else (low, scale)
        scale = Context(prec=8).plus(2 * low if high is None else (low + high) / 2)


def solve(run: Run) -> None:
    objective, is_graph = run.given.objective, run.input.suffix == ".dat"
    if run.given.model.endswith("s") and (is_graph or objective == "conflict-free"):
        raise Refusal("sliders need boxes, and the objective `most` or `size`")
    if is_graph:
        if objective == "size":
            raise Refusal("a conflict graph has no sizes")
        graph = conflicts.read(run.input)
    else:
        labels = read(run.input, run.given.model)
        if objective == "size":
            return largest_size(run, labels)
        if objective == "most":
            run.prove(len(labels.rows))

            def offer(corners: list[Corner | None]) -> None:
                run.offer(len(corners) - corners.count(None), labels=labels.written(corners))

            place(run, labels, offer, needs_all=False)
            return
        graph = conflicts.of_boxes(labels.candidates(run.given.model), len(labels.rows))

    def found(chosen: set[int]) -> None:
        free = sum(graph.rivals[c].isdisjoint(chosen) for c in chosen)
        if is_graph:
            at = {c // graph.positions: {"position": c % graph.positions} for c in chosen}
            run.offer(free, labels=[at.get(point) for point in range(graph.points)])
        else:
            run.offer(free, labels=labels.written(placed(graph, chosen)))

    run.prove(graph.points)
    if objective == "most":
        positions.most(run, graph, found, needs_all=False)
    else:
        positions.conflict_free(run, graph, found)
