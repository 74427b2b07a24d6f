"""The suites. cases.csv holds the best values known before this project; no solver sees them."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import advrp
from advrp.model.paths import Paths
from advrp.solving.to_model import build_model
from benchmarks.data import data_file

SUITES = ("versus", "paper", "acvrp", "atsp", "dcvrp", "unseen")


@dataclass(frozen=True)
class Case:
    name: str
    problem: advrp.Problem
    seconds: float
    best_known: float | None


def suite(name: str) -> Iterator[Case]:
    if name == "unseen":
        yield from _unseen()
    with (Path(__file__).parent / "cases.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["suite"] == name]
    for row in rows:
        vehicles, limit = (
            int(row[key]) if row[key] else None for key in ("vehicles", "max_distance")
        )
        problem = advrp.read(
            data_file(row["file"]),
            vehicles,
            limit,
            fleet="at-most" if name == "versus" else None,
            capacity="none" if name == "versus" else None,
            rounding="none",
        )
        title = ", ".join(str(part) for part in (Path(row["file"]).stem, vehicles, limit) if part)
        best = float(row["best_known"]) if row["best_known"] else None
        yield Case(title.removeprefix("belgium-"), problem, float(row["seconds"]), best)


def _unseen() -> Iterator[Case]:
    """Other depots, subsets and limits than the search was tuned on, made by a fixed rule."""
    rng = np.random.default_rng(2022)
    files = [f"tsplib/{name}.atsp" for name in ("ft53", "ftv64", "kro124p", "ftv170", "rbg358")]
    for file in (
        *files,
        "road/belgium-road-time-n100-k10.vrp",
        "road/belgium-road-time-n500-k20.vrp",
    ):
        matrix = advrp.read(data_file(file)).distances
        rows = rng.permutation(len(matrix))[: len(matrix) * 4 // 5]
        matrix = matrix[np.ix_(rows, rows)]
        model, units = build_model(advrp.Problem(matrix))
        paths = Paths.of(model)
        farthest = float(int((paths.out + paths.back).max()) * units.length)
        # The tour of nearest neighbours is a yardstick that depends on no solver.
        tour = _nearest_neighbour_tour(matrix)
        for vehicles, limit in (
            (4, max(0.35 * tour, 1.3 * farthest)),
            (40, max(0.1 * tour, 1.1 * farthest)),
        ):
            problem = advrp.Problem(matrix, vehicles, int(limit), fleet="at-most")
            source = Path(file).stem.removeprefix("belgium-")
            name = f"{len(rows)} of {source}, {vehicles}, {int(limit)}"
            yield Case(name, problem, 3 if len(rows) < 200 else 10, None)


def _nearest_neighbour_tour(matrix: np.ndarray) -> float:
    left, here, length = set(range(1, len(matrix))), 0, 0.0
    while left:
        nearest = min(left, key=lambda stop: (matrix[here, stop], stop))
        left.remove(nearest)
        here, length = nearest, length + matrix[here, nearest]
    return float(length + matrix[here, 0])
