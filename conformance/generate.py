"""Make the vectors, by asking the reference. paper.json is typed in, and never made here."""

import json
from collections.abc import Iterable
from pathlib import Path

from advrp.ports.protocol import Json

from . import inputs
from .runner import REFERENCE
from .vector_cases import VECTORS

FORMAT = 1
LINE = 140


def write_vectors(folder: Path | None) -> None:
    folder = folder or VECTORS
    folder.mkdir(parents=True, exist_ok=True)
    typed_in = {"paper.json": (VECTORS / "paper.json").read_text()}
    for name, text in (typed_in | generated_files()).items():
        (folder / name).write_text(text)


def generated_files() -> dict[str, str]:
    """The text of each file, by its name."""
    refused = list(inputs.refused_cases())
    faulty = {name: {"input": instance} for name, instance, _ in refused}
    files: dict[str, Json] = {
        "instances": {"about": inputs.FORMULA, "instances": inputs.INSTANCES},
        "streams": {
            "about": "A call is draw (as 16 hex digits), uniform, or a number k for below(k).",
            "cases": _answered(inputs.stream_cases(), {}),
        },
        "operators": {
            "about": "Each operator alone, on each instance.",
            "cases": _answered(inputs.operator_cases(), inputs.INSTANCES),
        },
        "runs": {
            "about": "Whole runs: the population after each operator, the history and the result.",
            "cases": _answered(inputs.run_cases(), inputs.INSTANCES),
        },
        "switches": {
            "about": "The switches two_opt and elitism. The last cases must be refused.",
            "cases": _answered(inputs.switch_cases(), inputs.INSTANCES),
        },
        "refusals": {
            "about": "Input that must be refused, with the message of the two Python backends.",
            "instances": faulty,
            "cases": _answered((case for _, _, case in refused), faulty),
        },
    }
    return {
        f"{name}.json": laid_out({"format": FORMAT} | file) + "\n" for name, file in files.items()
    }


def _answered(cases: Iterable[Json], instances: Json) -> list[Json]:
    def request(case: Json) -> Json:
        return case | {"instance": instances[case["instance"]]["input"]} if instances else case

    return [case | {"expected": REFERENCE(request(case))} for case in cases]


def laid_out(value: Json, depth: int = 0) -> str:
    """JSON in which whatever fits a line, and any chromosome, stays on one."""
    compact = json.dumps(value, separators=(",", ":"))
    parts = value.values() if isinstance(value, dict) else value
    if (
        len(compact) <= LINE
        or isinstance(value, str)
        or not any(isinstance(p, dict | list) for p in parts)
    ):
        return compact
    indent = "\n" + " " * (depth + 1)
    if isinstance(value, list):
        return "[" + ",".join(indent + laid_out(part, depth + 1) for part in value) + "]"
    fields = (f'{indent}"{key}":{laid_out(part, depth + 1)}' for key, part in value.items())
    return "{" + ",".join(fields) + "}"
