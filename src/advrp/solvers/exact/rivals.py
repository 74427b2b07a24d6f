"""Prove a value by ruling out its rivals, the plans with a lower one: a problem of least cost."""

import math

from advrp.model.assignment import assign
from advrp.model.incumbent import Incumbent, Subproblem
from advrp.model.monitor import Monitor
from advrp.model.paths import Paths
from advrp.solvers.diagnosis.causes import cheap_cause
from advrp.solvers.exact.prover import Prover


class Rivals(Subproblem):
    """It has done its work once there is proved to be none, or one is found."""

    def __init__(self, main: Incumbent) -> None:
        model, objective, self.to_beat = main.model, main.objective, main.value
        if self.to_beat is not None:
            model = objective.at_most(model, self.to_beat - 1)
        super().__init__(main, objective.yardstick(model))
        self.nearest = main.routes

    @property
    def solved(self) -> bool:
        return super().solved or self.main.solved or self.main.value != self.to_beat

    def prove(self, bound: int) -> None:
        super().prove(bound)
        without_rivals = self.main.model.forbidden if self.to_beat is None else self.to_beat
        of_rivals = (
            without_rivals if self.infeasible else self.main.objective.bound(self.model, bound)
        )
        self.main.prove(min(without_rivals, of_rivals))


class RivalProver:
    """As a Prover, for any objective but the total."""

    def __init__(self, monitor: Monitor, paths: Paths, seconds: float) -> None:
        self.monitor, self.seconds = monitor, seconds
        self._last: tuple[Rivals, Prover] | None = None
        monitor.best.prove(monitor.best.objective.first_bound(paths))

    @property
    def rising(self) -> bool:
        return bool(self._last and not self._last[0].solved and self._last[1].rising)

    @property
    def stuck(self) -> bool:
        return bool(self._last and not self._last[0].solved and self._last[1].stuck)

    def tighten(self, seconds: float = math.inf, work: float = math.inf) -> int:
        monitor, spent = self.monitor, 0
        deadline = monitor.clock.seconds + seconds
        while spent < work and monitor.clock.seconds < deadline and not monitor.should_stop():
            value = monitor.best.value
            if prover := self._prover():
                spent += prover.tighten(deadline - monitor.clock.seconds, work - spent)
            if monitor.best.value == value:
                break
        return spent

    def close(self) -> None:
        if self._last:
            self._last[1].close()
        self._last = None

    def _prover(self) -> Prover | None:
        if self._last and self._last[0].to_beat == self.monitor.best.value:
            return self._last[1]
        self.close()
        rivals = Rivals(self.monitor.best)
        monitor, paths = self.monitor.about(rivals), Paths.of(rivals.model)
        if cheap_cause(paths):
            rivals.prove(rivals.model.forbidden)
            return None
        prover = Prover(monitor, paths, assign(rivals.model, monitor.should_stop), self.seconds)
        self._last = rivals, prover
        return prover
