"""A Python package with the public names of `advrp_ref`, or some of them, as a backend."""

import inspect
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from functools import lru_cache, partial
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import advrp_ref
from advrp.errors import InputError, quoted
from advrp.ports.probes import python_arguments
from advrp.ports.program import Program
from advrp.ports.protocol import UNSUPPORTED, Backend, Json, OnStep
from advrp_ref import Generation, Score, Step

SWITCHES = {"two_opt", "elitism"}  # a package that was written before them does not take them
USUAL_TIMEOUT = 30.0  # seconds; more than a program's, since plain Python is slow

_signature = lru_cache(inspect.signature)


@contextmanager
def package_process(name: str, timeout: float | None, usual: float) -> Iterator[Backend]:
    """In a process of its own, which can be ended if it hangs."""
    code = f"import sys; sys.path[:] = {sys.path!r}; import {__name__} as p; p.serve({name!r})"
    wait = timeout or max(usual, USUAL_TIMEOUT)
    with Program([sys.executable, "-c", code], wait, subject="the package") as process:
        if error := process({}).get("error"):
            raise InputError(error)
        yield process


def serve(name: str) -> None:
    """The other end of `package_process`. The first reply says whether the import worked."""
    with os.fdopen(os.dup(1), "w") as out:
        os.dup2(2, 1)  # even what compiled code prints must not pass for a reply
        sys.stdin.readline()
        try:
            package = load_package(name)
        except InputError as error:
            print(json.dumps({"error": str(error)}), file=out)
            return
        print(json.dumps({"result": None}), file=out, flush=True)
        for reply in replies(package, sys.stdin):
            print(reply, file=out, flush=True)


def replies(package: ModuleType, lines: Iterable[str]) -> Iterator[str]:
    backend = package_backend(package)
    for line in filter(str.strip, lines):
        try:
            yield json.dumps(backend(json.loads(line)))
        except ValueError as error:
            yield json.dumps({"error": f"a request is one line of JSON: {error}"})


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
    operation, arguments = request["operation"], python_arguments(request["arguments"])
    if "seed" in arguments:
        arguments["seed"] = int(arguments["seed"])
    if operation == "stream":
        return _stream(package, **arguments)
    optional = "python" in request or bool(
        SWITCHES & {*arguments, *arguments.get("parameters", ())}
    )
    function = _named(package, operation, optional)
    instance = _named(package, "Instance")(**request["instance"])
    if operation != "solve":
        result = function(instance=instance, **arguments)
        return _fields(result, Score._fields) if operation == "score" else result

    steps: list[Json] = []

    def trace(step: Any) -> None:
        population = [list(chromosome) for chromosome in step.population]
        (on_step or steps.append)(_fields(step, Step._fields) | {"population": population})

    arguments["parameters"] = _named(package, "Parameters", optional)(**arguments["parameters"])
    options = {"trace": trace} if request.get("steps", True) else {}
    return _run(function(instance=instance, **arguments, **options), steps)


def _named(package: ModuleType, name: str, optional: bool = False) -> Callable[..., Any]:
    """An `optional` call is unsupported, and no fault, if the function lacks its arguments."""
    function: Callable[..., Any] | None = getattr(package, name, None)
    if function is None:
        raise NotImplementedError
    return partial(_call, function, _signature(getattr(advrp_ref, name)), optional)


def _call(
    function: Callable[..., Any], reference: inspect.Signature, optional: bool, /, **arguments: Any
) -> Any:
    """By position, in the reference's order, unless it has the reference's names for them all."""
    with suppress(TypeError, ValueError):  # compiled code may have no signature
        own = _signature(function).parameters
        if all(name in own and own[name].kind != own[name].POSITIONAL_ONLY for name in arguments):
            reference = inspect.Signature()
    places = [name for name, each in reference.parameters.items() if each.kind != each.KEYWORD_ONLY]
    while places and places[-1] not in arguments:
        places.pop()
    values = [arguments.pop(name, reference.parameters[name].default) for name in places]
    if optional:
        try:
            with suppress(ValueError):
                _signature(function).bind(*values, **arguments)
        except TypeError:
            raise NotImplementedError from None
    return function(*values, **arguments)


def _stream(package: ModuleType, seed: int, purpose: int, a: int, b: int, calls: Json) -> Json:
    stream = _named(package, "Stream")(seed=seed, purpose=purpose, a=a, b=b)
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
