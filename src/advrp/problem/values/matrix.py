"""A distance matrix from whatever holds it, as float64 with infinity for a forbidden arc."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from advrp.errors import InputError, counted, nearest_hint, quoted
from advrp.problem.labels import Index, countings
from advrp.problem.values.decimals import NO_ROAD, as_float, shown

Matrix = NDArray[np.float64]

MOST_STOPS = 20_000
GAP_WORDS = {"", "-", "\u2013", "\u2014", "null", "none", "n/a", "#n/a", "na", "<na>", "\u221e"}


class Matrices(NamedTuple):
    """A problem's own, read-only. Every one of them forbids the same arcs."""

    distances: Matrix
    durations: Matrix | None = None
    costs: Matrix | None = None  # what a leg costs, where that is not its distance
    forbidden_arcs: int = 0
    distance_unit: str = ""  # such as "km" and "min", where a file has shown them
    duration_unit: str = ""

    @classmethod
    def of(cls, labels: Sequence[str], *matrices: Any) -> "Matrices":
        """It takes them over, which spares a reader one large copy."""
        nouns = zip(matrices, ("distance", "duration", "cost"), strict=False)
        own = {id(each): (each, noun) for each, noun in reversed([*nouns]) if each is not None}
        counts = [forbid_gaps(matrix, labels, noun) for matrix, noun in own.values()]
        if len(own) > 1 and any(counts):
            forbidden = np.logical_or.reduce([np.isinf(matrix) for matrix, _ in own.values()])
            counts = [int(np.count_nonzero(forbidden))]
            for matrix, _ in own.values():
                matrix[forbidden] = np.inf
        for matrix, _ in own.values():
            matrix.flags.writeable = False
        return cls(*matrices)._replace(forbidden_arcs=counts[0])


def require_size(rows: int) -> None:
    """Call this before taking the memory for a matrix. The depot is not counted as a stop."""
    if rows - 1 > MOST_STOPS:
        raise InputError(
            f"the problem has {rows - 1:,} stops, and the most that can be taken is "
            f"{MOST_STOPS:,}. Split it into regions."
        )


