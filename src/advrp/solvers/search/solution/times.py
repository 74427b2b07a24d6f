"""The times of a run of stops, after Vidal, Crainic, Gendreau and Prins (2013).

A vehicle that would be late goes back in time to the window's end. That time warp is the excess.
"""

from typing import NamedTuple

from advrp.model.compiled import inner


class Times(NamedTuple):
    duration: int  # the least, with the waiting
    warp: int
    earliest: int  # the first and the last time at its first node that give those
    latest: int


NO_TIMES = Times(0, 0, 0, 0)


@inner
def then(a: Times, drive: int, b: Times) -> Times:
    ahead = a.duration - a.warp + drive
    wait, warp = max(0, b.earliest - ahead - a.latest), max(0, a.earliest + ahead - b.latest)
    return Times(
        a.duration + drive + wait + b.duration,
        a.warp + warp + b.warp,
        max(b.earliest - ahead, a.earliest) - wait,
        min(b.latest - ahead, a.latest) + warp,
    )
