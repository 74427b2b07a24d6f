"""The core: the few arcs that a relaxation begins with. The others are priced in as needed."""

import numpy as np

from advrp.model.assignment import Assignment
from advrp.model.model import Mask, Model, Routes
from advrp.solvers.exact.cuts import Arcs
from advrp.solvers.exact.flow import Floats


def remoteness(model: Model, assignment: Assignment, usable: Mask) -> Floats:
    """How unlikely each arc is to be driven. It is infinite for one that cannot be."""
    # Where stops may be left out the potentials say nothing, and the costs may all be 0.
    tails, heads = assignment.leaving_duals[:, None], assignment.entering_duals
    return np.where(usable, model.lengths if model.prizes else model.costs - tails - heads, np.inf)


def core_of(remote: Floats, width: int, routes: Routes) -> Mask:
    """So many arcs for each stop, in and out; the depot's, the loops, and those of the routes."""
    core = cheapest(remote, width) | cheapest(remote.T, width).T
    core[0] = core[:, 0] = True
    np.fill_diagonal(core, True)
    for route in routes:
        core[[0, *route], [*route, 0]] = True
    return np.asarray(core & np.isfinite(remote))


def cheapest(costs: Floats, count: int) -> Mask:
    """In each row, so many of the cheapest finite cells."""
    chosen = np.zeros(costs.shape, dtype=np.bool_)
    count = min(count, len(costs) - 1)
    np.put_along_axis(chosen, np.argpartition(costs, count, axis=1)[:, :count], True, axis=1)
    return chosen & np.isfinite(costs)


def arcs_in(chosen: Mask) -> Arcs:
    return Arcs(*np.nonzero(chosen))
