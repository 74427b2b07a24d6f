"""Label setting: the paths of least reduced cost, in the order of the steps that they take.

A path remembers the stops that it has served for as long as it stays among their neighbours, and
does not serve those again: the ng-routes of Baldacci, Mingozzi and Roberti.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from advrp.model.compiled import entry, inner, record_type
from advrp.model.model import Integers

FAR = 2**61
CHUNK = 16  # candidates that lie side by side: a plain linked list would miss the cache for each
PERIODS = 256  # into which the limit is divided, for `cheapest`
BARRED = 2**8  # above any memory: the head is remembered, so the arc may not be driven
LEVEL_BITS = 4  # a second limit is divided into at most 16 levels, for the quick tests
SPAN_BITS = 8  # a span of `awaited` has 256 steps
GOING, DONE, FULL = 0, 1, 2

_PATH = [("cost", "i8"), ("parent", "i4"), ("node", "u2"), ("memory", "u2"), ("load", "i4")]
CANDIDATE = record_type([*_PATH])
LABEL = record_type([*_PATH, ("odd", "i8")])  # the duals that are half due
COUNTS = record_type([(name, "i8") for name in ("time", "labels", "chunks", "free", "work")])


class PricingArcs(NamedTuple):
    """The arcs between stops by their tails: first the near ones, which carry some memory on."""

    starts: Integers  # two for each tail
    heads: NDArray[np.uint16]
    steps: NDArray[np.int32]
    loads: NDArray[np.int32]  # of the second limit, whichever that is
    costs: Integers
    home_steps: Integers
    home_loads: Integers
    home_costs: Integers
    earliest: Integers
    latest: Integers  # at each node, to be home within the limit
    heaviest: Integers  # likewise
    level_shift: int
    # [near arc, 2, 16]: the memory after it, by each half of that before.
    carried: NDArray[np.uint16]
    firsts: Integers  # the place of each tail's first arc among the near ones


class SubsetRowDuals(NamedTuple):
    """The subset-row cuts, a bit each. A path pays one at every second visit to its stops."""

    flips: Integers
    keeps: Integers  # at any other node, an odd visit is forgotten
    amounts: Integers


class Labels(NamedTuple):
    counts: NDArray[Any]
    candidates: NDArray[Any]
    tops: Integers  # the newest candidate at each time, or -1
    below: Integers  # for each chunk, the top before it; or the next free chunk
    kept: NDArray[Any]
    rivals: NDArray[Any]  # with duals or a second limit, each node's labels side by side
    rival_counts: Integers
    ceilings: Integers  # [memory, node, level]: a candidate that costs this much is dominated
    awaited: Integers  # [node, level, span of steps]: the same, by a far arc's candidate that waits
    cheapest: Integers  # [node, period]
    cutoffs: Integers  # likewise: a path that costs this much can end no route that saves
    end_costs: Integers  # the least of a route that ends with each stop
    end_rates: NDArray[np.float64]  # and the least for each step
    end_labels: Integers  # of the latter
    load_rate: NDArray[np.float64]  # in its first place: the least of any route for its load


@entry
def spread(arcs: PricingArcs, duals: SubsetRowDuals, labels: Labels, slack: int, work: int) -> int:
    """Go on for so much work. With slack, a label must be that much better to be kept."""
    counts = labels.counts[0]
    counts.work = 0
    while counts.time < len(labels.tops):
        if labels.tops[counts.time] < 0:
            counts.time += 1
            continue
        if counts.work > work:
            return GOING
        candidate = _pop(labels)
        level = candidate.load >> arcs.level_shift
        if candidate.cost + slack < labels.ceilings[candidate.memory, candidate.node, level]:
            no_room = counts.chunks + len(arcs.latest) > len(labels.below)
            crowded = labels.rival_counts[candidate.node] == labels.rivals.shape[1]
            if no_room or crowded or counts.labels == len(labels.kept):
                return FULL
            _consider(arcs, duals, labels, candidate, slack)
    return DONE


@inner
def _consider(
    arcs: PricingArcs, duals: SubsetRowDuals, labels: Labels, candidate: Any, slack: int
) -> None:
    counts, node = labels.counts[0], candidate.node
    label = labels.kept[counts.labels]
    label.cost, label.parent, label.memory = candidate.cost, candidate.parent, candidate.memory
    label.node, label.load = node, candidate.load
    label.odd = (labels.kept[label.parent].odd & duals.keeps[node]) ^ duals.flips[node]
    if (len(duals.amounts) or arcs.heaviest[0]) and not _enrol(duals, labels, label, slack):
        return
    number = counts.labels
    counts.labels += 1

    # Beyond a far arc nothing is remembered, so there it must beat the labels of any memory.
    everything = len(labels.ceilings) - 1
    goes_far = (
        label.cost + slack < labels.ceilings[everything, node, label.load >> arcs.level_shift]
    )
    ceiling, memory = label.cost + duals_of(duals, label.odd), int(label.memory)
    while memory <= everything:
        _lower(labels.ceilings[memory, node], _up(label.load, arcs.level_shift), ceiling)
        memory = (memory + 1) | int(label.memory)
    period = counts.time * PERIODS // len(labels.tops)
    labels.cheapest[node, period] = min(labels.cheapest[node, period], label.cost)
    _go_home(arcs, labels, number)
    _go_near(arcs, duals, labels, number, slack)
    if goes_far:
        _go_far(arcs, duals, labels, number, slack)


@inner
def _up(amount: int, shift: int) -> int:
    """The first level or span that holds nothing less."""
    return -(-amount >> shift)


@inner
def _lower(ceilings: Integers, first: int, ceiling: int) -> None:
    """From this place on. They fall from each place to the next."""
    while first < len(ceilings) and ceiling < ceilings[np.uint32(first)]:
        ceilings[np.uint32(first)] = ceiling
        first += 1


@inner
def _enrol(duals: SubsetRowDuals, labels: Labels, label: Any, slack: int) -> bool:
    """Unless a rival beats it. Those that it beats could stop no later label that it does not."""
    rivals, count = labels.rivals[label.node], labels.rival_counts[label.node]
    for place in range(count - 1, -1, -1):
        if _beats(duals, rivals[np.uint32(place)], label, slack):
            labels.counts[0].work += (count - place) // 2
            return False
    kept = np.uint32(0)
    for place in range(np.uint32(count)):
        if not _beats(duals, label, rivals[place], 0):
            rivals[kept] = rivals[place]
            kept += np.uint32(1)
    rivals[kept], labels.rival_counts[label.node] = label, kept + 1
    labels.counts[0].work += count
    return True


@inner
def _beats(duals: SubsetRowDuals, first: Any, second: Any, slack: int) -> bool:
    """It is no dearer, even if it pays every dual that the other may be spared."""
    cost, forgotten = second.cost + slack, ~int(second.memory)
    freer = (
        (first.cost <= cost) & (first.load <= second.load) & (int(first.memory) & forgotten == 0)
    )
    return bool(freer and first.cost + duals_of(duals, first.odd & ~second.odd) <= cost)


@inner
def duals_of(duals: SubsetRowDuals, cuts: int) -> int:
    """Each row of the amounts has the sums for eight cuts."""
    total = 0
    for byte in range(len(duals.amounts)):
        total += duals.amounts[byte, (cuts >> 8 * byte) & 255]
    return total


@inner
def _go_home(arcs: PricingArcs, labels: Labels, number: int) -> None:
    label = labels.kept[number]
    cost, load = label.cost + arcs.home_costs[label.node], label.load + arcs.home_loads[label.node]
    steps = labels.counts[0].time + arcs.home_steps[label.node]
    if cost < 0 and steps < len(labels.tops) and load <= arcs.heaviest[0]:
        labels.end_costs[label.node] = min(labels.end_costs[label.node], cost)
        labels.load_rate[0] = min(labels.load_rate[0], cost / max(1, load))
        if cost / max(1, steps) < labels.end_rates[label.node]:
            labels.end_rates[label.node] = cost / max(1, steps)
            labels.end_labels[label.node] = number


@inner
def _go_near(
    arcs: PricingArcs, duals: SubsetRowDuals, labels: Labels, number: int, slack: int
) -> None:
    label, now = labels.kept[number], labels.counts[0].time
    first, last = arcs.starts[2 * label.node], arcs.starts[2 * label.node + 1]
    heads, steps, costs = arcs.heads[first:last], arcs.steps[first:last], arcs.costs[first:last]
    loads, carried = arcs.loads[first:last], arcs.carried[arcs.firsts[label.node] :]
    low, high = label.memory & 15, label.memory >> 4
    for arc in range(len(heads)):
        head, memory = heads[arc], carried[arc, 0, low] | carried[arc, 1, high]
        time, load = max(now + steps[arc], arcs.earliest[head]), label.load + loads[arc]
        if memory < BARRED and time <= arcs.latest[head] and load <= arcs.heaviest[head]:
            cost = label.cost + costs[arc] + duals_of(duals, label.odd & duals.flips[head])
            if cost + slack < labels.ceilings[memory, head, np.uint32(load >> arcs.level_shift)]:
                _push(labels, time, cost, number, head, memory, load)
    labels.counts[0].work += 10 + len(heads)


@inner
def _go_far(
    arcs: PricingArcs, duals: SubsetRowDuals, labels: Labels, number: int, slack: int
) -> None:
    label, now, ceilings = labels.kept[number], labels.counts[0].time, labels.ceilings[0]
    first, last = arcs.starts[2 * label.node + 1], arcs.starts[2 * label.node + 2]
    heads, steps, costs = arcs.heads[first:last], arcs.steps[first:last], arcs.costs[first:last]
    loads, shift = arcs.loads[first:last], arcs.level_shift
    for arc in range(len(heads)):
        head, cost, load = heads[arc], label.cost + costs[arc], label.load + loads[arc]
        level = np.uint32(min(load, arcs.heaviest[0]) >> shift)
        if cost + slack < ceilings[head, level] and now + steps[arc] <= arcs.latest[head]:
            opened = max(0, now + steps[arc] - arcs.earliest[head])  # so long ago
            cost += duals_of(duals, label.odd & duals.flips[head])
            awaited = labels.awaited[head]
            if load <= arcs.heaviest[head] and cost + slack < awaited[level, opened >> SPAN_BITS]:
                _push(labels, arcs.earliest[head] + opened, cost, number, head, 0, load)
                cost += duals_of(duals, (label.odd & duals.keeps[head]) ^ duals.flips[head])
                for heavier in range(_up(load, shift), len(awaited)):
                    _lower(awaited[heavier], _up(opened, SPAN_BITS), cost)
    labels.counts[0].work += len(heads) // 4


@inner
def _push(
    labels: Labels, time: int, cost: int, parent: int, node: int, memory: int, load: int
) -> None:
    if len(labels.cutoffs) and cost >= labels.cutoffs[node, time * PERIODS // len(labels.tops)]:
        return
    counts, top = labels.counts[0], labels.tops[time] + 1
    if top % CHUNK == 0:
        chunk = counts.free
        if chunk < 0:
            chunk = counts.chunks
            counts.chunks += 1
        else:
            counts.free = labels.below[chunk]
        labels.below[chunk], top = top - 1, chunk * CHUNK
    labels.tops[time] = top
    candidate = labels.candidates[top]
    candidate.cost, candidate.parent, candidate.node, candidate.memory = cost, parent, node, memory
    candidate.load = load
    counts.work += 2


@inner
def _pop(labels: Labels) -> Any:
    """Its place may be taken by the next push."""
    counts = labels.counts[0]
    top = labels.tops[counts.time]
    labels.tops[counts.time] = top - 1
    if top % CHUNK == 0:
        labels.tops[counts.time] = labels.below[top // CHUNK]
        labels.below[top // CHUNK], counts.free = counts.free, top // CHUNK
    return labels.candidates[top]
