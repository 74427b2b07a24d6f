"""Real processes, stopped midway. Whatever happens, the records end up the same."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import psutil
import pytest

from tests.advrp.study.conftest import STUDY

LONGER = STUDY.replace("generations = 12", "generations = 150").replace("runs = 3", "runs = 5")


@contextmanager
def started(*arguments):
    command = [sys.executable, "-m", *map(str, arguments)]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, start_new_session=True, **quiet) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.fixture
def midway(tmp_path):
    path = tmp_path / "out/runs.jsonl"
    return lambda: wait_for(lambda: path.exists() and path.read_text().count("\n") >= 3)


@pytest.fixture
def undisturbed(run, study, records):
    assert run(*study("calm", LONGER)).code == 0
    return records("calm")


def test_ctrl_c_then_a_killed_worker(study, records, midway, undisturbed):
    with started("advrp", *study(text=LONGER), "--workers", 2) as process:
        midway()
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(60) == 130
    interrupted = len(records())
    assert interrupted < len(undisturbed)

    def workers():
        return [
            child
            for child in psutil.Process(process.pid).children()
            if "--multiprocessing-fork" in child.cmdline()
        ]

    with started("advrp", *study(text=LONGER), "--workers", 2) as process:
        wait_for(workers)
        workers()[0].kill()
        assert process.wait(120) == 0
    assert records() == undisturbed


def test_a_dask_cluster_that_loses_a_worker(study, records, midway, undisturbed, tmp_path):
    card = tmp_path / "scheduler.json"
    local = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    with ExitStack() as stack:
        stack.enter_context(
            started("dask", "scheduler", *local, "--port", 0, "--scheduler-file", card)
        )
        wait_for(lambda: card.exists() and card.read_text().endswith("}"))
        address = json.loads(card.read_text())["address"]
        worker = (
            "dask",
            "worker",
            address,
            *local,
            "--nthreads",
            1,
            "--no-nanny",
            "--local-directory",
            tmp_path,
        )
        doomed = stack.enter_context(started(*worker))
        process = stack.enter_context(started("advrp", *study(text=LONGER), "--scheduler", address))
        midway()
        doomed.send_signal(signal.SIGSTOP)  # so that it surely dies with runs in hand
        stack.enter_context(started(*worker))
        assert len(records()) < len(undisturbed)
        doomed.kill()
        assert process.wait(120) == 0
    assert records() == undisturbed
