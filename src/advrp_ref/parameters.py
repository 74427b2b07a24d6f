"""The settings of a run, with Table 5's values as defaults."""

from dataclasses import dataclass

from advrp_ref.validation import one_of, probability, whole_number

ALGORITHMS = ("ga", "ga-ins", "ga-inv", "ga-swp", "ga-adp")


@dataclass(frozen=True, init=False)
class Parameters:
    """`generations` defaults to 2000 for the simple GA and to 200 for the four hybrids."""

    algorithm: str
    population_size: int  # Ps
    generations: int  # MaxGen
    crossover_probability: float  # Pc
    mutation_probability: float  # Pmut

    def __init__(
        self,
        algorithm: str = "ga-adp",
        population_size: int = 50,
        generations: int | None = None,
        crossover_probability: float = 1.0,
        mutation_probability: float = 0.1,
    ) -> None:
        if generations is None:
            generations = 2000 if algorithm == "ga" else 200
        vars(self).update(
            algorithm=one_of("algorithm", algorithm, ALGORITHMS),
            population_size=whole_number("population_size", population_size, 1),
            generations=whole_number("generations", generations),
            crossover_probability=probability("crossover_probability", crossover_probability),
            mutation_probability=probability("mutation_probability", mutation_probability),
        )

    @property
    def hybrid(self) -> bool:
        """Whether the algorithm uses 2-opt, a local search and immigration."""
        return self.algorithm != "ga"
