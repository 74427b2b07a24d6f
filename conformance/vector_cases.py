"""The cases that the vector files hold."""

import json
from collections.abc import Iterator
from pathlib import Path

from advrp.ports.protocol import Json

from .formulas import input_of
from .runner import Case

VECTORS = Path(__file__).parent / "vectors"


def vector_cases(pattern: str = "*", python: bool = False) -> Iterator[Case]:
    """With `python`, also those that only a Python package can be asked."""
    shared = json.loads((VECTORS / "instances.json").read_text())["instances"]
    for path in sorted(VECTORS.glob(f"{pattern}.json")):
        file = json.loads(path.read_text())
        inputs = inputs_by_name(shared | file.get("instances", {}))
        for number, case in enumerate(file.get("cases", [])):
            name = f"{path.stem}[{number}]"
            if "instance" in case:
                name += f" on {case['instance']}"
            if "seed" in case["arguments"]:
                name += f", seed {case['arguments']['seed']}"
            if python or "python" not in case:
                yield Case(name, request_of(case, inputs), case["expected"])


def inputs_by_name(instances: Json) -> Json:
    return {name: input_of(entry) for name, entry in instances.items()}


def request_of(case: Json, inputs: Json) -> Json:
    request = {key: value for key, value in case.items() if key != "expected"}
    return request | ({"instance": inputs[case["instance"]]} if "instance" in case else {})
