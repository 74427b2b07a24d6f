"""Put the vectors to a backend, and say where each wrong answer first goes wrong."""

import json
from collections.abc import Iterator
from pathlib import Path

from conformance.protocol import Backend, Json

VECTORS = Path(__file__).parent / "vectors"


def cases(pattern: str = "*") -> Iterator[tuple[str, Json, Json]]:
    """Each case's name, request and expected reply."""
    instances = json.loads((VECTORS / "instances.json").read_text())["instances"]
    for path in sorted(VECTORS.glob(f"{pattern}.json")):
        file = json.loads(path.read_text())
        named = instances | file.get("instances", {})
        for number, case in enumerate(file.get("cases", [])):
            request = {"operation": case["operation"], "arguments": case["arguments"]}
            name = f"{path.stem}[{number}] {case['operation']}"
            if "instance" in case:
                request["instance"] = named[case["instance"]]["input"]
                name += f" on {case['instance']}"
            if "seed" in case["arguments"]:
                name += f", seed {case['arguments']['seed']}"
            yield name, request, case["expected"]


def failures(backend: Backend, pattern: str = "*", messages: bool = True) -> Iterator[str]:
    """With `messages` false, a refusal may be worded in any way."""
    for name, request, expected in cases(pattern):
        reply = backend(request)
        if not messages and "error" in expected and "error" in reply:
            continue
        if found := difference(expected, reply):
            yield f"{name}: {found}"


def difference(expected: Json, found: Json, place: str = "reply") -> str | None:
    """The first place where `found` lacks what `expected` has. Further keys are no fault."""
    if isinstance(expected, dict) and isinstance(found, dict) and expected.keys() <= found.keys():
        if "operator" in expected:
            place = f"generation {expected['generation']}, operator {expected['operator']}: step"
        parts = [(want, found[key], f"{place}.{key}") for key, want in expected.items()]
    elif isinstance(expected, list) and isinstance(found, list) and _nested(expected):
        item = "{}, slot {}" if place.endswith(".population") else "{}[{}]"
        pairs = enumerate(zip(expected, found, strict=False))
        parts = [(want, got, item.format(place, number)) for number, (want, got) in pairs]
        parts.append((len(expected), len(found), f"the length of {place}"))
    elif expected == found:
        return None
    else:
        return f"{place}: expected {_brief(expected)}, found {_brief(found)}"
    return next(filter(None, (difference(*part) for part in parts)), None)


def _nested(values: list[Json]) -> bool:
    return any(isinstance(value, dict | list) for value in values)


def _brief(value: Json) -> str:
    text = json.dumps(value)
    return text if len(text) <= 300 else text[:300] + "..."
