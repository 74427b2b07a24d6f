"""A study's statistics, tables and figures, from its records alone."""
