"""Text in rows and columns: find its separator, and split it no sooner than needed."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from advrp.errors import InputError
from advrp.files.text.numerals import is_number
from advrp.files.text.source import Source
from advrp.problem.values.matrix import MOST_STOPS

SPACE, SPACES = " ", "  "  # the second leaves single spaces inside names alone
MOST_COLUMNS = MOST_STOPS + 100
LONGEST_LINE = 200 * MOST_COLUMNS

_DECLARED = re.compile(rb'"?sep=(.)"?\n', re.I)  # Excel's hint
_QUOTED = re.compile(r'"[^"]*+"')
_BROKEN_CELL = re.compile(r'(?:^|[,;\t|])"[^"\n,;\t|][^"\n]*+\n[^"]*+"[,;\t|\n]', re.M)
_CONTENT = re.compile(rb"\S")
_WORD = {SPACE: re.compile(r'"(?:[^"]|"")*+"|\S+'), SPACES: re.compile(r"\S+(?: \S+)*")}


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    text: str
    separator: str

    @property
    def cells(self) -> list[str]:
        return split(self.text, self.separator, self.line)

    @property
    def blank(self) -> bool:
        """So is the fence round a table that was copied from a chat."""
        return self.text == "```" or not self.text.strip(f'{self.separator} \t\xa0"')

    def behead(self, count: int) -> tuple[list[str], str]:
        """The first cells, and the text of the rest."""
        cells, rest = [], self.text
        for _ in range(count):
            if self.separator in _WORD:
                word = _WORD[self.separator].search(rest)
                end = word.end() if word else len(rest)
                cell, rest = rest[:end], rest[end:]
            else:
                quote = re.match(r' *"(?:[^"]|"")*+"', rest)
                end = rest.find(self.separator, quote.end() if quote else 0)
                cell, rest = (rest, "") if end < 0 else (rest[:end], rest[end + 1 :])
            cells.append("".join(split(cell, self.separator, self.line)))
        return cells, rest


class Grid:
    """The rows of a text, which can be walked many times and are never all in memory."""

    def __init__(self, source: Source, separator: str | None = None) -> None:
        self.data = source.data
        declared = _DECLARED.match(self.data)
        self._start = declared.end() if declared else 0
        self.separator = separator or (declared[1].decode() if declared else "") or self._guess()

    def __iter__(self) -> Iterator[Row]:
        lines = self._lines()
        for number, text in lines:
            if self.separator not in _WORD and text.count('"') % 2:
                text = _whole_record(text, lines, self.separator, number)
            yield Row(number, text.rstrip("\n"), self.separator)

    def _lines(self) -> Iterator[tuple[int, str]]:
        stream, number = io.BytesIO(self.data), int(self._start > 0)
        stream.seek(self._start)
        while line := stream.readline(LONGEST_LINE):
            number += 1
            if len(line) == LONGEST_LINE:
                raise InputError(f"line {number} is longer than any row of {MOST_STOPS:,} stops.")
            if line.isspace() and b"\t" not in line:  # leap, for there may be millions
                here, content = stream.tell(), _CONTENT.search(self.data, stream.tell())
                onward = self.data.rfind(b"\n", here, content.start() if content else None) + 1
                number += self.data.count(b"\n", here, onward)
                stream.seek(max(here, onward))
            else:
                yield number, line.decode()

    def _head(self, lines: int, width: int) -> str:
        return "".join(text[:width].rstrip("\n") + "\n" for _, text in islice(self._lines(), lines))

    def _guess(self) -> str:
        """The separator that cuts most of the first lines into equally many cells."""
        if _BROKEN_CELL.search(head := self._head(15, 5000)):  # such a header takes many lines
            head = _QUOTED.sub(lambda cell: cell[0].replace("\n", " "), self._head(3000, 500))
        lines = head.split("\n")[:-1][:15]
        sample = [text for text in lines if any(map(str.isdigit, text))] or lines
        spaced = [text.split() for text in sample[len(sample) // 2 :]]
        decimal_commas = all(
            len(words) > 1 and all(is_number(word) for word in words if "," in word)
            for words in spaced
        ) and any(sum(map(is_number, words)) > 1 for words in spaced)
        fits = {each: _fit(sample, each) for each in "\t;|" + ("" if decimal_commas else ",")}
        best = max(fits, key=lambda separator: fits[separator])
        if fits[best] > (0, 0):
            return best
        for each in fits if sample[:1] != lines[:1] else ():  # a header over cells such as Van 1
            widths = {len(split(text[:5000], each, 0)) for text in lines}
            if len(widths) == 1 and widths != {1}:
                return each
        wide = [split(text, SPACES, 0) for text in sample[len(sample) // 2 :]]
        run_together = any(" " in c and all(map(is_number, c.split())) for c in chain(*wide))
        even = len({len(cells) for cells in wide}) == 1 and len(wide[0]) > 1
        return SPACES if even and not run_together else SPACE


def split(text: str, separator: str, line: int) -> list[str]:
    if separator in _WORD:
        words = _WORD[separator].findall(text)
        return [w[1:-1].replace('""', '"') if w[0] == w[-1] == '"' else w for w in words]
    if '"' not in text:
        return [cell.strip() for cell in text.split(separator)]
    return [cell.strip() for cell in _record([text], separator, line)]


def _record(lines: Iterable[str], separator: str, line: int) -> list[str]:
    try:
        return next(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise _open_quote(line) from None


def _fit(sample: Sequence[str], separator: str) -> tuple[int, int]:
    """How many lines it cuts into cells of which some are numbers, and how many of those alike."""
    widths: Counter[int] = Counter()
    for text in sample:
        cells = split(text[:5000], separator, 0)
        if len(cells) > 1 and (any(map(is_number, cells[:20])) or not any(map(str.isdigit, text))):
            widths[len(cells)] += 1
    if 3 * widths.total() < len(sample):
        return 0, 0
    return widths.total(), max(widths.values(), default=0)


def _whole_record(text: str, lines: Iterator[tuple[int, str]], separator: str, line: int) -> str:
    """A quoted cell may hold line breaks."""
    taken = [text]

    def continued() -> Iterator[str]:
        for _, following in lines:
            taken.append(following)
            yield following
        raise _open_quote(line)

    _record(chain([text], continued()), separator, line)
    return "".join(taken)


def _open_quote(line: int) -> InputError:
    return InputError(f'line {line}: a quotation mark (") is never closed. Close or remove it.')


def tabbed(cells: Sequence[str]) -> str:
    """A line that a Grid with tabs splits into these cells."""
    line = io.StringIO()
    csv.writer(line, delimiter="\t", lineterminator="").writerow(" ".join(c.split()) for c in cells)
    return line.getvalue()
