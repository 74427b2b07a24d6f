"""Column headings, whatever their case, spacing or unit."""

import re
from collections.abc import Collection


def words_of(heading: str) -> list[str]:
    """ "OriginID", "origin_id" and "Origin id" all give origin and id."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())


def mentions(heading: str, words: Collection[str]) -> bool:
    return any(word in words for word in words_of(heading))
