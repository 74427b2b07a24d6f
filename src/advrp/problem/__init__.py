"""What the user asks, in the user's own labels and units."""

import sys

from advrp.problem import labels
from advrp.problem.problem import Problem

__all__ = ["Problem"]

sys.modules["advrp.labels"] = labels  # a Problem pickled by 0.1.0 names it so
