"""The linear program with a column for each route, which are priced in as they are needed."""

import math
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from advrp.model.model import Integers, Mask
from advrp.solvers.exact.budget import Budget
from advrp.solvers.exact.cutoff import cutoff_of
from advrp.solvers.exact.cuts import Arcs, Cut, lasting_cuts
from advrp.solvers.exact.flow import Floats
from advrp.solvers.exact.multipliers import Multipliers
from advrp.solvers.exact.program import Program, Row, Solution
from advrp.solvers.exact.routes.network import Memory, Network
from advrp.solvers.exact.routes.pool import Pool
from advrp.solvers.exact.routes.pricing import Course, Priced, Pricing, through
from advrp.solvers.exact.routes.subset_rows import (
    MOST_SUBSET_ROWS,
    SubsetRow,
    broken_subset_rows,
    coefficients,
)
from advrp.solvers.exact.separation import ZERO, broken_cuts

REMEMBERED = 6  # stops: more make the bound closer, and the labels more
MOST_PASSES = 5000  # a limit on cycling
COLUMNS_A_ROW = 5  # beyond twice as many, the dearest are dropped
SUBSET_ROWS_A_ROUND = 25
FEW_CUTS = 3  # subset rows slow the pricing, so they wait until arcs give no more cuts than this
SLACK = 0.05  # of the typical arc, in the quick passes
PRIMAL, DUAL = 4, 1  # HiGHS's names for the simplex methods


