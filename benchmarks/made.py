"""The readers of versus.toml: instances that are made by a rule, or have a format of their own."""

from pathlib import Path

import numpy as np
from scipy.spatial.distance import cdist

import advrp
from advrp import Problem
from advrp.model.model import Resource
from advrp.model.paths import Paths
from advrp.solving.to_model import build_model
from advrp.study.families import matrix_of
from benchmarks.days import mixed_day


def generated(data: Path, name: str, vehicles: int, limit: int | None, **options: str) -> Problem:
    family, stops, seed = name.split()
    return Problem(matrix_of(family, int(stops), int(seed)), vehicles, limit, **options)


def mixed(data: Path, name: str, *_: None) -> Problem:
    file, stops = name.split()
    return mixed_day(data / file, int(stops), seed=int(stops))


def minmax(data: Path, name: str, vehicles: int, _: None) -> Problem:
    points = np.loadtxt(data / name, skiprows=1, usecols=(1, 2), comments="EOF")
    return Problem(cdist(points, points), vehicles, objective="longest")


def orienteering(data: Path, name: str, *_: None) -> Problem:
    _, vehicles, limit = (line.split(";")[1] for line in (data / name).read_text().split()[:3])
    places = np.loadtxt(data / name, delimiter=";", skiprows=3)
    matrix, end = cdist(places[:, :2], places[:, :2]), len(places) - 1
    return Problem(
        matrix, int(vehicles), float(limit), objective="served", end=end, prizes=places[:, 2]
    )


def timed(data: Path, name: str, *_: None) -> Problem:
    size, shift = name.split()
    distances, times = (data / f"road/belgium-road-{kind}-{size}.vrp" for kind in ("km", "time"))
    return advrp.read(distances, "any", capacity="none", durations=times, max_duration=shift)


def parcels(data: Path, name: str, *_: None) -> Problem:
    """700 parcels at 59 addresses, and at most 40 at one."""
    (file, limit), rng = name.split(), np.random.default_rng(59)
    matrix = advrp.read(data / f"road/belgium-road-{file}.vrp").distances
    addresses = rng.choice(np.arange(1, len(matrix)), 59, replace=False)
    counts, weights = np.ones(59, dtype=int), rng.exponential(size=59)
    while counts.sum() < 700:
        odds = weights * (counts < 40)
        counts[rng.choice(59, p=odds / odds.sum())] += 1
    rows = [0, *rng.permutation(addresses.repeat(counts))]
    farthest = (matrix[0, addresses] + matrix[addresses, 0]).max()
    factor = {"tight": 1.1, "loose": 2}[limit]
    return Problem(matrix[np.ix_(rows, rows)], None, int(factor * farthest))


def unseen(data: Path, name: str, vehicles: int, _: None) -> Problem:
    """Four fifths of a matrix, with a depot drawn at random and a limit that suits the fleet."""
    matrix = advrp.read(data / name).distances
    rows = np.random.default_rng(2022).permutation(len(matrix))[: len(matrix) * 4 // 5]
    matrix = matrix[np.ix_(rows, rows)]
    model, units = build_model(Problem(matrix))
    farthest = float(units.user_cost(int(Paths.of(model).round_trips(Resource.LENGTH).max())))
    tour = _nearest_neighbour_tour(matrix)  # a yardstick that depends on no solver
    share, reach = (0.35, 1.3) if vehicles < 10 else (0.1, 1.1)
    return Problem(matrix, vehicles, int(max(share * tour, reach * farthest)), fleet="at-most")


def _nearest_neighbour_tour(matrix: np.ndarray) -> float:
    left, here, length = set(range(1, len(matrix))), 0, 0.0
    while left:
        nearest = min(left, key=lambda stop: (matrix[here, stop], stop))
        left.remove(nearest)
        here, length = nearest, length + matrix[here, nearest]
    return float(length + matrix[here, 0])
