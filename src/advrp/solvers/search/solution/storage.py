"""A segment at rest is a record of an array."""

import numpy as np

from advrp.model.compiled import inner, record_type
from advrp.solvers.search.graph.graph import Records
from advrp.solvers.search.solution.segments import Segment
from advrp.solvers.search.solution.times import NO_TIMES, Times

SEGMENT = record_type([(name, np.int64) for name in (*Times._fields, *Segment._fields[:-1])])


@inner
def stored(kept: Records) -> Segment:
    return Segment(
        kept.first,
        kept.last,
        kept.stops,
        kept.length,
        kept.load,
        kept.load2,
        kept.load3,
        kept.load4,
        kept.needs,
        stored_times(kept),
    )


@inner
def stored_times(kept: Records) -> Times:
    return Times(kept.duration, kept.warp, kept.earliest, kept.latest)


@inner
def keep(kept: Records, segment: Segment) -> None:
    kept.first, kept.last, kept.stops, kept.length, kept.load = segment[:5]
    kept.load2, kept.load3, kept.load4, kept.needs = segment[5:-1]
    keep_times(kept, segment.times)


@inner
def keep_times(kept: Records, times: Times) -> None:
    kept.duration, kept.warp, kept.earliest, kept.latest = times


@inner
def plain_segment(first: int, last: int, stops: int, length: int, load: int) -> Segment:
    a, b, count = np.int64(first), np.int64(last), np.int64(stops)
    return Segment(a, b, count, length, load, 0, 0, 0, 0, NO_TIMES)  # type: ignore[arg-type]
