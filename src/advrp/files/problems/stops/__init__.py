"""The table with a row for each stop, beside a matrix or by itself."""
