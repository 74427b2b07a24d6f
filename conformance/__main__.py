"""python -m conformance run | random | serve | generate"""

import argparse
import json
import shlex
import sys
from collections.abc import Iterable
from importlib import import_module

from conformance.protocol import package_backend, program_backend
from conformance.runner import VECTORS, cases, failures


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m conformance")
    commands = parser.add_subparsers(dest="command", required=True)
    run = commands.add_parser("run", help="put the vectors to a backend")
    backend = run.add_mutually_exclusive_group(required=True)
    backend.add_argument("package", nargs="?", help="a Python package, such as advrp_fast")
    backend.add_argument("--program", help="a command that answers requests, a line each")
    seeded = commands.add_parser("random", help="compare a package with the reference")
    seeded.add_argument("package")
    seeded.add_argument("--seeds", type=int, default=1000)
    commands.add_parser("serve", help="answer requests as a program").add_argument("package")
    commands.add_parser("generate", help="write the vectors from the reference")
    arguments = parser.parse_args()

    try:
        if arguments.command == "generate":
            return _generate()
        if arguments.command == "random":
            return _compare(arguments.package, arguments.seeds)
        if arguments.command == "serve":
            return _serve(arguments.package)
        total = len(list(cases()))
        if arguments.package:
            return _report(failures(package_backend(import_module(arguments.package))), total)
        with program_backend(shlex.split(arguments.program)) as program:
            return _report(failures(program, messages=False), total)
    except (ImportError, OSError) as error:
        parser.exit(2, f"error: {error}\n")


def _generate() -> int:
    from conformance.generate import generated_files

    for name, text in generated_files().items():
        (VECTORS / name).write_text(text)
    return 0


def _compare(package: str, seeds: int) -> int:
    from conformance.random_cases import operator_difference, run_difference

    backend = import_module(package)
    found = (operator_difference(backend, s) or run_difference(backend, s) for s in range(seeds))
    return _report(filter(None, found), seeds)


def _serve(package: str) -> int:
    backend = package_backend(import_module(package))
    for line in sys.stdin:
        print(json.dumps(backend(json.loads(line))), flush=True)
    return 0


def _report(found: Iterable[str], total: int) -> int:
    failed = 0
    for failure in found:
        failed += 1
        print(failure)
    print(f"{total - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
