"""Distances in a table: a matrix, or a row for each arc."""
