"""Keeping a pool of workers busy with runs; and the pool of local processes."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent import futures
from contextlib import AbstractContextManager, contextmanager
from typing import NamedTuple

from advrp.errors import InputError
from advrp.study.run import Record, Run, perform

MOST_DEATHS = 3  # in a row, with no run finished between them
MOST_ON_WINDOWS = 61  # it cannot wait on more processes at once


class Pool(NamedTuple):
    executor: futures.Executor
    slots: Callable[[], int]  # a cluster can grow and shrink


class Workforce:
    """Keeps a pool busy, and starts another if a worker's death breaks it."""

    def __init__(self, open_pool: Callable[[], AbstractContextManager[Pool]]) -> None:
        self._open_pool = open_pool

    def perform(self, runs: Sequence[Run], finished: Callable[[Run, Record], None]) -> None:
        waiting, deaths = deque(runs), 0
        while waiting:
            before = len(waiting)
            with self._open_pool() as pool:
                _drain(pool, waiting, finished)
            deaths = deaths + 1 if len(waiting) == before else 0
            if deaths == MOST_DEATHS:
                raise InputError(
                    "the workers keep dying, perhaps for lack of memory. The finished runs are "
                    "kept: repeat the command with fewer --workers."
                )


def _drain(pool: Pool, waiting: deque[Run], finished: Callable[[Run, Record], None]) -> None:
    """Until none is waiting, or the pool breaks; then its unfinished runs wait again."""
    running: dict[futures.Future[Record], Run] = {}
    try:
        while waiting or running:
            room = 4 * pool.slots() - len(running)
            for _ in range(min(room, len(waiting))):
                running[pool.executor.submit(perform, waiting[0])] = waiting[0]
                waiting.popleft()
            for future in futures.wait(running, 1, futures.FIRST_COMPLETED).done:
                finished(running[future], future.result())
                del running[future]
    except (futures.BrokenExecutor, futures.CancelledError):
        waiting.extendleft(running.values())


@contextmanager
def local_pool(workers: int) -> Iterator[Pool]:
    workers = min(workers, MOST_ON_WINDOWS) if sys.platform == "win32" else workers
    others = set(multiprocessing.active_children())
    executor = futures.ProcessPoolExecutor(
        workers, multiprocessing.get_context("spawn"), _become_worker
    )
    try:
        yield Pool(executor, lambda: workers)
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()  # a run may have minutes to go, and Ctrl-C will not wait for it
        executor.shutdown(cancel_futures=True)


def _become_worker() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
