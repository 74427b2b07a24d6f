"""The table of names, coordinates, demands and service times that goes with a bare matrix."""

import math
from difflib import get_close_matches
from itertools import islice

import numpy as np

from advrp.errors import InputError, counted, nearest_hint, quoted
from advrp.files.problems.parsed import Options, Parsed
from advrp.files.text.headings import mentions, words_of
from advrp.files.text.source import Source
from advrp.files.text.table import Table
from advrp.problem.labels import Index, countings

Record = tuple[int, list[str]]  # a row's line, and its cells

ROLES = {
    "service": ("service", "servicetime", "dwell"),
    "demand": ("demand", "demands", "load", "quantity", "qty", "weight"),
    "latitude": ("lat", "latitude"),
    "longitude": ("lon", "lng", "long", "longitude"),
    "x": ("x", "easting", "xcoord"),
    "y": ("y", "northing", "ycoord"),
    "id": ("id", "label", "node", "index"),
    "name": ("name", "names", "stop", "place", "location", "customer"),
}
AXES = (("x", "y"), ("longitude", "latitude"))
# A column like these states a rule, and a plan that ignored it would be of no use.
RULES = (
    *("time", "window", "tw", "earliest", "latest", "early", "late", "ready", "due", "deadline"),
    *("open", "opens", "close", "closes", "start", "end", "duration", "minutes", "pickup"),
    *("delivery", "priority", "skill", "skills", "vehicle", "capacity", "volume", "depot"),
)


def has_coordinates(table: Table) -> bool:
    """Whether the headings name two axes. But x and y can be the names of places too."""
    headings, *rows = (table.cells(row) for row in islice(table.rows(), 10))
    roles = {
        role for role, words in ROLES.items() for heading in headings if heading.lower() in words
    }
    placed = any({*pair} <= roles for pair in AXES)
    named_rows = any(cells[0] in headings for cells in rows if cells)
    zero_diagonal = len(rows) == min(9, len(headings)) and all(
        cells[k : k + 1] == ["0"] for k, cells in enumerate(rows)
    )
    return placed and not named_rows and not zero_diagonal


def add_stops(parsed: Parsed, source: Source, options: Options) -> None:
    # A list of names alone has no separator, whatever spaces and commas are in them.
    first_line = source.data[:100].split(b"\n")[0].decode(errors="replace").strip(' "').lower()
    lone_column = first_line in (*ROLES["name"], *ROLES["id"])
    table = Table(source, options, "\t" if lone_column else None)
    size = len(parsed.matrix)
    (_, headings), *records = islice(table.records(), size + 2)
    columns = _roles(headings, options.ignore, parsed.notes)
    records = _in_matrix_order(
        parsed, records, [columns[r] for r in ("id", "name") if r in columns]
    )
    if parsed.labels is None and "id" in columns:
        _refuse_shuffled([cells[columns["id"]] for _, cells in records], headings[columns["id"]])

    def texts(role: str) -> list[str]:
        return [cells[columns[role]] for _, cells in records]

    def numbers(role: str, empty: float) -> list[float]:
        heading = quoted(headings[columns[role]])
        values = []
        for line, cells in records:
            value = table.numerals.value(cells[columns[role]], f"line {line}, column {heading}")
            values.append(value if cells[columns[role]] else empty)
            if not math.isfinite(values[-1]):
                raise InputError(f"line {line}, column {heading}: expected a number. Fill it in.")
        if blank := [line for line, cells in records if not cells[columns[role]]]:
            parsed.notes.append(
                f"The stops table's column {heading} has {counted(len(blank), 'empty cell')}, "
                f"read as 0; the first is on line {blank[0]}."
            )
        return values

    if "name" in columns:
        parsed.names = texts("name")
    if parsed.labels is None and (key := next((r for r in ("id", "name") if r in columns), None)):
        parsed.labels = texts(key)
    if "demand" in columns:
        parsed.demands = numbers("demand", 0)
    if "service" in columns:
        parsed.service_times = numbers("service", 0)
    for pair in AXES:
        if all(axis in columns for axis in pair):
            parsed.coordinates = np.array([numbers(axis, math.nan) for axis in pair]).T
            parsed.geographic = pair[0] == "longitude"
        elif any(axis in columns for axis in pair):
            raise InputError(
                f"coordinates need two columns, {pair[0]} and {pair[1]}. Add the other."
            )
    used = ", ".join(
        role if headings[place].lower() == role else f"{role} ({quoted(headings[place])})"
        for role, place in columns.items()
    )
    parsed.notes += [*source.notes, *table.notes, f"From the stops table: {used}."]


