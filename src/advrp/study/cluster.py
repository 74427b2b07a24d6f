"""A Dask cluster as the pool."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from importlib.metadata import version
from typing import Any

from advrp.errors import InputError, missing_extra
from advrp.study.pools import Pool

POLL_SECONDS = 0.2


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    """Dask itself gives a dead worker's runs to another."""
    try:
        import distributed
    except ImportError:
        raise missing_extra("--scheduler", "cluster") from None
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"no scheduler answers at {address} ({error}). Start one with `dask scheduler`."
        ) from None
    with client:
        try:
            _require_advrp("the scheduler", client.run_on_scheduler(_version_finder()))
            slots = partial(_vetted_slots, client, set())
            while not slots():
                time.sleep(POLL_SECONDS)
            yield Pool(client.get_executor(pure=False), slots)
        except (OSError, distributed.KilledWorker) as error:
            raise InputError(
                f"the cluster failed ({error}). The finished runs are kept: repeat the command."
            ) from None


def _vetted_slots(client: Any, vetted: set[str]) -> int:
    """Workers can join at any time, so each is asked when it is first seen."""
    threads = client.nthreads()
    if new := sorted(threads.keys() - vetted):
        # One that has just died gives no answer, and is no fault.
        for worker, found in client.run(_version_finder(), workers=new, on_error="ignore").items():
            _require_advrp(f"the worker at {worker}", found)
            vetted.add(worker)
    return sum(threads[worker] for worker in threads.keys() & vetted)


def _version_finder() -> Any:
    """An inner function travels by value, so it runs where advrp cannot be imported."""

    def installed_version() -> str | None:
        import importlib.metadata

        try:
            importlib.import_module("advrp")
            return importlib.metadata.version("advrp")
        except ImportError:
            return None

    return installed_version


def _require_advrp(machine: str, found: str | None) -> None:
    if found != (ours := version("advrp")):
        has = f"has advrp {found}" if found else "has no advrp"
        raise InputError(
            f"{machine} {has}, and this is {ours}. Install the same version there, and restart it."
        )
