"""The paper's methods on a model, by either backend."""

from types import ModuleType

import advrp_fast
import advrp_ref
from advrp.model.model import Model, Resource, Route
from advrp.model.monitor import Monitor
from advrp_ref import Generation, Instance, Parameters

BACKENDS: dict[str, ModuleType] = {"fast": advrp_fast, "ref": advrp_ref}


def instance_of(model: Model) -> Instance:
    rows = [
        [None if arc >= model.forbidden else arc for arc in row] for row in model.lengths.tolist()
    ]
    load = model.usage.get(Resource.load(0))
    loads = (load.amounts.tolist(), load.limit) if load else ([0] * model.size, 0)
    return Instance(rows, model.most, model.usage[Resource.LENGTH].limit, *loads)


def evolve(monitor: Monitor, parameters: Parameters, backend: str, seed: int) -> None:
    instance = instance_of(monitor.model)
    best: tuple[int, ...] = ()

    def report(generation: Generation) -> bool:
        nonlocal best
        if generation.chromosome != best:
            best = generation.chromosome
            monitor.best.offer([Route(route) for route in advrp_ref.routes(instance, best)])
        monitor.reporter.fraction = generation.number / max(1, parameters.generations)
        return monitor.should_stop()

    BACKENDS[backend].solve(instance, parameters, seed, progress=report)
