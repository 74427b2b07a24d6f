"""The best plan and bound so far. Any thread may add to them, and Ctrl-C loses neither."""

import threading
from collections.abc import Callable

from advrp.model.clock import Clock
from advrp.model.model import Model, Routes
from advrp.model.objectives import TOTAL, Objective

Judge = Callable[[Routes], bool]


class Incumbent:
    def __init__(
        self, model: Model, clock: Clock, objective: Objective = TOTAL, judge: Judge | None = None
    ) -> None:
        """There is a judge only where the model's numbers are rounded. It has the last word."""
        self.model, self.clock, self.objective, self.judge = model, clock, objective, judge
        self.routes: Routes | None = None
        self.value: int | None = None
        self.cost: int | None = None
        self.nearest: Routes | None = None  # the best attempt while none is feasible
        self.bound: int | None = None  # on the value
        self.bound_is_weak = False  # whether it is of a kind that misses most of the limits' cost
        self.history: list[tuple[float, int]] = []
        self._lock = threading.Lock()

    @property
    def infeasible(self) -> bool:
        """Whether the bound is above the value of any plan, which proves that there is none."""
        return self.bound is not None and self.bound >= self.model.forbidden

    @property
    def solved(self) -> bool:
        if self.value is None or self.bound is None:
            return self.infeasible
        return self.bound >= self.value

    def offer(self, routes: Routes) -> None:
        """Keep these routes if they are feasible and as good as any yet. They are recounted."""
        if not self.model.allows(routes) or not self.accepts(routes):
            self.nearest = routes
            return
        value, cost = self.objective.value(self.model, routes), self.model.cost(routes)
        with self._lock:
            if self.value is None or value < self.value:
                self.history.append((self.clock.seconds, value))
            if self.value is None or (value, cost) <= (self.value, self.cost):
                self.routes, self.value, self.cost = routes, value, cost

    def accepts(self, routes: Routes) -> bool:
        return self.judge is None or self.judge(routes)

    def prove(self, bound: int) -> None:
        with self._lock:
            self.bound = bound if self.bound is None else max(self.bound, bound)


class Subproblem(Incumbent):
    """For a problem that serves a larger one, whose plans its plans are."""

    def __init__(self, main: Incumbent, model: Model, objective: Objective = TOTAL) -> None:
        super().__init__(model, main.clock, objective, main.judge)
        self.main = main

    def in_main(self, routes: Routes) -> Routes:
        return routes

    def accepts(self, routes: Routes) -> bool:
        return self.main.accepts(self.in_main(routes))

    def offer(self, routes: Routes) -> None:
        super().offer(routes)
        self.main.offer(self.in_main(routes))
