"""The cases that the vector files hold."""

import json
from collections.abc import Iterator
from pathlib import Path

from .runner import Case

VECTORS = Path(__file__).parent / "vectors"


def vector_cases(pattern: str = "*") -> Iterator[Case]:
    instances = json.loads((VECTORS / "instances.json").read_text())["instances"]
    for path in sorted(VECTORS.glob(f"{pattern}.json")):
        file = json.loads(path.read_text())
        named = instances | file.get("instances", {})
        for number, case in enumerate(file.get("cases", [])):
            request = {"operation": case["operation"], "arguments": case["arguments"]}
            name = f"{path.stem}[{number}]"
            if "instance" in case:
                request["instance"] = named[case["instance"]]["input"]
                name += f" on {case['instance']}"
            if "seed" in case["arguments"]:
                name += f", seed {case['arguments']['seed']}"
            yield Case(name, request, case["expected"])
