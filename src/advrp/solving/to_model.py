"""Problem -> Model, and the way back.

Service times are added to the arcs that enter their stops, and open routes get a free way
back, so no solver needs to know of either. Every rounding is downwards: each valid plan stays
valid and costs no more, so a bound or a proof of infeasibility holds for the user's problem.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from advrp.model.model import Integers, Model, Routes
from advrp.problem.decimals import exact
from advrp.problem.matrix import Matrix, longest_below, longest_ordinary, row_blocks
from advrp.problem.problem import Problem

ROUNDED_DIGITS = 10  # kept of the longest arc, where not all of its digits fit


@dataclass(frozen=True)
class Units:
    """The way back from a model to its problem."""

    rows: tuple[int, ...]  # the user's row of each node
    length: Fraction  # of one model unit
    load: Fraction
    service: int  # in every plan's model cost, and no part of its real one
    rounded: bool  # whether lengths lost digits
    lossless: bool  # whether the model allows only what the problem does

    def user_cost(self, cost: int) -> Fraction:
        return max(0, cost - self.service) * self.length

    def user_routes(self, routes: Routes) -> Routes:
        return [[self.rows[node] for node in route] for route in routes]

    def model_routes(self, routes: Routes) -> Routes:
        nodes = {row: node for node, row in enumerate(self.rows)}
        return [[nodes[row] for row in route] for route in routes]


def build_model(problem: Problem) -> tuple[Model, Units]:
    size = len(problem.labels)
    rows = np.array([problem.depot, *(row for row in range(size) if row != problem.depot)])
    most = size - 1 if problem.vehicles is None else problem.vehicles
    fewest = most if problem.fleet == "exact" else 1
    most = min(most, size - 1)
    arcs_in_a_plan = size - 1 + most
    # Even a plan of forbidden arcs alone then sums to less than 2^60, as the twins demand.
    ceiling = min(10**15, 2**59 // arcs_in_a_plan**2 - 1)

    service = np.array(problem.service_times, dtype=np.float64)[rows]
    loading, service[0] = exact(service[0]), 0  # the same on every route, so it shortens the limit
    decimals, rounded = _length_decimals(problem.distances, service, ceiling)
    service_units = _scaled(service, decimals, rounded, ceiling)
    lengths = np.empty((size, size), dtype=np.int64)
    for block in row_blocks(size):
        distances = problem.distances[rows[block]].take(rows, axis=1)
        units = _scaled(distances, decimals, rounded, ceiling)
        barred = np.isinf(distances)
        if problem.max_distance is not None:  # cut down to the ceiling, it might seem to fit
            barred |= (units == ceiling) & (distances > float(problem.max_distance))
        lengths[block] = np.where(barred, -1, units + service_units)
    if problem.open_routes:
        lengths[:, 0] = 0
    np.fill_diagonal(lengths, -1)
    longest = max(0, int(lengths.max()))
    forbidden = 1 + arcs_in_a_plan * longest
    lengths[lengths < 0] = forbidden
    lengths[0, 0] = forbidden if fewest >= most else 0

    unit, limit = Fraction(10) ** -decimals, forbidden - 1
    if problem.max_distance is not None:
        limit = min(limit, max(-1, math.floor((exact(problem.max_distance) - loading) / unit)))
    demands, capacity, load_margin, load_unit = _loads(problem, rows)
    length_margin = 2 * size if rounded and limit < forbidden - 1 else 0
    lossless = not (rounded or load_margin or longest >= ceiling)
    return (
        Model(
            lengths, forbidden, limit, demands, capacity, fewest, most, length_margin, load_margin
        ),
        Units(tuple(rows.tolist()), unit, load_unit, int(service_units.sum()), rounded, lossless),
    )


def _length_decimals(distances: Matrix, service: Matrix, ceiling: int) -> tuple[int, bool]:
    """The power of ten to scale by, and whether digits are lost.

    An arc that dwarfs the rest is cut down to the ceiling, rather than cost the rest their digits.
    """
    longest = max(longest_below(distances), float(service.max()))
    decimals = _decimals([service, *(distances[rows] for rows in row_blocks(len(distances)))])
    if decimals is not None and longest * 10.0**decimals <= ceiling:
        return decimals, False
    ordinary = max(longest_ordinary(distances), float(service.max()))
    room = ceiling / (1000 if ordinary < longest else 1)
    if decimals is not None and ordinary * 10.0**decimals <= room:
        return decimals, False
    return _fitting_decimals(ordinary, min(room, 10**ROUNDED_DIGITS)), True


def _fitting_decimals(largest: float, room: float) -> int:
    return min(22, math.floor(math.log10(room) - math.log10(largest)))  # 10^22 is still exact


def _decimals(blocks: Sequence[Matrix]) -> int | None:
    """The fewest decimals that write every finite value, or None if 15 do not."""
    decimals = 0
    for block in blocks:
        while not (np.rint(block * 10.0**decimals) / 10.0**decimals == block).all():
            decimals += 1
            if decimals > 15:
                return None
    return decimals


def _scaled(values: Matrix, decimals: int, rounded: bool, ceiling: int) -> Integers:
    scale = 10.0 ** abs(decimals)
    nearest = np.rint(values * scale if decimals >= 0 else values / scale)
    if rounded:
        nearest -= (nearest / scale if decimals >= 0 else nearest * scale) > values
    return np.minimum(nearest, ceiling).astype(np.int64)


def _loads(problem: Problem, rows: Integers) -> tuple[Integers, int, int, Fraction]:
    """The demands, the capacity, the margin for their rounding, and their unit."""
    if problem.capacity is None:
        return np.zeros(len(rows), dtype=np.int64), 0, 0, Fraction(1)
    demands = np.array(problem.demands, dtype=np.float64)[rows]
    ceiling = min(10**15, 2**59 // len(rows))
    decimals, rounded = _decimals([demands]), False
    if decimals is None or demands.max() * 10.0**decimals > ceiling:
        decimals, rounded = _fitting_decimals(float(demands.max()), 10**ROUNDED_DIGITS), True
    units = _scaled(demands, decimals, rounded, ceiling)
    capacity = math.floor(exact(problem.capacity) * Fraction(10) ** decimals)
    margin = len(rows) if rounded and capacity < units.sum() + len(rows) else 0
    return units, min(capacity, int(units.sum())), margin, Fraction(10) ** -decimals
