"""Pick the reader for a problem file, and lay the user's options over what it says."""

from collections.abc import Iterable
from pathlib import Path
from typing import Literal, TypeVar

from advrp.errors import InputError, quoted
from advrp.formats.draft import Draft, Options
from advrp.formats.source import FilePath, Source, about, load, name_of
from advrp.formats.tsplib import read_tsplib
from advrp.formats.tsplib_text import is_tsplib
from advrp.problem import Fleet, OwnedMatrix, Problem

Value = TypeVar("Value")


def read(
    path: FilePath,
    vehicles: int | Literal["any"] | None = None,
    max_distance: float | Literal["none"] | None = None,
    *,
    fleet: Fleet | None = None,
    capacity: float | Literal["none"] | None = None,
    depot: str | int | None = None,
    open_routes: bool = False,
    rounding: Literal["tsplib", "none"] | None = None,
    encoding: str | None = None,
    ignore: Iterable[str] = (),
) -> Problem:
    """The problem in a file, or with "-" on standard input. See `Problem` for the arguments.

    An argument that is given replaces the file's own value; "any" and "none" set it aside.
    The problem's `notes` say what was read, and all that was assumed.
    """
    if rounding not in (None, "tsplib", "none"):
        raise InputError(f"the rounding must be 'tsplib' or 'none'; got {quoted(rounding)}.")
    names = [ignore] if isinstance(ignore, str) else ignore
    options = Options(rounding, frozenset(name.strip().casefold() for name in names))
    with about(path):
        draft = _draft(load(path, encoding), options)
        if capacity == "none":
            draft.capacity = draft.demands = None
        problem = Problem(
            OwnedMatrix(draft.matrix),
            None if vehicles == "any" else _either(vehicles, draft.vehicles),
            None if max_distance == "none" else _either(max_distance, draft.max_distance),
            fleet=fleet,
            demands=draft.demands,
            capacity=None if capacity == "none" else _either(capacity, draft.capacity),
            service_times=draft.service_times,
            depot=_either(depot, draft.depot),
            open_routes=open_routes or draft.open_routes,
            labels=draft.labels,
            names=draft.names,
            coordinates=draft.coordinates,
            geographic=draft.geographic,
            title=draft.title or Path(name_of(path)).name,
        )
    if any(problem.demands) and problem.capacity is None:
        draft.notes.append("There are demands but no capacity, so loads are not limited.")
    summary = f"Read {name_of(path)} ({draft.form}): {problem}."
    problem.notes = (summary, *draft.notes, *problem.notes)
    return problem


def _either(given: Value | None, own: Value | None) -> Value | None:
    return own if given is None else given


def _draft(source: Source, options: Options) -> Draft:
    if not is_tsplib(source):
        raise InputError("this is not a TSPLIB file: it has no DIMENSION.")
    draft = read_tsplib(source, options)
    draft.notes[:0] = source.notes
    if options.rounding and not draft.from_coordinates:
        draft.notes.append("--rounding changes nothing: the file gives its distances.")
    return draft
