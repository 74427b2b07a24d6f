"""`advrp solve`."""

import logging
from typing import Any

import click

from advrp.cli.options import FILE, GENETIC, JSON, PROBLEM, QUIET, SEED, read_problem
from advrp.cli.streams import INTERRUPTED, STATUS_CODES, answer, tell
from advrp.formats import read_plan
from advrp.formats.plan_json import plan_json
from advrp.settings import METHODS
from advrp.solve import solve


@click.command("solve", params=[FILE, *PROBLEM, *GENETIC, SEED, JSON, QUIET])
@click.option("--method", metavar="NAME", help=f"{', '.join(METHODS)}. Default: search.")
@click.option("--backend", type=click.Choice(["fast", "ref"]), help="For the paper's methods.")
@click.option("--time-limit", type=float, metavar="SECONDS", help="Stop after this long.")
@click.option("--iterations", type=int, metavar="N", help="The search's work; repeatable.")
@click.option("--threads", type=int, metavar="N", help="Default: every core.")
@click.option("--start", metavar="PLAN", help="Begin from an earlier plan, feasible or not.")
def solve_command(file: str, start: str | None, as_json: bool, quiet: bool, **options: Any) -> int:
    """Find a plan for the problem in FILE (- reads standard input).

    Exits 0 with a plan, 3 with proof that there is none, and 4 with neither.
    """
    from advrp.display.live import describe, progress_bar
    from advrp.display.terminal import plan_text

    problem = read_problem(file, options)
    tell(*problem.notes, quiet=quiet)
    options["start"] = None if start is None else read_plan(start, problem)
    logging.getLogger("advrp").disabled = quiet
    with progress_bar(quiet) as update:
        plan = solve(problem, progress=lambda now: update(describe(now), now.fraction), **options)
    tell(*plan.notes, quiet=quiet)
    answer(plan_json(plan) if as_json else plan_text(problem, plan))
    return INTERRUPTED if plan.interrupted else STATUS_CODES[plan.status]
