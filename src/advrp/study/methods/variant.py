"""A method as a study states it."""

from dataclasses import dataclass
from typing import Any

from advrp.study.peers import PEERS
from advrp.study.peers.request import Settings
from advrp_ref import Parameters

KINDS, OPERATORS = ("function", "program", "method", "peer"), ("crossover", "local_search")
STATED = (*KINDS, *OPERATORS)  # the keys of a [solver.NAME] table, besides a peer's settings


@dataclass(frozen=True)
class Solver:
    """A user's [solver.NAME] table. It has a function, a program, a paper's method or a peer."""

    folder: str  # of the study's file
    function: str | None = None
    program: list[str] | None = None
    method: str | None = None
    crossover: str | None = None
    local_search: str | None = None
    peer: str | None = None
    settings: Settings | None = None  # the peer's own


@dataclass(frozen=True)
class Variant:
    """A method with one point of its grid. `parameters` holds only what the study sets."""

    method: str
    backend: str | None  # of the paper's methods, and of those alone
    parameters: dict[str, Any]
    solver: Solver | None = None

    @property
    def time_limit(self) -> float | None:
        return self.parameters.get("time_limit")

    @property
    def peer(self) -> str | None:
        if self.solver:
            return self.solver.peer
        return self.method if self.method in PEERS else None

    @property
    def peer_settings(self) -> Settings:
        return (self.solver and self.solver.settings) or {}

    @property
    def genetic_parameters(self) -> Parameters:
        given = {
            key.replace("population", "population_size"): value
            for key, value in self.parameters.items()
            if key != "time_limit"
        }
        return Parameters((self.solver and self.solver.method) or self.method, **given)

    @property
    def settings(self) -> Settings:
        """All that decides how it runs, with the defaults filled in."""
        own = {key: getattr(self.solver, key, None) for key in STATED}
        settings = {key: value for key, value in own.items() if value}
        if self.peer:
            settings |= PEERS[self.peer].SET_UP | self.peer_settings
        if self.backend:
            full = self.genetic_parameters
            settings |= {
                "backend": self.backend,
                "population": full.population_size,
                "generations": full.generations,
                "crossover_probability": full.crossover_probability,
                "mutation_probability": full.mutation_probability,
                "two_opt": full.creates_with_two_opt,
                "elitism": full.elitism,
            }
        return settings | self.parameters

    @property
    def is_foreign(self) -> bool:
        """Whether it runs code that is not ours."""
        return self.solver is not None or self.method in PEERS
