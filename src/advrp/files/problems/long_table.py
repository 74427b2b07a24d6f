"""A table with a row for each arc: from, to, and one or more columns of numbers."""

import math
from array import array
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from advrp.errors import InputError, nearest_hint, quoted
from advrp.files.problems.parsed import Parsed
from advrp.files.text.headings import mentions, words_of
from advrp.files.text.numerals import is_number, is_text
from advrp.files.text.table import Table
from advrp.problem.labels import folded
from advrp.problem.matrix import require_size

FROM = (
    *("from", "origin", "orig", "source", "src", "start", "input"),
    *("von", "van", "départ", "depart", "origine", "origen", "desde"),
)
TO = (
    *("to", "destination", "dest", "dst", "target", "end"),
    *("nach", "ziel", "naar", "arrivée", "arrivee", "destinazione", "destino", "hasta"),
)
DISTANCE = (
    *("distance", "distances", "dist", "length"),
    *("km", "kilometres", "kilometers", "m", "metres", "meters", "mi", "miles"),
)


def is_long_table(table: Table) -> bool:
    sample = [table.cells(row) for row in islice(table.rows(), 12)]
    if len(sample) < 2 or not 3 <= len(sample[0]) <= 50:
        return False
    header, body = sample[0], [cells for cells in sample[1:] if len(cells) >= 3]
    if _ends(header):
        return not {cells[0] for cells in body} <= set(header)  # else they are places' names
    tails, heads = {cells[0] for cells in body}, {cells[1] for cells in body}
    if body and all(map(is_text, tails | heads)):
        return bool({header[0], *tails} & {header[1], *heads}) or len(tails) < len(body)
    # Bare ids: too many rows for a matrix, and an id that comes again.
    by_id = all(cell.isdecimal() for cell in tails | heads)
    return by_id and len(sample) > len(header) + 1 and len(tails) < len(body) and len(header) <= 4


def read_long_table(table: Table, column: str | None) -> Parsed:
    records = table.records()
    _, first = next(table.records())
    headed = not any(map(is_number, first[2:])) and any(map(is_text, first[2:]))
    headings = next(records)[1] if headed else [str(k + 1) for k in range(len(first))]
    tail, head = _ends(headings) or (0, 1)
    chosen = _column(headings, (tail, head), column)

    unit_columns = [k for k, name in enumerate(headings) if words_of(name) in (["unit"], ["units"])]

    ids: dict[str, int] = {}
    units: dict[int, str] = {}
    arcs, values, lines = array("i"), array("d"), array("q")
    for line, cells in records:
        if not cells[tail] or not cells[head]:
            raise InputError(f"line {line}: expected two places, from and to. Fill them in.")
        for k in unit_columns:
            if folded(units.setdefault(k, cells[k])) != folded(cells[k]):
                raise InputError(
                    f"line {line}: expected the unit {quoted(units[k])}, as above, and found "
                    f"{quoted(cells[k])}. Put all distances in one unit."
                )
        arcs.extend(ids.setdefault(cells[end], len(ids)) for end in (tail, head))
        values.append(
            table.numerals.value(cells[chosen], f"line {line}, column {quoted(headings[chosen])}")
        )
        lines.append(line)
        require_size(len(ids))

    pairs, names = np.frombuffer(arcs, dtype=np.intc).reshape(-1, 2), list(ids)
    pairs, merged = _merge_spellings(pairs, names)
    # Places are numbered as they first come under "from", which is the order of a matrix's rows.
    used, first_seen, places = np.unique(pairs.T.ravel(), return_index=True, return_inverse=True)
    order = np.argsort(first_seen)
    tails, heads = np.argsort(order)[places].reshape(2, -1)
    labels, numbers = [names[place] for place in used[order]], np.frombuffer(values)
    matrix = np.full((len(labels), len(labels)), math.nan)
    matrix[tails, heads] = numbers
    kept = matrix[tails, heads]
    for clash in np.flatnonzero(
        (kept != numbers) & ~(np.isnan(kept) & np.isnan(numbers)) & (tails != heads)
    )[:1]:
        again = np.flatnonzero((tails == tails[clash]) & (heads == heads[clash]))[-1]
        raise InputError(
            f"line {lines[clash]}: the arc from {quoted(labels[tails[clash]])} to "
            f"{quoted(labels[heads[clash]])} comes again on line {lines[again]}, "
            "with another value. Keep one."
        )

    parsed = Parsed(
        matrix, f"an arc a row, column {quoted(headings[chosen])}", labels=labels, notes=merged
    )
    if column is None and len(headings) > 3:
        parsed.form += "; --column picks another"
    if not _ends(headings):
        parsed.notes.append(
            f"Arcs are read as going from column {quoted(headings[0])} to {quoted(headings[1])}. "
            "If it is the other way round, head them `to` and `from`."
        )
    if np.isnan(matrix[heads, tails][tails != heads]).all():
        parsed.notes.append(
            "No arc is listed in both directions. Arcs are one-way: add the ways back."
        )
    return parsed


def _merge_spellings(
    pairs: NDArray[np.intc], names: list[str]
) -> tuple[NDArray[np.intc], list[str]]:
    """DEPOT and Depot are one place, unless an arc between two such shows that they are not."""
    firsts: dict[str, int] = {}
    same = np.array([firsts.setdefault(folded(name), k) for k, name in enumerate(names)], np.intc)
    merged = same[pairs]
    if ((merged[:, 0] == merged[:, 1]) != (pairs[:, 0] == pairs[:, 1])).any():
        return pairs, []
    others = [(name, names[first]) for name, first in zip(names, same, strict=True)]
    return merged, [f"{quoted(a)} is read as {quoted(b)}." for a, b in others if a != b][:5]


def _ends(headings: list[str]) -> tuple[int, int] | None:
    firsts = [(words_of(heading) or [""])[0] for heading in headings]
    tails, heads = ([k for k, word in enumerate(firsts) if word in words] for words in (FROM, TO))
    return (tails[0], heads[0]) if tails and heads else None


def _column(headings: list[str], ends: tuple[int, int], wanted: str | None) -> int:
    others = {k: heading for k, heading in enumerate(headings) if k not in ends and heading}
    listed = ", ".join(map(quoted, others.values()))
    if wanted is not None:
        fitting = [k for k, heading in others.items() if heading.casefold() == wanted.casefold()]
        if len(fitting) != 1:
            hint = nearest_hint(wanted, others.values())
            raise InputError(f"expected one column {quoted(wanted)}; there are {listed}.{hint}")
    else:
        fitting = [
            k for k, heading in others.items() if len(others) == 1 or mentions(heading, DISTANCE)
        ]
        if len(fitting) != 1:
            raise InputError(f"the distances could be in any of {listed}. Pick one with --column.")
    return fitting[0]
