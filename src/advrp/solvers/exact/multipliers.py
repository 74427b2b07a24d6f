"""No bound here trusts the solver that proposed its multipliers.

For any multipliers y at all, y.b plus the negative reduced costs is a lower bound. The sum is
formed here, less the most that rounding could have added to it. So a solver's tolerances can
weaken a bound, but never falsify one.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from advrp.model.model import Integers
from advrp.solvers.exact.flow import Floats

EPSILON = 2.0**-52
MARGIN = 1e-12  # of each term: more than floats can lose in a sum of 4,000


def lowered(terms: Floats) -> Floats:
    """So that no sum of them comes out too high."""
    return np.asarray(terms - MARGIN * np.abs(terms))


@dataclass(frozen=True)
class Multipliers:
    """One for each row. A ray claims that nothing is feasible: it takes all costs as 0."""

    values: Floats
    is_ray: bool
    constant: float  # y.b, rounded down
    error: float  # the most by which a column's sum of y times its coefficients is off

    @classmethod
    def of(
        cls,
        values: Floats,
        degree_rows: int,
        of_cuts: Sequence[tuple[float, float]],
        is_ray: bool = False,
    ) -> "Multipliers":
        """Given the sides of the cuts. A value that cannot be used, as for its sign, becomes 0."""
        sides = np.ones((degree_rows + len(of_cuts), 2))
        sides[degree_rows:] = of_cuts
        if len(values) != len(sides):
            values = np.zeros(len(sides))
        side = np.where(values > 0, sides[:, 0], sides[:, 1])
        usable = np.isfinite(side) & np.isfinite(values)
        values, side = np.where(usable, values, 0), np.where(usable, side, 0)
        terms = values * side
        constant = math.fsum(terms.tolist()) - 2 * EPSILON * float(np.abs(terms).sum())
        # A usable arc's coefficients are below 2 in size, and it is in two degree rows at most.
        degrees, others = np.abs(values[:degree_rows]), np.abs(values[degree_rows:])
        error = (np.count_nonzero(others) + 6) * EPSILON * 2 * (degrees.max() + others.sum())
        return cls(values, is_ray, constant, float(error))

    def reduced(self, costs: Integers, priced: Floats) -> Floats:
        """Reduced costs, rounded down, from each arc's cost and its sum over the rows."""
        return np.asarray((0.0 if self.is_ray else 1 - 4 * EPSILON) * costs - priced - self.error)

    def bound(self, reduced: Floats) -> float:
        """Given reduced costs of which a plan incurs each once at most, and no others."""
        negative = math.fsum(reduced[reduced < 0].tolist())
        bound = self.constant + negative - 4 * EPSILON * (abs(self.constant) + abs(negative))
        return (math.inf if bound > 0 else -math.inf) if self.is_ray else bound
