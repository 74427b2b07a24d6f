"""A Python package with the public names of `advrp_ref`, or some of them, as a backend."""

import inspect
import json
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from advrp.errors import InputError, quoted
from advrp.ports.protocol import UNSUPPORTED, Backend, Json, OnStep
from advrp_ref import Generation, Score, Step

SWITCHES = {"two_opt", "elitism"}  # a package that was written before them does not take them


def load_package(name: str) -> ModuleType:
    """An installed package, or one in the present folder."""
    if str(Path.cwd()) not in sys.path:
        sys.path.append(str(Path.cwd()))
    try:
        with redirect_stdout(sys.stderr):
            return import_module(name)
    except Exception as error:
        raise InputError(
            f"the package {quoted(name)} cannot be imported: {type(error).__name__}: {error}. "
            "Give the name that `import` takes, or a command with --program."
        ) from None


def package_backend(package: ModuleType) -> Backend:
    def answer(request: Json, on_step: OnStep | None = None) -> Json:
        try:
            with redirect_stdout(sys.stderr):  # what it prints must not spoil our own output
                result = _perform(package, request, on_step)
            return {"result": json.loads(json.dumps(result, default=_plain))}
        except NotImplementedError:
            return UNSUPPORTED
        except ValueError as error:
            return {"error": str(error)}
        except Exception as error:  # a wrong answer, and not a refusal
            return {"result": None, "crash": f"{type(error).__name__}: {error}"}

    return answer


def _perform(package: ModuleType, request: Json, on_step: OnStep | None) -> Any:
    operation, arguments = request["operation"], dict(request["arguments"])
    if "seed" in arguments:
        arguments["seed"] = int(arguments["seed"])
    if operation == "stream":
        return _stream(package, **arguments)
    function = _named(package, operation, arguments)
    instance = _named(package, "Instance")(**request["instance"])
    if operation != "solve":
        result = function(instance, **arguments)
        return _fields(result, Score._fields) if operation == "score" else result

    steps: list[Json] = []

    def trace(step: Any) -> None:
        population = [list(chromosome) for chromosome in step.population]
        (on_step or steps.append)(_fields(step, Step._fields) | {"population": population})

    parameters = _named(package, "Parameters", arguments["parameters"])(**arguments["parameters"])
    options = {"trace": trace} if request.get("steps", True) else {}
    return _run(function(instance, parameters, arguments["seed"], **options), steps)


def _named(package: ModuleType, name: str, arguments: Json = ()) -> Callable[..., Any]:
    function: Callable[..., Any] | None = getattr(package, name, None)
    if function is None:
        raise NotImplementedError
    if switches := SWITCHES.intersection(arguments):
        try:
            inspect.signature(function).bind_partial(**dict.fromkeys(switches))
        except TypeError:
            raise NotImplementedError from None
    return function


def _stream(package: ModuleType, seed: int, purpose: int, a: int, b: int, calls: Json) -> Json:
    stream = _named(package, "Stream")(seed, purpose, a, b)
    named = {"draw": lambda: f"{stream.draw():016X}", "uniform": stream.uniform}
    return [named[call]() if call in named else stream.below(call) for call in calls]


def _run(result: Any, steps: list[Json]) -> Json:
    history = [_fields(entry, Generation._fields) for entry in result.history]
    for entry in history:
        entry |= {key: _fields(entry[key], Score._fields) for key in ("best", "leader")}
    outcome = _fields(result, ("chromosome", "routes", "cost", "excess", "feasible"))
    return {"steps": steps, "history": history} | outcome


def _fields(record: Any, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: getattr(record, name) for name in names}


def _plain(value: Any) -> Json:
    """numpy's arrays and numbers."""
    return value.tolist()
