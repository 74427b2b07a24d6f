"""One study by one worker and by two, in turns: python -m benchmarks.workers"""

import subprocess
import sys
import tempfile
import time

from benchmarks.data import data_file


def seconds(workers: int) -> float:
    with tempfile.TemporaryDirectory() as out:
        options = ["--data", data_file(""), "--out", out, "--instances=ftv47", "--runs=2"]
        started = time.perf_counter()
        command = [sys.executable, "-m", "advrp", "study", *options, f"--workers={workers}"]
        subprocess.run(command, check=True, capture_output=True)
        return time.perf_counter() - started


if __name__ == "__main__":
    one, two, two_again, one_again = map(seconds, (1, 2, 2, 1))
    one, two = (one + one_again) / 2, (two + two_again) / 2
    print(f"One worker {one:.0f} s, two {two:.0f} s: {one / two:.2f} times as fast")
