"""Reading against numpy.loadtxt on the same numbers: python -m benchmarks.reading"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import advrp
from benchmarks.data import peak_megabytes
from benchmarks.scale import town


def write_files(stops: int, folder: Path) -> dict[str, tuple[Path, Path, str | None]]:
    """For each form its file, and the bare numbers with their separator."""
    matrix, names = town(stops), [f"Stop {row}" for row in range(stops + 1)]
    np.savetxt(folder / "bare.csv", matrix / 1000, "%.3f", ",")
    np.savetxt(folder / "bare.txt", matrix, "%d")
    lines = (folder / "bare.csv").read_text().splitlines()
    table = "\n".join([",".join(["", *names]), *map("{},{}".format, names, lines)])
    (folder / "named.csv").write_text(table)
    (folder / "european.csv").write_text(table.replace(",", ";").replace(".", ","))
    head = f"DIMENSION: {stops + 1}\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
    (folder / "tsplib.atsp").write_text(head + (folder / "bare.txt").read_text() + "EOF\n")
    return {
        "CSV with names": (folder / "named.csv", folder / "bare.csv", ","),
        "CSV with decimal commas": (folder / "european.csv", folder / "bare.csv", ","),
        "TSPLIB": (folder / "tsplib.atsp", folder / "bare.txt", None),
    }


def seconds(read, *arguments, **options) -> float:
    started = time.perf_counter()
    read(*arguments, **options)
    return time.perf_counter() - started


def main() -> None:
    print(
        "| form | stops | seconds | times loadtxt | added memory, times the matrix |\n"
        "|---|--:|--:|--:|--:|"
    )
    for stops in (500, 5000):
        with tempfile.TemporaryDirectory() as folder:
            for form, (file, bare, separator) in write_files(stops, Path(folder)).items():
                turns = [
                    (seconds(advrp.read, file), seconds(np.loadtxt, bare, delimiter=separator))
                    for _ in range(3)
                ]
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
