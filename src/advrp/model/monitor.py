"""A solver's one line to the outside: it hands in what it finds, and learns when to stop."""

import threading
from dataclasses import dataclass, field, replace

from advrp.model.clock import Clock
from advrp.model.incumbent import Incumbent
from advrp.model.model import Model
from advrp.model.objectives import TOTAL, Objective
from advrp.model.reporter import Reporter


@dataclass(frozen=True)
class Monitor:
    best: Incumbent
    clock: Clock
    reporter: Reporter = field(default_factory=Reporter)
    dismissed: threading.Event = field(default_factory=threading.Event)  # by another thread

    @classmethod
    def of(
        cls, model: Model, time_limit: float | None = None, objective: Objective = TOTAL
    ) -> "Monitor":
        """One to which nobody listens."""
        clock = Clock(time_limit)
        return cls(Incumbent(model, clock, objective), clock)

    @property
    def model(self) -> Model:
        return self.best.model

    def about(self, best: Incumbent) -> "Monitor":
        return replace(self, best=best)

    def within(self, share: float) -> "Monitor":
        """With this share of the time that is left."""
        return replace(self, clock=self.clock.share(share))

    def out_of_time(self) -> bool:
        """Report how things stand, and answer whether the listener or the clock says stop."""
        return self.reporter.report() or self.dismissed.is_set() or self.clock.seconds_left <= 0

    def should_stop(self) -> bool:
        return self.out_of_time() or self.best.solved
