"""The relaxation whose variables are arcs. It is close where routes are few and long."""
