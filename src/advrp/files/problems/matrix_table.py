"""A table with a row and a column for each place, and labels on two sides, one, or none."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from advrp.errors import InputError, counted, quoted
from advrp.files.problems.parsed import Parsed
from advrp.files.text.headings import mentions, words_of
from advrp.files.text.numerals import is_gap, is_number, is_text
from advrp.files.text.table import Table, ragged
from advrp.problem.decimals import NO_ROAD
from advrp.problem.labels import Index, countings
from advrp.problem.matrix import MOST_STOPS, Matrix, column_order, require_size

# Whether there is a row of labels on top, and a column of them on the left.
SIDES = {"both": (1, 1), "columns": (1, 0), "rows": (0, 1), "none": (0, 0)}
DESCRIPTIONS = {
    "both": "labelled",
    "columns": "labelled on top",
    "rows": "labelled on the left",
    "none": "no labels",
}
DIAGONAL_SAMPLE = 12


@dataclass
class _Outline:
    """What one quick pass shows of a table."""

    top: list[str]
    left: list[str]
    corner_block: list[list[str]]
    width: int
    blank_too: bool = False

    def diagonal(self, sides: str) -> list[str]:
        down, across = SIDES[sides]
        rows = enumerate(self.corner_block[down:], across)
        return [re.sub(r"[.,]0*$", "", cells[place]) for place, cells in rows if place < len(cells)]


def read_matrix_table(table: Table, sides: str | None) -> Parsed:
    outline = _outline(table)
    sides = sides or _sides(outline, table)
    down, across = SIDES[sides]
    size = len(outline.left) - down
    if size != outline.width - across:
        raise _not_square(size, outline.width - across, _odd_one_out(outline))
    require_size(size)

    top, left = outline.top[across : outline.width], outline.left[down:]
    labels = left if across else top if down else None
    order = list(range(size))
    if sides == "both":
        # Numbered rows under named columns, or the reverse, are how pandas saves one set of names.
        if left in countings(size) and all(map(is_text, top)):
            labels = top
        elif top != left and not (top in countings(size) and all(map(is_text, left))):
            order = column_order(left, top)

    matrix, columns = np.empty((size, size)), np.array(order)
    rows = islice(table.rows(outline.blank_too), down, None)
    for number, row in zip(range(size), rows, strict=False):
        matrix[number] = table.numbers(row, across, size, diagonal=order[number])[columns]
    parsed = Parsed(matrix, f"matrix, {DESCRIPTIONS[sides]}", labels=labels)
    _drop_totals(parsed)
    parsed.notes += [*_corner_notes(outline.top[0]), *_half_filled_notes(parsed.matrix)]
    return parsed


def _outline(table: Table, blank_too: bool = False) -> _Outline:
    left: list[str] = []
    block: list[list[str]] = []
    top = table.cells(next(table.rows()))
    footers = 0  # the last rows, while each is a lone text that is no label
    empty_columns = 0 if table.spaced else table.width  # at the right-hand end of every row
    for row in table.rows(blank_too):
        head, rest = row.behead(table.margin + 1)
        left.append(head[-1])
        if len(block) < DIAGONAL_SAMPLE:
            block.append(table.cells(row)[: DIAGONAL_SAMPLE + 1])
        if len(left) > MOST_STOPS + 100:
            raise InputError(f"it has more rows than the {MOST_STOPS:,} stops that can be taken.")
        filled = rest.rstrip(f'{row.separator} "')
        footers = footers + 1 if not filled and is_text(head[-1]) and head[-1] not in top else 0
        if filled:
            empty_columns = min(empty_columns, rest.count(row.separator, len(filled)))

    width = table.width - table.margin
    if len(top) == width - 1 and len(left) - footers == width:
        top, left[0] = ["", *top], ""  # R and pandas print no corner
        block[0] = top[: DIAGONAL_SAMPLE + 1]
    named_top, named_left = _mostly_text(top[1:]), _mostly_text(left[1:])
    if named_top and 0 < footers < len(left):
        table.notes.append(
            f"Skipped {counted(footers, 'line')} below the table: {quoted(left[-1])}."
        )
        del left[-footers:]
    if named_top:
        width = max(place for place, cell in enumerate(top, 1) if cell)
    else:  # empty columns go, unless the square needs them
        square = len(left) + (named_left and is_text(left[0]))
        width = max(width - empty_columns, min(width, square))
    if width < 1:
        raise _not_square(len(left), 0)
    if len(top) < width:
        raise ragged(table.first_line, len(top), width)

    if not blank_too and len(left) < width and not any(map(is_text, (*top, *left))):
        with_blanks = _outline(table, blank_too=True)  # is one a row of forbidden arcs?
        if len(with_blanks.left) == width and all(map(is_gap, with_blanks.diagonal("none"))):
            return with_blanks
    return _Outline(top, left, block, width, blank_too)


def _mostly_text(cells: list[str]) -> bool:
    return 2 * sum(map(is_text, cells)) > sum(map(bool, cells))


def _sides(outline: _Outline, table: Table) -> str:
    """Text shows where the labels are. Numbers as labels show only by the shape or the diagonal."""
    corner, top, left = outline.top[0], outline.top[1 : outline.width], outline.left[1:]
    named_top, named_left = _mostly_text(top), _mostly_text(left)
    spare_rows = len(outline.left) - outline.width
    if named_top and named_left:
        return "both"
    if named_top or named_left:
        numbered = left if named_top else top
        one_side = "columns" if named_top else "rows"
        # With a name in the corner, a square could also be one-sided and a row or column short.
        in_order = numbered in countings(len(numbered))
        return "both" if spare_rows == 0 and (in_order or not corner) else one_side

    if spare_rows in (1, -1):
        sides, ids = ("columns", [corner, *top]) if spare_rows == 1 else ("rows", outline.left)
        steady = len(set(outline.diagonal(sides))) == 1 and len(set(outline.diagonal("none"))) > 1
        if _could_label(ids) and (steady or any(map(is_text, ids))):
            return sides
    if spare_rows != 0 or not top:
        raise _not_square(len(outline.left), outline.width, _odd_one_out(outline))

    alike = set(top) == set(left) and _could_label(top)
    if is_number(corner):
        if alike and len(top) > 3 and top in countings(len(top)):
            table.notes.append(
                "The first row and column are read as distances; if they are labels, "
                "give --labels both."
            )
        return "none"
    gap_diagonal = all(map(is_gap, outline.diagonal("none")))
    if is_text(corner) or (alike and not gap_diagonal):
        return "both"
    if not _could_label(top) or not _could_label(left) or (gap_diagonal and not alike):
        return "none"
    raise InputError(
        "the corner is empty, so the first row and column could be labels or distances. "
        "Give --labels both, or --labels none."
    )


def _could_label(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells) and all(
        cell.isdecimal() or is_text(cell) for cell in cells
    )


def _odd_one_out(outline: _Outline) -> str:
    """Of a table with names on both sides, the first that spoils the square."""
    top, left = outline.top[1 : outline.width], outline.left[1:]
    if not (_mostly_text(top) and _mostly_text(left)):
        return ""
    for own, others, kind, other in ((top, left, "column", "row"), (left, top, "row", "column")):
        index = Index(dict.fromkeys(others))
        for label in own:
            if label and index.find(label) is None:
                return f"The {kind} {quoted(label)} has no {other}. Add that, or take this out."
    named = [label for label in left if label]
    return "A name comes twice. Keep one matrix in the file." * (len(set(named)) < len(named))


def _not_square(rows: int, columns: int, cause: str = "") -> InputError:
    if cause:
        advice = cause
    elif rows > columns + 1 and columns in (2, 3):
        advice = "If these are coordinates, they are not enough: make a matrix of distances first."
    else:
        advice = (
            "Add what is missing, or take out what is no part of the matrix. "
            "If one side holds labels, say which with --labels."
        )
    return InputError(
        f"expected a square matrix, and found {counted(rows, 'row')} of "
        f"{counted(columns, 'cell')}. {advice}"
    )


def _drop_totals(parsed: Parsed) -> None:
    """A pivot table ends in a row and a column of sums. But a place can be called Total too."""
    matrix, labels = parsed.matrix, parsed.labels
    if labels and len(labels) > 2 and mentions(labels[-1], ("total", "totals", "sum")):
        sums = [np.nansum(row[:-1]) for row in matrix[:-1]]
        if words_of(labels[-1]) == ["grand", "total"] or np.allclose(matrix[:-1, -1], sums, 0.01):
            parsed.notes.append(f"The row and column {quoted(labels[-1])} are set aside as sums.")
            parsed.matrix, parsed.labels = matrix[:-1, :-1].copy(), labels[:-1]


def _corner_notes(corner: str) -> Iterator[str]:
    if words_of(corner) in (["to", "from"], ["destination", "origin"]):
        yield (
            f'The corner says {quoted(corner)}, and each row is read as "from". '
            "If the rows are the destinations, transpose the table."
        )


def _half_filled_notes(matrix: Matrix) -> Iterator[str]:
    for side, half in (("below", matrix), ("above", matrix.T)):
        cells = (half[row, :row] for row in range(1, len(half)))
        if len(half) > 2 and not any(((each > 0) & (each < NO_ROAD)).any() for each in cells):
            yield (
                f"Every cell {side} the diagonal is 0 or empty. Arcs are one-way: "
                "if the ways back are the same, fill them in."
            )
            return
