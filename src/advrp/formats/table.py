"""A table as it stands in its file: the titles above it, the margin beside it, and its numbers."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from advrp.errors import InputError, counted, quoted
from advrp.formats.draft import Options
from advrp.formats.grid import MOST_COLUMNS, SPACE, SPACES, Grid, Row
from advrp.formats.numerals import is_number, is_text, numerals_of
from advrp.formats.source import ZIP_MAGIC, Source
from advrp.formats.workbook import sheet_as_text
from advrp.matrix import Matrix

SEPARATOR_NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}


class Table:
    def __init__(self, source: Source, options: Options, separator: str | None = None) -> None:
        self.notes: list[str] = []
        sheet = None
        if source.data.startswith(ZIP_MAGIC):
            source, sheet = sheet_as_text(source, options.sheet)
        elif options.sheet is not None:
            raise InputError("--sheet is for xlsx workbooks, and this is text. Leave it out.")
        self.grid = Grid(source, "\t" if sheet else separator)
        self.spaced = self.grid.separator in (SPACE, SPACES)
        self.numerals = numerals_of(source.data, self.grid.separator, options.decimal)
        self.notes += filter(None, [self.numerals.doubt])
        self.form = (
            f"sheet {quoted(sheet)}"
            if sheet
            else SEPARATOR_NAMES.get(self.grid.separator, "spaces")
        )
        self.form += ", decimal commas" if self.numerals.decimal == "," else ""

        sample = [
            (row, row.cells) for row in islice((row for row in self.grid if not row.blank), 30)
        ]
        if not sample:
            raise InputError("it has no cell with anything in it; expected a table.")
        widths = Counter(
            len(cells) for _, cells in reversed(sample) if any(map(is_number, cells[:30]))
        )
        self.width = widths.most_common(1)[0][0] if widths else len(sample[-1][1])
        if self.width > MOST_COLUMNS:
            raise InputError(f"it has {self.width:,} columns, and the most is {MOST_COLUMNS:,}.")
        titles = 0
        while titles < len(sample) - 1 and self._is_title(sample[titles][1], sample[titles + 1][1]):
            titles += 1
        self.title = " ".join(filter(None, sample[0][1])) if titles else ""
        if titles:
            self.notes.append(
                f"Skipped {counted(titles, 'line')} above the table: {quoted(self.title)}."
            )
        self.first_line = sample[titles][0].line
        # A sheet's table need not begin in column A. But an empty first column of a square of
        # numbers is the way back to the depot.
        body = [cells for _, cells in sample[titles:]]
        self.margin = min(
            next(k for k, cell in enumerate([*cells, "end"]) if cell) for cells in body
        )
        if (
            self.margin
            and self.width - len(body) in (0, -1)
            and all(cell[0] == "" for cell in body)
        ):
            self.margin *= any(is_text(cell) for cell in body[-1])

    def rows(self, blank_too: bool = False) -> Iterator[Row]:
        return (
            row for row in self.grid if row.line >= self.first_line and (blank_too or not row.blank)
        )

    def cells(self, row: Row) -> list[str]:
        return row.cells[self.margin :]

    def records(self) -> Iterator[tuple[int, list[str]]]:
        """Each row's line and cells, all as wide as the first."""
        width = 0
        for row in self.rows():
            cells = self.cells(row)
            width = width or len(cells)
            if any(cells[width:]) or (len(cells) < width and self.spaced):
                raise ragged(row.line, len(cells), width)
            yield row.line, (cells + [""] * width)[:width]

    def numbers(self, row: Row, skip: int, count: int) -> Matrix:
        """The `count` numbers after the first `skip` cells, with NaN for the gaps."""
        values = self._plain_numbers(row, self.margin + skip)
        if values is not None and len(values) == count:
            return values
        cells = self.cells(row)[skip:]
        if len(cells) < count or any(cells[count:]):
            raise ragged(row.line, skip + len(cells), skip + count)
        places = (f"line {row.line}, column {self.margin + skip + k + 1}" for k in range(count))
        return np.array(list(map(self.numerals.value, cells, places)))

    def _plain_numbers(self, row: Row, skip: int) -> Matrix | None:
        """By numpy's parser, which is ten times as quick, or None where it is not enough."""
        rest, separator = row.behead(skip)[1], row.separator
        if self.numerals.decimal == ",":
            if separator == "," or "." in rest:
                return None
            rest = rest.replace(",", ".")
        for _ in range(2):
            try:
                delimiter = None if self.spaced else separator
                if rest.strip():
                    return np.loadtxt(
                        [rest], delimiter=delimiter, comments=None, quotechar='"', ndmin=1
                    )
            except ValueError:
                if self.spaced:
                    break
                padded, twice = f"{separator}{rest}{separator}", separator * 2
                rest = padded.replace(twice, "nan".join(twice)).replace(twice, "nan".join(twice))[
                    1:-1
                ]
        return None

    def _is_title(self, cells: list[str], below: list[str]) -> bool:
        filled = [cell for cell in cells if cell]
        if not filled or not is_text(filled[0]):
            return not filled
        if re.match(r"#(?!n/a)(\s|$|\w+ )", " ".join(filled), re.I) and len(cells) != self.width:
            return True
        if self.spaced:
            return len(cells) not in (self.width - 1, self.width) or not any(map(is_number, below))
        headed = sum(map(is_text, below)) > 1 and not any(map(is_number, below))
        short = len(cells) < self.width - 1 or (headed and len(filled) < sum(map(bool, below)) - 1)
        return short or (len(filled) == 1 and self.width > 1)


def ragged(line: int, found: int, expected: int) -> InputError:
    return InputError(
        f"line {line} has {counted(found, 'cell')}; expected {expected}, like the other rows. "
        "Fill in what is missing, and put quotes round a name that holds the separator."
    )
