"""Find the routes of negative reduced cost, and the most that such routes could save a plan."""

import math
from collections.abc import Generator, Sequence
from dataclasses import dataclass

import numpy as np

from advrp.model.compiled import entry
from advrp.model.model import Integers
from advrp.solvers.exact.budget import Budget
from advrp.solvers.exact.cuts import Arcs
from advrp.solvers.exact.flow import Floats
from advrp.solvers.exact.routes import labels as setting
from advrp.solvers.exact.routes.labels import CHUNK, FAR, PERIODS, Labels, PricingArcs
from advrp.solvers.exact.routes.network import Memory, Network
from advrp.solvers.exact.routes.pool import Pool
from advrp.solvers.exact.routes.subset_rows import SubsetRow, subset_row_duals

MOST_LABELS, MOST_CANDIDATES = 2**22, 2**23  # 130 and 200 MB, and touched only as they are needed
MOST_RIVALS = 2**19  # of all nodes together
WORK_A_CALL = 10**6  # between which the clock and Ctrl-C are heeded
MOST_VISITS = 400  # a route that goes round more often is no use as a column
# An arc's cost is cut down to so many times the largest saving, which is more than all duals too.
DEAREST = 128


@dataclass(frozen=True)
class Priced:
    """Only a pass that is `whole` proves anything, and then for routes of the arcs it was given."""

    routes: Pool
    whole: bool
    ends: Floats  # the least reduced cost of a route that ends with each stop, if it is negative
    rates: tuple[float, float]  # and the least of any route for each of its steps, by each resource
    cheapest: Floats  # [node, period]: of a path that reaches it by then

    def saved(self, routes: int) -> float:
        """The least reduced cost of at most so many routes. No two end alike."""
        return math.fsum(np.sort(self.ends)[:routes].tolist())


class PricingGraph:
    """Some arcs, in the order in which the labels drive them: forwards, or from the end."""

    def __init__(self, network: Network, memory: Memory, arcs: Arcs, backwards: bool) -> None:
        self.network, self.memory, self.backwards = network, memory, backwards
        tails, heads = reversed(arcs) if backwards else arcs
        steps, loads = (each.steps[arcs] for each in network.resources)
        self.homeward = np.flatnonzero((heads == 0) & (tails > 0))
        self.last_stops = tails[self.homeward]
        self.home_steps, self.home_loads = np.full((2, network.model.size), network.first.limit + 1)
        self.home_steps[self.last_stops] = steps[self.homeward]
        self.home_loads[self.last_stops] = loads[self.homeward]

        onward = np.flatnonzero((heads > 0) & (tails != heads))
        runs = (2 * tails + ~memory.near[tails, heads])[onward].astype(np.uint16)
        self.onward = onward[np.argsort(runs, kind="stable")]
        self.starts = np.append(0, np.bincount(runs, minlength=2 * network.model.size).cumsum())
        self.heads = heads[self.onward].astype(np.uint16)
        self.steps, self.loads = (each[self.onward].astype(np.int32) for each in (steps, loads))
        self.most_arcs = 2 + network.first.limit // int(
            steps[onward][tails[onward] > 0].min(initial=FAR)
        )
        near = self.onward[memory.near[tails, heads][self.onward]]
        self.carried = memory.carried(Arcs(tails[near], heads[near]))
        self.firsts = np.searchsorted(tails[near], np.arange(network.model.size))

    def arcs(self, costs: Integers) -> PricingArcs:
        home_costs = np.zeros_like(self.home_steps)
        home_costs[self.last_stops] = costs[self.homeward]
        (first, second), way = self.network.resources, int(self.backwards)
        return PricingArcs(
            self.starts,
            self.heads,
            self.steps,
            self.loads,
            costs[self.onward],
            self.home_steps,
            self.home_loads,
            home_costs,
            first.earliest[way],
            first.latest[way],
            second.latest[way],
            max(0, second.limit.bit_length() - setting.LEVEL_BITS),
            self.carried,
            self.firsts,
        )


