"""What a vehicle can do, and what a stop needs."""

from collections.abc import Iterable, Sequence

from advrp.errors import InputError, quoted
from advrp.problem.labels import folded


def as_skills(what: str, given: object) -> frozenset[str]:
    """A text is one skill. Case and spacing do not matter."""
    listed = [] if given is None else [given] if isinstance(given, str) else given
    if not isinstance(listed, Iterable):
        raise InputError(f"{what} must be a list of texts; got {quoted(given)}.")
    return frozenset(folded(str(skill)) for skill in listed) - {""}


def as_needs(entries: Sequence[object], labels: Sequence[str]) -> tuple[frozenset[str], ...]:
    pairs = zip(labels, entries, strict=True)
    return tuple(as_skills(f"the needs of {quoted(label)}", entry) for label, entry in pairs)
