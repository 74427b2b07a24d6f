"""Fill the cache with all the compiled code."""

from pathlib import Path

from advrp.errors import InputError
from advrp.model.reporter import Listener, Reporter


def compile_all(listener: Listener) -> Path:
    """Gives the folder in which the code is kept."""
    from advrp.model.compiled.cache import cache_folder
    from advrp.solvers import compiling

    if (folder := cache_folder()) is None:
        raise InputError("there is nowhere to keep the code. Name a folder in NUMBA_CACHE_DIR.")
    compiling.load(list(compiling.PARTS), Reporter(listener), "Compiling the whole solver.")
    return folder
