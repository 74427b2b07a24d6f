"""A linear program on HiGHS, whose rows are about arcs. Each relaxation gives it its columns."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from itertools import compress
from typing import Any, NamedTuple

import highspy
import numpy as np

from advrp.model.model import Integers, Mask
from advrp.model.paths import Paths
from advrp.solvers.exact.budget import Budget
from advrp.solvers.exact.cuts import Arcs, Cut
from advrp.solvers.exact.flow import Floats
from advrp.solvers.exact.multipliers import Multipliers

PIVOTS_A_CALL = 300  # between which the clock and Ctrl-C are heeded
OPTIONS: dict[str, str | int] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "simplex_scale_strategy": 0,
}
ANY_POOL = 0  # as a count of threads
Status = highspy.HighsModelStatus


class Node(NamedTuple):
    """Some of the plans: those that drive only these arcs, and meet these cuts."""

    arcs: Mask
    cuts: tuple[Cut, ...] = ()


class Solution(NamedTuple):
    """A plan of allowed arcs costs at least `bound` plus the reduced cost of any one of them."""

    bound: float
    reduced: Floats
    x: Floats | None  # on each arc, unless it was cut off, infeasible or interrupted


@dataclass
class Row:
    cut: Cut
    arcs: Integers  # those with a coefficient
    values: Floats
    idle: float  # the solves since it last had a multiplier; -inf for a row that must stay
    local: bool = False  # whether it holds only in some nodes
    off: bool = False  # whether the program is now at another node

    @property
    def sides(self) -> tuple[float, float]:
        return (-math.inf, math.inf) if self.off else (self.cut.lower, self.cut.upper)


class Program(ABC):
    """Its first rows say that each stop is entered once, and perhaps that it is left once."""

    ESTIMATES_HOLD = True  # whether the columns are all there, so that no more can lower a value
    DIVES = True  # whether a child is so quick to solve that it should come next
    TAILING = 0.0  # a round of cuts that closes a smaller share of the gap is the last
    own_bytes = 0  # that it takes, if it is one of many

    def __init__(self, paths: Paths, arcs: Arcs, budget: Budget, degree_rows: int) -> None:
        self.paths, self.model, self.budget = paths, paths.model, budget
        self.arcs, self.costs = arcs, self.model.costs[arcs]
        self.allowed = np.ones(len(self.costs), dtype=np.bool_)
        self.degree_rows = degree_rows
        self.rows: list[Row] = []
        self._entries: tuple[Integers, Floats, Integers] | None = None
        self.typical = float(np.median(self.costs[self.costs > 0])) if self.costs.any() else 1
        self._unit = math.ldexp(1.0, max(0, int(self.typical).bit_length() - 7))

        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in OPTIONS.items():
            self._highs.setOptionValue(option, value)
        ones, empty = np.ones(degree_rows), np.zeros(0, dtype=np.int32)
        self._highs.addRows(degree_rows, ones, ones, 0, empty, empty, np.zeros(0))

    @abstractmethod
    def _allow(self, allowed: Mask) -> None: ...

    @abstractmethod
    def solve(self, cutoff: float) -> Solution: ...

    @abstractmethod
    def cuts_for(self, x: Floats) -> list[Cut]:
        """Those that the last solution breaks."""

    @abstractmethod
    def _in_columns(self, row: Row) -> tuple[Integers, Floats]:
        """The columns that have a coefficient in the row, and those coefficients."""

    def narrowed(self, cutoff: int) -> "Program | None":
        """A closer one for the node that was last solved, with the same arcs, if there is any."""
        return None

    def visits_by_type(self) -> Floats:
        """[type, node], in the last solution. They are all 0 if it knows no types."""
        return np.zeros((len(self.model.types), self.model.size))

    def move_to(self, node: Node) -> None:
        if node.arcs is not self.allowed:
            self._allow(node.arcs)
        missing = dict.fromkeys(node.cuts)
        for number, row in enumerate(self.rows, self.degree_rows):
            if row.local and row.off != (row.cut not in missing):
                row.off = not row.off
                self._highs.changeRowBounds(number, *row.sides)
            missing.pop(row.cut, None)
        if missing:
            self.add_cuts(list(missing), local=True)

    def add_cuts(self, cuts: list[Cut], lasting: bool = False, local: bool = False) -> None:
        idle = -math.inf if lasting else 0
        rows = [Row(cut, *sparse(cut, self.arcs), idle, local) for cut in cuts]
        columns, values, counts = _joined([self._in_columns(row) for row in rows])
        lower, upper = np.array([(cut.lower, cut.upper) for cut in cuts], dtype=np.float64).T
        starts = (counts.cumsum() - counts).astype(np.int32)
        self._highs.addRows(
            len(rows),
            lower.copy(),
            upper.copy(),
            len(columns),
            starts,
            columns.astype(np.int32),
            values,
        )
        self.rows, self._entries = self.rows + rows, None
        self.budget.spend(len(cuts) * (2000 + len(self.allowed)))

    def drop_idle_cuts(self, patience: int) -> None:
        idle = np.array([row.off if row.local else row.idle > patience for row in self.rows])
        if idle.sum() > 10 + len(self.rows) // 10:
            self._drop_cuts(idle)

    def _drop_cuts(self, chosen: Mask) -> None:
        numbers = np.flatnonzero(chosen).astype(np.int32) + self.degree_rows
        self._highs.deleteRows(len(numbers), numbers)
        self.rows, self._entries = list(compress(self.rows, ~chosen)), None

    def estimate(self, cutoff: float, pivots: int) -> float:
        """HiGHS's own value after a few pivots: good for choosing a branch, and no proof."""
        if self._run(cutoff, pivots) in (Status.kInfeasible, Status.kObjectiveBound):
            return cutoff
        return min(cutoff, float(self._highs.getObjectiveValue()) * self._unit)

    def optimise(self, cutoff: float = math.inf) -> tuple[Multipliers, Floats | None]:
        """The multipliers, and the columns' values unless cut off, infeasible or interrupted."""
        status = self._run(cutoff, PIVOTS_A_CALL)
        for _ in range(1000):  # a limit on cycling
            if status != Status.kIterationLimit or self.budget.exhausted():
                break
            status = self._run(cutoff, PIVOTS_A_CALL)
        if status == Status.kInfeasible:
            return self._multipliers(np.array(self._highs.getDualRay()[2]), is_ray=True), None
        solution = self._highs.getSolution()
        y = self._multipliers(np.array(solution.row_dual) * self._unit)
        return y, np.array(solution.col_value) if status == Status.kOptimal else None

    def reduced_costs(self, y: Multipliers) -> Floats:
        return y.reduced(self.costs, self.priced(y))

    def priced(self, y: Multipliers) -> Floats:
        """Each arc's sum over the rows."""
        arcs, values, counts = self._cut_entries()
        weights = np.repeat(y.values[self.degree_rows :], counts) * values
        return self._degree_duals(y, self.arcs) + np.bincount(arcs, weights, len(self.allowed))

    @abstractmethod
    def _degree_duals(self, y: Multipliers, arcs: Arcs) -> Floats: ...

    def _age_cuts(self, y: Multipliers) -> None:
        for row, dual in zip(self.rows, y.values[self.degree_rows :].tolist(), strict=True):
            row.idle = min(row.idle, 0) if dual else row.idle + 1

    def _cut_entries(self) -> tuple[Integers, Floats, Integers]:
        self._entries = self._entries or _joined([(row.arcs, row.values) for row in self.rows])
        return self._entries

    def _add_columns(
        self, costs: Floats, upper: float, columns: Integers, rows: Integers, values: Floats
    ) -> None:
        """The last three give each entry's place and value."""
        count, order = len(costs), np.argsort(columns, kind="stable")
        self._highs.addCols(
            count,
            np.minimum(costs / self._unit, 1e15),
            np.zeros(count),
            np.full(count, upper),
            len(order),
            np.searchsorted(columns[order], np.arange(count)).astype(np.int32),
            rows[order].astype(np.int32),
            values[order],
        )

    def _bound_columns(self, columns: Integers, upper: Floats) -> None:
        self._highs.changeColsBounds(
            len(columns), columns.astype(np.int32), np.zeros(len(columns)), upper
        )

    def _run(self, cutoff: float, pivots: int) -> Status:
        self._highs.setOptionValue("objective_bound", cutoff / self._unit)
        self._highs.setOptionValue("simplex_iteration_limit", pivots)
        _run_on_this_thread(self._highs)
        # After a failure the count is any number at all.
        status, done = self._highs.getInfoValue("simplex_iteration_count")
        done = min(max(0, done), pivots) if status == highspy.HighsStatus.kOk else pivots
        self.budget.spend((20 + done) * (2000 + self._highs.getNumCol() + 10 * len(self.rows)))
        return Status(self._highs.getModelStatus())

    def _multipliers(self, values: Floats, is_ray: bool = False) -> Multipliers:
        return Multipliers.of(values, self.degree_rows, [row.sides for row in self.rows], is_ray)


def _run_on_this_thread(highs: Any) -> None:
    """HiGHS keeps a pool for each thread that calls it, and refuses to run with another size.

    So we leave no pool behind. One that the user's own code has left serves us as it is, since
    the simplex method puts none of its threads to work.
    """
    for threads in (1, ANY_POOL):
        highs.setOptionValue("threads", threads)
        if highs.run() != highspy.HighsStatus.kError:
            break
    else:
        threads = 1  # the pool was not at fault
    if threads == 1:
        highs.resetGlobalScheduler(True)


def sparse(cut: Cut, arcs: Arcs) -> tuple[Integers, Floats]:
    coefficients = cut.coefficients(arcs)
    places = np.flatnonzero(coefficients)
    return places, coefficients[places].astype(np.float64)


def _joined(rows: list[tuple[Integers, Floats]]) -> tuple[Integers, Floats, Integers]:
    places, values = map(np.concatenate, zip(*rows, strict=True))
    return places, values, np.array([len(each) for each, _ in rows])
