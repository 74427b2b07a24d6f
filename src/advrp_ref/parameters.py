"""The settings of a run, with Table 5's values as defaults."""

from dataclasses import dataclass, field

from advrp_ref.validation import one_of, probability, switch, whole_number

ALGORITHMS = ("ga", "ga-ins", "ga-inv", "ga-swp", "ga-adp")


@dataclass(frozen=True, init=False)
class Parameters:
    """`generations` defaults to 2000 for the simple GA and to 200 for the four hybrids.

    Two switches give other readings of the paper. `two_opt` says whether Algorithm 1 ends with
    2-opt; None is "in the hybrids only". `elitism` keeps the best so far in the population.
    """

    algorithm: str
    population_size: int  # Ps
    generations: int  # MaxGen
    crossover_probability: float  # Pc
    mutation_probability: float  # Pmut
    two_opt: bool | None = field(default=None, kw_only=True)
    elitism: bool = field(default=False, kw_only=True)

    def __init__(
        self,
        algorithm: str = "ga-adp",
        population_size: int = 50,
        generations: int | None = None,
        crossover_probability: float = 1.0,
        mutation_probability: float = 0.1,
        *,
        two_opt: bool | None = None,
        elitism: bool = False,
    ) -> None:
        if generations is None:
            generations = 2000 if algorithm == "ga" else 200
        vars(self).update(
            algorithm=one_of("algorithm", algorithm, ALGORITHMS),
            population_size=whole_number("population_size", population_size, 1),
            generations=whole_number("generations", generations),
            crossover_probability=probability("crossover_probability", crossover_probability),
            mutation_probability=probability("mutation_probability", mutation_probability),
            two_opt=None if two_opt is None else switch("two_opt", two_opt),
            elitism=switch("elitism", elitism),
        )

    @property
    def hybrid(self) -> bool:
        """Whether the algorithm uses a local search and immigration."""
        return self.algorithm != "ga"

    @property
    def creates_with_two_opt(self) -> bool:
        """Whether Algorithm 1 ends with 2-opt, for the first population and for immigrants."""
        return self.hybrid if self.two_opt is None else self.two_opt
