"""What runs next, with nothing solved."""

from dataclasses import dataclass

import pytest

from advrp.solvers.schedule import FAVOUR, next_strategy, next_task


@dataclass(eq=False)
class Task:
    spent: float = 0
    ready: bool = True
    leading: bool = False
    underway: bool = False


def has_run(bound, strategies, share):
    for _ in range(1000):
        next_task(bound, strategies, share).spent += 1
    return [task.spent / 1000 for task in (bound, *strategies)]


@pytest.mark.parametrize("share", [0, 0.1, 0.7])
def test_the_bound_gets_its_share_and_the_leading_style_most_of_the_rest(share):
    other = (1 - share) / (1 + FAVOUR)
    shares = has_run(Task(), [Task(), Task(leading=True)], share)
    assert shares == pytest.approx([share, other, FAVOUR * other], abs=0.005)


def test_a_task_that_is_not_ready_gets_nothing():
    assert has_run(Task(ready=False), [Task(ready=False), Task()], 0.5) == [0, 0, 1]


def test_a_round_is_broken_off_only_for_the_bound():
    bound, strategies = Task(), [Task(), Task(spent=90, underway=True)]
    assert next_task(bound, strategies, 0.1) is bound
    bound.spent = 10.1
    assert next_task(bound, strategies, 0.1) is strategies[1]


def test_of_styles_that_have_had_nothing_the_first_goes_first():
    strategies = [Task(), Task(leading=True)]
    assert next_strategy(strategies) is strategies[0]
