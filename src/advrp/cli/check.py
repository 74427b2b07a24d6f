"""`advrp check`."""

import json
from typing import Any

import click

from advrp.cli.command import Command
from advrp.cli.options import FILE, JSON, PROBLEM, QUIET, read_problem
from advrp.cli.streams import FAULT_FOUND, answer
from advrp.errors import counted
from advrp.files import read_plan
from advrp.plan.check import check, rows_of
from advrp.plan.formatting import figure, harmless
from advrp.plan.measure import cost_of, value_of
from advrp.plan.plan import VALUE_NAMES
from advrp.problem.decimals import plain


@click.command("check", Command, params=[FILE, click.Argument(["plan"]), *PROBLEM, JSON, QUIET])
def check_command(file: str, plan: str, as_json: bool, quiet: bool, **options: Any) -> int:
    """Verify PLAN against the problem in FILE, and name each broken rule.

    Give the same options as the plan was solved with. Exits 0 if it is valid, and 1 if not.
    """
    problem = read_problem(file, options, quiet)
    stated = read_plan(plan, problem)
    broken = check(problem, stated)
    routes = [route for route in rows_of(problem, stated)[0] if route]
    cost = None if broken else plain(cost_of(problem, routes))
    value = None if broken or problem.objective == "total" else plain(value_of(problem, routes))
    if as_json:
        valued = {} if problem.objective == "total" else {"value": value}
        answer(json.dumps({"valid": not broken, "cost": cost, "broken": broken} | valued))
    elif cost is None:
        heading = f"invalid: the plan breaks {counted(len(broken), 'rule')}."
        answer("\n  ".join(map(harmless, [heading, *broken])))
    else:
        also = "" if value is None else f", {VALUE_NAMES[problem.objective]} {figure(value)}"
        answer(f"valid: {counted(len(routes), 'route')}, total {figure(cost)}{also}")
    return FAULT_FOUND if broken else 0
