"""The bound before any branching: cuts on a core of short arcs, and arcs priced in as needed."""

from dataclasses import dataclass

import numpy as np

from advrp.model.assignment import Assignment
from advrp.model.model import Mask
from advrp.model.paths import Paths
from advrp.solvers.exact.arcs.relaxation import ArcRelaxation
from advrp.solvers.exact.arcs.short_routes import ShortRoutes
from advrp.solvers.exact.budget import Budget
from advrp.solvers.exact.core import arcs_in, cheapest, core_of, remoteness
from advrp.solvers.exact.cutoff import prove, too_dear
from advrp.solvers.exact.cuts import Cut, fleet_cut
from advrp.solvers.exact.flow import Floats
from advrp.solvers.exact.multipliers import Multipliers

CORE_WIDTH = 5  # arcs for each stop, in and out
ROUNDS_A_PRICING = 8
TAILING = 1e-5  # a rise in the bound below this share is no progress


@dataclass(frozen=True)
class Root:
    """Any plan that drives an arc costs at least `bound` plus the arc's reduced cost."""

    bound: float
    reduced: Floats  # infinite for an arc that no plan can drive
    cuts: list[Cut]

    def promising(self, cutoff: int) -> Mask:
        return np.isfinite(self.reduced) & ~too_dear(self.bound, self.reduced, cutoff)

    def relaxation_of(
        self, arcs: Mask, paths: Paths, assignment: Assignment, budget: Budget
    ) -> ArcRelaxation:
        """With these arcs alone, to branch on."""
        short_routes = ShortRoutes(
            paths.model, self.bound, self.reduced, arcs, assignment.entering_duals
        )
        relaxation = ArcRelaxation(paths, arcs_in(arcs), budget, short_routes)
        if self.cuts:
            relaxation.add_cuts(self.cuts)
        return relaxation


class RootSolver:
    """Can be left when the budget runs out, and taken up again."""

    def __init__(self, paths: Paths, assignment: Assignment, budget: Budget) -> None:
        self.paths, self.model, self.budget = paths, paths.model, budget
        self.usable = paths.usable()
        self.best = Root(0.0, np.where(self.usable, 0, np.inf), [])
        self.done = False
        self.fewest = self.model.fewest

        remote = remoteness(self.model, assignment, self.usable)
        self.core = core_of(remote, CORE_WIDTH, budget.monitor.best.routes or [])
        self.relaxation = ArcRelaxation(paths, arcs_in(self.core), budget)

    def advance(self) -> None:
        """A few rounds of cuts, and one of pricing."""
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
        y, x = self.relaxation.optimise()
        for _ in range(ROUNDS_A_PRICING):
            if x is None or self.budget.exhausted():
                return y, False
            cuts = self.relaxation.cuts_for(x)
            if not cuts:
                return y, False
            self.relaxation.drop_idle_cuts(5)
            self.relaxation.add_cuts(cuts)
            y, x = self.relaxation.optimise()
        return y, True

    def _count_routes(self) -> bool:
        """Each route is within the limit, so a higher bound can call for more routes."""
        monitor = self.budget.monitor
        needed = -(-(monitor.best.bound or 0) // max(1, self.model.route_cost_limit))
        if self.fewest < needed <= self.model.most and not self.model.prizes:
            self.fewest = needed
            self.relaxation.add_cuts([fleet_cut(needed, self.model.most)], lasting=True)
            return True
        return False

    def _price(self, y: Multipliers, reduced: Floats) -> bool:
        wanted = ~self.core & (reduced < -1e-9 - 2 * y.error)
        entering = cheapest(np.where(wanted, reduced, np.inf), 3)
        if entering.any():
            self.core |= entering
            self.relaxation.add_arcs(arcs_in(entering))
        return bool(entering.any())
