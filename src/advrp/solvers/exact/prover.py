"""Raise the lower bound for as long as the budget lasts, by the relaxation that suits the data."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from advrp.model.assembly import of_matrix
from advrp.model.assignment import Assignment, assign
from advrp.model.model import Mask
from advrp.model.monitor import Monitor
from advrp.model.paths import Paths
from advrp.solvers.exact import routes
from advrp.solvers.exact.arcs.root import Root, RootSolver
from advrp.solvers.exact.budget import Budget
from advrp.solvers.exact.core import arcs_in
from advrp.solvers.exact.cutoff import cutoff_of, prove
from advrp.solvers.exact.flow import violated_cuts
from advrp.solvers.exact.routes.ascent import Ascent
from advrp.solvers.exact.routes.relaxation import RouteRelaxation
from advrp.solvers.exact.spanning import Spanning
from advrp.solvers.exact.tree import Tree

LEAST_STOPS_SPANNED = 400  # below this, the linear program is as quick
# A larger problem keeps the bound that it has, for a single step would take too long.
MOST_STOPS_CUT = 1500
MOST_ARCS_BRANCHED = 100_000
SET_UP = 25  # work for each arc, in one step that cannot be cut short
ARCS_TRIAL = 3000  # work for each arc, in which the arcs must show that they are much closer
ROUTES_LAG = 1.5  # times the arcs' gap: cuts and branches raise the bound by routes much faster
NARROWER = 0.7  # a better plan starts the tree anew, if it leaves only this share of the arcs


class Prover:
    """It can be left when the budget runs out, and taken up again."""

    def __init__(
        self, monitor: Monitor, paths: Paths, assignment: Assignment, seconds: float = math.inf
    ) -> None:
        """It may count on so many seconds in all."""
        self.seconds = seconds
        self.monitor, self.paths, self.assignment = monitor, paths, assignment
        self.model, self.budget = monitor.model, Budget(monitor)
        self.rising = False  # whether a far better bound is on its way
        self.stuck = False  # whether more work would take it no further
        self._steps = self._stages()
        of_costs = (
            each for each, own in self.model.usage.items() if own.amounts is self.model.costs
        )
        prove(monitor, max([assignment.bound, paths.radial_cost(), *map(paths.radial, of_costs)]))

    def tighten(self, seconds: float = math.inf, work: float = math.inf) -> int:
        """Gives the work done."""
        before = self.budget.spent
        self.budget.grant(seconds, work)
        self.budget.finish(self._steps)
        return self.budget.spent - before

    def close(self) -> None:
        """Its steps refer back to it, which would keep the matrices alive."""
        self._steps.close()

    def _stages(self) -> Generator[None, None, None]:
        yield from self._relaxations()
        self.stuck = True

    def _relaxations(self) -> Iterator[None]:
        model, ascent, self.rising = self.model, None, True
        by_routes = routes.suit(model, self.seconds)
        self.monitor.best.bound_is_weak = bool(model.binding or model.windows) and not by_routes
        if by_routes:
            ascent = Ascent(self.paths, self.assignment, self.budget)
            yield from ascent.run()
        elif model.size > LEAST_STOPS_SPANNED and not model.prizes:
            yield from Spanning(self.assignment, self.budget).run()
        self.rising = False
        if model.size - 1 > MOST_STOPS_CUT:
            return
        yield from self.budget.wait_for(SET_UP * model.size**2)
        solver = RootSolver(self.paths, self.assignment, self.budget)
        if ascent and (yield from self._routes_keep_up(ascent, solver)):
            yield from self._branch_on_routes(ascent, solver.best)
            return
        while not solver.done:
            solver.advance()
            yield
        yield from self._branch_on_arcs(solver.best)

    def _routes_keep_up(self, ascent: Ascent, solver: RootSolver) -> Generator[None, None, bool]:
        def keep_up() -> bool:
            cutoff = min(cutoff_of(self.monitor), 2 * ascent.bound)
            return cutoff - ascent.bound < ROUTES_LAG * (cutoff - solver.best.bound)

        if len(self.model.types) > 1:  # the arcs know nothing of the types
            solver.advance()
            return True
        last = self.budget.spent + ARCS_TRIAL * self.model.size**2
        while keep_up() and not solver.done and self.budget.spent < last:
            solver.advance()
            yield
        return keep_up()

    def _branch_on_routes(self, ascent: Ascent, root: Root) -> Iterator[None]:
        arcs = yield from self._few_arcs(root)
        tree = Tree(RouteRelaxation(ascent.networks, arcs_in(arcs), ascent.pool, self.budget))
        while not tree.full:
            tree.advance()
            yield

    def _branch_on_arcs(self, root: Root) -> Iterator[None]:
        tree, count = None, 0
        while tree is None or not tree.full:
            arcs = yield from self._few_arcs(root)
            if tree is None or np.count_nonzero(arcs) < NARROWER * count:
                count = int(np.count_nonzero(arcs))
                tree = Tree(root.relaxation_of(arcs, self.paths, self.assignment, self.budget))
            tree.advance()
            yield

    def _few_arcs(self, root: Root) -> Generator[None, None, Mask]:
        """Those that a better plan could drive, once they are few enough to branch on."""
        while True:
            cutoff = cutoff_of(self.monitor)
            promising = root.promising(cutoff)
            count = int(np.count_nonzero(promising))
            if count == 0:
                prove(self.monitor, cutoff)
            elif count <= MOST_ARCS_BRANCHED and self.budget.affords(2000 * count):
                return promising
            self.stuck = count > MOST_ARCS_BRANCHED
            self.budget.forfeit()
            yield


def warm_up() -> None:
    assign(of_matrix(np.ones((2, 2), dtype=np.int64), 1))
    violated_cuts(np.array([0]), np.array([1]), np.ones(1), np.ones(2), 0)
