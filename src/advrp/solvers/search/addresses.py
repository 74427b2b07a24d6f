"""Many stops at one address crowd each other's likely arcs, so they are first planned as one."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from advrp.model.assembly import assembled
from advrp.model.assignment import Assignment
from advrp.model.fleet import Profile, Ways
from advrp.model.incumbent import Incumbent, Subproblem
from advrp.model.model import Integers, Model, Resource, Route, Routes, Usage
from advrp.model.stops import Stops

Chains = list[list[int]]

PROBES = 8  # the cities from which stops at one address must look alike
CHAINS_A_ROUTE = 3  # at the least, so that routes can still share a large address
WORTHWHILE = 2 / 3  # of the stops may remain


def chains_of(model: Model, assignment: Assignment) -> Chains | None:
    """Every stop, in runs that share an address. None if too few do."""
    priced = (
        model.costs is not model.lengths or len(model.types) > 1 or model.stops.needs is not None
    )
    if model.prizes or model.windows or Resource.STOPS in model.usage or priced:
        return None  # these tell a run from one stop
    chains = [chain for stops in _alike(model) for chain in _runs(model, assignment, stops)]
    return chains if model.fewest <= len(chains) <= WORTHWHILE * (model.size - 1) else None


def _alike(model: Model) -> Chains:
    """The stops whose lengths to and from the probes differ only by a constant, their service."""
    probes = np.linspace(0, model.size - 1, PROBES, dtype=int)
    out, back = model.lengths[1:, probes], model.lengths[probes, 1:].T
    groups: dict[bytes, list[int]] = {}
    for stop, view in enumerate(np.hstack([out - out[:, :1], back - back[:, :1]]), 1):
        groups.setdefault(view.tobytes(), []).append(stop)
    return list(groups.values())


def _runs(model: Model, assignment: Assignment, stops: list[int]) -> Iterator[list[int]]:
    def free(tail: int, head: int) -> bool:
        return bool(
            model.lengths[tail, head]
            <= assignment.leaving_duals[tail] + assignment.entering_duals[head]
        )

    run = stops[:1]
    for stop in stops[1:]:
        small = all(
            CHAINS_A_ROUTE * _inside(each, [*run, stop]) <= each.limit
            for each in model.binding.values()
        )
        if not (small and free(run[-1], stop) and free(stop, run[-1])):
            yield run
            run = []
        run.append(stop)
    yield run


def _inside(each: Usage, chain: list[int]) -> int:
    return int((each.amounts[chain[:-1], chain[1:]] if each.on_arcs else each.amounts[chain]).sum())


def merged(model: Model, chains: Chains) -> Model:
    """Each chain is a stop, and what is driven inside it is added to the arcs that leave it."""
    ends = np.ix_([0, *(chain[-1] for chain in chains)], [0, *(chain[0] for chain in chains)])

    def amounts(each: Usage) -> Integers:
        inside = np.array([0, *(_inside(each, chain) for chain in chains)])
        if not each.on_arcs:
            return inside
        arcs = each.amounts[ends] + inside[:, None]
        return np.where(arcs < model.forbidden, arcs, -1)

    ways = (Ways.of(amounts(each)) for each in model.usage.values() if each.on_arcs)
    stops = Stops(tuple(amounts(each) for each in model.usage.values() if not each.on_arcs))
    whole = Model(stops, model.types, (Profile(*ways),), model.fewest, model.most)
    return assembled(replace(whole, least_excess=model.least_excess))


class Merged(Subproblem):
    """For the problem in which each chain is one stop."""

    def __init__(self, main: Incumbent, chains: Chains) -> None:
        super().__init__(main, merged(main.model.cautious, chains), main.objective)
        self.chains = chains

    @property
    def solved(self) -> bool:
        return self.main.solved

    def in_main(self, routes: Routes) -> Routes:
        return [
            Route([stop for chain in route for stop in self.chains[chain - 1]], route.vehicle)
            for route in routes
        ]
