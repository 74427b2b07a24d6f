"""A triangle whose rows stop at the diagonal, or begin there, is padded to a square."""

from collections.abc import Sequence
from itertools import islice

from advrp.files.text.grid import MOST_COLUMNS, Grid, tabbed
from advrp.files.text.numerals import is_gap, is_number, is_text
from advrp.files.text.source import Source

LEAST_STEPS = 3


def squared(grid: Grid, sample: Sequence[list[str]]) -> Grid:
    """The grid itself, unless its rows grow or shrink by one cell each."""
    if not _stairs(_unpadded(sample))[1]:
        return grid
    rows = list(islice((row for row in grid if not row.blank), MOST_COLUMNS))
    cells = _unpadded([row.cells for row in rows])
    first, step = _stairs(cells)
    stairs = cells[first:]
    if not step:
        return grid
    longest = max(stairs, key=len)
    labels = int(is_text(longest[0]) or len(longest) == len(stairs) + 1)
    numbered = [row for row in stairs if len(row) > labels]
    if all(_is_nothing(row[-1 if step > 0 else labels]) for row in numbered):
        first, stairs = first + stairs.index(numbered[0]), numbered
        labels, width = len(longest) - len(stairs), len(longest)
    elif len(longest) == len(stairs):  # with no diagonal, one row has no number at all
        width = len(longest) + 1
        stairs = stairs if labels else [[], *stairs] if step > 0 else [*stairs, []]
        stairs = [[*s, "0"] if step > 0 else [*s[:labels], "0", *s[labels:]] for s in stairs]
    else:
        return grid

    lines = [""] * (rows[first].line - 1)
    for row in rows[:first]:
        lines[row.line - 1] = tabbed(row.cells)
    for stair in stairs:
        cut = len(stair) if step > 0 else labels
        lines.append(tabbed([*stair[:cut], *[""] * (width - len(stair)), *stair[cut:]]))
    return Grid(Source("\n".join(lines).encode()), "\t")


def _unpadded(rows: Sequence[list[str]]) -> Sequence[list[str]]:
    """A spreadsheet fills up the rows of an upper triangle that was pushed to the left."""
    trimmed = [row[: max(k for k, cell in enumerate(["-", *row]) if cell)] for row in rows]
    first, step = _stairs(trimmed)
    return trimmed if step < 0 and all("0" in row[:2] for row in trimmed[first:]) else rows


def _stairs(rows: Sequence[list[str]]) -> tuple[int, int]:
    """The row from which each is longer (1) or shorter (-1) than the last; or else the step 0."""
    first = len(rows) - 1
    step = len(rows[-1]) - len(rows[-2]) if first > 0 else 0
    while first > 0 and len(rows[first]) - len(rows[first - 1]) == step:
        first -= 1
    if step == -1 and not any(map(is_number, rows[first])):  # a header
        first += 1
    return first, step if abs(step) == 1 and len(rows) - first >= LEAST_STEPS else 0


def _is_nothing(cell: str) -> bool:
    return is_gap(cell) or not cell.strip("0.,")
