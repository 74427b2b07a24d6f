"""The functions that a vector passes to a Python package, as a user would pass their own."""

from collections.abc import Callable
from typing import Any

from advrp.ports.protocol import Json
from advrp_ref.result import Chromosome, Draws


def one_point(instance: object, first: Chromosome, second: Chromosome, stream: Draws) -> Chromosome:
    head = tuple(first[: 1 + stream.below(len(first) - 1)])
    return (*head, *(gene for gene in second if gene not in head))


def random_rotation(instance: object, chromosome: Chromosome, stream: Draws) -> Chromosome:
    cut = 1 + stream.below(len(chromosome) - 1)
    return (0, *chromosome[cut:], *chromosome[1:cut])


def unchanged(instance: object, chromosome: Chromosome, *others: object) -> Chromosome:
    return chromosome


def no_chromosome(instance: object, chromosome: Chromosome, *others: object) -> Chromosome:
    return chromosome[::-1]


OPERATORS: dict[str, Callable[..., Chromosome]] = {
    each.__name__: each for each in (one_point, random_rotation, unchanged, no_chromosome)
}


def with_functions(arguments: Json) -> dict[str, Any]:
    """A request's arguments, with a function in the place of each name of one."""
    named = {key: arguments[key] for key in ("crossover", "local_search") if key in arguments}
    functions = {key: OPERATORS.get(name, name) for key, name in named.items()}
    if "progress" in arguments:
        functions["progress"] = lambda generation: generation.number == arguments["progress"]
    return dict(arguments, **functions)
