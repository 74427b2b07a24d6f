"""`advrp convert`."""

from typing import Any

import click

from advrp.cli.command import OF_OUTPUT, Command
from advrp.cli.options import FILE, PROBLEM, QUIET, inputs_of, read_problem
from advrp.cli.streams import tell
from advrp.errors import InputError, counted
from advrp.files.text.destination import require_writable, write_whole
from advrp.solving.settings import beyond_the_paper

OUTPUT = OF_OUTPUT("--output", metavar="FILE", required=True, help="Where to write: .lp or .mps.")


@click.command("convert", Command, params=[FILE, *PROBLEM, OUTPUT, QUIET])
def convert_command(file: str, output: str, quiet: bool, **options: Any) -> int:
    """Write the problem in FILE as the paper's model, for any MIP solver.

    It takes what the paper's methods take: an exact fleet, a limit on length and a capacity.
    """
    from advrp.saving.formulation import papers_model

    ending = require_writable(output, (".lp", ".mps"), inputs_of(file, options))
    problem = read_problem(file, options, quiet)
    if rules := beyond_the_paper(problem):
        raise InputError(
            f"the paper's model cannot state {rules[0]}: it has only the total, one limit on "
            "length, and a capacity."
        )
    if problem.fleet != "exact":
        raise InputError("the paper's model has an exact fleet: give --vehicles M --fleet exact.")
    model = papers_model(problem)
    write_whole(output, model.text(ending))
    size = f"{counted(len(model.variables), 'variable')} and {counted(len(model.rows), 'row')}"
    tell(f"Saved {output}: {size}.", quiet=quiet)
    return 0
