"""What the proofs and the search have in common in their use of HiGHS."""

from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

ANY_POOL = 0  # as a count of threads


def new_program(lower: NDArray[np.float64], upper: NDArray[np.float64]) -> Any:
    """A silent one, with empty rows that have these sides."""
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    empty = np.zeros(0, dtype=np.int32)
    highs.addRows(len(lower), lower, upper, 0, empty, empty, np.zeros(0))
    return highs


def run_on_this_thread(highs: Any) -> None:
    """HiGHS keeps a pool for each thread that calls it, and refuses to run with another size.

    So we leave no pool behind. One that the user's own code has left serves us as it is, since
    the simplex method puts none of its threads to work.
    """
    for threads in (1, ANY_POOL):
        highs.setOptionValue("threads", threads)
        if highs.run() != highspy.HighsStatus.kError:
            break
    else:
        threads = 1  # the pool was not at fault
    if threads == 1:
        highs.resetGlobalScheduler(True)
