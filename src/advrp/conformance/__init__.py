"""In a clone, this points to conformance/ at its root. A wheel has that folder here instead."""

from pathlib import Path

__path__ = [str(Path(__file__).parents[3] / "conformance")]
