"""Read a problem's files, and lay the user's options over what they say."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal, TypeVar

from advrp.errors import InputError, quoted
from advrp.files.problems.block import SIDES
from advrp.files.problems.by_form import parse, parse_stops
from advrp.files.problems.directions import settle_directions
from advrp.files.problems.parsed import Options
from advrp.files.problems.slips import slips
from advrp.files.text.source import FilePath, about, load, name_of
from advrp.problem.problem import Fleet, OwnedMatrix, Problem

Value = TypeVar("Value")

CHOICES = {"rounding": ("tsplib", "none"), "labels": tuple(SIDES), "decimal": ("point", "comma")}


def read(
    path: FilePath,
    vehicles: int | Literal["any"] | None = None,
    max_distance: float | Literal["none"] | None = None,
    *,
    fleet: Fleet | None = None,
    capacity: float | Literal["none"] | None = None,
    depot: str | int | None = None,
    open_routes: bool = False,
    stops: FilePath | None = None,
    rounding: Literal["tsplib", "none"] | None = None,
    column: str | None = None,
    sheet: str | None = None,
    stops_sheet: str | None = None,
    labels: Literal["both", "rows", "columns", "none"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] = (),
    two_way: bool | None = None,
    stops_columns: Mapping[str, str] | None = None,
) -> Problem:
    """The problem in a file, or with "-" on standard input. See `Problem` for the arguments.

    An argument that is given replaces the file's own value; "any" and "none" set it aside.
    The problem's `notes` say what was read, and all that was assumed.

    Args:
        stops: a table of names, coordinates, demands and service times for a bare matrix.
        rounding: of distances that are made from coordinates.
        column: the column or key that holds the distances; "durations" picks the times.
        sheet, stops_sheet: of a workbook that holds the matrix, or the stops.
        labels: the sides of a table that hold labels, where that cannot be told.
        decimal: the decimal mark, where that cannot be told.
        ignore: keys, sections and columns to set aside on purpose.
        two_way: True fills in each missing direction from the other, and False never does.
        stops_columns: the heading for a role of the stops table, such as {"demand": "Kisten"}.
    """
    for name, value in (("rounding", rounding), ("labels", labels), ("decimal", decimal)):
        if value is not None and value not in CHOICES[name]:
            raise InputError(f"{name} must be {' or '.join(CHOICES[name])}; got {quoted(value)}.")
    if not isinstance(stops_columns or {}, Mapping):
        raise InputError(f"stops_columns must map roles to headings; got {quoted(stops_columns)}.")
    names = [ignore] if isinstance(ignore, str) else ignore
    ignored = frozenset(name.strip().casefold() for name in names)
    options = Options(
        sheet,
        decimal,
        rounding=rounding,
        ignore=ignored,
        column=column,
        labels=labels,
        stops_columns=stops_columns or {},
    )
    with about(path):
        parsed = parse(load(path, encoding), options)
    parsed.depot = _either(depot, parsed.depot)
    if stops is not None:
        with about(stops):
            own = replace(options, sheet=stops_sheet, sheet_option="--stops-sheet")
            parse_stops(parsed, load(stops, encoding), own)
    elif stops_sheet is not None:
        raise InputError("--stops-sheet needs --stops, with the workbook that has the sheet.")
    elif stops_columns and "from the stops" not in parsed.form:
        raise InputError("--stops-column needs --stops, with the table that has the column.")
    with about(path):
        open_routes = open_routes or parsed.open_routes
        depot_row = parsed.depot_row or 0
        if two_way or not parsed.from_service:
            finish = None if open_routes else depot_row
            parsed.notes += settle_directions(parsed.matrix, two_way, depot_row, finish)
        diagonal = parsed.matrix.diagonal().copy()
        if "diagonal" in ignored:
            diagonal[:] = 0
        if capacity == "none":
            parsed.capacity = parsed.demands = None
        problem = Problem(
            OwnedMatrix(parsed.matrix),
            None if vehicles == "any" else _either(vehicles, parsed.vehicles),
            None if max_distance == "none" else _either(max_distance, parsed.max_distance),
            fleet=fleet,
            demands=parsed.demands,
            capacity=None if capacity == "none" else _either(capacity, parsed.capacity),
            service_times=parsed.service_times,
            depot=parsed.depot,
            open_routes=open_routes,
            labels=parsed.labels,
            names=parsed.names,
            coordinates=parsed.coordinates,
            geographic=parsed.geographic,
            title=parsed.title or Path(name_of(path)).name,
        )
        parsed.notes += slips(problem, diagonal, parsed.from_service)
    if any(problem.demands) and problem.capacity is None:
        parsed.notes.append("There are demands but no capacity, so loads are not limited.")
    summary = f"Read {name_of(path)} ({parsed.form}): {problem}."
    problem.sources = tuple(
        Path(file).resolve() for file in (path, stops) if file not in (None, "-") and file
    )
    problem.summary, problem.notes = summary, (summary, *parsed.notes, *problem.notes)
    return problem


def _either(given: Value | None, own: Value | None) -> Value | None:
    return own if given is None else given
