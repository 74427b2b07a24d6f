"""A few neighbouring routes at a time, reheated and cooled as a small problem of their own.

An annealing of the whole plan freezes some regions well and others badly. Here each region gets
many tries and keeps its best, the numbers fit in the processor's cache, and threads work apart.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from advrp.model.model import Integers, Route, Routes
from advrp.solvers.search.graph.from_model import part_of
from advrp.solvers.search.solution.links import links_of, routes_of
from advrp.solvers.search.solution.penalties import Penalties
from advrp.solvers.search.state import SearchState
from advrp.solvers.search.worker import Cooling, Member, Worker

# The least of each in a part. A larger one allows deeper changes, and gets fewer tries.
PART_STOPS, PART_ROUTES = 90, 3
SIZE_SPREAD = 1.5  # the stops vary by up to this factor
# A part gets so many steps, within these bounds for each stop. Long routes make large parts.
PART_STEPS, STEPS_A_STOP = 6000, (16, 40)
PART_HOT, PART_COLD = 4.0, 0.15  # in detours
PART_PENALTY_TRAVEL = 2  # the penalties are nearly right from the start
PENALTY_LEARNING = 0.5  # how far the next parts' penalties follow the last ones'
EXTRA_ROUTE = 0.05  # the share of the parts that may open one
FAR_PULL, TAKEN_ODDS = 1e-3, 1e-6  # against 1 for each likely arc into a route


@dataclass
class Part:
    routes: Routes
    stops: list[int]  # of those routes, and then those nearby that are left out
    most: int
    seed: int
    penalties: Penalties  # as its annealing leaves them
    outcome: Routes | None = None  # if it is better

    @property
    def steps(self) -> int:
        least, most = (each * len(self.stops) for each in STEPS_A_STOP)
        return max(least, min(most, PART_STEPS))


def regions(stops: int, routes: int) -> float:
    """The number of parts that fit side by side."""
    return max(1, min(stops / PART_STOPS, routes / PART_ROUTES))


class Decomposition:
    """Holds a feasible solution, and only ever makes it better."""

    def __init__(self, state: SearchState, routes: Routes, penalties: Penalties) -> None:
        self.threads, self.graph, self.goal = state.threads, state.graph, state.goal
        self.state, self.model, self.rng = state, state.model, state.rng
        self.chained = state.suits_chains
        self.routes, self.penalties = routes, penalties

    def run(self, goes_on: Callable[[], bool]) -> Iterator[None]:
        while self.routes and goes_on():
            before = self.routes
            self.state.work += self.improve()
            if self.routes is not before:
                self.state.offer(self.routes, self.state.score_of(self.routes))
            yield

    def improve(self) -> int:
        """Try parts that cover about half of the routes. Gives the work done."""
        side_by_side = regions(sum(map(len, self.routes)), len(self.routes))
        count = self.threads.rounded_up(max(1, int(side_by_side / 2)))
        owners = np.full(self.model.size, len(self.routes))
        for number, route in enumerate(self.routes):
            owners[route] = number
        wanted, odds = (
            PART_STOPS * SIZE_SPREAD ** self.rng.uniform(-1, 1),
            np.ones(len(self.routes)),
        )
        parts = [self._choose(owners, odds, wanted) for _ in range(count)]
        self.threads.run(lambda _, k: self._anneal(parts[k]), count)

        reached = np.median([part.penalties for part in parts], axis=0)
        self.penalties = self.penalties * (reached / self.penalties) ** PENALTY_LEARNING
        changed: set[int] = set()
        for part in parts:
            if part.outcome is not None and changed.isdisjoint(part.stops):
                routes = [each for each in self.routes if each not in part.routes] + part.outcome
                enough = (self._at_home(routes) >= 0).all()
                if enough and self.model.fewest <= len(routes) <= self.model.most:
                    self.routes = routes
                    changed.update(part.stops)
        return sum(part.steps for part in parts)

    def _choose(self, owners: Integers, odds: NDArray[np.float64], wanted: float) -> Part:
        """Grow it from any route, by routes that its likely arcs lead to and no other part has."""
        routes: Routes = []
        stops: list[int] = []
        count, pull = len(self.routes), np.full(len(self.routes), FAR_PULL)
        while len(routes) < count and (len(stops) < wanted or len(routes) < PART_ROUTES):
            shares = (pull * odds).cumsum()
            number = int(shares.searchsorted(self.rng.random() * shares[-1], "right"))
            routes.append(self.routes[number])
            stops += routes[-1]
            arcs = np.bincount(owners[self.graph.after[routes[-1]]].ravel(), minlength=count + 1)
            pull += arcs[:count] * (pull > 0)
            pull[number], odds[number] = 0, TAKEN_ODDS
        if self.graph.optional:
            near = np.unique(self.graph.after[stops])
            stops += near[owners[near] == count].tolist()
        opens = not self.goal.follows_cost or self.rng.random() < EXTRA_ROUTE
        extra = 2 if len(self.graph.vehicles) > 1 else opens  # to split a large vehicle's route
        most = len(routes) + min(extra, self.model.most - count)
        return Part(routes, stops, most, int(self.rng.integers(2**63)), self.penalties)

    def _at_home(self, routes: Routes) -> Integers:
        """The number of each type that these routes leave unused."""
        counts = self.graph.vehicles["count"]
        return counts - np.bincount([route.vehicle for route in routes], minlength=len(counts))

    def _anneal(self, part: Part) -> None:
        cities, numbers = np.array([0, *part.stops]), iter(range(1, len(part.stops) + 1))
        own = [Route([next(numbers) for _ in route], route.vehicle) for route in part.routes]
        fewest = max(0, self.model.fewest - len(self.routes) + len(own))
        graph = part_of(self.graph, cities)._replace(fewest=fewest, most=part.most)
        vehicles = graph.vehicles.copy()
        vehicles["count"] += self._at_home(self.routes) - self._at_home(part.routes)
        graph = graph._replace(vehicles=vehicles)
        goal, graph = (self.goal, graph._replace(most_lost=int(graph.prizes[list(numbers)].sum())))
        member = Member.starting_from(links_of(own, len(cities), part.most))
        worker = Worker(graph, goal, part.most, lambda _: not self.threads.halted)
        score = worker.score(member.links)
        worker.graph = goal.aimed(graph, score[0] - 1)
        cooling = Cooling(
            part.steps,
            PART_HOT,
            PART_COLD,
            penalty_travel=PART_PENALTY_TRAVEL,
            chained=self.chained,
        )
        worker.raise_member(member, self.penalties, cooling, part.seed)
        part.penalties = self.penalties if member.penalties is None else member.penalties
        if member.score < score:
            routes = routes_of(member.record.links, len(cities))
            part.outcome = [Route(cities[route].tolist(), route.vehicle) for route in routes]
