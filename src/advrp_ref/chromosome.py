"""Section 4.1: the path representation.

A chromosome starts with the depot 0 and closes on it. Genes 1..n-1 are the customers, and
n..n+m-2 the dummy depots, each of which ends one route and begins the next.
"""

from advrp_ref.instance import Instance
from advrp_ref.result import Chromosome, Routes, Score


def is_customer(instance: Instance, gene: int) -> bool:
    return 0 < gene < instance.cities


def score(instance: Instance, chromosome: Chromosome) -> Score:
    """The total distance, and by how much the routes pass Dmax and the capacity."""
    d, demands, n = instance.weights, instance.demands, instance.cities
    excess = cost = length = load = p = 0
    for q in (*chromosome[1:], 0):
        length += d[p][q]
        if 0 < q < n:
            load += demands[q]
        else:
            cost += length
            excess += max(0, length - instance.length_limit) + max(0, load - instance.load_limit)
            length = load = 0
        p = q
    return Score(excess, cost)


def routes(instance: Instance, chromosome: Chromosome) -> Routes:
    """Figure 1(b): each vehicle's customers, in order."""
    found: list[list[int]] = []
    for gene in chromosome:
        if is_customer(instance, gene):
            found[-1].append(gene)
        else:
            found.append([])
    return tuple(tuple(route) for route in found)


class Builder:
    """A chromosome that grows gene by gene, as in Algorithms 1 and 3."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.genes = [0]
        self.unused_dummies = list(range(instance.cities, instance.genes))
        self.length = 0  # D_route, without the way back
        self.load = 0

    def needs_dummy_before(self, q: int) -> bool:
        """Whether q overflows the present route, and a dummy depot is left to end that route."""
        instance, p = self.instance, self.genes[-1]
        if not (self.unused_dummies and is_customer(instance, p) and is_customer(instance, q)):
            return False
        return (
            self.length + instance.weights[p][q] > instance.length_limit
            or self.load + instance.demands[q] > instance.load_limit
        )

    def append(self, q: int) -> None:
        if is_customer(self.instance, q):
            self.length += self.instance.weights[self.genes[-1]][q]
            self.load += self.instance.demands[q]
        else:
            self.unused_dummies.remove(q)
            self.length = self.load = 0
        self.genes.append(q)
