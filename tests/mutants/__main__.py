"""Mutation testing of the vectors: python -m tests.mutants [advrp_fast/moves.py ...]

Each mutant of a twin must fail a vector. One that passes them all must change no result in a wider
comparison with its twin, and survivors.txt must give the reason why it never can.
"""

import multiprocessing
import random
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import cache

from advrp.conformance.random_cases import random_cases
from advrp.conformance.random_sizes import random_town
from advrp.conformance.runner import Case
from advrp.conformance.vector_cases import vector_cases

from advrp.ports.compare import run_request
from advrp_ref import Parameters
from tests.cases import ROOT
from tests.mutants.making import mutants_of
from tests.mutants.survivors import excused, listing
from tests.mutants.trial import first_failure, probes

SOURCE, TWINS = ROOT / "src", ("advrp_ref", "advrp_fast")
FAILED, HUNG, EXCUSED = "fail a vector", "hang on a vector", "change no result"
MISSED, UNEXPLAINED = "change a result, and pass the vectors", "survive with no reason given"


@cache
def vectors(twin):
    """The reference has no fast paths, so its mutants must fail without the slow sizes.json."""
    cases = vector_cases(python=True)
    return probes(twin, (c for c in cases if twin == "advrp_fast" or "sizes[" not in c.name))


@cache
def wider(twin):
    if twin == "advrp_ref":
        return probes(twin, random_cases(seed for seed in range(25) if seed % 5 != 4))
    towns = [random_town(random.Random(genes), genes) for genes in (70, 150)]
    runs = [run_request(town, Parameters("ga-adp", 24, 4), 1) for town in towns]
    return probes(twin, [*random_cases(range(20)), *(Case("a whole run", run) for run in runs)])


def verdict(mutant):
    twin = mutant.file.split("/")[0]
    own = vectors(twin)
    if failure := first_failure(mutant, own):
        number, hung = failure
        own.insert(0, own.pop(number))  # the next mutant lies near, so it may well fail there too
        return HUNG if hung else FAILED
    if first_failure(mutant, wider(twin)):
        return MISSED
    return EXCUSED if mutant.key in excused() else UNEXPLAINED


def mutants_in(file):
    return sorted(mutants_of(file, (SOURCE / file).read_text()), key=lambda mutant: mutant.key)


def main(files):
    counts, found = {twin: Counter() for twin in TWINS}, {}
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("fork")) as pool:
        for file, mutants in zip(files, list(pool.map(mutants_in, files)), strict=True):
            verdicts = list(pool.map(verdict, mutants))
            counts[file.split("/")[0]].update(verdicts)
            print(f"{file}: {_counted(Counter(verdicts))}", flush=True)
            for mutant, each in zip(mutants, verdicts, strict=True):
                found.setdefault(each, set()).add(mutant.key)
    listed = {key for key in excused() if key[0] in files}
    faults = {each: found.get(each) for each in (MISSED, UNEXPLAINED)}
    # Whether a mutant that is merely very slow hangs depends on the machine.
    survivors = found.get(EXCUSED, set()) | found.get(HUNG, set())
    faults["are listed as survivors, and are none"] = listed - survivors
    for fault, keys in faults.items():
        if keys:
            print(f"\nThese {fault}:\n\n{listing(keys)}")
    for twin, own in counts.items():
        print(f"{twin}: {_counted(own)}")
    return any(faults.values())


def _counted(verdicts):
    parts = (f"{count:,} {each}" for each, count in verdicts.most_common())
    return ", ".join([f"{verdicts.total():,} mutants", *parts])


if __name__ == "__main__":
    paths = (path for twin in TWINS for path in sorted((SOURCE / twin).glob("*.py")))
    sys.exit(main(sys.argv[1:] or [path.relative_to(SOURCE).as_posix() for path in paths]))
