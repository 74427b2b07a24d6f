"""Time windows, as time segments after Vidal, Crainic, Gendreau and Prins (2013).

A vehicle that would be late goes back in time to the window's end. That time warp is the excess.
Each node has the segment from its route's start up to it, and the one beyond it to the end.
"""

from typing import NamedTuple

import numpy as np

from advrp.model.compiled import inner
from advrp.solvers.search.graph.graph import Graph
from advrp.solvers.search.solution.tours import ARC, DUE, READY, Tours

UP_TO, BEYOND = 0, 1


class TimeSegment(NamedTuple):
    duration: int  # the least, with the waiting
    warp: int
    earliest: int  # the first and the last time at its first node that give those
    latest: int


@inner
def concatenate(first: TimeSegment, drive: int, second: TimeSegment) -> TimeSegment:
    ahead = first.duration - first.warp + drive
    wait = max(0, second.earliest - ahead - first.latest)
    warp = max(0, first.earliest + ahead - second.latest)
    return TimeSegment(
        first.duration + drive + wait + second.duration,
        first.warp + warp + second.warp,
        max(second.earliest - ahead, first.earliest) - wait,
        min(second.latest - ahead, first.latest) + warp,
    )


@inner
def at_start(graph: Graph, vehicle: int) -> TimeSegment:
    own = graph.vehicles[np.uint32(vehicle)]
    return TimeSegment(0, 0, own.earliest_start, own.latest_start)


@inner
def at_stop(graph: Graph, stop: int) -> TimeSegment:
    window = graph.windows[np.uint32(stop)]
    return TimeSegment(0, 0, window.earliest, window.latest)


@inner
def at_end(graph: Graph, vehicle: int) -> TimeSegment:
    return TimeSegment(0, 0, 0, graph.vehicles[np.uint32(vehicle)].latest_finish)


@inner
def stored_times(tours: Tours, node: int, side: int) -> TimeSegment:
    row = tours.times[np.uint32(node)].segments[np.uint32(side)]
    return TimeSegment(row[0], row[1], row[2], row[3])


@inner
def store_times(tours: Tours, node: int, side: int, times: TimeSegment) -> None:
    row = tours.times[np.uint32(node)].segments[np.uint32(side)]
    row[0], row[1], row[2], row[3] = times
    if side == UP_TO:
        tours.outline[READY, np.uint32(node)] = times.earliest + times.duration - times.warp
    else:
        tours.outline[DUE, np.uint32(node)] = times.latest
        tours.outline[ARC, np.uint32(node)] = tours.nodes[np.uint32(node)].arc
