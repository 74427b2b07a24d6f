import random

import numpy as np
import pytest
from advrp.conformance.random_cases import random_instance, random_population

import advrp_ref
from advrp_fast import moves
from advrp_fast.chromosome import closed
from advrp_fast.network import network_of


@pytest.mark.parametrize("name", ["INSERTION", "INVERSION", "SWAP"])
def test_every_delta_equals_a_recount(name):
    move, checked = getattr(moves, name), 0
    for seed in range(60):
        rng = random.Random(seed)
        instance = random_instance(rng, sizes=(3, 4, 7, 12))
        network, [chromosome] = network_of(instance), random_population(rng, instance, 1)
        c, cost = closed(np.array(chromosome)), advrp_ref.score(instance, chromosome).cost
        top = rng.randrange(1, instance.genes - 1)
        bottom = rng.randrange(top + 1, instance.genes)
        deltas = move.deltas(network, c, network.arcs(c[:-1], c[1:]), top, bottom)
        for i in range(top, bottom):
            for j in range(i + 1, instance.genes):
                moved = np.array(chromosome)
                move.make(moved[i : j + 1])
                assert deltas[i - top, j - top - 1] == advrp_ref.score(instance, moved).cost - cost
                checked += 1
    assert checked > 500
