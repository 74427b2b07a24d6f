"""The default method: annealed ruin and recreate, and edge assembly crossover, in numba."""

import math
from dataclasses import replace

from advrp.model.assignment import Assignment, assign
from advrp.model.model import Routes
from advrp.model.monitor import Monitor
from advrp.model.rules import keeping
from advrp.solvers.effort import STEPS_AN_ITERATION, usual_iterations
from advrp.solvers.search.addresses import Merged, chains_of
from advrp.solvers.search.graph.candidates import remoteness
from advrp.solvers.search.state import Effort, SearchState
from advrp.solvers.search.strategies import Pilot, Strategy

__all__ = ["Effort", "Search"]

KEEPS = {"loads", "windows", "needs", "prizes", "count", "profile", "fixed_cost", "unit_cost"}
KEEPS |= {"max_length", "max_duration", "max_stops", "capacity", "lacks", "shift"}

MERGED_SHARE = 0.75  # of the effort, where many stops share an address


class Search:
    """Its strategies are tasks for the scheduler. Each offers ever better plans to the monitor.

    Where many stops share an address, it first solves the problem in which they are one.
    """

    def __init__(
        self,
        monitor: Monitor,
        assignment: Assignment,
        seed: int,
        effort: Effort,
        start: Routes | None = None,
    ) -> None:
        monitor = keeping(monitor, KEEPS)
        if (remote := remoteness(monitor.model)) is not monitor.model.costs:
            assignment = assign(replace(monitor.model, costs=remote), monitor.should_stop)
        self.monitor, self.assignment, self.seed, self.effort = monitor, assignment, seed, effort
        self.size, self.strategies = monitor.model.size, list[Strategy]()
        self._states: list[SearchState] = []
        self._merged, self._attempts = None, 1
        if not start and (chains := chains_of(monitor.model, assignment)):
            self._merged = merged = Merged(monitor.best, chains)
            endless = effort.steps == math.inf and not monitor.clock.has_limit
            usual = STEPS_AN_ITERATION * usual_iterations(self.size)
            steps = MERGED_SHARE * (usual if endless else effort.steps)
            self._begin(
                monitor.about(merged).within(MERGED_SHARE), assign(merged.model), steps, None
            )
        else:
            self._begin(monitor, assignment, effort.steps, start)

    def __enter__(self) -> "Search":
        return self

    def __exit__(self, *error: object) -> None:
        self._end()

    @property
    def work(self) -> int:
        return sum(state.work for state in self._states)

    @property
    def progress(self) -> float:
        clock = self.monitor.clock
        return min(1.0, max(self.work / self.effort.steps, clock.seconds / clock.limit))

    @property
    def finished(self) -> bool:
        self.monitor.reporter.fraction = self.progress or None
        if self._states[-1].threads.patient and not self.monitor.best.solved:
            return self.monitor.reporter.report()
        if self.monitor.should_stop():
            return True
        if self._merged and self._states[-1].finished:
            merged, self._merged = self._merged, None
            start = merged.routes and merged.in_main(merged.routes)
            self._end()
            self._begin(self.monitor, self.assignment, max(1, self.effort.steps - self.work), start)
        lacks_plan = self.monitor.best.routes is None and self._attempts < self.effort.attempts
        if lacks_plan and self._states[-1].finished:
            self._attempts += 1
            self._end()
            self._begin(self.monitor, self.assignment, self.effort.steps, None)
        return self._states[-1].finished

    def _begin(
        self, monitor: Monitor, assignment: Assignment, steps: float, start: Routes | None
    ) -> None:
        seed, effort = self.seed + self._attempts - 1, replace(self.effort, steps=steps)
        self._states.append(SearchState(monitor, assignment, seed, effort))
        self.strategies.append(Pilot(self._states[-1], assignment, start, self.strategies))

    def _end(self) -> None:
        for strategy in self.strategies:
            strategy.close()
        self._states[-1].close()
