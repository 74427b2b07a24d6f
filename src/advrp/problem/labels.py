"""Finding a label again after a person has retyped it, or a program has saved it another way."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable


def folded(label: str) -> str:
    """Without regard to case, spacing, how an accent is encoded, or the .0 of a whole number."""
    return plain_id(" ".join(unicodedata.normalize("NFKC", label).casefold().split()))


def plain_id(label: str) -> str:
    """An id that has been through a column of floats comes out as 7.0."""
    return re.sub(r"^(\d+)\.0+$", r"\1", label)


def distinct(labels: Iterable[str]) -> list[str]:
    """With each repeat numbered: Inn, Inn (2)."""
    uses: Counter[str] = Counter()
    numbered = []
    for label in labels:
        uses[label] += 1
        numbered.append(f"{label} ({uses[label]})" if label and uses[label] > 1 else label)
    return numbered


def countings(size: int) -> list[list[str]]:
    """Labels that only number the rows, from 0 or from 1."""
    return [[str(first + row) for row in range(size)] for first in (0, 1)]


class Index:
    """The place of each label. Only where no label is the very same, a like one will do."""

    def __init__(self, labels: Iterable[str]) -> None:
        listed = list(labels)
        self._same, self._like = _unique(listed), _unique([folded(label) for label in listed])

    def find(self, label: str) -> int | None:
        return self._same[label] if label in self._same else self._like.get(folded(label))


def _unique(keys: list[str]) -> dict[str, int]:
    uses = Counter(keys)
    return {key: place for place, key in enumerate(keys) if uses[key] == 1}
