"""The tables as the arguments of a Problem, each field in the problem's own unit."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from advrp.errors import InputError, counted, quoted
from advrp.files.problems.contents import Contents
from advrp.files.problems.field_table import EVERY_STOP, GAP, Series
from advrp.files.problems.matrices.service_times import with_service_settled
from advrp.files.problems.units import converted, limit_in, unknown_unit, with_time_unit
from advrp.problem.fields import field as kinds
from advrp.problem.fields.field import Field
from advrp.problem.stops import STOP_FIELDS
from advrp.problem.values.times import ALWAYS
from advrp.problem.vehicles import VEHICLE_FIELDS, VEHICLE_LIMITS, VehicleType

RULES = ("vehicles", "fleet", "depot", "end", "open_routes", "objective", "leave_at")
_WHOLE = re.compile(r"0|[1-9]\d{0,17}", re.A)


class _Units(NamedTuple):
    """The problem's own."""

    distance: str
    time: str
    of_bare_times: str | None  # None where those are in the problem's own

    def of(self, field: Field) -> str:
        return self.time if field.unit == "time" else self.distance

    def values(self, series: Series, field: Field) -> Sequence[Any]:
        needed = field.unit == "time" and self.of_bare_times is not None
        unit = series.unit or (self.of_bare_times or "") * needed

        def value_of(_: int, value: Any) -> Any:
            if needed and not unit and type(value) in (int, float) and 0 < value < math.inf:
                raise unknown_unit(f"{value} is" if field.limits else f"the {field.noun}s are")
            return converted(value, unit, self.of(field), field.name, "per" in field.unit)

        unitless = not field.unit or field.value is kinds.PERIOD
        return series.values if unitless else series.each(value_of)


def arguments_in(contents: Contents, time_unit: str) -> dict[str, Any]:
    """All but the matrices and the title."""
    # Where the times follow from a speed, nothing suggests the unit of a bare number.
    bare = time_unit if contents.source_of_times == "speed" else None
    units, rules = _Units(contents.distance_unit, contents.duration_unit, bare), contents.rules
    contents, service_unit = with_service_settled(contents)
    given = _stops(contents, units._replace(time=service_unit))
    for field in VEHICLE_LIMITS:
        limit, flag = rules.get(field.name), f"--{field.name.replace('_', '-')}"
        if field.unit == "time" and bare is not None:
            limit = with_time_unit(flag, limit, bare)
        given[field.name] = limit_in(units.of(field), flag, limit) if field.unit else limit
    given["vehicle_types"] = _types(contents, units)
    return given | {name: rules[name] for name in RULES if name in rules}


def _stops(contents: Contents, units: _Units) -> dict[str, Any]:
    stops, labels = contents.stops, contents.stops.places.labels
    given: dict[str, Any] = {"geographic": stops.geographic}
    for field in STOP_FIELDS:
        for series in stops.all(field.name):
            values: Any = units.values(series, field)
            if field.only_with == "vehicle_types" and any(values) and not contents.fleet.size:
                raise InputError(
                    f"{quoted(series.heading)} says which vehicles may serve a stop, and there is "
                    "no table of vehicles. Give --vehicles FILE."
                )
            if series.name == EVERY_STOP and not field.by_load:
                values = values[0]
            elif field.is_rule:  # a gap takes the default
                contents.notes.extend(_gaps(contents, series, field))
                values = {label: v for label, v in zip(labels, values, strict=True) if v != GAP}
            if field.by_load and series.name:
                given.setdefault(field.name, {})[series.name] = values
            else:
                given["demands" if field.by_load else field.name] = values
    for ids in stops.all("labels"):  # those of a matrix have no heading
        bare = not ids.headings and all(map(str.isdecimal, labels))
        if ids.column.came_as_numbers if ids.column else bare:
            given["labels"] = [int(each) if _WHOLE.fullmatch(each) else each for each in labels]
    return given


def _gaps(contents: Contents, series: Series, field: Field) -> Iterator[str]:
    if series.column and series.column.values and type(field.default) is int:
        depots = {contents.depot_row, *contents.stops.depots}
        gaps = (row for row, value in enumerate(series.values) if value == GAP)
        if rows := [row for row in gaps if series.lines[row] and row not in depots]:
            yield (
                f"The stops' {series.column.noun} {quoted(series.heading)} has "
                f"{counted(len(rows), 'empty cell')}, read as {field.default}; the first is on "
                f"{series.line(rows[0])}."
            )


def _types(contents: Contents, units: _Units) -> list[VehicleType]:
    rows: list[dict[str, Any]] = [{} for _ in range(contents.fleet.size)]
    for field in VEHICLE_FIELDS:
        for series in contents.fleet.all(field.name):
            for own, value in zip(rows, units.values(series, field), strict=True):
                if field.name == "count" and value == math.inf:
                    own["count"] = contents.stops.size - 1
                elif value != GAP and series.name:
                    own.setdefault(field.name, {})[series.name] = value
                elif value not in (GAP, ALWAYS):
                    own[field.name] = value
    return [VehicleType(**own) for own in rows]
