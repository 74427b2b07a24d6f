"""A routing problem in the user's own labels and units. Nothing changes it once it is made."""

import warnings
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

from advrp.errors import counted, quoted
from advrp.problem.fields.field import as_json
from advrp.problem.pickles import arguments_in
from advrp.problem.roster import Roster
from advrp.problem.rules import Fleet, Objective, Rule, limit_text
from advrp.problem.stops import STOP_RULES
from advrp.problem.validation import validated
from advrp.problem.values.decimals import Number
from advrp.problem.values.matrix import Matrix
from advrp.problem.values.places import Places
from advrp.problem.values.times import GivenWindows, Time, TimeUnit, Window, time_text
from advrp.problem.vehicles import VEHICLE_FIELDS, Capacity, ResolvedType, Vehicle, VehicleType

Amounts = Iterable[float] | Mapping[Any, float]
# What a reader adds to the arguments: where the problem came from, which is no rule.
ORIGIN = ("notes", "sources", "summary", "rounding", "osrm", "details")


class Reading(NamedTuple):
    """What only a writer needs to know of a problem's files."""

    numbers: Mapping[str, tuple[Number | None, ...]] = {}  # those details that came as numbers
    recipe: Mapping[str, Any] = {}  # the options that made its matrices from the coordinates


class Problem:
    """A depot, a fleet, one-way distances and a limit on each route. It is read-only.

    Args:
        matrix: lists, an array or a DataFrame; the row is "from". None, NaN, infinity and
            anything from 1e15 up is a forbidden arc. The diagonal is ignored.
        vehicles: the size of the fleet. By default, as many as are needed.
        fleet: "exact" for that many non-empty routes, or "at-most". The default is "exact"
            under the objective "total", and "at-most" under the others or with vehicle types.
        max_distance: no route may be longer. Service times count, unless there are durations.
        demands: a value for each row, or a mapping from labels.
        capacity: no route may carry more. With `loads`, a mapping from their names.
        service_times: as `demands`, or one number for every stop. They count towards the
            limit and not towards the cost. The depot's own counts once on each route.
        depot: a label, or a row number where no label is a number. By default the first row.
        open_routes: whether routes end at their last stop.
        labels: a unique text for each row. By default a DataFrame's own, or the row numbers.
        names: what tables and plots call each row, where the labels are only ids.
        coordinates: a pair (x, y) for each row, used only to draw. Like the names and demands,
            they are matched by label if they come in a mapping, Series or DataFrame that has them.
            A DataFrame's columns go by their headings, if those are x and y, or lat and lon.
        geographic: whether those pairs are (longitude, latitude). Such headings say so too.
        title: a heading for tables and plots.
        objective: the least "total", the shortest "longest" route, the fewest "vehicles", or the
            most prize "served". Ties go to the least total.
        durations: a matrix of travel times. An arc is forbidden if either matrix says so.
        max_duration: no route may take longer, service times and waiting included.
        max_stops: no route may have more.
        end: where routes end, given as `depot` is. That place is no stop.
        prizes: as `demands`: what each stop is worth under "served". By default 1.
        required: as `demands`, but True or False: whether it must be served all the same.
        vehicle_types: a list of `VehicleType`, for which the limits and ends above are the
            defaults. A place where one of them starts or ends is no stop.
        loads: in place of `demands`, a mapping from up to four names to such amounts.
        needs: the skills that each stop needs, in a list by row or a mapping from labels.
        pinned: likewise, the name of the type or of the one vehicle that must serve it.
        windows: likewise, a pair (earliest, latest) within which its service begins. Either may
            be None, a number in the unit of the durations, or a time of day such as "08:30".
            A route leaves within its start's window, and reaches its end by that one's latest.
        leave_at: no vehicle leaves earlier. With no windows it only puts the plan on the clock.
        time_unit: that of the durations: "s", "min" or "h". Times of day need it.

    Raises:
        InputError: with what is wrong and where.
    """

    distances: Matrix
    durations: Matrix | None = None
    costs: Matrix | None  # of each leg, where a file limits one matrix and prices another
    forbidden_arcs: int
    distance_unit = duration_unit = ""  # such as "km" and "min", where a file has shown them
    title: str
    objective: Objective = "total"
    depot: int
    end: int | None = None
    open_routes: bool
    terminals: tuple[int, ...]  # the rows that are no stops: the depot, and each start and end
    leave_at: Number | None = None
    on_the_clock = False  # whether anything states a time, so that its routes have times too
    # By row.
    labels: tuple[str, ...]
    names: tuple[str, ...]
    coordinates: Matrix | None
    geographic: bool
    amounts: dict[Rule, tuple[Number, ...]]  # of each kind of load
    load_names: dict[Rule, str]  # plain demands have the empty name
    demands: tuple[Number, ...]  # the first of those
    service_times: tuple[Number, ...]
    windows: tuple[Window, ...]  # in the unit of the durations
    prizes: tuple[Number, ...] = ()
    required: tuple[bool, ...] = ()
    needs: tuple[frozenset[str], ...]
    pins: tuple[frozenset[int] | None, ...]  # the numbers of the vehicles that may serve it
    # The fleet.
    vehicles: int | None
    fleet: Fleet
    vehicle_types: tuple[VehicleType, ...] = ()
    types: tuple[ResolvedType, ...]  # with no `vehicle_types`, one that has the problem's limits
    roster: Roster
    limits: dict[Rule, Number]  # the problem's own that are set. A type may have others
    max_distance: Number | None
    max_duration: Number | None = None
    max_stops: int | None = None
    capacity: Number | None
    # Its origin.
    notes: tuple[str, ...]  # what was assumed or set aside on the way in
    sources: tuple[Path, ...] = ()  # the files that it was read from
    summary = ""  # the first of its notes if it came from a file: the one that is no assumption
    rounding = ""  # by which a reader made the distances from coordinates, if it had a choice
    osrm = ""  # the server that the user named, which also draws the streets
    details: Mapping[str, tuple[str, ...]] = MappingProxyType({})  # a table's other columns, by row
    _reading = Reading()
    _places: Places
    _arguments: dict[str, Any]

    def __init__(
        self,
        matrix: Any,
        vehicles: int | None = None,
        max_distance: float | None = None,
        *,
        fleet: Fleet | None = None,
        demands: Amounts | None = None,
        capacity: Capacity | None = None,
        service_times: Amounts | float | None = None,
        depot: str | int | None = None,
        open_routes: bool = False,
        labels: Iterable[object] | None = None,
        names: Iterable[object] | None = None,
        coordinates: Any = None,
        geographic: bool = False,
        title: str = "",
        objective: Objective = "total",
        durations: Any = None,
        max_duration: float | None = None,
        max_stops: int | None = None,
        end: str | int | None = None,
        prizes: Amounts | None = None,
        required: Iterable[bool] | Mapping[Any, bool] | None = None,
        vehicle_types: Iterable[VehicleType] | None = None,
        loads: Mapping[str, Amounts] | None = None,
        needs: Iterable[Iterable[str] | None] | Mapping[Any, Iterable[str]] | None = None,
        pinned: Iterable[str | None] | Mapping[Any, str] | None = None,
        windows: GivenWindows | None = None,
        leave_at: Time | None = None,
        time_unit: TimeUnit | None = None,
    ) -> None:
        vars(self).update(validated(locals()))

    @property
    def stop_rows(self) -> list[int]:
        terminals = set(self.terminals)
        return [row for row in range(len(self.labels)) if row not in terminals]

    @property
    def fleet_vehicles(self) -> tuple[Vehicle, ...]:
        """Each single vehicle of the `vehicle_types`, in their order."""
        return self.roster.vehicles

    @property
    def has_windows(self) -> bool:
        """Whether times can constrain a route. An earliest start alone cannot."""
        if not self.on_the_clock:
            return False
        at_stops = (self.windows[row] for row in self.stop_rows)
        return any(earliest or latest is not None for earliest, latest in at_stops) or any(
            (kind.latest_start, kind.latest_finish) != (None, None) for kind in self.types
        )

    @property
    def timed_rule(self) -> Rule:
        """The sum that service times count towards, and that the longest route is measured by."""
        return "length" if self.durations is None else "duration"

    def row(self, label: object) -> int:
        """The matrix row of the place with this label, or else this name."""
        return self._places.row(label)

    def __repr__(self) -> str:
        return f"<Problem: {self}>"

    def __str__(self) -> str:
        facts = [counted(len(self.stop_rows), "stop"), f"depot {quoted(self.labels[self.depot])}"]
        facts += [] if self.end is None else [f"end {quoted(self.labels[self.end])}"]
        facts.append(counted(self.forbidden_arcs, "forbidden arc"))
        rule = "exactly" if self.fleet == "exact" else "at most"
        size = self.vehicles and f"{rule} {counted(self.vehicles, 'vehicle')}"
        facts.append(size or "any number of vehicles")
        if self.vehicle_types:
            alike = {repr(replace(each, name="", count=1)) for each in self.types}
            facts[-1] += f" of {counted(len(alike), 'type')}"
        facts += (limit_text(*each, self.load_names.values()) for each in self.limits.items())
        facts += ["service times"] * any(self.service_times) + ["time windows"] * self.has_windows
        if self.leave_at is not None:
            facts.append(f"leaving from {time_text(self.leave_at, self.duration_unit, True)}")
        facts += ["open routes"] * self.open_routes
        return ", ".join(facts + [f"objective {self.objective}"] * (self.objective != "total"))

    def __setattr__(self, name: str, value: object) -> None:
        """Programs could once assign, and must keep working. The tests make this an error."""
        warnings.warn("a Problem is read-only: make a new one", DeprecationWarning, stacklevel=2)
        vars(self).update(vars(changed(self, **{name: value})))

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_arguments" not in state:
            origin = {name: state[name] for name in ORIGIN if name in state}
            state = vars(Problem(**arguments_in(state))) | origin
        vars(self).update(state)


