"""Algorithm 4, with the draws of all the slots made at once."""

from advrp_fast import rng
from advrp_fast.members import Member, Members, Register


def mutate(
    register: Register, population: Members, probability: float, dice: rng.Dice, generation: int
) -> Members:
    customers = register.network.cities - 1
    if customers < 2:
        return population
    bits = dice.throw(rng.MUTATE, generation)
    slots = (rng.uniform(bits[:, 0]) < probability).nonzero()[0]
    picks = rng.below(bits[slots, 1:], (customers, customers - 1))

    mutated, dummies = population.copy(), range(customers + 1, register.network.genes)
    for slot, (u, v) in zip(slots.tolist(), picks.tolist(), strict=True):
        member = population[slot]
        # The draws number the customers, so each dummy before one moves its place on by one.
        i, j = u + 1, v + (v >= u) + 1
        for dummys_place in sorted(map(member.genes.index, dummies)):
            i, j = i + (dummys_place <= i), j + (dummys_place <= j)
        mutated[slot] = exchange(register, member, i, j)
    return mutated


def exchange(register: Register, member: Member, i: int, j: int) -> Member:
    """Exchange the genes at places i and j, unless that raises the excess."""
    genes = list(member.genes)
    genes[i], genes[j] = genes[j], genes[i]
    mutant = register.member(tuple(genes))
    return mutant if mutant.score.excess <= member.score.excess else member
