import numpy as np

import advrp
from advrp.solvers.exact.routes import ascent
from tests.cases import town


def test_shrunk_duals_bound_long_routes_under_windows_more_closely(monkeypatch):
    openings = np.random.default_rng(0).integers(0, 12000, 200).tolist()
    windows = {stop: (opening, opening + 5000) for stop, opening in enumerate(openings, 1)}
    problem = advrp.Problem(town(200), 50, fleet="at-most", durations=town(200), windows=windows)
    plan = advrp.solve(problem, iterations=4000)
    assert len(plan.routes) <= 6
    monkeypatch.setattr(ascent, "SHRINKINGS", 0)
    assert 0 < plan.gap < min(0.15, advrp.solve(problem, iterations=4000).gap)
