"""`advrp solve`."""

from typing import Any

import click

from advrp.cli.options import FILE, GENETIC, JSON, PROBLEM, QUIET, SEED, read_problem
from advrp.cli.streams import INTERRUPTED, STATUS_CODES, answer, tell
from advrp.formats.plan_json import plan_json
from advrp.settings import METHODS
from advrp.solve import solve


@click.command("solve", params=[FILE, *PROBLEM, *GENETIC, SEED, JSON, QUIET])
@click.option("--method", metavar="NAME", help=f"{', '.join(METHODS)}. Default: ga-adp.")
@click.option("--backend", type=click.Choice(["fast", "ref"]), help="For the paper's methods.")
@click.option("--time-limit", type=float, metavar="SECONDS", help="Stop after this long.")
def solve_command(file: str, as_json: bool, quiet: bool, **options: Any) -> int:
    """Find a plan for the problem in FILE (- reads standard input).

    Exits 0 with a plan, 3 with proof that there is none, and 4 with neither.
    """
    from advrp.display.live import describe, progress_bar
    from advrp.display.terminal import plan_text

    problem = read_problem(file, options)
    tell(*problem.notes, quiet=quiet)
    with progress_bar(quiet) as update:
        plan = solve(problem, progress=lambda now: update(describe(now), now.fraction), **options)
    tell(*plan.notes, quiet=quiet)
    answer(plan_json(plan) if as_json else plan_text(problem, plan))
    return INTERRUPTED if plan.interrupted else STATUS_CODES[plan.status]
