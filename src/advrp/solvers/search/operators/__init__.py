"""The compiled ways to change a solution: annealing, local search and crossover."""
