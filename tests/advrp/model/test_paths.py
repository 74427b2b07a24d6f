import numpy as np
import pytest
from scipy.sparse.csgraph import floyd_warshall

import advrp
from advrp.model.model import Measure
from advrp.model.paths import Paths
from advrp.solving.to_model import build_model


@pytest.mark.parametrize("sweeps", [1, 5, 100])
def test_the_ways_home_are_the_shortest_however_few_sweeps_are_allowed(monkeypatch, sweeps):
    monkeypatch.setattr("advrp.model.paths.SWEEPS", sweeps)
    matrix = np.random.default_rng(1).integers(1, 30, (60, 60)) ** 4
    paths = Paths.of(build_model(advrp.Problem(matrix))[0])
    shortest = floyd_warshall(matrix)
    assert paths.back[Measure.LENGTH].tolist() == shortest[:, 0].tolist()
    assert paths.out[Measure.LENGTH].tolist() == shortest[0].tolist()
