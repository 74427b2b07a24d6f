"""Tight days: a plan is made first, and every limit is then drawn closely round it.

python -m benchmarks.planted [FIRST_SEED] counts the default solves that end as good as that plan.
"""

import sys
from itertools import pairwise

import numpy as np

import advrp
from advrp import Problem, VehicleType
from advrp.plan.check import rows_of
from advrp.plan.measure import value_of

DAYS, DEPOTS, OPENING = 60, 2, 480
LOADS, SKILLS = ("kg", "crates", "litres"), ("cold", "lift", "key")


def planted_day(seed: int, sizes: tuple[int, int] = (30, 200)) -> tuple[Problem, dict[str, list]]:
    """A problem, and a valid plan by the names of its vehicles."""
    rng = np.random.default_rng(seed)
    size = DEPOTS + round(np.exp(rng.uniform(*np.log(sizes))))
    distances, minutes = _roads(rng, size)
    count = max(2, round(size / rng.uniform(6, 22)))
    types = np.sort(rng.integers(rng.integers(2, 9), size=count))
    routes = _routes(rng, distances, count)
    service = np.append([0] * DEPOTS, rng.integers(rng.choice([1, 15, 50]), size=size - DEPOTS))
    loads = {name: rng.integers(1, 31, size) * (np.arange(size) >= DEPOTS) for name in LOADS}
    loads = dict(list(loads.items())[: rng.integers(2, 4)])
    slack, windowed = rng.choice([1, 1.01, 1.03]), rng.random() < 0.7
    fleet, plan, windows, needs, pinned = [], {}, {}, {}, {}
    driven = np.eye(size, dtype=bool)
    for number in np.unique(types):
        name, start, is_open = f"T{number}", int(rng.integers(DEPOTS)), rng.random() < 0.3
        skills = [each for each in SKILLS if rng.random() < 0.5]
        own = [route for route, kind in zip(routes, types, strict=True) if kind == number]
        lengths, durations = [], []
        for place, route in enumerate(own, 1):
            plan[f"{name} {place}" if len(own) > 1 else name] = route
            tails, heads = np.transpose([*pairwise([start, *route, *[start] * (not is_open)])])
            driven[tails, heads] = True
            done = np.cumsum(minutes[tails, heads] + service[heads])
            lengths.append(distances[tails, heads].sum())
            durations.append(done[-1])
            for stop, time in zip(route, OPENING + done - service[heads], strict=False):
                if windowed and rng.random() < 0.7:
                    before, after = rng.integers(rng.choice([15, 60, 300]), size=2)
                    windows[stop] = int(time - before), int(time + after)
                if skills and rng.random() < 0.15:
                    needs[stop] = [str(rng.choice(skills))]
                elif rng.random() < 0.04:
                    pinned[stop] = name
        capacity = {
            load: int(slack * max(amounts[route].sum() for route in own))
            for load, amounts in loads.items()
        }
        fleet.append(
            VehicleType(
                name,
                count=len(own),
                capacity=capacity,
                max_duration=int(slack * max(durations)),
                max_distance=int(slack * max(lengths)) if rng.random() < 0.4 else None,
                start=start,
                open_route=bool(is_open),
                fixed_cost=int(rng.choice([0, 200])),
                unit_cost=int(rng.integers(1, 4)),
                skills=skills,
            )
        )
    if rng.random() < 0.25:
        distances[~driven & (rng.random(distances.shape) < 0.5)] = np.inf
    unused = set(range(DEPOTS)) - {kind.start for kind in fleet}
    keep = [row for row in range(size) if row not in unused]
    problem = Problem(
        distances[np.ix_(keep, keep)],
        labels=[f"p{row}" for row in keep],
        durations=minutes[np.ix_(keep, keep)],
        service_times=service[keep],
        vehicle_types=[VehicleType(**vars(kind) | {"start": f"p{kind.start}"}) for kind in fleet],
        loads={name: amounts[keep] for name, amounts in loads.items()},
        windows={f"p{stop}": window for stop, window in windows.items()} or None,
        needs={f"p{stop}": each for stop, each in needs.items()},
        pinned={f"p{stop}": each for stop, each in pinned.items()},
        objective="vehicles" if rng.random() < 0.15 else "total",
    )
    return problem, {name: [f"p{stop}" for stop in route] for name, route in plan.items()}


def _roads(rng: np.random.Generator, size: int) -> tuple[np.ndarray, np.ndarray]:
    """Scattered places or a few towns, with detours and speeds that differ by direction."""
    points = 100 * (rng.random(size) + 1j * rng.random(size))
    if rng.random() < 0.4:
        points = points[rng.integers(6, size=size)] + rng.normal(0, 6, (size, 2)) @ [1, 1j]
    distances = abs(points[:, None] - points) * rng.uniform(1, 1.3, (size, size))
    return distances.round(), (distances * rng.uniform(0.8, 1.4, (size, size))).round()


def _routes(rng: np.random.Generator, distances: np.ndarray, count: int) -> list[list[int]]:
    """They take turns to add a stop cheaply, so they are about as full as each other."""
    waiting = rng.permutation(np.arange(DEPOTS, len(distances))).tolist()
    routes, noise = [[waiting.pop()] for _ in range(count)], rng.choice([0, 0.2, 0.6])
    while waiting:
        route = min(routes, key=len)
        tails, heads = [0, *route], [*route, 0]
        detours = distances[np.ix_(tails, waiting)] + distances[np.ix_(waiting, heads)].T
        detours = detours - distances[tails, heads][:, None]
        detours = (1 + detours.clip(0)) * rng.lognormal(0, noise, len(waiting))
        place, chosen = np.unravel_index(detours.argmin(), detours.shape)
        route.insert(place, waiting.pop(chosen))
    return routes


def planted_value(problem: Problem, plan: dict[str, list]) -> float:
    assert advrp.check(problem, plan) == []
    return float(value_of(problem, rows_of(problem, plan)[0]))


def main(first: int = 0) -> None:
    as_good = 0
    for seed in range(first, first + DAYS):
        problem, plan = planted_day(seed)
        planted, found = planted_value(problem, plan), advrp.solve(problem)
        as_good += found.found and found.value <= planted
        print(f"{seed}: {len(problem.stop_rows)} stops, {found.value} against {planted:g}")
    print(f"{as_good} of {DAYS} are as good as their planted plan.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
