"""The only bridge between the user's world and the solvers'."""

import sys

from advrp.solving import progress

sys.modules["advrp.progress"] = progress  # a Progress pickled by 0.1.0 names it so
