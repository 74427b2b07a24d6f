"""The bound before any branching: cuts on a core of short arcs, and arcs priced in as needed."""

import math
from dataclasses import dataclass

import numpy as np

from advrp.model.assignment import Assignment
from advrp.model.model import Mask
from advrp.model.monitor import Monitor
from advrp.model.paths import Paths
from advrp.solvers.exact.budget import Budget
from advrp.solvers.exact.cuts import Arcs, Cut, fleet_cut, lasting_cuts
from advrp.solvers.exact.flow import Floats
from advrp.solvers.exact.relaxation import Multipliers, Relaxation
from advrp.solvers.exact.separation import broken_cuts

CORE_WIDTH = 5  # arcs for each stop, in and out
ROUNDS_A_PRICING = 8
TAILING = 1e-5  # a rise in the bound below this share is no progress


@dataclass(frozen=True)
class Root:
    """Any plan that drives an arc costs at least `bound` plus the arc's reduced cost."""

    bound: float
    reduced: Floats  # infinite for an arc that no plan can drive
    cuts: list[Cut]


class RootSolver:
    """Can be left when the budget runs out, and taken up again."""

    def __init__(self, paths: Paths, assignment: Assignment, budget: Budget) -> None:
        self.paths, self.model, self.budget = paths, paths.model, budget
        self.usable = paths.usable()
        self.best = Root(0.0, np.where(self.usable, 0, np.inf), [])
        self.done = False
        self.fewest = self.model.fewest

        # Where stops may be left out the potentials say nothing, and the costs may all be 0.
        costs, tails, heads = self.model.costs, assignment.tails[:, None], assignment.heads
        reduced = (
            self.model.lengths if self.model.prizes else costs - tails - heads
        ) + self.best.reduced
        self.core = _cheapest(reduced, CORE_WIDTH) | _cheapest(reduced.T, CORE_WIDTH).T
        self.core[0] = self.core[:, 0] = True
        np.fill_diagonal(self.core, True)
        for route in budget.monitor.routes or []:
            self.core[[0, *route], [*route, 0]] = True
        self.core &= self.usable
        self.relaxation = Relaxation(self.model, arcs_in(self.core), budget)
        self.relaxation.add_cuts(lasting_cuts(paths), lasting=True)

    def advance(self) -> None:
        while not (self.done or self.budget.exhausted()):
            y, cutting = self._cut()
            reduced = np.where(self.usable, self.relaxation.all_reduced_costs(y), np.inf)
            bound = y.bound(reduced)
            prove(self.budget.monitor, bound)
            progress = bound - self.best.bound > TAILING * abs(bound)
            if bound > self.best.bound:
                tight = [row.cut for row in self.relaxation.rows if row.idle <= 0]
                self.best = Root(bound, reduced, tight)
            changed = self._count_routes() | self._price(y, reduced)
            self.done = not (changed or (cutting and progress) or self.budget.exhausted())

    def _cut(self) -> tuple[Multipliers, bool]:
        """A few rounds of cuts. Gives the last multipliers, and whether there may be more cuts."""
        y, x = self.relaxation.solve()
        for _ in range(ROUNDS_A_PRICING):
            if x is None or self.budget.exhausted():
                return y, False
            cuts = broken_cuts(self.paths, self.relaxation.arcs, x)
            if not cuts:
                return y, False
            self.relaxation.drop_idle_cuts(5)
            self.relaxation.add_cuts(cuts)
            y, x = self.relaxation.solve()
        return y, True

    def _count_routes(self) -> bool:
        """Each route is within the limit, so a higher bound can call for more routes."""
        monitor = self.budget.monitor
        needed = -(-(monitor.bound or 0) // max(1, self.model.route_cost_limit))
        if needed > self.model.most or (monitor.bound or 0) > self.model.cost_limit:
            monitor.prove(self.model.forbidden)
        elif needed > self.fewest and not self.model.prizes:
            self.fewest = needed
            self.relaxation.add_cuts([fleet_cut(needed, self.model.most)], lasting=True)
            return True
        return False

    def _price(self, y: Multipliers, reduced: Floats) -> bool:
        wanted = ~self.core & (reduced < -1e-9 - 2 * y.error)
        entering = _cheapest(np.where(wanted, reduced, np.inf), 3)
        if entering.any():
            self.core |= entering
            self.relaxation.add_arcs(arcs_in(entering))
        return bool(entering.any())


def prove(monitor: Monitor, bound: float) -> None:
    """Costs are whole numbers, so a bound may be rounded up."""
    monitor.prove(math.ceil(min(max(bound, 0), 2 * monitor.model.forbidden)))


def arcs_in(chosen: Mask) -> Arcs:
    return Arcs(*np.nonzero(chosen))


def _cheapest(costs: Floats, count: int) -> Mask:
    """In each row, so many of the cheapest finite cells."""
    chosen = np.zeros(costs.shape, dtype=np.bool_)
    count = min(count, len(costs) - 1)
    np.put_along_axis(chosen, np.argpartition(costs, count, axis=1)[:, :count], True, axis=1)
    return chosen & np.isfinite(costs)
