"""The best route through each set of stops, by labels in plain Python that call the evaluator.

So it knows every rule. It is slow, and serves where the program in numpy lacks one of them.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from operator import le

from advrp.model.evaluator import Evaluation
from advrp.model.model import Model, Route
from advrp.solvers.subsets.pace import Pace

MOST_STOPS = 8

Labels = list[tuple[tuple[int, ...], Route]]  # what each has spent, and its stops so far


def best_routes_by_evaluator(
    model: Model, vehicle: int, measure: Callable[[Evaluation], int], pace: Pace
) -> dict[int, tuple[int, Route]]:
    """For each set that this type can serve, the least measure and a route that has it."""
    best: dict[int, tuple[int, Route]] = {}
    layer: dict[tuple[int, int], Labels] = {(0, 0): [((), Route([], vehicle))]}
    while layer:
        pace.expect(0)
        longer: dict[tuple[int, int], Labels] = defaultdict(list)
        for served, route in _extensions(layer, model.size):
            if (so_far := model.evaluate(route, finished=False)).valid:
                _add(longer[served, route[-1]], so_far.spent, route)
        for (served, _), labels in longer.items():
            for _, route in labels:
                whole = model.evaluate(route)
                if whole.valid and (served not in best or measure(whole) < best[served][0]):
                    best[served] = measure(whole), route
        layer = longer
    return best


def _extensions(layer: dict[tuple[int, int], Labels], size: int) -> Iterator[tuple[int, Route]]:
    for (served, _), labels in layer.items():
        for stop in (stop for stop in range(1, size) if not served >> stop & 1):
            for _, route in labels:
                yield served | 1 << stop, Route([*route, stop], route.vehicle)


def _add(labels: Labels, spent: tuple[int, ...], route: Route) -> None:
    """Unless one of them dominates it. Those that it dominates go."""
    if not any(all(map(le, other, spent)) for other, _ in labels):
        labels[:] = [*(each for each in labels if not all(map(le, spent, each[0]))), (spent, route)]
