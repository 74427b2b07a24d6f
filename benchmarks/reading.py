"""Reading against numpy.loadtxt or json.load on the same numbers: python -m benchmarks.reading"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import advrp
from benchmarks.data import peak_megabytes
from benchmarks.scale import town


def write_files(stops: int, folder: Path) -> dict[str, tuple[Path, Callable[[], object]]]:
    """For each form its file, and the plainest way to load the same numbers."""
    matrix, names = town(stops), [f"Stop {row}" for row in range(stops + 1)]
    np.savetxt(folder / "bare.csv", matrix / 1000, "%.3f", ",")
    np.savetxt(folder / "bare.txt", matrix, "%d")
    lines = (folder / "bare.csv").read_text().splitlines()
    table = "\n".join([",".join(["", *names]), *map("{},{}".format, names, lines)])
    (folder / "named.csv").write_text(table)
    (folder / "european.csv").write_text(table.replace(",", ";").replace(".", ","))
    head = f"DIMENSION: {stops + 1}\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
    (folder / "tsplib.atsp").write_text(head + (folder / "bare.txt").read_text() + "EOF\n")
    rows = (matrix / 1000).tolist()
    with (folder / "lists.json").open("w") as file:
        json.dump({"data": {"names": names, "km": rows}}, file)
    with (folder / "objects.json").open("w") as file:
        inner = (dict(zip(names, row, strict=True)) for row in rows)
        json.dump(dict(zip(names, inner, strict=True)), file)
    commas = partial(np.loadtxt, folder / "bare.csv", delimiter=",")
    return {
        "CSV with names": (folder / "named.csv", commas),
        "CSV with decimal commas": (folder / "european.csv", commas),
        "TSPLIB": (folder / "tsplib.atsp", partial(np.loadtxt, folder / "bare.txt")),
        "JSON, nested lists": (folder / "lists.json", partial(load, folder / "lists.json")),
        "JSON, nested objects": (folder / "objects.json", partial(load, folder / "objects.json")),
    }


def load(path: Path) -> object:
    with path.open() as file:
        return json.load(file)


def seconds(read, *arguments) -> float:
    started = time.perf_counter()
    read(*arguments)
    return time.perf_counter() - started


def main() -> None:
    print(
        "| form | stops | seconds | times the plain load | added memory, times the matrix |\n"
        "|---|--:|--:|--:|--:|"
    )
    for stops in (500, 5000):
        with tempfile.TemporaryDirectory() as folder:
            for form, (file, plain) in write_files(stops, Path(folder)).items():
                turns = [(seconds(advrp.read, file), seconds(plain)) for _ in range(3)]
                ours, theirs = np.median(turns, axis=0)
                added = float(
                    subprocess.check_output([sys.executable, "-m", "benchmarks.reading", file])
                )
                print(
                    f"| {form} | {stops:,} | {ours:.2f} | {ours / theirs:.2f} | "
                    f"{added / (8e-6 * (stops + 1) ** 2):.1f} |"
                )


if __name__ == "__main__":
    if sys.argv[1:]:
        before = peak_megabytes()
        advrp.read(sys.argv[1])
        print(peak_megabytes() - before)
    else:
        main()
