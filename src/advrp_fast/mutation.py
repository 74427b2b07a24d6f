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

    mutated = population.copy()
    for slot, (u, v) in zip(slots.tolist(), picks.tolist(), strict=True):
        member = population[slot]
        i, j = _place(member, customers, u), _place(member, customers, v + (v >= u))
        mutated[slot] = exchange(register, member, i, j)
    return mutated


def exchange(register: Register, member: Member, i: int, j: int) -> Member:
    """Exchange the genes at places i and j, unless that raises the excess."""
    genes = list(member.genes)
    genes[i], genes[j] = genes[j], genes[i]
    mutant = register.member(tuple(genes))
    return mutant if mutant.score.excess <= member.score.excess else member


def _place(member: Member, customers: int, number: int) -> int:
    """Of the customer with this number, from 0: each dummy before it moves it on by one."""
    genes, place = member.genes, number + 1
    for dummys_place in sorted(map(genes.index, range(customers + 1, len(genes)))):
        place += dummys_place <= place
    return place