class RouteRelaxation(Program):
    """Its first column stands for a whole plan that is too dear, so it is never infeasible."""

    ESTIMATES_HOLD = False
    DIVES = False
    TAILING = 0.08

    def __init__(self, network: Network, arcs: Arcs, routes: Pool, budget: Budget) -> None:
        size = network.model.size
        super().__init__(network.paths, arcs, budget, size - 1)
        self.network, self.pricing = network, Pricing(budget)
        self.memory = Memory(network.remote, REMEMBERED)
        self.numbers = np.full((size, size), -1)  # of the arcs
        self.numbers[arcs] = np.arange(len(self.costs))
        self.pool, self.x, self.open = Pool.of([]), np.zeros(0), np.zeros(0, dtype=np.bool_)
        self._arc_marks = np.random.default_rng(0).integers(2**40, size=len(self.costs))
        self._crowded = False  # whether the subset rows have made pricing too slow
        dear, stops = np.array([1.5 * cutoff_of(budget.monitor)]), np.arange(size - 1)
        self._add_columns(dear, math.inf, 0 * stops, stops, np.ones(size - 1))
        self.add_cuts([side for cut in lasting_cuts(self.paths) for side in _sides(cut)], True)
        routes = Pool.of_loops(np.flatnonzero(self.model.optional)) + routes.where(
            ~routes.is_loop()
        )
        self._add_routes(routes.where(routes.sums(self.numbers[routes.arcs] < 0) == 0))

    def _allow(self, allowed: Mask) -> None:
        now_open = self.pool.sums(~allowed[self.numbers[self.pool.arcs]]) == 0
        changed = np.flatnonzero(now_open != self.open)
        self._bound_columns(changed + 1, np.where(now_open[changed], math.inf, 0))
        self.allowed, self.open = allowed, now_open

    def solve(self, cutoff: float) -> Solution:
        """Quick passes, from each end in turn, for as long as they find routes. Then whole ones."""
        places, reduced = np.flatnonzero(self.allowed), np.zeros(len(self.allowed))
        arcs, bound, slack = self.arcs.where(places), -math.inf, SLACK * self.typical
        courses = [Course(self.network, self.memory, arcs, way) for way in (False, True)]
        for _ in range(MOST_PASSES):
            y, x = self.optimise()
            self._highs.setOptionValue("simplex_strategy", DUAL)
            costs, own = self.reduced_costs(y)[places], -math.inf
            courses.reverse()
            if (found := self._priced(courses[0], costs, y, slack)) is None:
                break
            if found.whole:
                own = found.bound(y, self.model.most, costs[arcs.tails == arcs.heads])
            if (bound := max(bound, own)) > cutoff:
                break
            # Rounding can make a route that is already a column seem to be needed.
            new = found.routes.where(~np.isin(self._marks(found.routes), self._marks(self.pool)))
            if x is not None and new.count and found.ends.min() < -ZERO * self._unit:
                self._highs.setOptionValue("simplex_strategy", PRIMAL)
                self._add_routes(new)
            elif slack:
                slack = 0
            else:
                self._crowded |= not found.whole
                other = self._priced(courses[1], costs, y, 0) if found.whole else None
                if other and other.whole:
                    out, back = (other, found) if courses[0].backwards else (found, other)
                    reduced[places] = through(self.network, arcs, costs, out, back) - (bound - own)
                return Solution(bound, reduced, self._settle(y, x))
        return Solution(bound, reduced, None)

    def cuts_for(self, x: Floats) -> list[Cut]:
        cuts = broken_cuts(self.paths, self.arcs, x)
        if len(cuts) > FEW_CUTS or self._crowded:
            return cuts
        self._drop_cuts(
            np.array([isinstance(row.cut, SubsetRow) and row.idle > 0 for row in self.rows])
        )
        room = min(SUBSET_ROWS_A_ROUND, MOST_SUBSET_ROWS - len(self._subset_rows()))
        driven = (self.x > ZERO) & ~self.pool.is_loop()
        return cuts + broken_subset_rows(
            self.model.size, self.pool.where(driven), self.x[driven], room
        )

    def _priced(
        self, course: Course, reduced: Floats, y: Multipliers, slack: float
    ) -> Priced | None:
        tolls = [(cut, -y.values[row]) for row, cut in self._subset_rows().items() if y.values[row]]
        return self.budget.finish(self.pricing.run(course, reduced, slack, tolls))

    def _settle(self, y: Multipliers, x: Floats | None) -> Floats | None:
        """The solution on the arcs. Columns that are far from use are dropped."""
        if x is None or x[0] > 0.5:
            return None
        self._age_cuts(y)
        self.x, most = x[1:], COLUMNS_A_ROW * len(y.values)
        if self.pool.count > 2 * most:
            reduced = np.array(self._highs.getSolution().col_dual)[1:]
            kept = (reduced <= max(ZERO, np.partition(reduced, most)[most])) | self.pool.is_loop()
            dropped = np.flatnonzero(~kept).astype(np.int32) + 1
            self._highs.deleteCols(len(dropped), dropped)
            self.pool, self.x, self.open = self.pool.where(kept), self.x[kept], self.open[kept]
        driven = np.bincount(
            self.numbers[self.pool.arcs], self.x[self.pool.owners], len(self.costs)
        )
        return driven.astype(np.float64)

    def _marks(self, routes: Pool) -> Floats:
        """Two routes that have the same are all but surely the same."""
        return routes.sums(self._arc_marks[self.numbers[routes.arcs]])

    def _subset_rows(self) -> dict[int, SubsetRow]:
        cuts = enumerate((row.cut for row in self.rows), self.degree_rows)
        return {number: cut for number, cut in cuts if isinstance(cut, SubsetRow)}

    def _add_routes(self, routes: Pool) -> None:
        places, values, counts = self._cut_entries()
        cuts = csr_array(
            (values, places, np.append(0, counts.cumsum())), (len(counts), len(self.costs))
        )
        drives = csr_array(
            (np.ones(len(routes.owners)), (self.numbers[routes.arcs], routes.owners)),
            (len(self.costs), routes.count),
        )
        serves = np.bincount(
            routes.arcs.heads * routes.count + routes.owners, None, self.model.size * routes.count
        )
        matrix = np.vstack([serves.reshape(self.model.size, -1)[1:], (cuts @ drives).toarray()])
        subsets = self._subset_rows()
        matrix[list(subsets)] = coefficients(self.model.size, list(subsets.values()), routes)
        columns, rows = np.nonzero(matrix.T)
        costs = routes.sums(self.model.costs[routes.arcs])
        self._add_columns(costs, math.inf, columns, rows, matrix[rows, columns])
        self.pool += routes
        self.open = np.append(self.open, np.ones(routes.count, dtype=np.bool_))

    def _in_columns(self, row: Row) -> tuple[Integers, Floats]:
        cut = row.cut
        if isinstance(cut, SubsetRow):
            of_routes = coefficients(self.model.size, [cut], self.pool)[0]
        else:
            of_routes = self.pool.sums(cut.coefficients(self.pool.arcs))
        values = np.append(cut.lower if cut.lower > -math.inf else cut.upper, of_routes)
        return np.flatnonzero(values), values[values != 0]

    def _degree_prices(self, y: Multipliers, arcs: Arcs) -> Floats:
        return np.append(0.0, y.values[: self.degree_rows])[arcs.heads]


def _sides(cut: Cut) -> list[Cut]:
    """Each apart: the first column must meet a row exactly, or a little of it would loosen that."""
    sides = replace(cut, upper=math.inf), replace(cut, lower=-math.inf)
    return [each for each in sides if (each.lower, each.upper) != (-math.inf, math.inf)]
