"""`advrp compare`."""

import json
from contextlib import nullcontext
from statistics import fmean
from typing import Any

import click

from advrp.cli.command import OF_PAPER, OF_PORT, OF_SOLVING, Command
from advrp.cli.options import FILE, GENETIC, JSON, PROBLEM, QUIET, SEED, read_problem
from advrp.cli.ports import PROGRAM, TIMEOUT, opened
from advrp.cli.streams import FAULT_FOUND, answer
from advrp.errors import InputError, counted
from advrp.ports.compare import Comparison, compare
from advrp.solving.settings import paper_parameters, valid_seed
from advrp_ref.parameters import ALGORITHMS, Parameters

RUN_TIMEOUT = 600.0  # seconds
OPTIONS = [
    OF_PAPER("--method", type=click.Choice(ALGORITHMS), default="ga-adp", help="Default: ga-adp."),
    *GENETIC,
    SEED,
    OF_SOLVING(
        "--seeds",
        type=click.IntRange(1, 10**4),
        metavar="N",
        help="How many, from --seed on. Default: 1, or 3 with another implementation.",
    ),
    PROGRAM,
    OF_PORT("--package", metavar="NAME", help="A Python package with the names of advrp_ref."),
    TIMEOUT,
    OF_PORT("--no-reference", is_flag=True, help="Leave out advrp_ref, which is slow."),
]


@click.command("compare", Command, params=[FILE, *PROBLEM, *OPTIONS, JSON, QUIET])
def compare_command(
    file: str,
    seed: int,
    seeds: int | None,
    program: str | None,
    package: str | None,
    timeout: float | None,
    no_reference: bool,
    as_json: bool,
    quiet: bool,
    **options: Any,
) -> int:
    """Time both backends, and yours if you name it, and compare them after every operator.

    Exits 0 if they are identical, and 1 with the first difference. The reference is slow:
    --generations 5 makes a quick check.
    """
    from advrp.display.live import progress_bar

    name = package if program is None else program
    if name is None and (no_reference or timeout):
        raise InputError("--no-reference and --timeout go with --program or --package.")
    problem = read_problem(file, options, quiet)
    parameters = paper_parameters(**options)
    chosen = range(valid_seed(seed), valid_seed(seed + (seeds or (3 if name else 1)) - 1) + 1)
    with (
        nullcontext() if name is None else opened(package, program, timeout, RUN_TIMEOUT) as port,
        progress_bar(quiet, estimate=True) as update,
    ):
        found = compare(problem, parameters, chosen, port, not no_reference, update)
    answer(_json(found, chosen) if as_json else _text(found, parameters, chosen, str(name)))
    return FAULT_FOUND if found.difference else 0


def _json(found: Comparison, seeds: range) -> str:
    return json.dumps(
        {
            "identical": found.difference is None,
            "difference": found.difference,
            "differing": found.differing,
            "cost": found.costs[0],
            "seconds": {name: fmean(each) for name, each in found.seconds.items()},
            "seeds": list(seeds),
            "costs": found.costs,
            "seconds_by_seed": found.seconds,
        }
    )


def _text(found: Comparison, parameters: Parameters, seeds: range, port: str) -> str:
    if found.differing == "ref":
        return f"The backends differ: {found.difference}"
    names = {"ref": "advrp_ref", "fast": "advrp_fast", "port": port}
    timed = {key: found.seconds[key] for key in names if key in found.seconds}
    yardstick, width = next(iter(timed)), max(len(names[key]) for key in timed)
    lines = [
        f"{port} differs from advrp_fast: {found.difference}"
        if found.difference
        else f"The backends are identical after every operator: {_run(found, parameters, seeds)}."
    ]
    for key, seconds in timed.items():
        spread = f", from {min(seconds):.3f} to {max(seconds):.3f}" * (len(seconds) > 1)
        ratio = fmean(timed[yardstick]) / fmean(seconds)
        speed = f"  ({ratio:.{1 if ratio >= 1 else 3}f} times as fast as {names[yardstick]})"
        speed *= key != yardstick
        lines.append(f"  {names[key]:{width}} {fmean(seconds):9.3f} s{spread}{speed}")
    return "\n".join(lines)


def _run(found: Comparison, parameters: Parameters, seeds: range) -> str:
    costs = [cost for cost in found.costs if cost is not None]
    which = f"seed {seeds[0]}" if len(seeds) == 1 else f"seeds {seeds[0]} to {seeds[-1]}"
    outcome = f"{'least ' * (len(seeds) > 1)}cost {min(costs)}" if costs else "no feasible plan"
    generations = counted(parameters.generations, "generation")
    return f"{parameters.algorithm}, {which}, {generations}, {outcome}"
