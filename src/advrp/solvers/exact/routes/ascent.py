"""A bound that is valid early: raise each stop's dual, as far as the routes in the pool allow.

The simplex method is too slow for a large day, and its duals leap about. Here each step stays
near the last duals, so that a few dozen passes of pricing bring them close to the best.
"""

from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from advrp.model.assignment import Assignment
from advrp.model.model import Mask, Resource, Routes
from advrp.model.paths import Paths
from advrp.solvers.exact.budget import Budget
from advrp.solvers.exact.core import arcs_in, core_of
from advrp.solvers.exact.cutoff import cutoff_of, prove
from advrp.solvers.exact.cuts import Arcs, lasting_cuts
from advrp.solvers.exact.flow import Floats
from advrp.solvers.exact.multipliers import Multipliers
from advrp.solvers.exact.routes.by_type import Graph, Networks, in_row
from advrp.solvers.exact.routes.discretised import discretised
from advrp.solvers.exact.routes.network import Memory, tightest
from advrp.solvers.exact.routes.pool import Pool
from advrp.solvers.exact.routes.proximal import proximal_step
from advrp.solvers.nearest import nearest_neighbours

CORE_WIDTH, DRAWN = 5, 30  # arcs for each stop: those that each pass tries, and those by chance


class Stage(NamedTuple):
    """It ends with a pass over all arcs, which gives a bound. Later ones are closer, and slower."""

    remembered: int  # stops
    passes: int
    first_stride: float  # of what a stop costs beyond its potentials
    last_stride: float


STAGES = (
    Stage(5, 11, 0.7, 0.035),
    Stage(6, 12, 0.3, 0.02),
    Stage(8, 16, 0.15, 0.015),
    Stage(8, 30, 0.15, 0.01),
)
SECOND_STAGES = Stage(5, 10, 0.2, 0.02), Stage(6, 12, 0.15, 0.015), Stage(7, 24, 0.15, 0.01)
TAILING = 0.04  # a stage that closes a smaller share of the gap is the last
SLACK = 2  # of the passes over the core, in strides
SHRINKINGS, MARGIN = (
    3,
    0.002,
)  # further passes over all arcs, and the share by which each overdoes it
ROUTES_A_STOP = 15  # in the pool