def row_blocks(rows: int) -> Iterator[slice]:
    """Slices of a square matrix, small enough that their temporaries stay in the cache."""
    height = max(1, 2**16 // max(1, rows))
    return (slice(top, top + height) for top in range(0, rows, height))


def cell_value(cell: object) -> float:
    """A cell's number, or NaN for a gap. Anything else raises ValueError."""
    if isinstance(cell, bool | np.bool_):
        raise ValueError(cell)
    if isinstance(cell, Real | Decimal):
        return float(min(cell, NO_ROAD)) if isinstance(cell, int) else as_float(cell)
    text = str(cell).strip().lower()
    if text in GAP_WORDS:
        return np.nan
    if "_" in text:  # float() would read 1_0 as 10
        raise ValueError(cell)
    return float(text)


def as_matrix(table: Any) -> tuple[Matrix, list[str] | None]:
    """A square copy of lists, an array or a DataFrame, and the labels that came with it."""
    labels = None
    if hasattr(table, "columns") and hasattr(table, "index"):
        labels, order = _frame_labels(table)
        table = table.to_numpy()[:, order]
    if np.ma.isMaskedArray(table):
        table = np.where(np.ma.getmaskarray(table), np.nan, table.data)
    if not _is_row(table):
        raise InputError(
            "the matrix must be a list of rows, an array or a DataFrame; got "
            f"{type(table).__name__}. For a file, use advrp.read."
        )
    size = len(table)
    require_size(size)
    table = np.asarray(table) if isinstance(table, np.ndarray) else table
    for number, row in enumerate(table):
        if not _is_row(row) or len(row) != size:
            found = f"has {counted(len(row), 'cell')}" if _is_row(row) else "is not a row of cells"
            raise InputError(
                f"the matrix must be square: it has {counted(size, 'row')}, but row {number} "
                f"(counting from 0) {found}."
            )
    if isinstance(table, np.ndarray) and table.dtype.kind in "iuf" and table.ndim == 2:
        return _widened(table), labels
    matrix = np.empty((size, size))
    for number, row in enumerate(table):
        matrix[number] = row_values(row, number)
    return matrix, labels


def column_order(rows: Sequence[str], columns: Sequence[str]) -> list[int]:
    """For each row's label, the column that has the same one."""
    for label, count in Counter(rows).most_common(1):
        if count > 1:
            raise InputError(f"{count} rows are called {quoted(label)}. Give each its own label.")
    index = Index(columns)
    order: dict[int, str] = {}
    for label in rows:
        place = index.find(label)
        if place is None or place in order:
            raise InputError(
                f"there is a row {quoted(label)} but no such column; rows and columns must name "
                f"the same places.{nearest_hint(label, set(columns) - set(rows))}"
            )
        order[place] = label
    return list(order)


def in_order(matrix: Matrix, labels: Sequence[str] | None, wanted: Sequence[str]) -> Matrix:
    """A second matrix for the same places: by label, or by position where one side has none."""
    if labels is not None and list(labels) != list(wanted):
        index = Index(labels)
        rows = [index.find(label) for label in wanted]
        if None not in rows:
            return matrix.take(np.array(rows), axis=0).take(np.array(rows), axis=1)
        if not {tuple(labels), tuple(wanted)} & set(map(tuple, countings(len(wanted)))):
            missing = wanted[rows.index(None)]
            raise InputError(f"there is no place {quoted(missing)}.{nearest_hint(missing, labels)}")
    if len(matrix) != len(wanted):
        raise InputError(f"there are {len(matrix)} places, and the distances have {len(wanted)}.")
    return matrix


def forbid_gaps(matrix: Matrix, labels: Sequence[str], noun: str = "distance") -> int:
    """Zero the diagonal, refuse negative cells, and mark and count the forbidden arcs, in place."""
    np.fill_diagonal(matrix, 0)
    forbidden = 0
    for rows in row_blocks(len(matrix)):
        block = matrix[rows]
        if (block < 0).any():
            row, column = np.argwhere(block < 0)[0]
            value = block[row, column]
            raise InputError(
                f"the {noun} from {quoted(labels[rows.start + row])} to {quoted(labels[column])} "
                f"is {shown(value) if value > -NO_ROAD else value}; it must be 0 or more. "
                "For a forbidden arc, leave the cell empty."
            )
        gaps = ~(block < NO_ROAD)
        block[gaps] = np.inf
        forbidden += int(np.count_nonzero(gaps))
    return forbidden


def longest_below(matrix: Matrix, ceiling: float = NO_ROAD) -> float:
    blocks = (matrix[rows] for rows in row_blocks(len(matrix)))
    tops = ((block, block.max()) for block in blocks)
    return float(max(top if top <= ceiling else b[b <= ceiling].max(initial=0) for b, top in tops))


def longest_ordinary(matrix: Matrix) -> float:
    """The longest arc, leaving out those that dwarf the rest, such as 999999999 for "no road"."""
    blocks = (matrix[rows] for rows in row_blocks(len(matrix)))
    shortest = np.concatenate([np.where(block > 0, block, np.inf).min(axis=1) for block in blocks])
    shortest = np.sort(shortest[np.isfinite(shortest)])
    longest = float(shortest[(len(shortest) - 1) // 2]) if len(shortest) else 0.0
    while (longer := longest_below(matrix, 1000 * longest)) > longest:
        longest = longer
    return longest


def _is_row(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def row_values(row: Sequence[Any], number: int) -> Matrix | list[float]:
    if set(map(type, row)) <= {int, float, type(None)}:
        with suppress(OverflowError):
            return np.array(row, dtype=np.float64)
    values = []
    for column, cell in enumerate(row):
        try:
            values.append(0.0 if column == number else cell_value(cell))
        except (ValueError, OverflowError):
            raise InputError(
                f"row {number}, column {column} (counting from 0) holds {quoted(cell)}; "
                "expected a number, or a gap for a forbidden arc."
            ) from None
    return values


def _widened(array: NDArray[Any]) -> Matrix:
    """As float64. A narrow float keeps the decimals that it prints with: 0.4, not 0.40000001."""
    wide = np.array(array, dtype=np.float64, order="C")
    if array.dtype.kind == "f" and array.itemsize < 8:
        for rows in row_blocks(len(array)):
            original = wide[rows].copy()
            for decimals in range(12, -1, -1):
                rounded = original.round(decimals)
                np.copyto(wide[rows], rounded, where=rounded.astype(array.dtype) == array[rows])
    return wide


def _frame_labels(frame: Any) -> tuple[list[str], list[int]]:
    rows = [str(label).strip() for label in frame.index]
    columns = [str(label).strip() for label in frame.columns]
    if len(rows) != len(columns):
        raise InputError(
            f"the DataFrame must be square: it has {counted(len(rows), 'row')} and "
            f"{counted(len(columns), 'column')}. If one column holds the names, make it the index."
        )
    unnamed = [str(number) for number in range(len(rows))]
    if set(rows) != set(columns) and unnamed in (rows, columns):
        return (columns if rows == unnamed else rows), list(range(len(rows)))
    return rows, column_order(rows, columns)
