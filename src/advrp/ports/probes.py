"""The functions and arrays that a vector passes to a Python package, as a user would."""

from collections.abc import Callable
from typing import Any

import numpy as np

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


def python_arguments(arguments: Json) -> dict[str, Any]:
    """A request's arguments, with a function or an array in the place of what stands for one."""
    named = {key: arguments[key] for key in ("crossover", "local_search") if key in arguments}
    objects: dict[str, Any] = {key: OPERATORS.get(name, name) for key, name in named.items()}
    if "progress" in arguments:
        objects["progress"] = lambda generation: generation.number == arguments["progress"]
    if isinstance(arguments.get("chromosome"), dict):
        objects["chromosome"] = np.array(arguments["chromosome"].get("numpy"))
    return dict(arguments, **objects)
