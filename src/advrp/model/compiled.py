"""How numba is used: one decorator for inner functions, and one for those that Python calls."""

import hashlib
import os
import stat
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import types

Function = TypeVar("Function", bound=Callable[..., Any])

# Compiled code allocates nothing, so it can do without numba's reference counts, which
# would otherwise be updated for every array of every tuple at every call.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_njit: Any = numba.njit


def inner(function: Function) -> Function:
    """Callable from compiled code only, and inlined: a call would copy every array's header."""
    dispatcher = _njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)
    template_for = dispatcher.get_call_template

    def with_int64(arguments: Any, keywords: Any) -> Any:
        # Else each width of integer, and each constant, gets a compiled copy of its own.
        widened = (types.int64 if isinstance(each, types.Integer) else each for each in arguments)
        return template_for(tuple(widened), keywords)

    dispatcher.get_call_template = with_int64
    return cast(Function, dispatcher)


def entry(function: Function) -> Function:
    """Callable from Python, and kept on disk with all that it calls."""
    folder, config = cache_folder(), cast(Any, numba.config)
    usual, config.CACHE_DIR = config.CACHE_DIR, str(folder or "")
    try:
        dispatcher = _njit(cache=folder is not None, **_OPTIONS)(function)
    finally:
        config.CACHE_DIR = usual
    _load_lightly(getattr(dispatcher, "_cache", None))
    return cast(Function, dispatcher)


def _load_lightly(store: Any) -> None:
    """numba imports its whole compiler to load cached code, which is a third of our start-up.

    Code that allocates nothing needs none of it. A damaged cache is simply compiled again.
    """
    load = getattr(store, "_load_overload", None)

    def load_overload(signature: Any, context: Any) -> Any:
        try:
            return load and load(signature, context)
        except Exception:
            store.flush()
            return None

    if load:
        store.load_overload = load_overload


@cache
def cache_folder() -> Path | None:
    """Named for all the compiled source, since numba notices a change only in a caller's file."""
    package, digest = Path(__file__).parent.parent, hashlib.sha256()
    for path in sorted(package.rglob("*.py")):
        if b"advrp.model.compiled" in (source := path.read_bytes()):
            digest.update(source)
    for parent in _cache_parents():
        folder = parent / digest.hexdigest()[:16]
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


def _cache_parents() -> Iterator[Path]:
    for variable in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "LOCALAPPDATA"):
        if os.environ.get(variable):
            yield Path(os.environ[variable]) / "advrp"
    if (home := Path(os.path.expanduser("~"))).is_absolute():  # noqa: PTH111 (Path.home can raise)
        yield home / ".cache" / "advrp"
    if hasattr(os, "getuid"):
        # Cached code gets run, so in a shared place the folder must be ours and ours alone.
        try:
            private = Path(tempfile.gettempdir()) / f"advrp-{os.getuid()}"
            private.mkdir(mode=0o700, exist_ok=True)
            status = private.lstat()
        except OSError:
            return
        if status.st_uid == os.getuid() and stat.filemode(status.st_mode) == "drwx------":
            yield private
