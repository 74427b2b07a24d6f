"""How much work a solve does. Work is counted in annealing steps, so that a seed repeats."""

STEPS_AN_ITERATION = 50
# Where no option sets it: a second for 100 stops, and 30 at most.
ITERATIONS_A_STOP, LEAST_ITERATIONS, MOST_ITERATIONS = 80, 2000, 100_000
ATTEMPTS = 4  # times as many, within that most, while there is no plan
MOST_STOPS_UNHURRIED = 2000  # up to here, the search itself gives a first plan soon enough
MOST_STOPS_SMALL = 40  # up to here, a default solve tries hard for a proof


def usual_iterations(size: int) -> int:
    return min(MOST_ITERATIONS, max(LEAST_ITERATIONS, ITERATIONS_A_STOP * size))
