"""Data pasted from a program: Python's or JavaScript's lists, C's braces, numpy's printed form.

Nothing is ever run. Each value that is plain data is taken, with the name that it is given.
"""

import math
import re
from typing import Any

from advrp.errors import InputError
from advrp.files.text.source import Source

MOST_DEPTH = 32

_COMMENT = r"#[^\n]*+|//[^\n]*+|/\*.*?(?:\*/|\Z)"
_STRING = r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'"""
_NUMBER = r"[-+]?(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?+"
_SKIP = re.compile(rf"(?:\s++|{_COMMENT})*+", re.S)
_SCALAR = re.compile(
    rf"""(?P<string>{_STRING})|(?P<number>{_NUMBER})(?=[fdL]?(?:[\s,;:\])}}#]|//|/\*|\Z))[fdL]?"""
    r"""|(?P<gap>(?:\w++\.)?(?i:none|null|nan|inf|infinity)\b|float\(.(?i:inf|nan).\))"""
    r"|(?P<truth>(?i:true|false)\b)|(?P<key>\w++(?=\s*+:))"
)
_WRAPPER = re.compile(r"(?:\w++\.)?(?:array|asarray|matrix|tensor)\(|new \w++[\[\], ]++")
_NUMBER_ROW = re.compile(rf"\[\s*+((?:{_NUMBER}(?:\s*+,\s*+|\s++|(?=\])))++)\]")
# A name and its sign, or a bracket that begins a line. Comments and strings are passed over.
_STATEMENT = re.compile(
    rf"""(?:\b(?P<name>\w++)|\[["'](?P<key>\w++)["']\])(?:\[\w*+\])*+(?::[^=\n]{{1,60}})?"""
    rf"[ \t]*+=(?!=)|(?P<bare>\A|^(?=[\[{{]|array\())|{_COMMENT}|{_STRING}",
    re.M | re.S,
)
_NESTED = re.compile(
    rb"(?:^|=|\]|array\()[ \t]*+\n?[ \t]*+[\[({]\s*+(?:(?:#|//)[^\n]*+\s++)*+"
    rb"""(?:(?:"[^"\n]*+"|'[^'\n]*+'|\w++)\s*+:\s*+[\[{\d]|[\[({]\s*+[-+.\w"'\[])""",
    re.M,
)
_HEADER = re.compile(rb"(?:[^\s=\[{(#/,;]*+(?:[,;\t]|$)){3}", re.M)
_CLOSERS = {"[": "]", "(": ")", "{": "}"}


class _NotData(Exception):
    def __init__(self, place: int) -> None:
        self.place = place


def has_literals(source: Source) -> bool:
    """Under a table's header, brackets are only part of a name."""
    head = source.data[:65536]
    return not _HEADER.match(head) and _NESTED.search(head) is not None


def parse_literals(source: Source) -> Any:
    """An object of the named values, or the one value where it has no name."""
    text, place = source.data.decode(), 0
    found: dict[str, Any] = {}
    while statement := _STATEMENT.search(text, place):
        place = max(statement.end(), statement.start() + 1)
        if statement.lastgroup is None:
            continue
        name = statement["name"] or statement["key"] or ""
        try:
            value, end = _value(text, statement.end(), 0)
            if not re.match(r"[ \t]*+(?:[;,)\n#]|//|/\*|\Z)", text[end : end + 200]):
                raise _NotData(end)  # such as `* 2`, which would change it
        except _NotData as fault:
            opening = _WRAPPER.sub("", text[statement.end() :][:200].lstrip(), count=1)
            if _NESTED.match(b"=" + opening.encode()):
                line = text.count("\n", 0, fault.place) + 1
                raise InputError(
                    f"line {line}: expected plain numbers in brackets. No code is run, so write "
                    "out what it computes, and check that every bracket is closed."
                ) from None
            continue
        if name in found and isinstance(value, list | dict):
            name = f"{name} {len(found) + 1}".strip()
        found[name], place = value, end
    return found[""] if found.keys() == {""} else found


def _value(text: str, place: int, depth: int) -> tuple[Any, int]:
    """The value that begins here, and where it ends."""
    place = _skip(text, place)
    if depth > MOST_DEPTH:
        raise InputError(f"it is nested more than {MOST_DEPTH} deep, which no matrix is.")
    if text.startswith(("...", "\N{HORIZONTAL ELLIPSIS}"), place) and depth:
        raise InputError("the matrix is cut short by `...`. Save all of it, as numpy.savetxt does.")
    if row := _NUMBER_ROW.match(text, place):
        return list(map(_number, row[1].replace(",", " ").split())), row.end()
    if wrapper := _WRAPPER.match(text, place):
        value, place = _value(text, wrapper.end(), depth + 1)
        closing = re.compile(r"\s*+(?:,\s*+(?:dtype=[\w.'\"]++\s*+)?)?\)").match(text, place)
        return value, closing.end() if closing else place
    if text[place : place + 1] in _CLOSERS:
        return _bracketed(text, place, depth)
    scalar = _SCALAR.match(text, place)
    if scalar is None:
        raise _NotData(place)
    if scalar["number"]:
        return _number(scalar["number"]), scalar.end()
    if scalar["string"] or scalar["key"]:
        return scalar["key"] or _unescaped(scalar[0][1:-1]), scalar.end()
    return None if scalar["gap"] else scalar[0].lower() == "true", scalar.end()


def _bracketed(text: str, place: int, depth: int) -> tuple[Any, int]:
    closer, items, fields = _CLOSERS[text[place]], [], {}
    place = _skip(text, place + 1)
    while not text.startswith(closer, place):
        item, place = _value(text, place, depth + 1)
        place = _skip(text, place)
        if closer == "}" and text.startswith(":", place):
            key = " -> ".join(map(str, item)) if isinstance(item, list) else str(item)
            if key in fields:
                raise _NotData(place)
            fields[key], place = _value(text, place + 1, depth + 1)
            place = _skip(text, place)
        else:
            items.append(item)
        place = _skip(text, place + text.startswith(",", place))
    if items and fields:
        raise _NotData(place)
    return fields or items, place + 1


def _unescaped(text: str) -> str:
    def character(escape: re.Match[str]) -> str:
        return escape[2] or chr(int(escape[1][1:], 16))

    halves = re.sub(r"\\(?:(u[0-9a-fA-F]{4}|x[0-9a-fA-F]{2})|(\W))", character, text)
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _number(word: str) -> float:
    number = float(word)
    return int(number) if math.isfinite(number) and word.lstrip("+-").isdecimal() else number


def _skip(text: str, place: int) -> int:
    skipped = _SKIP.match(text, place)
    return skipped.end() if skipped else place
