"""The bound as a task. It takes turns with the search, or runs beside it on a thread of its own."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace

from advrp.model.assignment import Assignment, assign
from advrp.model.monitor import Monitor
from advrp.model.objectives import TOTAL
from advrp.model.paths import Paths
from advrp.model.rules import keeping
from advrp.solvers.exact.prover import Prover
from advrp.solvers.exact.rivals import RivalProver

KEEPS = {"loads", "windows", "needs", "prizes", "count", "profile", "fixed_cost", "unit_cost"}
KEEPS |= {"max_length", "max_duration", "max_stops", "capacity", "lacks", "shift"}

WORK_A_STEP = 1000  # the prover's units of work, in the time of one annealing step
LEAD = 0.25  # a turn goes beyond what is owed by this share of all its turns, so that they are few
# On its own thread, it goes on while each such share of the time closes so much of the gap.
SPELL, RISE = 0.05, 0.03


class Bound:
    def __init__(
        self,
        monitor: Monitor,
        paths: Paths,
        assignment: Assignment,
        seconds: float,
        by_work: bool,
        beside: bool,
    ) -> None:
        """It may count on so many seconds. Its effort is counted by work, or else by the clock."""
        self.main = monitor.best
        self.monitor = monitor = keeping(replace(monitor, dismissed=threading.Event()), KEEPS)
        if monitor.best is not self.main:
            paths, assignment = Paths.of(monitor.model), assign(monitor.model, monitor.should_stop)
        self.prover = (
            Prover(monitor, paths, assignment, seconds)
            if monitor.best.objective == TOTAL
            else RivalProver(monitor, paths, seconds)
        )
        self.by_work, self.beside = by_work, beside
        self.spent = self.owed = 0.0  # the scheduler sets the latter
        self._first_bound, self._last_turn = monitor.best.bound, 0.0
        self._pool = ThreadPoolExecutor(1, "advrp-bound")
        self._turn: Future[None] | None = None

    def __enter__(self) -> "Bound":
        return self

    def __exit__(self, *error: object) -> None:
        self.monitor.dismissed.set()
        self._pool.shutdown()
        self.prover.close()
        if self._turn:
            self._turn.result()

    @property
    def has_thread(self) -> bool:
        return self._turn is not None and not self._turn.done()

    @property
    def ready(self) -> bool:
        """A turn that could not be used is not offered again until more is owed."""
        return not self.has_thread and self.owed + self.spent > (1 + LEAD) * self._last_turn

    @property
    def stuck(self) -> bool:
        """Whether more work would take it no further. That includes a relaxation that is solved."""
        return self.prover.stuck or self.monitor.best.solved

    @property
    def awaits_first_result(self) -> bool:
        return self.prover.rising and self.monitor.best.bound == self._first_bound

    def advance(self) -> None:
        self._last_turn = self.owed + self.spent
        if self._turn:
            self._turn.result()
        if self.beside:
            self._turn = self._pool.submit(self._while_rising)
            return
        with self.monitor.reporter.doing("proving"):
            self.tighten(self.owed + LEAD * self._last_turn)

    def tighten(self, effort: float) -> None:
        clock = self.monitor.clock
        began = clock.seconds
        if self.main.routes and self.monitor.best is not self.main:
            self.monitor.best.offer(self.main.routes)
        if self.by_work:
            self.spent += self.prover.tighten(work=WORK_A_STEP * effort) / WORK_A_STEP
        else:
            self.prover.tighten(effort)
            self.spent += clock.seconds - began

    def _while_rising(self) -> None:
        best, clock, rising = self.monitor.best, self.monitor.clock, True
        spell, due = SPELL * clock.limit, self.owed + self.spent
        while rising and not self.monitor.should_stop():
            spent, before = self.spent, best.bound or 0
            self.tighten(max(spell, due - spent))
            rise, gap = (best.bound or 0) - before, (best.value or before) - before
            busy = self.spent - spent > spell / 2
            rising = busy and (self.prover.rising or rise > RISE * gap)