def arguments_of(problem: Problem) -> dict[str, Any]:
    """In their one form, with places by label and times in the unit of the durations.

    A label that came as a number is one.
    """
    return dict(problem._arguments)


def reading_of(problem: Problem) -> Reading:
    return problem._reading


def changed(problem: Problem, **changes: Any) -> Problem:
    """A copy with another origin, or other arguments, which are validated. It shares matrices."""
    arguments = {name: changes.pop(name) for name in problem._arguments if name in changes}
    other = Problem.__new__(Problem)
    fresh = validated(problem._arguments | arguments) if arguments else {}
    vars(other).update(vars(problem) | fresh | {"notes": problem.notes} | changes)
    return other


def fields_beyond(problem: Problem, known: Collection[str]) -> list[str]:
    """The declared rules that it has, other than those known ones, as messages call them."""
    of_stops = (each for each in STOP_RULES if problem._arguments.get(each.name) is not None)
    of_vehicles = (
        each
        for each in VEHICLE_FIELDS
        for default in [as_json(each.default)]
        if any(as_json(getattr(own, each.name)) not in (None, default) for own in problem.types)
    )
    named = [("a stop's", of_stops), ("a vehicle's", of_vehicles)]
    return [f"{whose} {e.noun}" for whose, fields in named for e in fields if e.name not in known]
