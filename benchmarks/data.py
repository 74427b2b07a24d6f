"""The public instances, which are not part of the project. ADVRP_DATA names their folder."""

import os
import sys
from pathlib import Path

from advrp import read
from advrp.solvers.paper import instance_of
from advrp.solving.to_model import build_model
from advrp_ref import Instance

DOCS = Path(__file__).parent.parent / "docs"
MISSING = "ADVRP_DATA does not name the folder of public instances (see docs/architecture.md)"


def data_folder() -> Path | None:
    folder = os.environ.get("ADVRP_DATA")
    return Path(folder).resolve() if folder and Path(folder).is_dir() else None


def data_file(name: str) -> Path:
    return (data_folder() or sys.exit(MISSING)) / name


def tsplib_instance(name: str, vehicles: int, max_distance: int | None = None) -> Instance:
    problem = read(data_file(f"tsplib/{name}.atsp"), vehicles, max_distance)
    return instance_of(build_model(problem)[0])


def peak_megabytes() -> float:
    """Of this process, on Linux. getrusage would count its parent's memory too."""
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1000
