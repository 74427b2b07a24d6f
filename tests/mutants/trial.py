"""Put cases to a mutant, in a forked process that may crash, hang or run out of memory."""

import importlib
import mmap
import os
import resource
import signal
import sys
import time
import warnings
from importlib.machinery import SourceFileLoader
from typing import NamedTuple

from advrp.conformance.runner import fault_in

from advrp.ports.package import package_backend

PATIENCE, LEAST_SECONDS = 10, 1.0  # times what the twin needs for a case, before it counts as hung
MOST_BYTES = 4 * 2**30


class Probe(NamedTuple):
    name: str
    request: dict
    expected: dict
    seconds: float  # that are allowed
    calls: set  # the names of the functions that it enters


def probes(twin, cases):
    """The quickest first. A case with no expected reply gets the twin's own."""
    backend, made = package_backend(importlib.import_module(twin)), []
    for case in cases:
        began, calls = time.process_time(), set()
        sys.settrace(lambda frame, *_, calls=calls: calls.add(frame.f_code.co_name))
        reply = backend(case.request)
        sys.settrace(None)
        seconds = LEAST_SECONDS + PATIENCE * (time.process_time() - began)
        made.append(Probe(case.name, case.request, case.expected or reply, seconds, calls))
        assert _passes(reply, made[-1].expected), f"{twin} itself fails {case.name}"
    return sorted(made, key=lambda probe: probe.seconds)


def first_failure(mutant, probes):
    """The number of the first probe that it fails, and whether by hanging; or else None."""
    reached = mmap.mmap(-1, 4)
    if (child := os.fork()) == 0:
        try:
            os._exit(0 if _survives(mutant, probes, reached) else 1)
        finally:
            os._exit(1)
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return (int.from_bytes(reached[:]), code == -signal.SIGPROF) if code else None


def _survives(mutant, probes, reached):
    warnings.simplefilter("ignore")
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    signal.setitimer(signal.ITIMER_PROF, LEAST_SECONDS)  # which counts only its own work
    backend = package_backend(_imported(mutant))
    at_import = not any(mutant.function in probe.calls for probe in probes)
    for number, probe in enumerate(probes):
        if not (at_import or mutant.function in probe.calls):
            continue
        reached[:] = number.to_bytes(4)
        signal.setitimer(signal.ITIMER_PROF, probe.seconds)
        if not _passes(backend(probe.request), probe.expected):
            return False
    return True


def _passes(reply, expected):
    return "error" in reply if "error" in expected else not fault_in(reply, expected)


def _imported(mutant):
    twin, usual = mutant.file.split("/")[0], SourceFileLoader.get_code

    def get_code(loader, name):
        if loader.path.endswith(mutant.file):
            return compile(mutant.source, loader.path, "exec")
        return usual(loader, name)

    SourceFileLoader.get_code = get_code
    for name in [name for name in sys.modules if name.split(".")[0] == twin]:
        del sys.modules[name]
    return importlib.import_module(twin)
