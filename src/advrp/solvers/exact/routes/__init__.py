"""The relaxation whose variables are routes. It is close where they are many and short."""

import math

import numpy as np

from advrp.model.assembly import of_matrix
from advrp.model.assignment import Assignment
from advrp.model.fleet import VehicleType
from advrp.model.model import Model, Resource
from advrp.model.monitor import Monitor
from advrp.model.paths import Paths
from advrp.solvers.effort import MOST_STOPS_SMALL
from advrp.solvers.exact.budget import WORK_A_SECOND, Budget
from advrp.solvers.exact.core import arcs_in
from advrp.solvers.exact.routes.ascent import Ascent
from advrp.solvers.exact.routes.network import MOST_STOPS_A_ROUTE, tightest
from advrp.solvers.exact.routes.pool import Pool
from advrp.solvers.exact.routes.relaxation import RouteRelaxation
from advrp.solvers.nearest import nearest_neighbours

LEAST_STOPS, MOST_STOPS = 15, 1500  # the arcs soon settle fewer, and a pass over more is too slow
LEAST_ROUTES, LEAST_ROUTES_IF_SMALL = 5, 2  # if it is small, labels are few even on long routes
MOST_FREE = 0.2  # of the arcs may take none of the limit: on those, labels go round and round
FIRST_BOUND_WORK = 300  # for each arc


def suit(model: Model, seconds: float = math.inf) -> bool:
    """Whether the limits make many short routes, and that time is enough for a first bound."""
    limited = model.limited or model.windows
    if not LEAST_STOPS < model.size <= MOST_STOPS or not limited:
        return False
    if seconds * WORK_A_SECOND < FIRST_BOUND_WORK * len(model.types) * model.size**2:
        return False
    rough = nearest_neighbours(model)
    if len(model.types) > 1:  # no other relaxation knows the types
        return True
    pool = Pool.of(rough)
    own = model.usage[Resource.DURATION if model.windows else tightest(model, rough)]
    amounts = own.amounts[pool.arcs] if own.on_arcs else own.amounts[pool.arcs.heads]
    free = np.count_nonzero((amounts == 0) & (pool.arcs.heads > 0))
    least = LEAST_ROUTES_IF_SMALL if model.size - 1 <= MOST_STOPS_SMALL else LEAST_ROUTES
    many = len(rough) >= max(least, len(amounts) / MOST_STOPS_A_ROUTE)
    if model.windows:  # the arcs know too little of them, however long the routes are
        many = len(rough) > 1
    return many and bool(free <= MOST_FREE * len(amounts))


def warm_up() -> None:
    """Call every compiled function, so that it is compiled or loaded from the cache."""
    model = of_matrix(np.ones((3, 3), dtype=np.int64), 2, VehicleType(max_length=3))
    budget = Budget(Monitor.of(model))
    budget.grant(np.inf, np.inf)
    zeros = np.zeros(3, dtype=np.int64)
    assignment = Assignment(zeros, zeros, 0, zeros)
    ascent = Ascent(Paths.of(model), assignment, budget)
    budget.finish(ascent.run())
    arcs = arcs_in(ascent.networks.usable)
    budget.monitor.best.bound = None
    relaxation = RouteRelaxation(ascent.networks, arcs, ascent.pool, budget)
    relaxation.solve(np.inf)
    if listed := relaxation.narrowed(model.cost_limit + 1):
        listed.solve(np.inf)
