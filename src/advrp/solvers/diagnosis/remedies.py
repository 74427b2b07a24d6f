"""What would help where no plan exists. Each remedy is a plan for a problem with looser rules."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from advrp.model.incumbent import Incumbent
from advrp.model.model import Model, Resource, Routes
from advrp.model.monitor import Monitor
from advrp.model.objectives import TOTAL, Longest, Objective, Vehicles
from advrp.model.paths import Paths
from advrp.model.usage import NEVER
from advrp.model.variants import with_fleet, with_limit, with_stops
from advrp.solvers import subsets
from advrp.solvers.diagnosis import Remedy
from advrp.solvers.diagnosis.causes import Cause, Clash, Overloaded, RouteEnds, cheap_cause
from advrp.solvers.diagnosis.hours import closing, other_hours
from advrp.solvers.effort import STEPS_AN_ITERATION
from advrp.solvers.loading import load_solvers
from advrp.solvers.subsets.pace import GivenUp

PROBES = 6  # for each remedy
MOST_TYPES = 6  # of which one more is tried
ITERATIONS = 150  # for each probe, and one more for each stop


class Adviser:
    def __init__(self, monitor: Monitor, seed: int) -> None:
        self.monitor, self.model, self.seed = monitor, monitor.model, seed
        self.pace = subsets.pace_for(monitor, monitor.out_of_time)  # for all remedies together

    def remedies(self, cause: Cause) -> Iterator[Remedy]:
        """Each change that is enough alone; failing those, one of several changes together."""
        found = False
        for remedies in (
            self._vehicles(cause),
            *map(self._limit, self.model.limited),
            other_hours(self.model, self._plan),
        ):
            for remedy in remedies:
                found = True
                yield remedy
        if not found:
            yield from self._together()

    def _vehicles(self, cause: Cause) -> Iterator[Remedy]:
        model, stops = self.model, self.model.size - 1
        if model.fewest > 1 and (routes := self._plan(with_fleet(model, 1, model.most))):
            fewer = min(model.fewest - 1, stops)
            if not model.has_fleet:
                yield Remedy(self._plan(with_fleet(model, fewer, fewer)) or routes)
            yield Remedy(routes, at_most=True)
        elif model.has_fleet:
            yield from self._one_more()
        elif model.most < stops:
            needed = cause.vehicles if isinstance(cause, Overloaded | RouteEnds) else 1
            needed = len(cause.stops) if isinstance(cause, Clash) else needed
            low = max(model.most + 1, needed)
            yield from self._least(
                lambda most: with_fleet(model, 1, most or stops), Vehicles(), low
            )

    def _one_more(self) -> Iterator[Remedy]:
        model = self.model
        for vehicle in range(min(MOST_TYPES, len(model.types))):
            counts = [each.count + (number == vehicle) for number, each in enumerate(model.types)]
            if routes := self._plan(with_fleet(model, model.fewest, model.most + 1, counts)):
                yield Remedy(routes)

    def _limit(self, resource: Resource) -> Iterator[Remedy]:
        model = self.model
        low = max(
            min(model.limits(resource)),
            int(Paths.of(model).round_trips(resource)[~model.optional].max()),
        )
        free = with_limit(model, resource, None)
        yield from self._least(partial(with_limit, free, resource), Longest(resource), low)

    def _together(self) -> Iterator[Remedy]:
        free = closing(self.model, NEVER) if self.model.windows else self.model
        for resource in self.model.limited:
            free = with_limit(free, resource, None)
        ample = [free.size] * len(free.types)
        routes = self._plan(with_fleet(free, min(free.fewest, free.most), free.most))
        if routes := routes or self._plan(with_fleet(free, 1, free.size - 1, ample)):
            yield Remedy(routes)

    def _least(
        self, loosened: Callable[[int | None], Model], need: Objective, low: float
    ) -> Iterator[Remedy]:
        """The plan that needs least of a rule."""
        try:
            best = self._best(loosened(None), need)
        except GivenUp:
            best = self._bisected(loosened, partial(need.value, self.model), low)
        if best:
            yield Remedy(best)

    def _bisected(
        self, loosened: Callable[[int | None], Model], used: Callable[[Routes], int], low: float
    ) -> Routes | None:
        """With no rule at all, then with `low`, and then by halves."""
        best, trial = self._searched(loosened(None)), low
        if not best:
            return None
        for _ in range(PROBES):
            if used(best) <= trial:
                break
            if routes := self._searched(loosened(math.floor(trial))):
                best = routes
            else:
                low = trial
            high = used(best)
            trial = math.sqrt(low * high) if low and high > 2 * low else (low + high) / 2
        return best

    def _plan(self, model: Model) -> Routes | None:
        with suppress(GivenUp):
            return self._best(model, TOTAL)
        return self._searched(model)

    def _best(self, model: Model, objective: Objective) -> Routes | None:
        self.pace.expect(0)
        if cheap_cause(Paths.of(model)):
            return None
        if model.prizes:  # a remedy need serve only the stops that are required
            model = with_stops(
                model, prizes=replace(model.prizes, amounts=0 * model.prizes.amounts)
            )
        routes = subsets.best_plan(model, objective, self.pace)
        if routes and not model.allows(routes):  # by a rule that the program lacks
            raise GivenUp
        return routes

    def _searched(self, model: Model) -> Routes | None:
        """The first plan that a short search finds."""
        if self.monitor.out_of_time() or cheap_cause(Paths.of(model)):
            return None
        load_solvers(self.monitor)
        from advrp.solvers.portfolio import search_alone
        from advrp.solvers.search import Effort

        probe = self.monitor.about(Incumbent(model, self.monitor.clock))
        steps = STEPS_AN_ITERATION * (ITERATIONS + model.size)
        search_alone(probe, self.seed, Effort(steps), first_plan=True)
        return probe.best.routes
