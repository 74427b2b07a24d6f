"""Routes are priced for each type of vehicle, with its own costs, ends and limit."""

import copy
import math
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from advrp.model.assignment import Assignment
from advrp.model.model import Integers, Mask, Routes
from advrp.model.paths import Paths
from advrp.model.variants import of_type
from advrp.solvers.exact.budget import Budget
from advrp.solvers.exact.core import remoteness
from advrp.solvers.exact.cuts import Arcs, Cut, TypeRow
from advrp.solvers.exact.flow import Floats
from advrp.solvers.exact.multipliers import Multipliers
from advrp.solvers.exact.routes.network import Memory, Network
from advrp.solvers.exact.routes.pool import Pool
from advrp.solvers.exact.routes.pricing import Priced, Pricing, PricingGraph, through
from advrp.solvers.exact.routes.subset_rows import SubsetRow


class Graph(NamedTuple):
    vehicle: int
    places: Integers  # of the arcs that this type can drive, among those that were given
    arcs: Arcs
    graph: PricingGraph
    looser: PricingGraph | None  # from the other end and by the first limit alone, if there are two


@dataclass(frozen=True)
class Pass:
    """One over all the types. Only one that is `whole` proves anything."""

    by_type: list[tuple[Graph, Floats, Priced]]  # with the arcs' reduced costs
    routes: Pool
    whole: bool
    least: float  # reduced cost of any route, if it is negative


class Networks:
    def __init__(self, paths: Paths, assignment: Assignment, guide: Routes, budget: Budget) -> None:
        """The guide shows which limits bind."""
        self.paths, self.model, self.pricing = paths, paths.model, Pricing(budget)
        models = (of_type(self.model, vehicle) for vehicle in range(len(self.model.types)))
        own = [paths if each is self.model else Paths.of(each) for each in models]
        self.of_type = [Network(each, guide) for each in own]
        self.usable = np.logical_or.reduce([each.usable for each in self.of_type])
        self.remote = remoteness(self.model, assignment, self.usable)

    @property
    def have_second_limit(self) -> bool:
        return any(each.second.limit for each in self.of_type)

    def by_first_alone(self) -> "Networks":
        other = copy.copy(self)
        other.of_type = [each.by_first_alone() for each in self.of_type]
        return other

    def within_second(self, routes: Pool) -> Mask:
        over = [
            routes.sums(each.second.steps[routes.arcs]) > each.second.limit for each in self.of_type
        ]
        return ~np.array(over)[routes.vehicles, np.arange(routes.count)]

    def count_rows(self) -> list[Cut]:
        return [
            TypeRow(upper=kind.count, vehicle=vehicle)
            for vehicle, kind in enumerate(self.model.types)
            if kind.count < self.model.most
        ]

    def graphs(self, memory: Memory, arcs: Arcs, backwards: bool) -> list[Graph]:
        graphs = []
        for vehicle, network in enumerate(self.of_type):
            places = np.flatnonzero(network.usable[arcs])
            own = arcs.where(places)
            graph, looser = PricingGraph(network, memory, own, backwards), None
            if network.second.limit:
                looser = PricingGraph(network.by_first_alone(), memory, own, not backwards)
            graphs.append(Graph(vehicle, places, own, graph, looser))
        return graphs

    def price(
        self,
        graphs: list[Graph],
        y: Multipliers,
        cuts: Sequence[Cut],
        priced: Floats,
        slack: float = 0,
    ) -> Generator[None, None, Pass]:
        """Given the rows after those of the stops, and each arc's sum over all the rows."""
        duals = list(zip(cuts, y.values[len(y.values) - len(cuts) :].tolist(), strict=True))
        of_subsets = [(cut, -dual) for cut, dual in duals if isinstance(cut, SubsetRow) and dual]
        of_types = np.zeros((len(self.of_type), self.model.size))
        for cut, dual in duals:
            if isinstance(cut, TypeRow):
                of_types[cut.vehicle, cut.node] += dual
        found, routes = [], Pool.of([])
        for each in graphs:
            own = priced[each.places] + of_types[each.vehicle, each.arcs.heads]
            reduced = y.reduced(each.graph.network.model.costs[each.arcs], own)
            back = (
                (yield from self.pricing.run(each.looser, reduced, slack)) if each.looser else None
            )
            rest = back.cheapest if back and (back.whole or slack) else None
            result = yield from self.pricing.run(each.graph, reduced, slack, of_subsets, rest)
            found.append((each, reduced, result))
            routes += result.routes.driven_by(each.vehicle)
        least = min(float(result.ends.min()) for *_, result in found)
        return Pass(found, routes, all(result.whole for *_, result in found), least)

    def bound(self, found: Pass, y: Multipliers, loops: Floats) -> float:
        """Given the reduced costs of leaving stops out. No two routes end with the same stop."""
        results = [(each.graph.network, result) for each, _, result in found.by_type]
        by_types = math.fsum(result.saved(network.model.most) for network, result in results)
        ends = np.min([result.ends for _, result in results], axis=0)
        by_ends = math.fsum(np.sort(ends)[: self.model.most].tolist())
        # A plan that costs more than the constant is above this bound in any case.
        return y.bound(np.append(loops, max(by_ends, by_types, _by_rates(results, y.constant))))

    def through(self, count: int, out: Pass, back: Pass) -> Floats:
        """The least reduced cost of a route that drives each of so many arcs."""
        least = np.full(count, np.inf)
        for (each, reduced, forth), (*_, home) in zip(out.by_type, back.by_type, strict=True):
            own = through(each.graph.network, each.arcs, reduced, forth, home)
            least[each.places] = np.minimum(least[each.places], own)
        return least

    def costs(self, routes: Pool) -> Floats:
        costs = routes.sums(self.model.costs[routes.arcs])
        for vehicle, network in enumerate(self.of_type if len(self.of_type) > 1 else ()):
            own = (routes.vehicles == vehicle) & ~routes.is_loop()
            costs[own] = routes.sums(network.model.costs[routes.arcs])[own]
        return costs


def _by_rates(results: list[tuple[Network, Priced]], cost: float) -> float:
    """The least reduced cost of a plan that costs no more, were each stop with its best type."""
    savings = [
        [
            (rate * line.rate * max(0, cost), rate * line.beyond)
            for rate, lines in zip(result.rates, network.lines(), strict=True)
            for line in lines
        ]
        for network, result in results
    ]
    best: float = max(
        min(of_cost for of_cost, _ in line) + float(np.min([own for _, own in line], axis=0).sum())
        for line in zip(*savings, strict=True)
    )
    return (1 + 1e-9) * best


def in_row(cut: Cut, routes: Pool) -> Floats:
    """Each route's coefficient, for any row but a subset row."""
    if isinstance(cut, TypeRow):
        own = (routes.vehicles == cut.vehicle) & ~routes.is_loop()
        return np.asarray(own * routes.sums(routes.arcs.heads == cut.node))
    return routes.sums(cut.coefficients(routes.arcs))
