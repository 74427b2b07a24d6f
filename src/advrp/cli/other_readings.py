"""A published plan is often valid only as its authors read the file. Find out how they did."""

from itertools import product
from pathlib import Path
from typing import Any

from advrp.cli.options import STDIN, inputs_of, problem_options
from advrp.errors import InputError
from advrp.files import read, read_plan
from advrp.files.problems.options import CHOICES
from advrp.plan.check import check
from advrp.problem.problem import Problem, changed


def valid_with(file: str, plan: str, options: dict[str, Any], problem: Problem) -> str | None:
    """The fewest flags for the fleet and the rounding under which the plan is valid, if any."""
    inputs = filter(Path.exists, map(Path, inputs_of(file, options, plan)))
    if not all(path.is_file() and path != Path(STDIN) for path in inputs):
        return None  # a pipe cannot be read again
    roundings = [each for each in CHOICES["rounding"] if problem.rounding not in ("", each)]
    fleets = ["at-most"] * (problem.fleet == "exact")
    for rounding, fleet in product([None, *roundings], [None, *fleets]):
        try:
            other = problem
            if rounding:
                other = read(file, **problem_options(options | {"rounding": rounding}))
            other = changed(other, fleet=fleet or other.fleet)
            if (rounding or fleet) and not check(other, read_plan(plan, other)):
                flags = {"--rounding": rounding, "--fleet": fleet}
                return " ".join(f"{flag} {value}" for flag, value in flags.items() if value)
        except InputError:
            continue
    return None
