"""Put cases to a backend, an operation at a time, and keep the smallest that each fails."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import advrp_ref
from advrp.errors import InputError, nearest_hint, quoted
from advrp.ports.package import SWITCHES, package_backend
from advrp.ports.program import BrokenProgram
from advrp.ports.protocol import Backend, Json, brief, difference, is_unsupported

from .digests import digest

ROWS = (  # each needs only those before it
    *("stream", "score", "routes", "exchange", "scx"),
    *("insertion_search", "inversion_search", "swap_search", "two_opt"),
    *("create", "select", "cross", "mutate", "improve", "immigrate", "solve", "switches"),
)
PYTHON = "python"  # a further row, for packages
REFERENCE = package_backend(advrp_ref)


class Case(NamedTuple):
    name: str
    request: Json
    expected: Json = None  # or else, whatever the reference answers

    @property
    def row(self) -> str:
        if PYTHON in self.request:
            return PYTHON
        arguments = self.request["arguments"]
        switched = SWITCHES.intersection(arguments.get("parameters", arguments))
        return "switches" if switched else str(self.request["operation"])


class Failure(NamedTuple):
    case: str
    difference: str
    request: Json
    expected: Json
    found: Json


@dataclass
class Row:
    operation: str
    passed: int = 0
    failed: int = 0
    skipped: int = 0
    smallest_failure: Failure | None = None


def chosen_rows(only: str, known: Sequence[str]) -> list[str]:
    names = [name.strip() for name in only.split(",") if name.strip()]
    for name in names:
        if name not in known:
            hint = nearest_hint(name, known)
            raise InputError(f"--only takes {', '.join(known)}; got {quoted(name)}.{hint}")
    return [name for name in known if name in names or not names]


def examine(backend: Backend, cases: Iterable[Case], rows: Sequence[str] = ROWS) -> Iterator[Row]:
    by_row: dict[str, list[Case]] = defaultdict(list)
    for case in cases:
        by_row[case.row].append(case)
    for name in rows:
        yield _row(backend, name, sorted(by_row[name], key=_size))


def _size(case: Case) -> tuple[bool, int]:
    """Refusals come last, since a port should first get the valid cases right."""
    return "error" in (case.expected or {}), len(json.dumps(case.request))


def _row(backend: Backend, name: str, cases: list[Case]) -> Row:
    row, answers_validly = Row(name), False
    for case in cases:
        reply = _reply(backend, case)
        expected = None if is_unsupported(reply) else case.expected or REFERENCE(case.request)
        if expected is None:
            row.skipped += 1
        elif "error" in expected and "error" in reply:  # in any words
            row.passed += answers_validly
            row.skipped += not answers_validly
        else:
            found = fault_in(reply, expected)
            if found and row.smallest_failure is None and "sha256" in expected:
                expected = _in_full(case)
                found = fault_in(reply, expected)
            row.passed += found is None
            row.failed += found is not None
            if found and row.smallest_failure is None:
                row.smallest_failure = Failure(case.name, found, case.request, expected, reply)
            if "error" not in expected:
                answers_validly = row.failed == 0
    return row


def fault_in(reply: Json, expected: Json) -> str | None:
    if crash := reply.get("crash"):
        return f"it raised {crash}"
    if "sha256" in expected and "result" in reply:
        reply = {"sha256": digest(reply["result"])}
    return difference(expected, reply)


def _in_full(case: Case) -> Json:
    """The result behind a digest, which shows where the difference lies."""
    reply = REFERENCE(case.request)
    return case.expected if fault_in(reply, case.expected) else reply


def _reply(backend: Backend, case: Case) -> Json:
    try:
        return backend(case.request)
    except BrokenProgram as error:
        raise BrokenProgram(f"{error} The case was {case.name}: {brief(case.request)}") from None
