"""Put cases to a backend, an operation at a time, and keep the smallest that each fails."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import advrp_ref
from advrp.errors import InputError, nearest_hint, quoted
from advrp.ports.package import SWITCHES, package_backend
from advrp.ports.program import BrokenProgram
from advrp.ports.protocol import Backend, Json, brief, difference, is_unsupported

ROWS = (  # each needs only those before it
    *("stream", "score", "routes", "exchange", "scx"),
    *("insertion_search", "inversion_search", "swap_search", "two_opt"),
    *("create", "select", "cross", "mutate", "improve", "immigrate", "solve", "switches"),
)
REFERENCE = package_backend(advrp_ref)


class Case(NamedTuple):
    name: str
    request: Json
    expected: Json = None  # or else, whatever the reference answers

    @property
    def row(self) -> str:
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


def chosen_rows(only: str) -> list[str]:
    names = [name.strip() for name in only.split(",") if name.strip()]
    for name in names:
        if name not in ROWS:
            hint = nearest_hint(name, ROWS)
            raise InputError(f"--only takes {', '.join(ROWS)}; got {quoted(name)}.{hint}")
    return [name for name in ROWS if name in names or not names]


def examine(backend: Backend, cases: Iterable[Case], rows: Sequence[str] = ROWS) -> Iterator[Row]:
    by_row: dict[str, list[Case]] = {name: [] for name in ROWS}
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
            crash = reply.get("crash")
            found = f"it raised {crash}" if crash else difference(expected, reply)
            row.passed += found is None
            row.failed += found is not None
            if found and row.smallest_failure is None:
                row.smallest_failure = Failure(case.name, found, case.request, expected, reply)
            if "result" in expected:
                answers_validly = row.failed == 0
    return row


def _reply(backend: Backend, case: Case) -> Json:
    try:
        return backend(case.request)
    except BrokenProgram as error:
        raise BrokenProgram(f"{error} The case was {case.name}: {brief(case.request)}") from None
