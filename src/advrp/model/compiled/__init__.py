"""How numba is used: two decorators for inner functions, and one for those that Python calls.

All that leans on numba's private names is in this folder. Without one of them, we
lose some speed or the cache, and still solve.
"""

import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any, TypeVar, cast

import numba
import numpy as np

from advrp.model.compiled.cache import load, save
from advrp.model.compiled.linking import linking_only

Function = TypeVar("Function", bound=Callable[..., Any])

_numba: Any = numba
_may_compile = ContextVar("may_compile", default=True)


def _honoured(**options: bool) -> dict[str, bool]:
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


# Compiled code allocates nothing, so it can do without numba's reference counts, which
# would otherwise be updated for every array of every tuple at every call.
_OPTIONS = {"nogil": True, "error_model": "numpy", **_honoured(_nrt=False, no_cfunc_wrapper=True)}
_INNER_OPTIONS = _OPTIONS | _honoured(no_cpython_wrapper=True) | linking_only()


def inner(function: Function) -> Function:
    """Callable from compiled code only, and inlined: for what is small, or has one caller."""
    return _for_compiled_code(function, _honoured(forceinline=True))


def routine(function: Function) -> Function:
    """The same, but compiled once for all its callers."""
    return _for_compiled_code(function, _honoured(forceinline=False))  # else it follows its caller


def _for_compiled_code(function: Function, options: dict[str, bool]) -> Function:
    dispatcher = _numba.njit(**_INNER_OPTIONS, **options)(function)
    template_for: Any = getattr(dispatcher, "get_call_template", None)

    def with_int64(arguments: Any, *others: Any) -> Any:
        # Else each width of integer, and each constant, gets a compiled copy of its own.
        integer, int64 = _numba.types.Integer, _numba.types.int64
        widened = (int64 if isinstance(each, integer) else each for each in arguments)
        return template_for(tuple(widened), *others)

    if template_for:
        dispatcher.get_call_template = with_int64
    return cast(Function, dispatcher)


def entry(function: Function) -> Function:
    """Callable from Python, and kept on disk with all that it calls."""
    if _numba.config.DISABLE_JIT:
        return np.errstate(over="ignore")(function)  # the random numbers overflow on purpose
    dispatcher = _numba.njit(**_OPTIONS)(function)
    dispatcher._cache = _Cache(function)
    return cast(Function, dispatcher)


def record_type(fields: list[tuple[Any, ...]]) -> np.dtype[Any]:
    """As np.record, plain Python reads the fields as attributes too."""
    return np.dtype((np.record, np.dtype(fields, align=True)))


class NotCached(Exception):
    """A function would have had to be compiled."""


@contextmanager
def only_cached() -> Iterator[None]:
    """Inside, a call that would have to compile raises NotCached instead."""
    token = _may_compile.set(False)
    try:
        yield
    finally:
        _may_compile.reset(token)


class _Cache:
    """In place of numba's, which goes by the source's path and date, and has no checksums."""

    cache_path = None

    def __init__(self, function: Callable[..., Any]) -> None:
        self.name = f"{function.__module__}.{function.__qualname__}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):  # whatever the cause, compiling mends it
            if code := load(f"{self.name}{signature}"):
                if "_nrt" not in _OPTIONS:
                    context.refresh()  # slow, and code that allocates nothing needs none of it
                return _numba.core.compiler.CompileResult._rebuild(context, *pickle.loads(code))
        if not _may_compile.get():
            raise NotCached
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(AttributeError, TypeError, pickle.PicklingError):
            if not compiled.library.has_dynamic_globals:
                code = _numba.core.serialize.dumps(compiled._reduce())
                save(f"{self.name}{signature}", code)

    def flush(self) -> None:
        pass
