"""Results go to standard output and messages to standard error; then the exit code."""

import os
import sys
from contextlib import suppress

import click

from advrp.errors import InputError
from advrp.plan.formatting import harmless

FAULT_FOUND, BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 1, 2, 130, 141
STATUS_CODES = {"optimal": 0, "feasible": 0, "infeasible": 3, "unknown": 4}


def tell(*messages: str, quiet: bool = False) -> None:
    with suppress(OSError):  # nobody is listening, which is no reason to lose the result
        for message in () if quiet else messages:
            print(harmless(message), file=sys.stderr, flush=True)


def answer(text: str) -> None:
    try:
        sys.stdout.write(text if text.endswith("\n") else text + "\n")
        sys.stdout.flush()
    except OSError as error:
        # Else Python complains once more, as it flushes on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise click.exceptions.Exit(BROKEN_PIPE) from None
        raise InputError(f"standard output cannot be written: {error.strerror}.") from None
