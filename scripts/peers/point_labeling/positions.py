"""CP-SAT for fixed positions: at most one label in each maximal clique of candidates."""

from collections.abc import Callable

from ortools.sat.python import cp_model

from peers.cp_sat import Values, search
from peers.point_labeling.conflicts import Conflicts
from peers.run import Run

Found = Callable[[set[int]], None]


def most(run: Run, graph: Conflicts, found: Found, needs_all: bool) -> bool:
    """Finds the most labels, or all of them. Says if that was shown to be impossible."""
    start = graph.greedy()
    found(start)
    if len(start) == graph.points:
        return False
    fixed, alive = graph.reduce()
    model = cp_model.CpModel()
    placed = {c: model.new_bool_var("") for c in sorted(alive)}
    for clique in graph.cliques(alive):
        model.add_at_most_one(placed[c] for c in clique)
    missing = []
    for point in sorted({c // graph.positions for c in alive}):
        lost = [] if needs_all else [model.new_bool_var("")]
        model.add_exactly_one(lost + [placed[c] for c in graph.of_point(point)])
        missing += lost

    def report(value: Values) -> None:
        found(fixed | {c for c, variable in placed.items() if value(variable)})

    if needs_all:
        return search(run, model, report)
    for c, variable in placed.items():
        model.add_hint(variable, c in start)
    model.minimize(sum(missing))
    return search(run, model, report, lambda lost: run.prove(graph.points - lost), by_cores=True)


def completed(graph: Conflicts, labels: set[int]) -> set[int]:
    """Gives each point without a label the position that spoils the fewest free ones."""
    free, result = set(labels), set(labels)
    for point in range(graph.points):
        if labels.isdisjoint(graph.of_point(point)):
            best = min(graph.of_point(point), key=lambda c: len(graph.rivals[c] & free))
            result.add(best)
            free -= graph.rivals[best]
    return result


def conflict_free(run: Run, graph: Conflicts, found: Found) -> None:
    """A label is free or spoiled. A clique has one free label, or any number of spoiled ones."""
    start = completed(graph, graph.greedy())
    found(start)
    fixed, alive = graph.reduce()
    model = cp_model.CpModel()
    free = {c: model.new_bool_var("") for c in sorted(alive)}
    spoiled = {c: model.new_bool_var("") for c in free}
    for clique in graph.cliques(alive):
        crowded = model.new_bool_var("")
        model.add_at_most_one([crowded, *(free[c] for c in clique)])
        model.add_bool_and([~spoiled[c] for c in clique]).only_enforce_if(~crowded)
    losses = []
    for point in sorted({c // graph.positions for c in alive}):
        lost = model.new_bool_var("")
        model.add_exactly_one([lost, *(free[c] for c in graph.of_point(point))])
        model.add_exactly_one([~lost, *(spoiled[c] for c in graph.of_point(point))])
        losses.append(lost)
    model.minimize(sum(losses))

    def report(value: Values) -> None:
        found(fixed | {c for c in free if value(free[c]) or value(spoiled[c])})

    search(run, model, report, lambda lost: run.prove(graph.points - lost), by_cores=True)
