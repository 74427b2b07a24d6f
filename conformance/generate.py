"""Make the vectors, by asking the reference. paper.json is typed in, and never made here."""

import json
from collections.abc import Iterable
from pathlib import Path

from advrp.ports.protocol import Json

from . import digests, formulas, inputs, inputs_edges, inputs_python, inputs_sizes
from .runner import REFERENCE
from .vector_cases import VECTORS, inputs_by_name, request_of

LINE = 140


def write_vectors(folder: Path | None) -> None:
    folder = folder or VECTORS
    folder.mkdir(parents=True, exist_ok=True)
    typed_in = {"paper.json": (VECTORS / "paper.json").read_text()}
    for name, text in (typed_in | generated_files()).items():
        (folder / name).write_text(text)


def generated_files() -> dict[str, str]:
    """The text of each file, by its name."""
    return {name: answered(file) for name, file in unanswered_files().items()}


def unanswered_files() -> dict[str, Json]:
    refused = list(inputs.refused_cases())
    notes = f"{formulas.TEXT} {digests.TEXT}"
    return {
        "instances.json": {"format": 1, "about": inputs.FORMULA, "instances": inputs.INSTANCES},
        "streams.json": _file(
            1,
            "A call is draw (as 16 hex digits), uniform, or a number k for below(k).",
            inputs.stream_cases(),
        ),
        "operators.json": _file(
            1, "Each operator alone, on each instance.", inputs.operator_cases()
        ),
        "runs.json": _file(
            1,
            "Whole runs: the population after each operator, the history and the result.",
            inputs.run_cases(),
        ),
        "switches.json": _file(
            1,
            "The switches two_opt and elitism. The last cases must be refused.",
            inputs.switch_cases(),
        ),
        "refusals.json": _file(
            1,
            "Input that must be refused, with the message of the two Python backends.",
            (case for _, _, case in refused),
            {name: {"input": instance} for name, instance, _ in refused},
        ),
        "sizes.json": _file(
            2,
            f"Each side of the sizes at which a fast implementation works in another way. {notes}",
            inputs_sizes.cases(),
            inputs_sizes.INSTANCES,
        ),
        "edges.json": _file(
            2,
            f"Exact ties, and values that are just allowed or just refused. {notes}",
            inputs_edges.cases(),
            inputs_edges.INSTANCES,
        ),
        "python.json": _file(
            2, f"{inputs_python.ABOUT} {notes}", inputs_python.cases(), inputs_python.INSTANCES
        ),
    }


def _file(version: int, about: str, cases: Iterable[Json], instances: Json = None) -> Json:
    own = {"instances": instances} if instances else {}
    return {"format": version, "about": about, **own, "cases": list(cases)}


def answered(file: Json) -> str:
    by_name = inputs_by_name(inputs.INSTANCES | file.get("instances", {}))

    def with_answer(case: Json) -> Json:
        reply = REFERENCE(request_of(case, by_name))
        return case | {"expected": reply if file["format"] == 1 else digests.shortened(reply)}

    if "cases" in file:
        file = file | {"cases": list(map(with_answer, file["cases"]))}
    return laid_out(file) + "\n"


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
