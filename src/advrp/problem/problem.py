"""A routing problem in the user's own labels and units, validated once."""

from collections import Counter
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Literal

import numpy as np

from advrp.errors import InputError, counted, nearest_hint, quoted
from advrp.problem.decimals import NO_ROAD, Number, amount, shown, whole
from advrp.problem.labels import Index
from advrp.problem.matrix import Matrix, as_matrix, settle_gaps

Fleet = Literal["exact", "at-most"]
PerStop = Iterable[float] | Mapping[Any, float]


class OwnedMatrix:
    """A square float64 matrix that a Problem may keep, which spares a reader one large copy."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix


class Problem:
    """One depot, a fleet, one-way distances and a limit on each route. Treat it as read-only.

    Args:
        matrix: lists, an array or a DataFrame; the row is "from". None, NaN, infinity and
            anything from 1e15 up is a forbidden arc. The diagonal is ignored.
        vehicles: the size of the fleet. By default, as many as are needed.
        fleet: "exact" for that many non-empty routes (the default), or "at-most".
        max_distance: no route may be longer, service times included.
        demands: a value for each row, or a mapping from labels.
        capacity: no route may carry more.
        service_times: as `demands`, or one number for every stop. They count towards the
            limit and not towards the cost. The depot's own counts once on each route.
        depot: a label, or a row number where no label is a number. By default the first row.
        open_routes: whether routes end at their last stop.
        labels: a unique text for each row. By default a DataFrame's own, or the row numbers.
        names: what tables and plots call each row, where the labels are only ids.
        coordinates: a pair (x, y) for each row, used only to draw. Like the names and demands,
            they are matched by label if they come in a mapping, Series or DataFrame that has them.
        geographic: whether those pairs are (longitude, latitude).
        title: a heading for tables and plots.

    Raises:
        InputError: with what is wrong and where.
    """

    summary = ""  # the first of its notes if it came from a file: the one that is no assumption

    def __init__(
        self,
        matrix: Any,
        vehicles: int | None = None,
        max_distance: float | None = None,
        *,
        fleet: Fleet | None = None,
        demands: PerStop | None = None,
        capacity: float | None = None,
        service_times: PerStop | float | None = None,
        depot: str | int | None = None,
        open_routes: bool = False,
        labels: Iterable[object] | None = None,
        names: Iterable[object] | None = None,
        coordinates: Any = None,
        geographic: bool = False,
        title: str = "",
    ) -> None:
        owned = isinstance(matrix, OwnedMatrix)
        distances, own_labels = (matrix.matrix, None) if owned else as_matrix(matrix)
        self.distances: Matrix = distances
        size = len(self.distances)
        if size < 2:
            raise InputError("a problem needs the depot and at least one stop.")
        self.title = str(title)
        self.notes: tuple[str, ...] = ()  # what was assumed or set aside on the way in
        self.sources: tuple[Path, ...] = ()  # the files that it was read from
        self.labels = _labels(own_labels if labels is None else labels, size)
        self.names = (
            self.labels if names is None else _names(_aligned(names, self.labels), self.labels)
        )
        self._indexes = Index(self.labels), Index(self.names)
        self.depot = 0 if depot is None else self._depot_row(depot)
        self.forbidden_arcs = settle_gaps(self.distances, self.labels)
        self.distances.flags.writeable = False

        self.vehicles = None if vehicles is None else whole("the number of vehicles", vehicles, 1)
        self.fleet = _fleet(fleet, self.vehicles)
        self.max_distance = _limit("the distance limit", max_distance)
        self.open_routes = bool(open_routes)
        self.capacity = _limit("the capacity", capacity)
        if self.capacity is not None and demands is None:
            raise InputError(
                "a capacity needs demands: give them, or a --stops table that has them."
            )
        self.demands = self._at_stops_only("demand", demands)
        if isinstance(service_times, Real):
            every = service_times
            service_times = [0 if row == self.depot else every for row in range(size)]
        self.service_times = self._per_stop("service time", service_times)
        points = _aligned(coordinates, self.labels)
        self.coordinates = None if points is None else _coordinates(points, size)
        self.geographic = bool(geographic)

    def __repr__(self) -> str:
        return f"<Problem: {self}>"

    def __str__(self) -> str:
        facts = [counted(len(self.labels) - 1, "stop"), f"depot {quoted(self.labels[self.depot])}"]
        facts.append(counted(self.forbidden_arcs, "forbidden arc"))
        if self.vehicles is None:
            facts.append("any number of vehicles")
        else:
            rule = "exactly" if self.fleet == "exact" else "at most"
            facts.append(f"{rule} {counted(self.vehicles, 'vehicle')}")
        for word, value in (("limit", self.max_distance), ("capacity", self.capacity)):
            if value is not None:
                facts.append(f"{word} {shown(value)}")
        if any(self.service_times):
            facts.append("service times")
        if self.open_routes:
            facts.append("open routes")
        return ", ".join(facts)

    def row(self, label: object) -> int:
        """The matrix row of the place with this label, or else this name."""
        text = str(label).strip()
        for index in self._indexes:
            if (row := index.find(text)) is not None:
                return row
        hint = nearest_hint(text, (*self.labels, *self.names))
        raise InputError(f"no place is called {quoted(text)}.{hint}")

    def _depot_row(self, depot: object) -> int:
        numbered = isinstance(depot, Integral) and not isinstance(depot, bool)
        by_row = numbered and not any(map(str.isdecimal, self.labels))
        if by_row and int(str(depot)) in range(len(self.labels)):
            return int(str(depot))
        try:
            return self.row(depot)
        except InputError as error:
            raise InputError(f"the depot: {error}") from None

    def _per_stop(self, what: str, given: Any) -> tuple[Number, ...]:
        size = len(self.labels)
        values: list[object] = [0] * size
        named_series = hasattr(given, "items") and hasattr(given, "index")
        if named_series and list(given.index) == list(range(size)):
            given = list(given)
        if hasattr(given, "items"):
            for label, value in given.items():
                values[self.row(label)] = value
        elif given is not None:
            values = _one_a_row(f"{what}s", given, size)
        numbers = [
            amount(f"the {what} of {quoted(label)}", value)
            for label, value in zip(self.labels, values, strict=True)
        ]
        if max(numbers) >= NO_ROAD:
            raise InputError(f"every {what} must be below 1e15; use a larger unit.")
        return tuple(numbers)

    def _at_stops_only(self, what: str, given: Any) -> tuple[Number, ...]:
        numbers = list(self._per_stop(what, given))
        if numbers[self.depot]:
            self.notes += (f"The depot's {what}, {shown(numbers[self.depot])}, is not counted.",)
            numbers[self.depot] = 0
        return tuple(numbers)


def _aligned(given: Any, labels: tuple[str, ...]) -> Any:
    """A mapping, Series or DataFrame that is keyed by the labels, put in their order."""
    indexed = hasattr(given, "iloc") and list(given.index) != list(range(len(labels)))
    keys = given if isinstance(given, Mapping) else given.index if indexed else ()
    index = Index(str(key).strip() for key in keys)
    places = [index.find(label) for label in labels]
    if None in places or len(keys) != len(labels):
        return given
    values = list(given.values() if isinstance(given, Mapping) else given.to_numpy())
    return [values[place] for place in places if place is not None]


def _one_a_row(what: str, given: object, size: int) -> list[object]:
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        raise InputError(f"{what} must be a list with an entry for each row; got {quoted(given)}.")
    values = list(given)
    if len(values) != size:
        raise InputError(
            f"there are {len(values)} {what} for {size} rows. Give one a row, the depot's too."
        )
    return values


def _labels(given: Iterable[object] | None, size: int) -> tuple[str, ...]:
    values = range(size) if given is None else _one_a_row("labels", given, size)
    labels = tuple(str(label).strip() for label in values)
    if "" in labels:
        raise InputError(f"row {labels.index('')} (counting from 0) has no label. Give it one.")
    label, count = Counter(labels).most_common(1)[0]
    if count > 1:
        raise InputError(f"{count} places are called {quoted(label)}. Give each its own label.")
    return labels


def _names(given: Iterable[object], labels: tuple[str, ...]) -> tuple[str, ...]:
    names = _one_a_row("names", given, len(labels))
    return tuple(
        str(name or "").strip() or label for name, label in zip(names, labels, strict=True)
    )


def _fleet(fleet: object, vehicles: int | None) -> Fleet:
    if fleet not in (None, "exact", "at-most"):
        raise InputError(f"the fleet must be 'exact' or 'at-most'; got {quoted(fleet)}.")
    if fleet == "exact" and vehicles is None:
        raise InputError("an exact fleet needs a number of vehicles: give --vehicles.")
    return "at-most" if fleet == "at-most" or vehicles is None else "exact"


def _limit(name: str, value: object) -> Number | None:
    unlimited = value is None or (isinstance(value, float) and value == np.inf)
    return None if unlimited else amount(name, value)


def _coordinates(given: Any, size: int) -> Matrix:
    try:
        points = np.array(given, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        points = np.empty(0)
    if points.shape != (size, 2) or not np.isfinite(points).all():
        raise InputError(f"coordinates must be {size} pairs of numbers, one for each row.")
    return points
