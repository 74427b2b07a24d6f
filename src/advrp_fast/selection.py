"""Algorithm 2: every spin of the wheel in one binary search."""

import numpy as np

from advrp_fast import rng
from advrp_fast.chromosome import Scores
from advrp_fast.network import Genes


def select(population: Genes, scores: Scores, dice: rng.Dice, generation: int) -> Genes:
    fitness = 1.0 / np.maximum(1, scores.cost + scores.excess).astype(np.float64)
    total = fitness.cumsum()[-1]  # sum() adds in pairs, which rounds differently
    wheel = (fitness / total).cumsum()
    spins = rng.uniform(dice.throw(rng.SELECT, generation)[:, 0])
    return np.take(population, np.searchsorted(wheel, spins), axis=0, mode="clip")
