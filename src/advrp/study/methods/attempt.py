"""Run any method on a problem, and judge what it gives by the same rules."""

import logging
from dataclasses import replace
from functools import partial

from advrp.errors import InputError
from advrp.plan.check import check
from advrp.plan.measure import route_rows_of, value_of
from advrp.plan.route_rows import RouteRows
from advrp.problem.problem import Problem
from advrp.problem.values.decimals import plain
from advrp.saving.vrplib import beyond_vrplib
from advrp.solving.settings import NoExactFleet, require_papers_problem
from advrp.solving.solve import solve
from advrp.study.isolation import LAST_WORDS, Failure, Stopwatch, isolated
from advrp.study.methods import own
from advrp.study.methods.genetic import evolved
from advrp.study.methods.outcome import Outcome, claimed
from advrp.study.methods.variant import Solver, Variant
from advrp.study.peers import PEERS, peer_routes, require_installed, stated


def grace_for(time_limit: float, stated: float | None) -> float:
    return round(1 + time_limit / 10, 6) if stated is None else stated


def attempt(problem: Problem, variant: Variant, seed: int, grace: float | None = None) -> Outcome:
    """`grace` is by how many seconds it may pass its time limit."""
    limit = variant.time_limit
    allowed = limit and limit + grace_for(limit, grace)
    try:
        if variant.is_foreign:
            outcome = isolated(partial(_foreign, problem, variant, seed), allowed)
        else:
            outcome = (evolved if variant.backend else _ours)(problem, variant, seed)
    except Failure as failure:
        status, seconds, cause = failure.args
        return Outcome(status, seconds, error=cause)
    if outcome.found and allowed and outcome.seconds > allowed:
        cause = f"it took {outcome.seconds:.1f} s, where {allowed:g} s are allowed."
        return Outcome("late", outcome.seconds, error=cause)
    if outcome.found and (broken := check(problem, outcome.routes)):
        status, cause = (
            ("invalid", broken[0]) if outcome.routes else ("missing", "it gave no plan.")
        )
        return Outcome(status, outcome.seconds, error=cause)
    return outcome


def require_runnable(variant: Variant) -> None:
    """A slip in a name would otherwise be recorded as a crash of every run."""
    if variant.peer:
        require_installed(variant.peer)
    if variant.solver and variant.solver.program:
        own.program_named(variant.solver.program[0], variant.solver.folder)
    elif variant.solver:
        try:
            isolated(partial(_load, variant.solver), None)
        except Failure as failure:
            raise InputError(f"solver.{variant.method}: {failure.args[-1]}") from None


def require_rules(problem: Problem, variant: Variant) -> None:
    """A method is never run on less than the whole problem."""
    if variant.backend:
        try:
            require_papers_problem(problem)
        except NoExactFleet:
            raise InputError("the paper's methods need an exact fleet. Set `vehicles`.") from None
    elif variant.peer:
        stated(variant.peer, PEERS[variant.peer], problem, 0, 0)
    elif variant.solver and own.takes_vrplib(variant.solver) and (rules := beyond_vrplib(problem)):
        raise InputError(
            f"the VRPLIB file for {variant.method} cannot state {'; nor '.join(rules)}. Write "
            "{json} for {problem} in its `program`, to give it the whole problem."
        )


def _load(solver: Solver, watch: Stopwatch) -> None:
    own.functions_of(solver)
    if solver.peer:
        try:
            PEERS[solver.peer].configured(solver.settings)
        except Exception as error:  # each peer has errors of its own
            cause = " ".join(str(error).split())[:LAST_WORDS]
            raise InputError(f"{solver.peer} refuses these settings: {cause}") from None


def _ours(problem: Problem, variant: Variant, seed: int) -> Outcome:
    logging.getLogger("advrp").disabled = True  # each worker would say that it is compiling
    plan = solve(problem, variant.method, seed=seed, threads=1, **variant.parameters)
    routes = [route_rows_of(problem, route) for route in plan.routes]
    return Outcome(plan.status, plan.seconds, routes, history=list(plan.history))


def _foreign(problem: Problem, variant: Variant, seed: int, watch: Stopwatch) -> Outcome:
    solver, seconds = variant.solver, variant.time_limit or 0
    if variant.peer:
        routes = peer_routes(variant.peer, variant.peer_settings, problem, seconds, seed, watch)
        return _with_history(problem, routes, watch)
    assert solver is not None
    if solver.method:
        operators = own.functions_of(solver)
        watch.start()
        return evolved(problem, variant, seed, **operators)
    method = own.by_program if solver.program else own.by_function
    return method(problem, solver, seed, seconds, watch)


def _with_history(problem: Problem, routes: list[RouteRows], watch: Stopwatch) -> Outcome:
    outcome = claimed(problem, routes, watch.seconds)
    if not (routes and watch.history and problem.objective == "total"):
        return outcome
    # Its own costs may hold a charge that is the same for every plan.
    charge = watch.history[-1][1] - plain(value_of(problem, routes))
    return replace(outcome, history=[(when, cost - charge) for when, cost in watch.history])
