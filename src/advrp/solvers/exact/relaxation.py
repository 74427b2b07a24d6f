"""The linear relaxation, on HiGHS. No bound here trusts HiGHS.

For any multipliers y at all, y.b plus the negative reduced costs is a lower bound. HiGHS only
proposes y; the sum is formed here, less the most that rounding could have added to it. So its
tolerances can weaken a bound, but never falsify one.
"""

import math
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from advrp.model.model import Integers, Mask, Model
from advrp.solvers.exact.budget import Budget
from advrp.solvers.exact.cuts import Arcs, Cut
from advrp.solvers.exact.flow import Floats

EPSILON = 2.0**-52
PIVOTS_A_CALL = 300  # between which the clock and Ctrl-C are heeded
OPTIONS: dict[str, str | int] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "simplex_scale_strategy": 0,
}
Status = highspy.HighsModelStatus


@dataclass(frozen=True)
class Multipliers:
    """One for each row. A ray claims that nothing is feasible: it takes all costs as 0."""

    values: Floats
    is_ray: bool
    constant: float  # y.b, rounded down
    error: float  # the most by which a column's sum of y times its coefficients is off

    def reduced(self, costs: Integers, priced: Floats) -> Floats:
        """Reduced costs, rounded down, from each arc's cost and its sum over the rows."""
        return np.asarray((0.0 if self.is_ray else 1 - 4 * EPSILON) * costs - priced - self.error)

    def bound(self, reduced: Floats) -> float:
        """Given the reduced costs of all the arcs that may be used."""
        negative = math.fsum(reduced[reduced < 0].tolist())
        bound = self.constant + negative - 4 * EPSILON * (abs(self.constant) + abs(negative))
        return (math.inf if bound > 0 else -math.inf) if self.is_ray else bound


@dataclass
class _Row:
    cut: Cut
    columns: Integers
    values: Floats
    idle: float  # the solves since it last had a multiplier; -inf for a row that must stay


