"""The threads. Each task has its own seed and its own member, so their timing changes nothing."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from advrp.model.monitor import Monitor
from advrp.solvers.effort import MOST_STOPS_UNHURRIED
from advrp.solvers.search.goals import Goal
from advrp.solvers.search.graph.graph import Graph
from advrp.solvers.search.rng import Nodes
from advrp.solvers.search.solution.links import routes_of
from advrp.solvers.search.solution.record import NO_SCORE
from advrp.solvers.search.worker import Member, Worker

POLL_SECONDS = 0.02


class Threads:
    """The calling thread only waits, so it is free to show progress and to take Ctrl-C."""

    def __init__(
        self, graph: Graph, goal: Goal, monitor: Monitor, count: int, lent: Callable[[], bool]
    ) -> None:
        self.graph, self.monitor, self.lent = graph, monitor, lent
        self.workers = [Worker(graph, goal, graph.most, self._carry_on) for _ in range(count)]
        self.halted = False
        # However short the time limit, its first task goes on to a local optimum.
        self.patient = monitor.model.size <= MOST_STOPS_UNHURRIED
        self._pool = ThreadPoolExecutor(count, "advrp-search")
        self._lock = threading.Lock()
        self._news: Nodes | None = None  # the best record that the monitor has yet to hear of
        self._newest = NO_SCORE

    def close(self) -> None:
        self.halted = True
        self._pool.shutdown()
        self.workers.clear()  # they refer back to us, which would keep the matrices alive
        self._pass_on_news()

    @property
    def count(self) -> int:
        """Those that are free to search, for the bound may have one."""
        return max(1, len(self.workers) - self.lent())

    def rounded_up(self, count: int) -> int:
        """So that no thread is idle. With no time limit, the threads must not change the plan."""
        threads = self.count if self.monitor.clock.has_limit else 1
        return math.ceil(count / threads) * threads

    def aim(self, graph: Graph) -> None:
        """Only between tasks, so that their timing still changes nothing."""
        self.graph = graph
        for worker in self.workers:
            worker.graph = graph

    def run(self, task: Callable[[Worker, int], None], count: int) -> None:
        """Call task(worker, number) for each number below `count`, unless halted."""
        numbers = iter(range(count))

        def labour(worker: Worker) -> None:
            while not self.halted and (number := next(numbers, None)) is not None:
                task(worker, number)

        shifts = [
            self._pool.submit(labour, worker) for worker in self.workers[: min(count, self.count)]
        ]
        while wait(shifts, POLL_SECONDS).not_done:
            self._pass_on_news()
            # With no clock to obey, a plan that meets the bound ends the search between tasks
            # only: which of several such plans came first would depend on the threads.
            monitor = self.monitor
            if monitor.should_stop() if monitor.clock.has_limit else monitor.out_of_time():
                self.halted |= monitor.reporter.cancelled or not self.patient
        for shift in shifts:
            shift.result()
        self._news, self.patient = None, False

    def _carry_on(self, member: Member) -> bool:
        with self._lock:
            if member.score < self._newest:
                self._newest, self._news = member.score, member.record.links.copy()
        return not self.halted

    def _pass_on_news(self) -> None:
        with self._lock:
            links, self._news = self._news, None
        if links is not None:
            self.monitor.best.offer(routes_of(links, self.monitor.model.size))
