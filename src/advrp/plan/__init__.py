"""What the user gets, and the check that judges it."""

from advrp.plan.plan import Plan, Route

__all__ = ["Plan", "Route"]
