"""What the operators work on: the problem, a solution, the prices and the random numbers."""