class Relaxation:
    """Its first rows say that each stop is left once, and entered once."""

    def __init__(self, model: Model, arcs: Arcs, budget: Budget) -> None:
        self.model, self.budget = model, budget
        self.degree_rows = 2 * (model.size - 1)
        self.rows: list[_Row] = []
        self.arcs = arcs.where(np.zeros(0, dtype=np.int64))
        self.allowed = np.zeros(0, dtype=np.bool_)
        self._entries: tuple[Integers, Floats, Integers] | None = None
        costs = model.costs[arcs.tails, arcs.heads]
        typical = np.median(costs[costs > 0]) if costs.any() else 1
        self._unit = math.ldexp(1.0, max(0, int(typical).bit_length() - 7))

        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in OPTIONS.items():
            self._highs.setOptionValue(option, value)
        ones, empty = np.ones(self.degree_rows), np.zeros(0, dtype=np.int32)
        self._highs.addRows(self.degree_rows, ones, ones, 0, empty, empty, np.zeros(0))
        self.add_arcs(arcs)

    def add_arcs(self, arcs: Arcs) -> None:
        count, first = len(arcs.tails), len(self.allowed)
        leaving, entering = np.flatnonzero(arcs.tails), np.flatnonzero(arcs.heads)
        entries = [
            (leaving, arcs.tails[leaving] - 1, np.ones(len(leaving))),
            (entering, arcs.heads[entering] + self.model.size - 2, np.ones(len(entering))),
        ]
        for number, row in enumerate(self.rows, self.degree_rows):
            columns, values = _sparse(row.cut, arcs)
            entries.append((columns, np.full(len(columns), number), values))
            row.columns, row.values = (
                np.append(row.columns, first + columns),
                np.append(row.values, values),
            )
        columns, rows, values = map(np.concatenate, zip(*entries, strict=True))
        order = np.argsort(columns, kind="stable")
        starts = np.searchsorted(columns[order], np.arange(count))
        costs = np.minimum(self.model.costs[arcs.tails, arcs.heads] / self._unit, 1e15)
        self._highs.addCols(
            count,
            costs,
            np.zeros(count),
            np.ones(count),
            len(order),
            starts.astype(np.int32),
            rows[order].astype(np.int32),
            values[order],
        )
        self.arcs = Arcs(*map(np.concatenate, zip(self.arcs, arcs, strict=True)))
        self.costs = self.model.costs[self.arcs.tails, self.arcs.heads]
        self.allowed, self._entries = np.append(self.allowed, np.ones(count, dtype=np.bool_)), None

    def add_cuts(self, cuts: list[Cut], lasting: bool = False) -> None:
        rows = [_Row(cut, *_sparse(cut, self.arcs), -math.inf if lasting else 0) for cut in cuts]
        columns, values, counts = _joined(rows)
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
        idle = [number for number, row in enumerate(self.rows) if row.idle > patience]
        if len(idle) > 10 + len(self.rows) // 10:
            self._highs.deleteRows(len(idle), np.array(idle, dtype=np.int32) + self.degree_rows)
            self.rows, self._entries = [row for row in self.rows if row.idle <= patience], None

    def allow(self, allowed: Mask) -> None:
        changed = np.flatnonzero(allowed != self.allowed).astype(np.int32)
        self._highs.changeColsBounds(
            len(changed), changed, np.zeros(len(changed)), 1.0 * allowed[changed]
        )
        self.allowed = allowed

    def solve(self, cutoff: float = math.inf) -> tuple[Multipliers, Floats | None]:
        """The multipliers, and the solution unless it was cut off, infeasible or interrupted."""
        status = self._run(cutoff, PIVOTS_A_CALL)
        for _ in range(1000):  # a limit on cycling
            if status != Status.kIterationLimit or self.budget.exhausted():
                break
            status = self._run(cutoff, PIVOTS_A_CALL)
        if status == Status.kInfeasible:
            return self._multipliers(np.array(self._highs.getDualRay()[2]), is_ray=True), None
        solution = self._highs.getSolution()
        duals = np.array(solution.row_dual) * self._unit
        if status != Status.kOptimal:
            return self._multipliers(duals, is_ray=False), None
        for row, dual in zip(self.rows, duals[self.degree_rows :].tolist(), strict=True):
            row.idle = min(row.idle, 0) if dual else row.idle + 1
        return self._multipliers(duals, is_ray=False), np.array(solution.col_value)

    def estimate(self, cutoff: float, pivots: int) -> float:
        """HiGHS's own value after a few pivots: good for choosing a branch, and no proof."""
        if self._run(cutoff, pivots) in (Status.kInfeasible, Status.kObjectiveBound):
            return cutoff
        return min(cutoff, float(self._highs.getObjectiveValue()) * self._unit)

    def reduced_costs(self, y: Multipliers) -> Floats:
        self._entries = self._entries or _joined(self.rows)
        columns, values, counts = self._entries
        weights = np.repeat(y.values[self.degree_rows :], counts) * values
        priced = self._degree_prices(y, self.arcs) + np.bincount(
            columns, weights, len(self.allowed)
        )
        return y.reduced(self.costs, priced)

    def all_reduced_costs(self, y: Multipliers) -> Floats:
        """For every arc of the matrix, whether or not it has a column."""
        nodes = np.arange(self.model.size)
        every = Arcs(nodes[:, None], nodes)
        priced = self._degree_prices(y, every)
        for row, value in zip(self.rows, y.values[self.degree_rows :].tolist(), strict=True):
            if value:
                tails = slice(None) if row.cut.tails is None else row.cut.tails
                coefficients = row.cut.coefficients(every._replace(tails=every.tails[tails]))
                priced[tails] += value * coefficients
                self.budget.spend(2000 + coefficients.size)
        return y.reduced(self.model.costs, priced)

    def _degree_prices(self, y: Multipliers, arcs: Arcs) -> Floats:
        leaving, entering = (
            np.append(0.0, half) for half in y.values[: self.degree_rows].reshape(2, -1)
        )
        return np.asarray(leaving[arcs.tails] + entering[arcs.heads])

    def _run(self, cutoff: float, pivots: int) -> Status:
        self._highs.setOptionValue("objective_bound", cutoff / self._unit)
        self._highs.setOptionValue("simplex_iteration_limit", pivots)
        self._highs.run()
        done = max(0, self._highs.getInfoValue("simplex_iteration_count")[1])
        self.budget.spend((20 + done) * (2000 + len(self.allowed) + 10 * len(self.rows)))
        return Status(self._highs.getModelStatus())

    def _multipliers(self, values: Floats, is_ray: bool) -> Multipliers:
        sides = np.array(
            [(1, 1)] * self.degree_rows + [(row.cut.lower, row.cut.upper) for row in self.rows]
        )
        if len(values) != len(sides):
            values = np.zeros(len(sides))
        side = np.where(values > 0, sides[:, 0], sides[:, 1])
        usable = np.isfinite(side) & np.isfinite(values)
        values, side = np.where(usable, values, 0), np.where(usable, side, 0)
        terms = values * side
        constant = math.fsum(terms.tolist()) - 2 * EPSILON * float(np.abs(terms).sum())
        # A usable arc's coefficients are below 2 in size, and it is in two of the degree rows.
        degrees, cuts = np.abs(values[: self.degree_rows]), np.abs(values[self.degree_rows :])
        error = (np.count_nonzero(cuts) + 6) * EPSILON * 2 * (degrees.max() + cuts.sum())
        return Multipliers(values, is_ray, constant, float(error))


def _sparse(cut: Cut, arcs: Arcs) -> tuple[Integers, Floats]:
    coefficients = cut.coefficients(arcs)
    columns = np.flatnonzero(coefficients)
    return columns, coefficients[columns].astype(np.float64)


def _joined(rows: list[_Row]) -> tuple[Integers, Floats, Integers]:
    columns, values = (
        np.concatenate([row.columns for row in rows]),
        np.concatenate([row.values for row in rows]),
    )
    return columns, values, np.array([len(row.columns) for row in rows])
