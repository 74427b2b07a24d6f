"""Tables that read well enough, or fail obscurely, and are not what their makers meant."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from advrp.errors import InputError, quoted
from advrp.files.problems.parsed import Parsed
from advrp.files.text.headings import mentions, words_of
from advrp.files.text.numerals import is_number
from advrp.files.text.table import SAMPLE_ROWS, Table
from advrp.problem.decimals import NO_ROAD
from advrp.problem.matrix import Matrix

_WITH_UNIT = re.compile(r"[\d.,]{1,20} ?(km|m|mi|miles?|mins?|s|h)|\d+(:\d\d){1,2}", re.I)


def refuse_units(table: Table) -> None:
    """Where every cell has a unit, the table has no numbers to show its shape by."""
    cells = [(row.line, cell) for row in islice(table.grid, SAMPLE_ROWS) for cell in row.cells[:20]]
    with_units = [(line, cell) for line, cell in cells if _WITH_UNIT.fullmatch(cell)]
    if len(with_units) > sum(is_number(cell) for _, cell in cells):
        line, cell = with_units[0]
        raise InputError(
            f"line {line}: expected a number, and found {quoted(cell)}. Write bare numbers, "
            "all in one unit, such as kilometres or minutes."
        ) from None


def drop_totals(parsed: Parsed) -> None:
    """A pivot table ends in a row and a column of sums. But a place can be called Total too."""
    matrix, labels = parsed.matrix, parsed.labels
    if labels and len(labels) > 2 and mentions(labels[-1], ("total", "totals", "sum")):
        sums = [np.nansum(row[:-1]) for row in matrix[:-1]]
        if words_of(labels[-1]) == ["grand", "total"] or np.allclose(matrix[:-1, -1], sums, 0.01):
            parsed.notes.append(f"The row and column {quoted(labels[-1])} are set aside as sums.")
            parsed.matrix, parsed.labels = matrix[:-1, :-1].copy(), labels[:-1]


def corner_notes(corner: str) -> Iterator[str]:
    if words_of(corner) in (["to", "from"], ["destination", "origin"]):
        yield (
            f'The corner says {quoted(corner)}, and each row is read as "from". '
            "If the rows are the destinations, transpose the table."
        )


def half_filled_notes(matrix: Matrix) -> Iterator[str]:
    for side, half in (("below", matrix), ("above", matrix.T)):
        cells = (half[row, :row] for row in range(1, len(half)))
        if len(half) > 2 and not any(((each > 0) & (each < NO_ROAD)).any() for each in cells):
            yield (
                f"Every cell {side} the diagonal is 0 or empty. Arcs are one-way: "
                "if the ways back are the same, fill them in."
            )
            return
