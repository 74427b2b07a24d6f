"""Immigration. An immigrant depends only on its birth number, so they are made ahead in batches."""

import numpy as np

from advrp_fast.members import Members
from advrp_fast.network import Genes, Network
from advrp_fast.population import create

BATCH_MOVES = 2**24  # immigrants x L^2: bounds a batch's memory, and the wait for it
AMPLE_BATCH = 1024  # a batch of any size takes as long as a hundred more chromosomes would


def immigrant_count(population_size: int) -> int:
    return -(-population_size // 10)


def replace_worst(population: Members, newcomers: Members) -> Members:
    """The worst goes first, and of equals the lower slot. Elitism does the same for the best."""
    slots = sorted(range(len(population)), key=lambda slot: population[slot].score, reverse=True)
    renewed = population.copy()
    for slot, newcomer in zip(slots, newcomers, strict=False):
        renewed[slot] = newcomer
    return renewed


class Nursery:
    """Hands out the immigrants of a run in order of birth."""

    def __init__(self, network: Network, seed: int, population_size: int, two_opt: bool) -> None:
        self._network, self._seed, self._two_opt = network, seed, two_opt
        self._count = immigrant_count(population_size)
        self._next_birth = population_size
        self._waiting = np.empty((0, network.genes), dtype=np.intp)

    def take(self, generations_left: int) -> Genes:
        """One generation's immigrants. `generations_left` counts this one."""
        if len(self._waiting) == 0:
            # A new record ends the stagnation, so make only half of what could still be needed.
            wanted = max(AMPLE_BATCH / self._count, generations_left / 2)
            affordable = BATCH_MOVES / max(64, self._network.genes) ** 2 / self._count
            generations = max(1, int(min(generations_left, wanted, affordable)))
            births = range(self._next_birth, self._next_birth + generations * self._count)
            self._waiting = create(self._network, births, self._two_opt, self._seed)
            self._next_birth = births.stop
        immigrants, self._waiting = self._waiting[: self._count], self._waiting[self._count :]
        return immigrants
