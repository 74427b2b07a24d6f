"""A solver's one line to the outside: it reports what it finds, and learns when to stop."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter

from advrp.model.model import Model, Routes


def now() -> float:
    """The solvers' only clock."""
    return perf_counter()


class Monitor:
    """Holds the best plan and bound so far, so that an interrupted solver loses nothing."""

    def __init__(
        self,
        model: Model,
        time_limit: float | None = None,
        listener: Callable[["Monitor"], object] | None = None,
        judge: Callable[[Routes], bool] = lambda routes: True,
        started: float | None = None,
    ) -> None:
        self.model = model
        self.time_limit = math.inf if time_limit is None else time_limit
        self.routes: Routes | None = None
        self.cost: int | None = None
        self.nearest: Routes | None = None  # the solver's best attempt while none is feasible
        self.bound: int | None = None
        self.fraction: float | None = None  # of the work done, where the solver can tell
        self.activity = "solving"
        self.history: list[tuple[float, int]] = []
        self.cancelled = False
        self._listener = listener
        self._judge = judge  # has the last word where the model's numbers are rounded
        self._started = now() if started is None else started

    @property
    def seconds(self) -> float:
        return now() - self._started

    @property
    def seconds_left(self) -> float:
        return self.time_limit - self.seconds

    @property
    def infeasible(self) -> bool:
        """Whether the bound is above the cost of any plan, which proves that there is none."""
        return self.bound is not None and self.bound >= self.model.forbidden

    @property
    def settled(self) -> bool:
        if self.cost is None or self.bound is None:
            return self.infeasible
        return self.bound >= self.cost

    def offer(self, routes: Routes) -> None:
        """Keep these routes if they are feasible and as short as any yet. They are recounted."""
        if not (self.model.allows(routes) and self._judge(routes)):
            self.nearest = routes
            return
        cost = self.model.cost(routes)
        if self.cost is None or cost < self.cost:
            self.history.append((self.seconds, cost))
        if self.cost is None or cost <= self.cost:
            self.routes, self.cost = routes, cost

    def prove(self, bound: int) -> None:
        self.bound = bound if self.bound is None else max(self.bound, bound)

    def out_of_time(self) -> bool:
        """Tell the listener how things stand, and answer whether it or the clock says stop."""
        if self._listener and self._listener(self) is True:
            self.cancelled = True
        return self.cancelled or self.seconds_left <= 0

    def should_stop(self, fraction: float | None = None) -> bool:
        if fraction is not None:
            self.fraction = fraction
        return self.out_of_time() or self.settled

    @contextmanager
    def share_of_the_time(self, share: float) -> Iterator[None]:
        whole = self.time_limit
        self.time_limit = self.seconds + share * self.seconds_left
        try:
            yield
        finally:
            self.time_limit = whole

    @contextmanager
    def off_the_clock(self, activity: str) -> Iterator[None]:
        """Loading and compiling are not the solver's own time."""
        paused, before, self.activity = now(), self.activity, activity
        try:
            self.should_stop()
            yield
        finally:
            self._started += now() - paused
            self.activity = before
