"""What a method gives back, before it is judged."""

from dataclasses import dataclass, field

from advrp.errors import InputError
from advrp.plan.check import rows_of
from advrp.plan.plan import Plan
from advrp.plan.route_rows import RouteRows
from advrp.problem.problem import Problem
from advrp.problem.values.decimals import Number


@dataclass(frozen=True)
class Outcome:
    status: str
    seconds: float = 0.0
    routes: list[RouteRows] = field(default_factory=list)
    error: str | None = None
    curve: list[tuple[int, Number]] = field(default_factory=list)  # by generation
    history: list[tuple[float, Number]] = field(default_factory=list)  # by seconds
    starts: int | None = None  # of one of the paper's methods, under a time limit

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")


def claimed(problem: Problem, answer: object, seconds: float) -> Outcome:
    """From someone else's plan or routes. No cost, bound or status of theirs is believed."""
    if answer is None or (isinstance(answer, Plan) and not answer.found):
        return Outcome("missing", seconds, error="it gave no plan.")
    try:
        routes, strangers = rows_of(problem, answer)  # type: ignore[arg-type]
    except InputError as error:
        routes, strangers = [], [str(error)]
    if strangers:
        return Outcome("invalid", seconds, error=strangers[0])
    history = list(answer.history) if isinstance(answer, Plan) else []
    return Outcome("feasible", seconds, [route for route in routes if route], history=history)
