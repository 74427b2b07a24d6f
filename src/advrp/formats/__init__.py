"""Files to and from Problem and Plan. A file's content tells its format, and not its ending."""

from advrp.formats.plans import read_plan, write_plan
from advrp.formats.problems import read

__all__ = ["read", "read_plan", "write_plan"]
