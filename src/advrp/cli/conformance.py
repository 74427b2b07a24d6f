"""`advrp conformance`."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import click

from advrp.cli.command import OF_PORT, Command
from advrp.cli.options import JSON
from advrp.cli.ports import PROGRAM, TIMEOUT, opened
from advrp.cli.streams import FAULT_FOUND, answer
from advrp.errors import InputError
from advrp.ports.package import load_package, replies

PACKAGE = click.Argument(["package"], required=False)
ONLY = OF_PORT("--only", metavar="A,B", multiple=True, help="Only these rows, such as score,scx.")
SEEDS = OF_PORT(
    "--seeds", type=click.IntRange(1), default=1000, metavar="N", help="Instances. Default: 1000."
)


@click.group("conformance")
def conformance_command() -> None:
    """Test an implementation of the paper's algorithms against the reference."""


@conformance_command.command("run", Command, params=[PACKAGE, PROGRAM, TIMEOUT, ONLY, JSON])
def run_command(**options: Any) -> int:
    """Put the vectors to a Python PACKAGE, or to --program.

    Exits 0 if some cases pass and none fails.
    """
    from advrp.conformance.runner import PYTHON, ROWS
    from advrp.conformance.vector_cases import vector_cases

    python = options["package"] is not None
    return _examine(vector_cases(python=python), [*ROWS, *[PYTHON] * python], **options)


@conformance_command.command(
    "random", Command, params=[PACKAGE, PROGRAM, TIMEOUT, SEEDS, ONLY, JSON]
)
def random_command(seeds: int, **options: Any) -> int:
    """Compare PACKAGE or --program with the reference on random instances."""
    from advrp.conformance.random_cases import random_cases
    from advrp.conformance.runner import ROWS

    return _examine(random_cases(range(seeds)), ROWS, **options)


@conformance_command.command("serve")
@click.argument("package")
def serve_command(package: str) -> int:
    """Answer requests with PACKAGE, a line each, as a program would."""
    for reply in replies(load_package(package), sys.stdin):
        answer(reply)
    return 0


@conformance_command.command("generate")
@click.option("--out", type=click.Path(path_type=Path), metavar="DIR", help="Default: in place.")
def generate_command(out: Path | None) -> int:
    """Write the vectors from the reference."""
    from advrp.conformance.generate import write_vectors

    try:
        write_vectors(out)
    except OSError as error:
        raise InputError(f"{error.filename} cannot be written: {error.strerror}.") from None
    return 0


def _examine(
    cases: Iterable[Any],
    known_rows: Sequence[str],
    package: str | None,
    program: str | None,
    timeout: float | None,
    only: tuple[str, ...],
    as_json: bool,
) -> int:
    from advrp.conformance.report import conforms, report_json, row_text, total_text
    from advrp.conformance.runner import chosen_rows, examine

    names = chosen_rows(",".join(only), known_rows)
    rows: list[Any] = []
    with opened(package, program, timeout) as backend:
        for row in examine(backend, cases, names):
            if not as_json:  # at once, in case the program dies on the next
                answer(row_text(row, heading=not rows))
            rows.append(row)
    answer(report_json(rows) if as_json else total_text(rows))
    return 0 if conforms(rows) else FAULT_FOUND
