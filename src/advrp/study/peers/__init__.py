"""Other solvers, given any Problem that they can state.

Each peer has a file. Its `SET_UP` says where we depart from the peer's defaults, and `configured`
turns a study's settings into the peer's parameters. `lacks` names the rules of a request that it
cannot state. `answer` solves it, and starts the stopwatch once its model is built.
"""

from dataclasses import replace
from importlib.util import find_spec
from types import ModuleType

from advrp.errors import missing_extra
from advrp.plan.route_rows import RouteRows
from advrp.problem.problem import Problem
from advrp.study.isolation import Stopwatch
from advrp.study.peers import hgs, ortools, pyvrp, vroom
from advrp.study.peers.from_problem import Translation, Unsupported, translated
from advrp.study.peers.objectives import with_objective
from advrp.study.peers.request import Request, Settings

PEERS = {"pyvrp": pyvrp, "ortools": ortools, "vroom": vroom, "hgs": hgs}


def require_installed(name: str) -> None:
    if find_spec(PEERS[name].MODULE) is None:
        raise missing_extra(f"the method {name}", "peers")


def peer_routes(
    name: str, settings: Settings, problem: Problem, seconds: float, seed: int, watch: Stopwatch
) -> list[RouteRows]:
    """Its best, which may break rules. Call it in a process of its own: their libraries clash."""
    translation, request = stated(name, PEERS[name], problem, seconds, seed)
    request = replace(request, settings=settings)
    return translation.routes(PEERS[name].answer(request, watch)) if request.fleet else []


def stated(
    name: str, peer: ModuleType, problem: Problem, seconds: float, seed: int
) -> tuple[Translation, Request]:
    """Raises `Unsupported` if the peer cannot state one of the problem's rules."""
    try:
        translation = translated(problem, seconds, seed)
        if not translation.request.fleet:  # no vehicle can leave, so there is nothing to ask
            return translation, translation.request
        request = with_objective(problem, translation)
        if lacking := list(peer.lacks(request)):
            raise Unsupported("; nor ".join(lacking))
    except Unsupported as rules:
        raise Unsupported(f"{name} cannot state {rules}.") from None
    return translation, request
