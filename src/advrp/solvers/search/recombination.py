"""Set partitioning: the cheapest plan that can be made of the routes that the search has seen."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from advrp.model.model import Integers, Model, Route, Routes
from advrp.solvers.highs import new_program, run_on_this_thread
from advrp.solvers.search.solution.harvest import Harvest

KEPT = 10_000  # routes, from one recombination to the next
PRICED_IN = 500  # routes, in each pass of the linear program
MOST_NODES = 100  # of the branch and bound: a better plan is found early, if at all


class Columns(NamedTuple):
    """Routes, each as its stops in their order, and then its vehicle plus the model's size."""

    entries: Any  # a sparse matrix
    costs: Integers

    def where(self, chosen: Integers) -> "Columns":
        return Columns(self.entries[chosen], self.costs[chosen])


class RoutePool:
    def __init__(self, model: Model) -> None:
        self.model, self._parts = model, list[tuple[Integers, Integers]]()

    def add(self, harvest: Harvest, cities: Integers | None = None) -> None:
        """The harvest may be of a part of the problem, which has only these cities."""
        rows = harvest.stops[: harvest.counts[0]].astype(np.int64)
        if cities is not None:
            rows = np.append(cities, self.model.size + np.arange(len(self.model.types)))[rows]
        self._parts.append((rows, harvest.costs[: harvest.counts[1]].copy()))

    def recombined(
        self, plan: Routes, most: int, count: int, seconds: Callable[[], float]
    ) -> Routes:
        """A plan of the `count` routes with the least reduced costs, and of this plan's own."""
        model, size = self.model, self.model.size
        rows = np.concatenate([[*route, size + route.vehicle] for route in plan])
        self._parts.insert(0, (rows, np.array([model.route_cost(route) for route in plan])))
        columns, own = self._distinct(), np.arange(len(plan))
        order = np.argsort(self._reduced_costs(columns, own, seconds), kind="stable")
        kept = columns.where(order[:KEPT])
        self._parts = [(kept.entries.indices, kept.costs)]

        columns = columns.where(np.union1d(own, order[:count]))
        highs, numbers = self._program(columns, 1), np.arange(len(columns.costs), dtype=np.int32)
        highs.addRow(model.fewest, most, len(numbers), numbers, np.ones(len(numbers)))
        highs.changeColsIntegrality(len(numbers), numbers, np.ones(len(numbers), np.uint8))
        highs.setSolution(len(numbers), numbers, 1.0 * (numbers < len(plan)))
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(seconds() <= 0))
        _run(highs, seconds(), mip_max_nodes=MOST_NODES, mip_rel_gap=1e-5)
        highs.cbMipInterrupt.clear()
        chosen = columns.entries[np.flatnonzero(np.array(highs.getSolution().col_value) > 0.5)]
        routes = np.split(chosen.indices, chosen.indptr[1:])[:-1]
        return [Route(route[:-1].tolist(), int(route[-1]) - size) for route in routes]

    def _distinct(self) -> Columns:
        """The first part, and the cheapest route for each set of stops and type of vehicle."""
        rows, costs = map(np.concatenate, zip(*self._parts, strict=True))
        starts = np.append(0, np.flatnonzero(rows >= self.model.size) + 1)
        shape = len(costs), self.model.size + len(self.model.types)
        entries = sparse.csr_matrix((np.ones(len(rows)), rows, starts), shape)
        keys = entries @ np.random.default_rng(0).integers(2**40, size=shape[1])
        order = np.argsort(costs, kind="stable")
        cheapest = order[np.unique(keys[order], return_index=True)[1]]
        return Columns(entries, costs).where(np.union1d(range(len(self._parts[0][1])), cheapest))

    def _reduced_costs(self, columns: Columns, own: Integers, seconds: Callable[[], float]) -> Any:
        """In the linear program, which takes in only the routes that could lower its value."""
        some = np.union1d(own, np.linspace(0, len(columns.costs) - 1, 3 * PRICED_IN, dtype=int))
        highs = self._program(columns.where(some), math.inf)  # a cover is far quicker to solve
        tolerance = 1e-5 * columns.costs.mean()
        while True:
            _run(highs, seconds(), presolve="off")
            reduced = columns.costs - columns.entries @ np.array(highs.getSolution().row_dual)
            new = np.argsort(reduced, kind="stable")[:PRICED_IN]
            if not len(new := np.setdiff1d(new[reduced[new] < -tolerance], some)) or seconds() <= 0:
                return reduced
            _add(highs, columns.where(new))
            some = np.append(some, new)

    def _program(self, columns: Columns, most_visits: float) -> Any:
        """It has a row for each city, of which the depot's is empty, and then for each type."""
        stops, counts = self.model.size - 1, [each.count for each in self.model.types]
        lower, upper = [0, *[1] * stops, *[0] * len(counts)], [0, *[most_visits] * stops, *counts]
        highs = new_program(np.array(lower, float), np.array(upper, float))
        _add(highs, columns)
        return highs


def _add(highs: Any, columns: Columns) -> None:
    entries, count = columns.entries, len(columns.costs)
    sides = np.zeros(count), np.full(count, math.inf)
    highs.addCols(
        count,
        1.0 * columns.costs,
        *sides,
        entries.nnz,
        entries.indptr,
        entries.indices,
        entries.data,
    )


def _run(highs: Any, seconds: float, **options: object) -> None:
    for option, value in {"time_limit": highs.getRunTime() + max(0.0, seconds), **options}.items():
        highs.setOptionValue(option, value)
    run_on_this_thread(highs)
