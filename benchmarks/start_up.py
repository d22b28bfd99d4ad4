"""The time of --help and of a usage error, each over that of importing xarray and pyplot.

The target for both is under 1/3.
"""

import subprocess
import sys
from time import perf_counter

ROUNDS = 5
COMMANDS = {
    "imports": (["-c", "import xarray, matplotlib.pyplot"], 0),
    "help": (["-m", "labdata", "--help"], 0),
    "usage error": (["-m", "labdata", "reduce", "--no-such-option"], 2),
}


def seconds(arguments: list[str], status: int) -> float:
    start = perf_counter()
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    if done.returncode != status:
        raise SystemExit(f"{' '.join(arguments)} ended with {done.returncode}: {done.stderr}")
    return perf_counter() - start


if __name__ == "__main__":
    # Taken in turn, so that a busy spell falls on all alike.
    rounds = [{name: seconds(*each) for name, each in COMMANDS.items()} for _ in range(ROUNDS)]
    best = {name: min(each[name] for each in rounds) for name in COMMANDS}
    for name in ("help", "usage error"):
        print(f"{name} over imports: {best[name] / best['imports']:.3f}")
