"""What to say of a wide gap. Either the plan or the bound may be at fault."""

from advrp.model.incumbent import Incumbent
from advrp.plan.plan import Plan

WIDE_GAP = 0.08
MANY_ROUTES = 5  # with fewer, the bounds that neglect the limits are often close all the same
STALLED = 0.002  # the search has gained less than this share in the second half of its time
MOST_STOPS_PROVED = 50  # up to here, `exact` seldom takes more than a minute

WEAK_BOUND = (
    "The search had all but stopped gaining, and the bound is of a kind that is weak on so many "
    "routes. So the plan may be much nearer to the best than the gap says."
)
MORE_TIME = "More time may narrow the gap."
TRY_EXACT = f"{MORE_TIME} At this size, --method exact is likely to close it."
GAP_NOTES = WEAK_BOUND, MORE_TIME, TRY_EXACT


def gap_notes(plan: Plan, best: Incumbent) -> tuple[str, ...]:
    if (plan.gap or 0) <= WIDE_GAP or plan.interrupted or best.solved:
        return ()
    if best.model.size - 1 <= MOST_STOPS_PROVED and plan.method != "exact":
        return (TRY_EXACT,)
    weak = best.bound_is_weak and len(plan.routes) >= MANY_ROUTES
    return (WEAK_BOUND if weak and _stalled(best) else MORE_TIME,)


def _stalled(best: Incumbent) -> bool:
    """Without a time limit the notes must repeat, so the clock is no evidence."""
    early = [value for when, value in best.history if when <= best.clock.seconds / 2]
    if not best.clock.has_limit or not early:
        return False
    return early[-1] - best.history[-1][1] < STALLED * early[-1]
