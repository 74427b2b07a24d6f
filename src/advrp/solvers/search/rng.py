"""Random numbers for compiled code. Each worker owns its state, so threads cannot mix them."""

import numpy as np
from numpy.typing import NDArray

from advrp.model.compiled import inner

Rng = NDArray[np.uint64]
Nodes = NDArray[np.uint32]

_MULTIPLIER, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)
_HALF = np.uint64(32)


@inner
def below(rng: Rng, bound: int) -> int:
    """From the upper half of a linear congruential generator, which is its good half."""
    rng[0] = rng[0] * _MULTIPLIER + _INCREMENT
    return (np.int64(rng[0] >> _HALF) * bound) >> 32  # type: ignore[return-value]


@inner
def uniform(rng: Rng) -> float:
    """Between 0 and 1, and never either."""
    return (below(rng, 2**30) + 0.5) / 2**30


@inner
def shuffle(rng: Rng, values: Nodes, count: int) -> None:
    for place in range(1, count):
        other = below(rng, place + 1)
        values[place], values[other] = values[other], values[place]
