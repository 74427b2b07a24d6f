"""What made a record: the machine, and the versions of the software."""

import platform
import re
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from advrp.solving.settings import cores
from advrp.study.peers import PEERS


@cache
def machine() -> str:
    """It does not name the host, since records get published."""
    processor = platform.processor() or platform.machine()
    with suppress(OSError):
        if named := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            processor = named[1]
    return f"{processor}, {cores()} cores, {platform.system()} {platform.machine()}"


@cache
def software(peer: str | None) -> dict[str, str]:
    versions = {"Python": platform.python_version()}
    peers = [PEERS[peer].DISTRIBUTION] if peer else []
    for name in ("numpy", "numba", "highspy", *peers):
        with suppress(PackageNotFoundError):
            versions[name] = version(name)
    return versions
