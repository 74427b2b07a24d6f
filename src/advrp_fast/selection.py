"""Algorithm 2: every spin of the wheel in one binary search."""

import numpy as np

from advrp_fast import rng
from advrp_fast.members import Members, by_score


def select(population: Members, dice: rng.Dice, generation: int) -> Members:
    burdens = [cost + excess or 1 for excess, cost in map(by_score, population)]
    fitness = 1.0 / np.array(burdens, dtype=np.float64)
    total = fitness.cumsum()[-1]  # sum() adds in pairs, which rounds differently
    wheel = (fitness / total).cumsum()[:-1]  # the last slot takes whatever passes the others
    spins = rng.uniform(dice.throw(rng.SELECT, generation)[:, 0])
    return [population[slot] for slot in wheel.searchsorted(spins).tolist()]
