"""Finding a label again after a person has retyped it, or a program has saved it another way."""

import unicodedata
from collections import Counter
from collections.abc import Iterable


def folded(label: str) -> str:
    """Without regard to case, spacing, or how an accent is encoded."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split())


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
