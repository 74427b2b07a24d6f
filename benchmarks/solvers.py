"""Any solver on any case, on one thread. Every plan is recounted in the file's own numbers."""

import json
import math
import pickle
import subprocess
import sys

import numpy as np

import advrp
from advrp.plan.plan import cost_of
from advrp.solving.to_model import build_model
from benchmarks.peers import PEERS, Request

Routes = list[list[int]]


def routes_by(solver: str, problem: advrp.Problem, seconds: float, seed: int) -> Routes:
    if solver in PEERS:
        return _peer_routes(solver, problem, seconds, seed)
    plan = advrp.solve(problem, solver, seed=seed, time_limit=seconds, threads=1)
    return [list(route.indices) for route in plan.routes]


def recounted(problem: advrp.Problem, routes: Routes) -> float:
    """Infinite for a plan that breaks any rule."""
    return math.inf if advrp.check(problem, routes) else float(cost_of(problem, routes))


def _peer_routes(peer: str, problem: advrp.Problem, seconds: float, seed: int) -> Routes:
    model, units = build_model(problem)
    scale = 1 if units.length == 1 else 1000  # thousandths, as PyVRP's own reader makes them
    # Rounded up, so that no peer's plan is over the limit by the rounding.
    lengths = np.ceil((model.lengths * float(units.length * scale)).round(6)).astype(np.int64)
    np.fill_diagonal(lengths, 0)
    costs = lengths.copy()
    if problem.fleet == "exact" and model.most > 1:
        # No peer has an exact fleet. Each further route saves one arc between stops, so with
        # this charge on those arcs the best plan uses every vehicle, and is the same plan.
        costs[1:, 1:] += lengths[0].max() + lengths[:, 0].max()
        np.fill_diagonal(costs, 0)
    request = Request(
        costs,
        lengths,
        (model.demands * scale).tolist(),
        model.most,
        None if problem.max_distance is None else int(problem.max_distance * scale),
        None if problem.capacity is None else model.capacity * scale,
        seconds,
        seed,
    )
    command = [sys.executable, "-m", "benchmarks.peers", peer]
    reply = subprocess.run(
        command, input=pickle.dumps(tuple(request)), stdout=subprocess.PIPE, check=True
    )
    return units.user_routes([route for route in json.loads(reply.stdout) if route])
