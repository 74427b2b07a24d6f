"""What runs next. Nothing here solves, or reads a clock."""

from collections.abc import Sequence
from typing import Protocol

# Of the effort. More for the bound gives a smaller gap in print, and a plan that is a little worse.
BOUND_SHARE = 0.1
FIRST_BOUND_SHARE = 0.15  # until its first result, short of which all its work would be lost
PROOF_SHARE = 0.7  # for `exact`, and for a small problem
FAVOUR = 4  # the effort that the leading strategy gets, for each unit that another does


class Task(Protocol):
    """The bound, or a strategy of search."""

    spent: float  # in seconds or in steps, the same for all

    @property
    def ready(self) -> bool: ...

    def advance(self) -> None:
        """Go on until it can be paused."""


class Strategy(Task, Protocol):
    leading: bool  # whether it set the last record

    @property
    def underway(self) -> bool:
        """Whether it is in the middle of a round."""


def next_task(bound: Task, strategies: Sequence[Strategy], bound_share: float) -> Task:
    """The bound, if it has had less than its share, and else the search."""
    return (
        bound
        if bound.ready and owed(bound, strategies, bound_share) > 0
        else next_strategy(strategies)
    )


def next_strategy(strategies: Sequence[Strategy]) -> Strategy:
    """The one whose round is underway, or else the first of those that are furthest behind."""
    waiting = [each for each in strategies if each.underway] or [
        each for each in strategies if each.ready
    ]
    return min(waiting, key=lambda strategy: strategy.spent / (FAVOUR if strategy.leading else 1))


def owed(bound: Task, strategies: Sequence[Strategy], share: float) -> float:
    """The effort that would bring the bound up to its share."""
    return sum(strategy.spent for strategy in strategies) * share / (1 - share) - bound.spent
