"""Plain JSON: a list of rows, or an object with the matrix and perhaps the rest of the problem."""

from typing import Any

from advrp.errors import InputError, nearest_hint, quoted
from advrp.files.problems.parsed import Parsed
from advrp.problem.matrix import as_matrix

MATRIX_KEYS = ("matrix", "distance_matrix")
FIELDS = {
    "labels": ("labels", "names", "locations", "addresses"),
    "vehicles": ("vehicles", "num_vehicles"),
    "max_distance": ("max_distance",),
    "capacity": ("capacity",),
    "demands": ("demands",),
    "service_times": ("service_times",),
    "depot": ("depot",),
}
HARMLESS = ("name", "title", "comment", "description", "unit", "units")


def read_json_matrix(document: Any, ignore: frozenset[str]) -> Parsed:
    if isinstance(document, list):
        return Parsed(as_matrix(document)[0], "JSON, a list of rows")
    fields = {key.casefold(): value for key, value in document.items()}
    notes = [f"{quoted(key)} is set aside." for key in fields if key in ignore]
    fields = {key: value for key, value in fields.items() if key not in ignore}
    key = next((key for key in MATRIX_KEYS if key in fields), None)
    if key is None:
        raise InputError(
            "expected a list of rows, an object with `matrix`, or a matrix service's reply; "
            f"found the keys {quoted(', '.join(document))}."
        )
    parsed = Parsed(as_matrix(fields.pop(key))[0], f"JSON, `{key}`", notes=notes)
    for field, keys in FIELDS.items():
        if key := next((key for key in keys if key in fields), None):
            setattr(parsed, field, fields.pop(key))  # Problem validates them
    for key in fields.keys() - HARMLESS:
        hint = nearest_hint(key, (key for keys in FIELDS.values() for key in keys))
        raise InputError(
            f"the key {quoted(key)} is not supported, and may change the problem.{hint} "
            f"To solve without it, give --ignore {quoted(key)}."
        )
    parsed.title = str(fields.get("name") or fields.get("title") or "")
    if (
        isinstance(parsed.labels, list)
        and type(parsed.depot) is int
        and parsed.depot in range(len(parsed.labels))
    ):
        parsed.depot = str(parsed.labels[parsed.depot])  # here a number is always a row
    return parsed
