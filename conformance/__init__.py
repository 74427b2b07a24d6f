"""The conformance suite; see docs/conformance.md.

It is installed as `advrp.conformance`, so its modules import each other by relative names.
"""