class Pricing:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._candidates = np.empty(MOST_CANDIDATES, setting.CANDIDATE)
        self._below = np.empty(MOST_CANDIDATES // CHUNK, np.int64)
        self._kept = np.empty(MOST_LABELS, setting.LABEL)
        self._rivals = np.empty(MOST_RIVALS, setting.LABEL)

    def run(
        self,
        graph: PricingGraph,
        reduced: Floats,
        slack: float = 0,
        duals: Sequence[tuple[SubsetRow, float]] = (),
        rest: Floats | None = None,
    ) -> Generator[None, None, Priced]:
        """Yields whenever it can be paused. Slack makes it quick, and then it may miss routes.

        `rest` is the `cheapest` of a looser pass from the other end. It rules out most labels,
        so this pass's own `cheapest` then holds only for the routes that save.
        """
        largest = max([-reduced.min(initial=0), *(amount for _, amount in duals), 2.0**-20])
        # As fine as can be, where no path's sum may overflow.
        scale = math.ldexp(FAR, -math.frexp(4 * DEAREST * largest * graph.most_arcs)[1])
        costs = np.floor(np.minimum(reduced, DEAREST * largest) * scale).astype(np.int64)
        arcs, margin = graph.arcs(costs), int(min(slack, largest) * scale)
        size, labels = len(arcs.latest), self._first_labels(graph, arcs)
        if rest is not None:
            cutoffs = np.ceil(-rest[:, ::-1] * scale + 1e-9 * np.abs(rest[:, ::-1]) * scale) + 1
            labels = labels._replace(cutoffs=cutoffs.clip(-FAR, FAR).astype(np.int64, order="C"))
        paid = subset_row_duals(size, [(cut, int(amount * scale)) for cut, amount in duals])
        self.budget.spend(30_000 + len(reduced))
        state = setting.GOING
        while state == setting.GOING:
            yield
            state = setting.spread(arcs, paid, labels, margin, WORK_A_CALL)
            self.budget.spend(int(labels.counts[0]["work"]))

        ends = labels.end_labels[np.argsort(labels.end_rates, kind="stable")]
        heads = np.empty((MOST_VISITS + 1) * size, dtype=np.int64)
        heads = heads[: _trace(labels, ends[ends > 0], heads)]
        unit: float = (1 + 1e-12) / scale
        return Priced(
            Pool.of_heads(heads if graph.backwards else np.roll(heads[::-1], -1)),
            state == setting.DONE and not slack,
            labels.end_costs.astype(np.float64) * unit,
            (float(labels.end_rates.min()) * unit, float(labels.load_rate[0]) * unit),
            np.minimum.accumulate(labels.cheapest, axis=1) / scale,
        )

    def _first_labels(self, graph: PricingGraph, arcs: PricingArcs) -> Labels:
        """One candidate waits: the empty path."""
        size, counts = graph.network.model.size, np.zeros(1, setting.COUNTS)
        counts["chunks"], counts["free"] = 1, -1
        tops = np.full(graph.network.first.limit + 1, -1)
        tops[0], self._below[0], self._candidates[0] = 0, -1, 0
        levels = (graph.network.second.limit >> arcs.level_shift) + 1
        spans = (int((arcs.latest - arcs.earliest)[1:].max(initial=0)) >> setting.SPAN_BITS) + 1
        return Labels(
            counts,
            self._candidates,
            tops,
            self._below,
            self._kept,
            self._rivals[: len(self._rivals) // size * size].reshape(size, -1),
            np.zeros(size, dtype=np.int64),
            np.full((2 ** graph.memory.neighbours.shape[1], size, levels), FAR),
            np.full((size, levels, spans), FAR),
            np.full((size, PERIODS), FAR),
            np.zeros((0, PERIODS), dtype=np.int64),
            np.zeros(size, dtype=np.int64),
            np.zeros(size),
            np.zeros(size, dtype=np.int64),
            np.zeros(1),
        )


@entry
def _trace(labels: Labels, ends: Integers, nodes: Integers) -> int:
    """Each path from its end back to the depot, one after another. Gives their length."""
    length = 0
    for number in ends:
        place = length
        while number > 0 and place < length + MOST_VISITS:
            nodes[place], number = labels.kept[number].node, labels.kept[number].parent
            place += 1
        if number == 0:
            nodes[place], length = 0, place + 1
    return length


def through(network: Network, arcs: Arcs, reduced: Floats, out: Priced, back: Priced) -> Floats:
    """The least reduced cost of a route that drives each arc, given a whole pass each way."""
    least = np.empty(len(reduced))
    _join(arcs, network.first.steps[arcs], network.first.limit, out.cheapest, back.cheapest, least)
    least = np.where(arcs.tails == arcs.heads, 0, least)
    return np.asarray(least + reduced - 1e-12 * (np.abs(least) + np.abs(reduced)))


@entry
def _join(
    arcs: Arcs, steps: Integers, limit: int, out: Floats, back: Floats, least: Floats
) -> None:
    for arc in range(len(steps)):
        before, after = out[arcs.tails[arc]], back[arcs.heads[arc]]
        periods, best = (limit - steps[arc]) * PERIODS // (limit + 1), np.inf
        for period in range(periods + 1):
            first, second = before[period], after[periods - period]
            best = min(best, first + second - 1e-12 * (abs(first) + abs(second)))
        least[arc] = best
