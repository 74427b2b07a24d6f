"""The `advrp` program: a file a command, and here what they share, the ways to end."""

import gc
import io
import sys
from typing import NoReturn

import click

from advrp.cli.check import check_command
from advrp.cli.compare import compare_command
from advrp.cli.conformance import conformance_command
from advrp.cli.matrix import matrix_command
from advrp.cli.solve import solve_command
from advrp.cli.streams import BAD_INPUT, INTERRUPTED, tell
from advrp.cli.study import study_command
from advrp.cli.sweep import sweep_command
from advrp.errors import InputError


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="advrp")
def program() -> None:
    """Plan routes from one depot, on one-way distances, with a limit on each route."""


for command in (
    solve_command,
    sweep_command,
    check_command,
    matrix_command,
    compare_command,
    conformance_command,
    study_command,
):
    program.add_command(command)


def main(arguments: list[str] | None = None) -> NoReturn:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        code = program.main(arguments, prog_name="advrp", standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as request:
        request.show()
        code = BAD_INPUT
    except click.ClickException as error:
        code = _refuse(error.format_message())
    except InputError as error:
        code = _refuse(str(error))
    except MemoryError:
        code = _refuse("there is not enough memory for this problem.")
    except (click.Abort, KeyboardInterrupt):
        code = INTERRUPTED
    gc.freeze()  # a last collection over all of numba's objects would only delay the exit
    sys.exit(code)


def _refuse(message: str) -> int:
    tell(f"error: {message}")
    return BAD_INPUT
