"""Arcs as people type them, one a line: `Yard -> Mill: 4`, or `(1 - 2 : 9),`."""

import re

from advrp.files.text.source import Source

_ARC = re.compile(
    r"\(?([^,;\t]{1,80}?)(?:-?->|\N{RIGHTWARDS ARROW}| - )([^,;\t]{1,80}?)(?:[:=,]| -) *+"
    r"(\d++(?:\.\d++)?) *+\)?[,;]?"
)


def typed_arcs(source: Source) -> list[list[str]]:
    """The rows of a long table, if every line is such an arc."""
    first = source.data[:300].decode(errors="replace").strip().split("\n")[0]
    if not _ARC.fullmatch(first.strip()):
        return []
    lines = filter(None, map(str.strip, source.data.decode().split("\n")))
    arcs = [_ARC.fullmatch(line) for line in lines]
    return [] if None in arcs else [[part.strip() for part in arc.groups()] for arc in arcs if arc]
