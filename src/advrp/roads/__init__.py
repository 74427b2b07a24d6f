"""Distances from coordinates: straight lines, or the roads of an OSRM server."""
