"""Small problems that several test files use."""

from pathlib import Path

import numpy as np

ROOT = Path(__file__).parent.parent

# The paper's Table 3. With two vehicles the optimum is 37 for any limit from 21, and at 20 there
# is no plan.
TABLE_3 = [
    [99999, 2, 11, 10, 8, 7, 6],
    [6, 99999, 1, 8, 8, 4, 6],
    [5, 12, 99999, 11, 8, 12, 3],
    [11, 9, 10, 99999, 1, 9, 8],
    [11, 11, 9, 4, 99999, 2, 10],
    [12, 8, 5, 2, 11, 99999, 11],
    [10, 11, 12, 10, 9, 12, 99999],
]


def tsplib(rows, head="", tail=""):
    numbers = "\n".join(" ".join(map(str, row)) for row in rows)
    return (
        f"NAME : test\nTYPE : ATSP\nDIMENSION : {len(rows)}\n{head}EDGE_WEIGHT_TYPE : EXPLICIT\n"
        f"EDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n{numbers}\n{tail}EOF\n"
    )


def town(stops, seed=0):
    """Points in a square, with detours that differ by direction."""
    rng = np.random.default_rng(seed)
    points = rng.random(stops + 1) * 1000 + 1j * rng.random(stops + 1) * 1000
    return (abs(points[:, None] - points) * rng.uniform(1, 1.4, (stops + 1, stops + 1))).round()
