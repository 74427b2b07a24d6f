"""python -m conformance, in a clone, is `advrp conformance`."""

import sys

from advrp.cli import main

main(["conformance", *sys.argv[1:]])