class Ascent:
    def __init__(self, paths: Paths, assignment: Assignment, budget: Budget) -> None:
        self.model, self.budget, monitor = paths.model, budget, budget.monitor
        guide = monitor.best.routes or monitor.best.nearest or nearest_neighbours(self.model)
        self.networks = network = Networks(paths, assignment, guide, budget)
        self.cuts = lasting_cuts(paths) + network.count_rows()
        self.bound = 0.0
        self.core = core_of(network.remote, CORE_WIDTH, guide)
        self.pool = Pool.of_loops(np.flatnonzero(self.model.optional))
        self.x = np.zeros(self.pool.count)
        self._add(Pool.of([route for route in guide if self.model.fits(route)]), 1)
        duals, self.unit = _first_duals(paths, assignment, guide)
        self.y = np.append(duals[1:], np.zeros(len(self.cuts)))
        self._nearest = np.argsort(network.remote, axis=1, kind="stable")
        self.rng = np.random.default_rng(0)

    def run(self) -> Iterator[None]:
        """Yields whenever it can be paused."""
        if self.networks.have_second_limit:  # it makes a pass much slower, so it comes late
            yield from self._climb(self.networks.by_first_alone(), STAGES[:-1])
            self._keep(self.networks.within_second(self.pool))
            yield from self._climb(self.networks, SECOND_STAGES)
        else:
            yield from self._climb(self.networks, STAGES)

    def _climb(self, networks: Networks, stages: Sequence[Stage]) -> Iterator[None]:
        every = arcs_in(networks.usable)
        for done, (width, passes, first, last) in enumerate(stages):
            memory, before = Memory(networks.remote, width), self.bound
            self._keep(self.pool.is_elementary())
            for number, stride in enumerate(self.unit * np.geomspace(first, last, passes)):
                arcs = self._some_arcs()
                graphs = networks.graphs(memory, arcs, backwards=bool(number % 2))
                yield from self._price(graphs, arcs, self.y, SLACK * stride)
                self._step(stride)
            yield from self._prove(networks.graphs(memory, every, False), every)
            if done and not self._closes_gap(before, self.bound):
                break

    def _closes_gap(self, bound: float, better: float) -> bool:
        return better - bound >= TAILING * (min(cutoff_of(self.budget.monitor), 2 * better) - bound)

    def _prove(self, graphs: list[Graph], every: Arcs) -> Iterator[None]:
        """A bound loses what a route saves once for each vehicle, which is ruinous on long routes.

        The duals are then shrunk until no route saves, as in Farley's bound.
        """
        y, stops = self.y, self.model.size - 1
        for _ in range(1 + SHRINKINGS):
            routes = yield from self._price(graphs, every, y, 0)
            earned = routes.sums(np.append(0, y[:stops])[routes.arcs.heads])
            for cut, value in zip(self.cuts, y[stops:], strict=True):
                earned += value * in_row(cut, routes)
            shares = self.networks.costs(routes)[earned > 0] / earned[earned > 0]
            y = y * (1 - MARGIN) * shares.min(initial=1)
            if not routes.count or not self._closes_gap(self.bound, self._multipliers(y).constant):
                break

    def _some_arcs(self) -> Arcs:
        """The core, and for each stop a few others: the nearer, the more often."""
        chosen, size = self.core.copy(), self.model.size
        ranks = np.geomspace(1, size, 1000).astype(int)[self.rng.integers(999, size=(size, DRAWN))]
        np.put_along_axis(chosen, np.take_along_axis(self._nearest, ranks, 1), True, 1)
        return arcs_in(chosen & self.networks.usable)

    def _multipliers(self, y: Floats) -> Multipliers:
        return Multipliers.of(y, self.model.size - 1, [(cut.lower, cut.upper) for cut in self.cuts])

    def _price(
        self, graphs: list[Graph], arcs: Arcs, duals: Floats, slack: float
    ) -> Generator[None, None, Pool]:
        """Gives the routes that save. Only the passes over all arcs have no slack."""
        y = self._multipliers(duals)
        priced = np.append(0, y.values)[arcs.heads]
        for cut, value in zip(self.cuts, y.values[self.model.size - 1 :], strict=True):
            if value:
                priced = priced + value * cut.coefficients(arcs)
        found = yield from self.networks.price(graphs, y, self.cuts, priced, slack)
        if found.whole:
            loops = y.reduced(self.model.costs[arcs], priced)[arcs.tails == arcs.heads]
            self.bound = max(self.bound, self.networks.bound(found, y, loops))
            prove(self.budget.monitor, self.bound)
        self._add(found.routes, 0)
        return found.routes

    def _add(self, routes: Pool, x: float) -> None:
        self.core[routes.arcs] = True
        self.pool, self.x = self.pool + routes, np.append(self.x, np.full(routes.count, x))

    def _keep(self, chosen: Mask) -> None:
        self.pool, self.x = self.pool.where(chosen), self.x[chosen]

    def _step(self, stride: float) -> None:
        pool = self.pool
        self.y, reduced = proximal_step(
            self.networks, self.cuts, pool, self.x, self.y, stride, self.rng
        )
        self.budget.spend(20_000 + 10 * len(pool.owners))
        if pool.count > ROUTES_A_STOP * self.model.size:
            self._keep((self.x > 0) | (reduced <= np.quantile(reduced, 0.7)) | pool.is_loop())


def _first_duals(paths: Paths, assignment: Assignment, guide: Routes) -> tuple[Floats, float]:
    """Each stop's share of its route, and the mean by which that passes its potentials.

    A stop bears more of the trip if it takes more of the limit, or lies where little is left.
    """
    model, usable = paths.model, paths.usable()
    steps, limit, _, latest = discretised(paths, usable, tightest(model, guide))
    least = (assignment.leaving_duals + assignment.entering_duals).astype(np.float64)
    own = np.where(usable, steps, limit)[1:].min(axis=0) + 1
    room = np.maximum(latest.sum(axis=0) + own - limit, limit / 10 + 1)
    weights = own / room * (paths.round_trips(Resource.LENGTH) - least).clip(1)
    duals = np.where(model.optional, model.costs.diagonal(), least)
    for route in guide:
        if (cost := model.route_cost(route)) < model.forbidden:
            shares = weights[route] / weights[route].sum()
            duals[route] = least[route] + (cost - least[route].sum()) * shares
    return duals, max(1e-3, float(np.abs(duals - least)[1:].mean()))
