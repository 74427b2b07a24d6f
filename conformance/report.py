"""The rows of an examination, as text and as JSON."""

import json

from advrp.plan.formatting import harmless

from .runner import Row

COUNTS = ("passed", "failed", "skipped")
LONGEST_REQUEST = 600  # that is printed


def conforms(rows: list[Row]) -> bool:
    totals = _totals(rows)
    return totals["passed"] > 0 == totals["failed"]


def row_text(row: Row, heading: bool) -> str:
    lines = [_line("operation", *COUNTS)] if heading else []
    lines.append(_line(row.operation, row.passed, row.failed, row.skipped))
    if failure := row.smallest_failure:
        request = json.dumps(failure.request, separators=(",", ":"))
        lines.append(harmless(f"    {failure.case}: {failure.difference}"))
        lines.append(
            f"    {request if len(request) <= LONGEST_REQUEST else '(--json has its request)'}"
        )
    return "\n".join(lines)


def total_text(rows: list[Row]) -> str:
    totals = _totals(rows).items()
    return ", ".join(f"{count} {key}" for key, count in totals if count or key != "skipped")


def report_json(rows: list[Row]) -> str:
    operations = [
        vars(row) | {"smallest_failure": row.smallest_failure and row.smallest_failure._asdict()}
        for row in rows
    ]
    return json.dumps(_totals(rows) | {"operations": operations})


def _totals(rows: list[Row]) -> dict[str, int]:
    return {key: sum(getattr(row, key) for row in rows) for key in COUNTS}


def _line(name: str, *cells: object) -> str:
    return f"{name:16}" + "".join(f"{cell:>9}" for cell in cells)