def _roles(headings: list[str], ignore: frozenset[str], notes: list[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    unused, refused, hint = [], [], ""
    for place, heading in enumerate(headings):
        role = next((role for role, words in ROLES.items() if mentions(heading, words)), None)
        misspelt = get_close_matches(
            "".join(words_of(heading))[:40], ("demand", "service", "servicetime"), 1, 0.7
        )
        if heading.casefold() in ignore:
            unused.append(heading)
        elif role in columns:
            first = quoted(headings[columns[str(role)]])
            raise InputError(
                f"both {first} and {quoted(heading)} could be the {role}. "
                f"To solve without it, give --ignore {quoted(heading)}."
            )
        elif role:
            columns[role] = place
        elif misspelt or mentions(heading, RULES):
            refused.append(quoted(heading))
            hint = hint or nearest_hint(heading, misspelt)
        elif heading:
            unused.append(heading)
    if refused:
        raise InputError(
            f"the column {refused[0]} is not supported, and may change the problem.{hint} "
            f"To solve without it{' and its like' * (len(refused) > 1)}, "
            f"give --ignore {' --ignore '.join(refused[:10])}."
        )
    if not columns:
        raise InputError(
            "expected a header row with some of: name, id, lat, lon, x, y, demand, service."
        )
    if unused:
        notes.append(
            f"Set aside {counted(len(unused), 'column')}: {', '.join(map(quoted, unused))}."
        )
    return columns


def _in_matrix_order(parsed: Parsed, records: list[Record], keys: list[int]) -> list[Record]:
    """By label where both have labels, and else row for row."""
    size = len(parsed.matrix)
    if parsed.labels is None:
        return _row_for_row(records, size)
    index = Index(parsed.labels)
    rows_by = {key: [index.find(cells[key]) for _, cells in records] for key in keys}
    matched = {key: set(rows) - {None} for key, rows in rows_by.items()}
    key = max(keys, key=lambda key: len(matched[key]), default=None)
    if key is None or (not matched[key] and all(map(str.isdecimal, parsed.labels))):
        parsed.notes.append("The stops table has none of the matrix's labels: it goes row for row.")
        return _row_for_row(records, size)

    missing = [label for row, label in enumerate(parsed.labels) if row not in matched[key]]
    by_row: dict[int, Record] = {}
    for row, (line, cells) in zip(rows_by[key], records, strict=True):
        if row is None:
            hint = nearest_hint(cells[key], missing)
            raise InputError(f"line {line}: the matrix has no place {quoted(cells[key])}.{hint}")
        if row in by_row:
            raise InputError(
                f"line {line}: {quoted(cells[key])} is on line {by_row[row][0]} too. Keep one."
            )
        by_row[row] = line, cells
    if missing:
        raise _miscounted(records, size, f" It has no row for {quoted(missing[0])}.")
    return [by_row[row] for row in range(size)]


def _row_for_row(records: list[Record], size: int) -> list[Record]:
    if len(records) != size:
        raise _miscounted(records, size)
    return records


def _miscounted(records: list[Record], size: int, cause: str = "") -> InputError:
    count = f"more than {size}" if len(records) > size else len(records)
    return InputError(
        f"it lists {count} places under its header, and the matrix has {size} rows.{cause} "
        "Give each place one row, the depot too."
    )


def _refuse_shuffled(ids: list[str], heading: str) -> None:
    """They could be the rows of the matrix, or only ids that happen to count."""
    if any(set(ids) == set(each) and ids != each for each in countings(len(ids))):
        raise InputError(
            f"the matrix has no labels, and the column {quoted(heading)} numbers its rows in "
            "another order than they are listed. To go by those numbers, sort the table by "
            f"them; to go by the order, give --ignore {quoted(heading)}."
        )
