"""A request and its reply, both plain JSON, and the two kinds of backend that answer them."""

import json
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

Json = Any
Backend = Callable[[Json], Json]  # a request -> {"result": ...} or {"error": "..."}


def package_backend(package: ModuleType) -> Backend:
    """A Python package with the public names of `advrp_ref`."""

    def answer(request: Json) -> Json:
        try:
            return {"result": json.loads(json.dumps(_perform(package, request)))}
        except ValueError as error:
            return {"error": str(error)}

    return answer


@contextmanager
def program_backend(command: list[str]) -> Iterator[Backend]:
    """A program in any language that reads a request a line, and writes a reply a line."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as process:

        def answer(request: Json) -> Json:
            assert process.stdin is not None
            assert process.stdout is not None
            print(json.dumps(request), file=process.stdin, flush=True)
            line = process.stdout.readline()
            try:
                return json.loads(line)
            except json.JSONDecodeError:
                raise OSError(f"expected a line of JSON from the program; got {line!r}") from None

        yield answer


def _perform(package: ModuleType, request: Json) -> Json:
    operation, arguments = request["operation"], dict(request["arguments"])
    if "seed" in arguments:
        arguments["seed"] = int(arguments["seed"])
    if operation == "stream":
        return _stream(package, **arguments)
    instance = package.Instance(**request["instance"])
    if operation == "solve":
        return _run(package, instance, **arguments)
    result = getattr(package, operation)(instance, **arguments)
    return result._asdict() if operation == "score" else result


def _stream(package: ModuleType, seed: int, purpose: int, a: int, b: int, calls: Json) -> Json:
    stream = package.Stream(seed, purpose, a, b)
    named = {"draw": lambda: f"{stream.draw():016X}", "uniform": stream.uniform}
    return [named[call]() if call in named else stream.below(call) for call in calls]


def _run(package: ModuleType, instance: Any, seed: int, parameters: Json) -> Json:
    steps: list[Any] = []
    result = package.solve(instance, package.Parameters(**parameters), seed, trace=steps.append)
    return {
        "steps": [step._asdict() for step in steps],
        "history": [
            entry._asdict() | {"best": entry.best._asdict(), "leader": entry.leader._asdict()}
            for entry in result.history
        ],
        **{
            key: getattr(result, key)
            for key in ("chromosome", "routes", "cost", "excess", "feasible")
        },
    }
