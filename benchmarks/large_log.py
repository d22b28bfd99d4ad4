"""Reducing a long text log beside `pandas.read_csv` of it, and how the cost of a reduction grows.

    python -m benchmarks.large_log [--rows N] [--repeats N] [CASE ...]

The logs are synthetic, and have 64 columns. Each side runs in a fresh process and pays for its own
imports. pandas is told the dialect, and leaves timestamps as text. pandas 3.1 parses some files on
several threads, so the ratio of times depends on its version and the cores. Needs Linux or macOS.
"""

import argparse
import os
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

from benchmarks.analyse import peak_memory, seconds
from benchmarks.text_logs import TITLE_ROWS, Dialect, write_description, write_log, write_sheet

COLUMNS, GAUGES, CYCLES = 64, 59, 36
DIALECTS = {
    "plain": Dialect(),
    "untidy": Dialect(";", ",", "\r\n", "cp1252", True, "%d.%m.%Y %H:%M:%S,%f", faulty=True),
    "utf-16": Dialect("\t", ".", "\r\n", "utf-16", True, "%Y-%m-%d %H:%M:%S.%f"),
    "exponents": Dialect("\t", exponents=True),
}


class Cost(NamedTuple):
    wall: float
    processor: float
    memory: int
    """The peak of the whole process [bytes]."""


def run(arguments: list[str], folder: Path) -> Cost:
    # Both sides keep their compiled modules, as installed packages do.
    environment = {**os.environ, "PYTHONPYCACHEPREFIX": str(folder / "compiled")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    shutil.rmtree(folder / "results", ignore_errors=True)
    start = perf_counter()
    with subprocess.Popen(
        [sys.executable, *arguments], env=environment, stdout=subprocess.DEVNULL
    ) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {arguments}")
    memory = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(perf_counter() - start, usage.ru_utime + usage.ru_stime, memory)


def commands(dialect: Dialect, folder: Path) -> dict[str, list[str]]:
    log = str(folder / "log.csv")
    options = {"sep": dialect.delimiter, "decimal": dialect.decimal, "encoding": dialect.encoding}
    skipped = [*range(TITLE_ROWS), TITLE_ROWS + 1] if dialect.titled else None
    parse = f"import pandas; pandas.read_csv({log!r}, skiprows={skipped}, **{options})"
    reduce = ["-m", "labdata", "reduce", "--no-report", "-o", str(folder / "results")]
    return {
        "pandas": ["-W", "ignore", "-c", parse],
        "reading  ": ["-c", f"import labdata; labdata.read({log!r})"],
        "log alone": [*reduce, log],
        "described": [*reduce, str(folder / "test.toml")],
    }


def compare(name: str, rows: int, repeats: int, folder: Path) -> None:
    dialect = DIALECTS[name]
    sides = commands(dialect, folder)
    write_description(folder / "test.toml", GAUGES)
    write_log(folder / "log.csv", dialect, 5000, GAUGES, CYCLES)
    run(sides["described"], folder)  # compiles the modules
    write_log(folder / "log.csv", dialect, rows, GAUGES, CYCLES)
    # Some virtual machines are slow to give memory that was not just in use, so each side is also
    # timed straight after itself.
    costs: dict[str, list[Cost]] = {side: [] for side in sides}
    for side in [*sides] * repeats:
        costs[side].append(run(sides[side], folder))
    in_turn = {side: best(own) for side, own in costs.items()}
    for side, command in sides.items():
        costs[side] += [run(command, folder) for _ in range(repeats)]
    at_best = {side: best(own) for side, own in costs.items()}
    theirs = at_best.pop("pandas")
    size = (folder / "log.csv").stat().st_size
    print(
        f"{name}, {size / 1e6:.0f} MB: pandas {version('pandas')} takes "
        f"{in_turn['pandas'].wall:.2f} s in turn and {theirs.wall:.2f} s at best, "
        f"and {theirs.processor:.2f} s of the processors"
    )
    for side, cost in at_best.items():
        print(
            f"  {side}  {cost.wall:6.2f} s  "
            f"time x {in_turn[side].wall / in_turn['pandas'].wall:.2f} in turn, "
            f"x {cost.wall / theirs.wall:.2f} at best, "
            f"processor x {cost.processor / theirs.processor:.2f}, "
            f"memory x {cost.memory / (8 * rows * COLUMNS):.2f} of the numbers"
        )


def best(costs: list[Cost]) -> Cost:
    """The least times, and the most memory."""
    walls, processors, memories = zip(*costs, strict=True)
    return Cost(min(walls), min(processors), max(memories))


def growth(name: str, rows: int, folder: Path) -> None:
    """In this process, so that imports do not flatter the ratio."""
    import labdata
    from readers.tables import columns

    columns._LONG = sys.maxsize  # so that NumPy holds every column, and its memory is counted

    def work() -> None:
        shutil.rmtree(folder / "results", ignore_errors=True)
        labdata.reduce(folder / "test.toml").save(folder / "results", report=False)

    sizes = {
        "samples": [(rows // 10, 12, CYCLES), (rows, 12, CYCLES)],
        "gauges": [(rows // 20, 60, CYCLES), (rows // 20, 600, CYCLES)],
        "cycles": [(rows // 20, 12, rows // 4000), (rows // 2, 12, rows // 400)],
    }[name]
    costs = []
    for samples, gauges, cycles in sizes:
        write_log(folder / "log.csv", Dialect(), samples, gauges, cycles)
        write_sheet(folder / "demec.csv", samples, cycles)
        write_description(folder / "test.toml", gauges, with_sheet=True)
        costs.append((seconds(work), peak_memory(work)))
    (time, memory), (more_time, more_memory) = costs
    print(
        f"Ten times the {name}, to {samples:,} samples, {gauges} gauges and {cycles:,} cycles: "
        f"processor x {more_time / time:.1f}, memory x {more_memory / memory:.1f}"
    )


def again(rows: int, folder: Path) -> None:
    """Reducing a described test whose log is already parsed, as after an edit."""
    import labdata
    from labdata.remembering import Memory

    for gauges in (8, GAUGES):
        write_log(folder / "log.csv", Dialect(), rows, gauges, CYCLES)
        write_description(folder / "test.toml", gauges)
        with Memory().in_use():
            labdata.reduce(folder / "test.toml")
            time = seconds(lambda: labdata.reduce(folder / "test.toml"))
        print(f"Again, with {rows:,} samples and {gauges} gauges: {time:.2f} s of the processors")


if __name__ == "__main__":
    cases = [*DIALECTS, "again", "samples", "gauges", "cycles"]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(cases))
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=3, help="the best time counts")
    given = parser.parse_args()
    if unknown := set(given.cases) - set(cases):
        parser.error(f"there is no case {unknown.pop()!r}; choose from {', '.join(cases)}")
    with TemporaryDirectory() as scratch:
        # The dialects come first: a new process counts its parent's memory as its own peak.
        for case in (each for each in cases if each in (given.cases or cases)):
            if case in DIALECTS:
                compare(case, given.rows, given.repeats, Path(scratch))
            elif case == "again":
                again(given.rows, Path(scratch))
            else:
                growth(case, given.rows, Path(scratch))
