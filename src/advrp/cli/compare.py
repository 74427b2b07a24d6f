"""`advrp compare`."""

import json
from typing import Any

import click

from advrp.cli.command import OF_PAPER, Command
from advrp.cli.options import FILE, GENETIC, JSON, PROBLEM, QUIET, SEED, read_problem
from advrp.cli.streams import FAULT_FOUND, answer
from advrp.errors import counted
from advrp.solving.compare import compare
from advrp.solving.settings import paper_parameters, valid_seed
from advrp_ref.parameters import ALGORITHMS

METHOD = OF_PAPER(
    "--method", type=click.Choice(ALGORITHMS), default="ga-adp", help="Default: ga-adp."
)


@click.command("compare", Command, params=[FILE, *PROBLEM, METHOD, *GENETIC, SEED, JSON, QUIET])
def compare_command(file: str, seed: int, as_json: bool, quiet: bool, **options: Any) -> int:
    """Run both backends on one seed, and compare them after every operator.

    Exits 0 if they are identical, and 1 with the first difference. The reference is slow:
    --generations 5 makes a quick check.
    """
    from advrp.display.live import progress_bar

    problem = read_problem(file, options, quiet)
    parameters = paper_parameters(**options)
    with progress_bar(quiet, estimate=True) as update:
        found = compare(
            problem, parameters, valid_seed(seed), lambda done: update("comparing", done)
        )

    seconds = {"ref": found.reference_seconds, "fast": found.fast_seconds}
    if as_json:
        fields = {"identical": found.difference is None, "difference": found.difference}
        answer(json.dumps(fields | {"cost": found.cost, "seconds": seconds}))
    elif found.difference:
        answer(f"The backends differ: {found.difference}")
    else:
        outcome = "no feasible plan" if found.cost is None else f"cost {found.cost}"
        answer(
            f"The backends are identical after every operator: {parameters.algorithm}, "
            f"seed {seed}, {counted(parameters.generations, 'generation')}, {outcome}.\n"
            f"  advrp_ref  {seconds['ref']:9.3f} s\n"
            f"  advrp_fast {seconds['fast']:9.3f} s  "
            f"({seconds['ref'] / seconds['fast']:.1f} times as fast)"
        )
    return FAULT_FOUND if found.difference else 0
