import math

from advrp import Problem
from advrp.model.monitor import Monitor
from advrp.solvers.exact.budget import Effort
from advrp.solving.to_model import build_model


def test_slow_steps_end_before_the_time_limit(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr("advrp.model.monitor.perf_counter", lambda: clock[0])
    effort = Effort(Monitor(build_model(Problem([[0, 1], [2, 0]]))[0], time_limit=10))
    effort.grant(math.inf, math.inf)
    while not effort.exhausted():
        clock[0] += 3
    assert clock[0] == 6
