"""The model's rules, and the relaxation that a solver gets in place of those that it lacks.

A rule is a field of the stops or of a type of vehicle. Its default is its loosest value: with that,
every plan stays valid and costs no more. Each solver lists in `KEEPS` the rules that it knows, so
a new field is relaxed for all of them until they say otherwise.
"""

from collections.abc import Collection
from dataclasses import fields, replace

from advrp.model.assembly import with_least_costs
from advrp.model.fleet import VehicleType
from advrp.model.incumbent import Subproblem
from advrp.model.model import Model
from advrp.model.monitor import Monitor
from advrp.model.stops import Stops
from advrp.model.variants import with_stops, with_types

RULES = {each.name: each.default for record in (Stops, VehicleType) for each in fields(record)}
# Their defaults are no looser, so every solver must keep them.
ESSENTIAL = {"prizes", "profile", "unit_cost"}


def relaxed(model: Model, kept: Collection[str]) -> Model:
    """The model itself, if it has no other rule than those."""

    def dropped(*records: Stops | VehicleType) -> dict[str, object]:
        values = ((name, value) for record in records for name, value in vars(record).items())
        return {
            name: RULES[name] for name, value in values if name not in kept and _is_set(name, value)
        }

    of_stops, of_types = dropped(model.stops), dropped(*model.types)
    if not (of_stops or of_types):
        return model
    assert ESSENTIAL.isdisjoint(of_stops | of_types)
    model = with_types(model, lambda each: replace(each, **of_types))  # type: ignore[arg-type]
    return with_least_costs(with_stops(model, **of_stops))


def _is_set(name: str, value: object) -> bool:
    return value is not None if RULES[name] is None else bool(value != RULES[name])


class Relaxation(Subproblem):
    """Its bounds hold for the main problem. Its plans are only offers, which that recounts."""

    @property
    def solved(self) -> bool:
        return super().solved or self.main.solved

    def prove(self, bound: int) -> None:
        super().prove(bound)
        self.main.prove(bound)


def keeping(monitor: Monitor, kept: Collection[str]) -> Monitor:
    """For a solver that knows only these rules."""
    best, model = monitor.best, relaxed(monitor.model, kept)
    return (
        monitor
        if model is monitor.model
        else monitor.about(Relaxation(best, model, best.objective))
    )
