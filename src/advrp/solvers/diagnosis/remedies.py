"""What would help where no plan exists. Nothing is advised unless a plan was found for it."""

import copy
import math
from collections.abc import Callable, Iterator
from contextlib import closing
from fractions import Fraction

from advrp.errors import counted
from advrp.model.assignment import assign
from advrp.model.model import Routes
from advrp.model.monitor import Monitor
from advrp.model.paths import Paths
from advrp.plan.check import check
from advrp.plan.plan import length_of, load_of
from advrp.problem.decimals import exact, plain_above, shown
from advrp.problem.problem import Problem
from advrp.solvers.diagnosis.causes import cheap_proof
from advrp.solvers.search import search
from advrp.solving.to_model import build_model

PROBES = 6  # for each remedy
ITERATIONS = 150  # for each probe, and one more for each stop


class Adviser:
    def __init__(self, problem: Problem, monitor: Monitor, seed: int) -> None:
        self.problem, self.monitor, self.seed = problem, monitor, seed

    def remedies(self, fewest_vehicles: int) -> Iterator[str]:
        """Each change that is enough alone; failing those, one of several changes together."""
        found = False
        for remedy in (self._vehicles(fewest_vehicles), self._limit(), self._capacity()):
            for words in remedy:
                found = True
                yield words
        if not found:
            yield from self._together()

    def _vehicles(self, fewest: int) -> Iterator[str]:
        fleet, stops = self.problem.vehicles, len(self.problem.labels) - 1
        if fleet is None:
            return
        if self.problem.fleet == "exact" and (routes := self._plan(fleet="at-most")):
            nearest = self._plan(vehicles=max(1, min(fleet - 1, stops)))
            yield counted(len(nearest or routes), "vehicle")
            yield "the at-most fleet"
            return
        low = Fraction(max(fleet + 1, fewest))
        if least := self._least("vehicles", lambda plan: Fraction(len(plan)), low, fleet="at-most"):
            yield counted(int(least), "vehicle")

    def _limit(self) -> Iterator[str]:
        if self.problem.max_distance is not None:
            model, units = build_model(self.problem)
            paths = Paths.of(model)
            farthest = int((paths.out + paths.back).max()) * units.length
            low = max(exact(self.problem.max_distance), farthest)
            if least := self._least("max_distance", self._longest, low):
                yield f"a limit of {_tidy(least)}"

    def _capacity(self) -> Iterator[str]:
        if self.problem.capacity is not None:
            low = exact(max(self.problem.capacity, *self.problem.demands))
            if least := self._least("capacity", self._heaviest, low):
                yield f"a capacity of {_tidy(least)}"

    def _together(self) -> Iterator[str]:
        problem, fleet = self.problem, self.problem.vehicles
        free = {"max_distance": None, "capacity": None}
        routes = self._plan(vehicles=fleet and min(fleet, len(problem.labels) - 1), **free)
        routes = routes or self._plan(vehicles=None, fleet="at-most", **free)
        if not routes:
            return
        changes = []
        if fleet and (len(routes) != fleet if problem.fleet == "exact" else len(routes) > fleet):
            changes.append(counted(len(routes), "vehicle"))
        for name, limit, used in (
            ("limit", problem.max_distance, self._longest(routes)),
            ("capacity", problem.capacity, self._heaviest(routes)),
        ):
            if limit is not None and used > exact(limit):
                changes.append(f"a {name} of {_tidy(used)}")
        yield " together with ".join(changes)

    def _least(
        self, name: str, used: Callable[[Routes], Fraction], low: Fraction, **others: object
    ) -> Fraction | None:
        """The least value seen to be enough: with none at all, then `low`, then by bisection."""
        routes = self._plan(**{name: None}, **others)
        if not routes:
            return None
        high, trial = used(routes), low
        for _ in range(PROBES):
            if high <= trial:
                break
            value = math.floor(trial) if name == "vehicles" else plain_above(trial)
            if routes := self._plan(**{name: value}, **others):
                high = used(routes)
            else:
                low = trial
            trial = Fraction(math.sqrt(low * high)) if low and high > 2 * low else (low + high) / 2
        return high

    def _longest(self, routes: Routes) -> Fraction:
        return max(length_of(self.problem, route) for route in routes)

    def _heaviest(self, routes: Routes) -> Fraction:
        return max(load_of(self.problem, route) for route in routes)

    def _plan(self, **changes: object) -> Routes | None:
        """The first checked plan that a short search finds for the problem so changed."""
        if self.monitor.out_of_time():
            return None
        variant = copy.copy(self.problem)
        vars(variant).update(changes)
        model, units = build_model(variant)
        if cheap_proof(variant, Paths.of(model), units):
            return None
        probe = Monitor(model, max(1e-6, self.monitor.seconds_left))
        assignment = assign(model, probe.should_stop)
        with closing(search(probe, assignment, self.seed, 1, ITERATIONS + model.size)) as pauses:
            for _ in pauses:
                if probe.routes:
                    break
        routes = units.user_routes(probe.routes or [])
        return None if check(variant, routes) else routes


def _tidy(value: Fraction) -> str:
    """Rounded up, where it has a float's long tail."""
    step = Fraction(10) ** (math.floor(math.log10(value)) - 5)
    short = len(shown(plain_above(value))) <= 12 or value.denominator == 1
    return shown(plain_above(value if short else math.ceil(value / step) * step))
