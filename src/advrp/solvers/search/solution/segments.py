"""One vehicle, one segment, one price, after Vidal, Crainic, Gendreau and Prins (2014).

Every operator prices a move by joining segments, and asking what the route would cost. So a rule
is a field of the segment, a line in `join` and a line in `route_cost`. Segments are plain values
that stay in registers, and the fields that a plain problem lacks are compiled away.
"""

from typing import NamedTuple

import numpy as np

from advrp.model.compiled import inner
from advrp.model.model import Integers
from advrp.solvers.search.graph.graph import (
    DURATION,
    LENGTH,
    LOAD,
    LOAD2,
    LOAD3,
    LOAD4,
    SKILLS,
    SPAN,
    STOPS,
    WARP,
    Graph,
    has_windows,
    is_timed,
)
from advrp.solvers.search.solution.times import Times, then


class Segment(NamedTuple):
    """What a run of stops adds up to, with no depot in it. With no stops, nothing else counts."""

    first: int
    last: int
    stops: int
    length: int
    load: int
    load2: int
    load3: int
    load4: int
    needs: int  # a mask
    times: Times


class Cost(NamedTuple):
    cost: int
    driven: int  # the length, from the start to the end
    span: int  # by which the longest route is measured
    excess: tuple[int, ...]  # over the limit of each resource


@inner
def visit(graph: Graph, stop: int) -> Segment:
    at: int = np.int64(stop)  # type: ignore[assignment]
    load, more = graph.demands[np.uint32(at)], graph.further[np.uint32(at)]
    times = Times(0, 0, more.earliest, more.latest)
    return Segment(at, at, 1, 0, load, more.load2, more.load3, more.load4, more.needs, times)


@inner
def join(graph: Graph, a: Segment, b: Segment) -> Segment:
    """The segment of a and then b."""
    if a.stops == 0 or b.stops == 0:
        return a if a.stops else b
    link = np.uint32(a.last), np.uint32(b.first)
    return Segment(
        a.first,
        b.last,
        a.stops + b.stops,
        a.length + graph.lengths[link] + b.length,
        a.load + b.load,
        a.load2 + b.load2,
        a.load3 + b.load3,
        a.load4 + b.load4,
        a.needs | b.needs,
        _then(graph, a.times, graph.durations[link], b.times) if is_timed(graph) else a.times,
    )


@inner
def _then(graph: Graph, a: Times, drive: int, b: Times) -> Times:
    if has_windows(graph):
        return then(a, drive, b)
    return Times(a.duration + drive + b.duration, 0, 0, 0)


@inner
def route_cost(graph: Graph, vehicle: int, segment: Segment) -> Cost:
    """With that vehicle's start, end and limits. A vehicle that stays at home costs nothing."""
    if segment.stops == 0:
        return Cost(0, 0, 0, (0, 0, 0, 0, 0, 0, 0, 0, 0, 0))
    own, ends = graph.vehicles[np.uint32(vehicle)], graph.ends[np.uint32(vehicle)]
    first, last = ends[np.uint32(segment.first)], ends[np.uint32(segment.last)]
    length = first.length_out + segment.length + last.length_home
    duration = warp = 0
    if is_timed(graph):
        start, end = (
            Times(0, 0, own.earliest_start, own.latest_start),
            Times(0, 0, 0, own.latest_finish),
        )
        times = _then(graph, start, first.duration_out, segment.times)
        duration, warp, _, _ = _then(graph, times, last.duration_home, end)
    span = duration if is_timed(graph) and graph.minimised[DURATION] else length
    over = (
        _over(graph, LENGTH, length - own.limits[LENGTH]),
        _over(graph, LOAD, segment.load - own.limits[LOAD]),
        _over(graph, DURATION, duration - own.limits[DURATION]),
        _over(graph, STOPS, segment.stops - own.limits[STOPS]),
        _over(graph, LOAD2, segment.load2 - own.limits[LOAD2]),
        _over(graph, LOAD3, segment.load3 - own.limits[LOAD3]),
        _over(graph, LOAD4, segment.load4 - own.limits[LOAD4]),
        _over(graph, SKILLS, int(segment.needs & ~own.skills != 0)),
        _over(graph, WARP, warp),
        _over(graph, SPAN, span - own.limits[SPAN]),
    )
    paid = min(length, own.longest_paid)  # so that forbidden arcs cannot overflow
    return Cost(own.fixed_cost + own.unit_cost * paid, length, span, over)


@inner
def _over(graph: Graph, resource: int, amount: int) -> int:
    return amount + graph.grains[resource] if resource < len(graph.grains) and amount > 0 else 0


@inner
def altered(graph: Graph, route: Segment, tail: int, stop: int, head: int, sign: int) -> Segment:
    """With the stop put in between those two, or with the sign -1 taken out. 0 is the depot.

    It gives what joining the pieces would, but from the whole route's sums alone. So a step of
    the annealing need not keep up the sums of the pieces, and its time does not grow with them.
    Only the needs of a stop that is taken out stay, and under windows the times, which are no sums.
    """
    one, times = visit(graph, stop), route.times
    if is_timed(graph) and not has_windows(graph):
        times = Times(times.duration + sign * _detour(graph.durations, tail, stop, head), 0, 0, 0)
    return Segment(
        route.first if tail else stop if sign > 0 else head,
        route.last if head else stop if sign > 0 else tail,
        route.stops + sign,
        route.length + sign * _detour(graph.lengths, tail, stop, head),
        route.load + sign * one.load,
        route.load2 + sign * one.load2,
        route.load3 + sign * one.load3,
        route.load4 + sign * one.load4,
        route.needs | one.needs if route.stops + sign else 0,
        times,
    )


@inner
def with_times(segment: Segment, times: Times) -> Segment:
    first, last, stops, length, load, load2, load3, load4, needs, _ = segment
    return Segment(first, last, stops, length, load, load2, load3, load4, needs, times)


@inner
def _detour(amounts: Integers, tail: int, stop: int, head: int) -> int:
    a, b, c = np.uint32(tail), np.uint32(stop), np.uint32(head)
    way_in, way_out = amounts[a, b] if a else 0, amounts[b, c] if c else 0
    return way_in + way_out - (amounts[a, c] if a and c else 0)
