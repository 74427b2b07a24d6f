"""The problem as the paper states it: a matrix, m vehicles and a limit Dmax."""

from collections.abc import Iterable
from functools import cached_property

from advrp_ref.validation import listed, whole_number

# Below this, every sum that a backend forms is exact in 64 bits.
NUMERIC_LIMIT = 2**60


class Instance:
    """A validated instance. City 0 is the depot. Treat it as read-only.

    `rows[p][q]` is the distance from p to q: a whole number, or None for a forbidden arc.
    The diagonal and the depot's demand are ignored. Bad input raises ValueError.
    """

    def __init__(
        self,
        rows: Iterable[Iterable[int | None]],
        vehicles: int,
        max_distance: int | None = None,
        demands: Iterable[int] | None = None,
        capacity: int | None = None,
    ) -> None:
        self.rows = _square_matrix(rows)
        self.cities = len(self.rows)  # n
        self.vehicles = whole_number("vehicles", vehicles, 1)  # m
        self.genes = self.cities + self.vehicles - 1  # L, the length of a chromosome
        self.max_distance = _optional("max_distance", max_distance)  # Dmax
        self.capacity = _optional("capacity", capacity)
        self.demands = _demands(demands, self.cities)

        if self.vehicles >= self.cities:
            raise ValueError(
                f"vehicles must be at most the number of customers, {self.cities - 1}, "
                f"since no route may be empty; got {self.vehicles}"
            )
        if capacity is not None and demands is None:
            raise ValueError("a capacity needs demands")
        if self.genes**2 * self._longest_arc >= NUMERIC_LIMIT:
            raise ValueError(
                f"the largest distance, {self._longest_arc}, is too large for exact 64-bit sums: "
                f"with {self.genes} genes it must be below 2^60 / {self.genes}^2"
            )
        if sum(self.demands) >= NUMERIC_LIMIT:
            raise ValueError("the total demand is too large for exact 64-bit sums: keep below 2^60")

    def __repr__(self) -> str:
        return (
            f"<Instance: {self.cities} cities, vehicles={self.vehicles}, "
            f"max_distance={self.max_distance}, capacity={self.capacity}>"
        )

    @cached_property
    def _longest_arc(self) -> int:
        return max(arc or 0 for row in self.rows for arc in row)

    @cached_property
    def forbidden_weight(self) -> int:
        """B, Table 4's 9999: more than any chromosome without a forbidden arc can cost."""
        return 1 + self.genes * self._longest_arc

    @cached_property
    def length_limit(self) -> int:
        """Dmax, kept below B so that a route with a forbidden arc is always too long."""
        if self.max_distance is None:
            return self.forbidden_weight - 1
        return min(self.max_distance, self.forbidden_weight - 1)

    @cached_property
    def load_limit(self) -> int:
        """The capacity, or with none a load that no route can exceed."""
        return sum(self.demands) if self.capacity is None else self.capacity

    @cached_property
    def weights(self) -> list[list[int]]:
        """Table 4: the matrix with m - 1 copies of the depot's row and column."""
        cities = [*range(self.cities), *[0] * (self.vehicles - 1)]
        arcs = [[self.rows[p][q] for q in cities] for p in cities]
        return [[self.forbidden_weight if arc is None else arc for arc in row] for row in arcs]


def _optional(name: str, value: object) -> int | None:
    return None if value is None else whole_number(name, value)


def _square_matrix(rows: object) -> tuple[tuple[int | None, ...], ...]:
    table = [listed(f"rows[{p}]", row) for p, row in enumerate(listed("rows", rows))]
    if len(table) < 2:
        raise ValueError("the matrix needs at least 2 rows: the depot and one customer")
    for p, row in enumerate(table):
        if len(row) != len(table):
            raise ValueError(
                f"the matrix must be square: it has {len(table)} rows, "
                f"and rows[{p}] has {len(row)} entries"
            )
    return tuple(
        tuple(None if p == q else _optional(f"rows[{p}][{q}]", arc) for q, arc in enumerate(row))
        for p, row in enumerate(table)
    )


def _demands(demands: object, cities: int) -> tuple[int, ...]:
    given = [0] * cities if demands is None else listed("demands", demands)
    if len(given) != cities:
        raise ValueError(f"demands must have one entry a city, {cities}; got {len(given)}")
    return (0, *(whole_number(f"demands[{q}]", given[q]) for q in range(1, cities)))
