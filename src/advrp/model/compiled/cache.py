"""Where compiled code is kept, and the checksums that keep damaged code from being run."""

import hashlib
import logging
import os
import secrets
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

import numba
from llvmlite import binding

CHECKSUM_BYTES = 32


@cache
def cache_folder() -> Path | None:
    """Named for all that the code depends on, and for nothing else, so that installs share it."""
    package = Path(__file__).parents[2]
    versions = numba.__version__, sys.implementation.cache_tag, _processor()
    digest = hashlib.sha256(repr(versions).encode())
    for path in sorted(package.rglob("*.py")):
        source = path.read_bytes()
        if any(
            mark in source for mark in (b"advrp.model.compiled", b"import numba", b"from numba")
        ):
            digest.update(source)
    for parent in _cache_parents():
        folder = parent / digest.hexdigest()[:16]
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            if any(folder.glob("*.code")):  # an image or a shared install that was filled once
                return folder
        else:
            return folder
    _warn_uncached("no cache folder can be written")
    return None


def load(name: str) -> bytes | None:
    """None if it is missing or damaged."""
    with suppress(OSError):
        content = _path(name).read_bytes() if cache_folder() else b""
        checksum, code = content[:CHECKSUM_BYTES], content[CHECKSUM_BYTES:]
        return code if hashlib.sha256(code).digest() == checksum else None
    return None


def save(name: str, code: bytes) -> None:
    """Whole or not at all, since another process may be reading."""
    if folder := cache_folder():
        partial = folder / f"{secrets.token_hex(8)}.partial"
        try:
            partial.write_bytes(hashlib.sha256(code).digest() + code)
            partial.replace(_path(name))
        except OSError as error:
            _warn_uncached(f"{folder}: {error.strerror}")
            with suppress(OSError):
                partial.unlink()


def _path(name: str) -> Path:
    return Path(cache_folder() or "", f"{hashlib.sha256(name.encode()).hexdigest()[:24]}.code")


@cache
def _warn_uncached(cause: str) -> None:
    logging.getLogger("advrp").warning(
        f"The compiled solver cannot be saved ({cause}), so the next run will compile it again. "
        "Make room, or name another folder in NUMBA_CACHE_DIR."
    )


def _processor() -> str:
    name = str(binding.get_host_cpu_name())
    with suppress(RuntimeError):  # not every system tells its features
        name += binding.get_host_cpu_features().flatten()
    return name + "".join(os.environ.get(f"NUMBA_CPU_{each}", "") for each in ("NAME", "FEATURES"))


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
