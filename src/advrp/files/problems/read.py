"""Pick the reader for a problem file, and lay the user's options over what it says."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Literal, TypeVar

from advrp.errors import InputError, quoted
from advrp.files.problems.json_matrix import read_json_matrix
from advrp.files.problems.long_table import is_long_table, read_long_table
from advrp.files.problems.matrix_table import SIDES, read_matrix_table
from advrp.files.problems.npy import read_npy
from advrp.files.problems.parsed import Options, Parsed
from advrp.files.problems.services import read_reply, service_reader
from advrp.files.problems.stops_table import add_stops, has_coordinates
from advrp.files.problems.tsplib import read_tsplib
from advrp.files.text.json_text import is_json, parse_json
from advrp.files.text.source import NPY_MAGIC, ZIP_MAGIC, FilePath, Source, about, load, name_of
from advrp.files.text.table import Table
from advrp.files.text.tsplib_text import is_tsplib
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
) -> Problem:
    """The problem in a file, or with "-" on standard input. See `Problem` for the arguments.

    An argument that is given replaces the file's own value; "any" and "none" set it aside.
    The problem's `notes` say what was read, and all that was assumed.

    Args:
        stops: a table of names, coordinates, demands and service times for a bare matrix.
        rounding: of distances that are made from coordinates.
        column: of a table with an arc a row; or "durations", for a service's reply.
        sheet, stops_sheet: of a workbook that holds the matrix, or the stops.
        labels: the sides of a table that hold labels, where that cannot be told.
        decimal: the decimal mark, where that cannot be told.
        ignore: keys, sections and columns to set aside on purpose.
    """
    for name, value in (("rounding", rounding), ("labels", labels), ("decimal", decimal)):
        if value is not None and value not in CHOICES[name]:
            raise InputError(f"{name} must be {' or '.join(CHOICES[name])}; got {quoted(value)}.")
    names = [ignore] if isinstance(ignore, str) else ignore
    ignored = frozenset(name.strip().casefold() for name in names)
    options = Options(
        sheet, decimal, rounding=rounding, ignore=ignored, column=column, labels=labels
    )
    with about(path):
        parsed = _parse(load(path, encoding), options)
    if stops is not None:
        with about(stops):
            own = replace(options, sheet=stops_sheet, sheet_option="--stops-sheet")
            add_stops(parsed, load(stops, encoding), own)
    elif stops_sheet is not None:
        raise InputError("--stops-sheet needs --stops, with the workbook that has the sheet.")
    with about(path):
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
            depot=_either(depot, parsed.depot),
            open_routes=open_routes or parsed.open_routes,
            labels=parsed.labels,
            names=parsed.names,
            coordinates=parsed.coordinates,
            geographic=parsed.geographic,
            title=parsed.title or Path(name_of(path)).name,
        )
    if any(problem.demands) and problem.capacity is None:
        parsed.notes.append("There are demands but no capacity, so loads are not limited.")
    summary = f"Read {name_of(path)} ({parsed.form}): {problem}."
    problem.sources = tuple(
        Path(file).resolve() for file in (path, stops) if file not in (None, "-") and file
    )
    problem.notes = (summary, *parsed.notes, *problem.notes)
    return problem


def _either(given: Value | None, own: Value | None) -> Value | None:
    return own if given is None else given


def _parse(source: Source, options: Options) -> Parsed:
    parsed, heeded = _by_format(source, options)
    for name in ("column", "sheet", "labels"):
        if getattr(options, name) is not None and name not in heeded:
            raise InputError(
                f"--{name} has no meaning for this file ({parsed.form}). Leave it out."
            )
    if options.rounding and not parsed.from_coordinates:
        parsed.notes.append("--rounding changes nothing: the file gives its distances.")
    parsed.notes[:0] = source.notes
    return parsed


def _by_format(source: Source, options: Options) -> tuple[Parsed, tuple[str, ...]]:
    """The parsed, and the options that its reader heeds."""
    if source.data.startswith(NPY_MAGIC):
        return read_npy(source), ()
    if is_json(source):
        document = parse_json(source)
        if isinstance(document, dict) and document.keys() >= {"status", "routes"}:
            raise InputError("this holds routes, not distances. Give the problem's file first.")
        if reader := service_reader(document):
            return read_reply(reader, document, options.column), ("column",)
        return read_json_matrix(document, options.ignore), ()
    if not source.data.startswith(ZIP_MAGIC) and is_tsplib(source):
        return read_tsplib(source, options), ()

    table = Table(source, options)
    try:
        return _by_form(table, options)
    except InputError:
        table.refuse_units()  # the likelier cause, if it applies
        raise


def _by_form(table: Table, options: Options) -> tuple[Parsed, tuple[str, ...]]:
    if options.labels is None and is_long_table(table):
        parsed, heeded = read_long_table(table, options.column), ("sheet", "column")
    elif options.labels is None and has_coordinates(table):
        raise InputError(
            "it holds coordinates and no distances, and one-way distances cannot be made from "
            "those. Get a matrix from a routing service, and give this file with --stops."
        )
    else:
        parsed, heeded = read_matrix_table(table, options.labels), ("sheet", "labels")
    parsed.form, parsed.title = f"{table.form}, {parsed.form}", table.title
    parsed.notes[:0] = table.notes
    return parsed, heeded
