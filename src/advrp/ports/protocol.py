"""A request and its reply are plain JSON. docs/conformance.md has their fields."""

import json
from collections.abc import Callable
from typing import Any, Protocol

Json = Any
OnStep = Callable[[Json], object]
UNSUPPORTED = {"unsupported": True}


class Backend(Protocol):
    def __call__(self, request: Json, on_step: OnStep | None = None) -> Json:
        """The reply. A run's steps may go to `on_step` instead, as they can fill gigabytes."""


def is_unsupported(reply: Json) -> bool:
    return reply.get("unsupported") is True


def difference(expected: Json, found: Json, place: str = "") -> str | None:
    """The first place where `found` lacks what `expected` has. Further keys are no fault."""
    if isinstance(expected, dict) and "operator" in expected:
        return step_difference(expected, found)
    if (
        isinstance(expected, dict)
        and isinstance(found, dict)
        and (place or found.keys() & expected)
    ):
        parts = [(want, found.get(key), f"{place}.{key}") for key, want in expected.items()]
    elif isinstance(expected, list) and isinstance(found, list) and _nested(expected):
        pairs = enumerate(zip(expected, found, strict=False))
        parts = [(want, got, f"{place}[{number}]") for number, (want, got) in pairs]
        parts.append((len(expected), len(found), f"the length of {place.lstrip('.')}"))
    elif expected == found:
        return None
    else:
        where = place.lstrip(".") or "the reply"
        return f"{where}: expected {brief(expected)}, found {brief(found)}"
    return next(filter(None, (difference(*part) for part in parts)), None)


def step_difference(expected: Json, found: Json) -> str | None:
    """None stands for the end of a run."""
    if _title(expected) != _title(found):
        return f"expected {_title(expected)}, found {_title(found)}"
    wanted, got = expected["population"], found["population"]
    if wanted == got:
        return None
    generation, operator = (f"{key} {expected[key]}" for key in ("generation", "operator"))
    if not isinstance(got, list) or len(got) != len(wanted):
        return f"{generation}, {operator}: expected {len(wanted)} chromosomes, found {brief(got)}"
    slot = next(slot for slot in range(len(wanted)) if wanted[slot] != got[slot])
    return f"{generation}, slot {slot}, {operator}: expected {wanted[slot]}, found {got[slot]}"


def is_step(value: Json) -> bool:
    return isinstance(value, dict) and value.keys() >= {"generation", "operator", "population"}


def brief(value: Json) -> str:
    text = json.dumps(value, separators=(",", ":"))
    return text if len(text) <= 200 else text[:200] + "..."


def _title(step: Json) -> str:
    if is_step(step):
        return f"{step['operator']} in generation {step['generation']}"
    return "the end" if step is None else brief(step)


def _nested(values: list[Json]) -> bool:
    return any(isinstance(value, dict | list) for value in values)
