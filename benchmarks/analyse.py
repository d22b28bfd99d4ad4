"""`reduction.analyse` beside the `hysteresis` package, and how its cost grows.

    python -m benchmarks.analyse [peer] [growth]

The records are synthetic, and times are of the processor. The peer finds reversals, the area of
each half cycle and one direction's backbone, and is spared the slopes that it finds by default.
"""

import sys
import tracemalloc
from collections.abc import Callable
from functools import partial
from multiprocessing import TimeoutError as StillRunning
from multiprocessing import get_context
from time import perf_counter, process_time

import numpy as np

from benchmarks.records import LEVELS, cyclic
from reduction import analyse
from reduction.arrays import Floats

CYCLES = 36
THRESHOLD = 1.0  # mm: above the noise, and below the smallest cycle
PATIENCE = 60  # s; with a threshold alone, the peer's time grows as the square of the samples
GROWTH = {
    "samples": [(100_000, 36), (1_000_000, 36), (10_000_000, 36)],
    "cycles": [(2_000_000, 36), (2_000_000, 360), (2_000_000, 3_600)],
    "samples and cycles": [(10_000, 36), (100_000, 360), (1_000_000, 3_600)],
}


def seconds(work: Callable[[], object], clock: Callable[[], float] = process_time) -> float:
    """The best of up to five runs; fewer if they are slow."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 5:
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def peak_memory(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def time_peer(samples: int, spacing: int) -> tuple[float, int]:
    """The peer's time and count of cycles, with reversals at least `spacing` samples apart."""
    import hysteresis

    record, counts = np.column_stack(cyclic(samples, CYCLES)), []

    def work() -> None:
        curve = hysteresis.Hysteresis(record, spacing, revProminence=THRESHOLD, setSlope=False)
        np.add.reduceat(curve.area, curve.reversalIndexes[:-1])
        hysteresis.getBackboneCurve(curve, [CYCLES // LEVELS] * LEVELS)
        counts.append(curve.NCycles // 2)  # it counts half cycles

    return seconds(work), counts[0]


def default_count(displacement: Floats) -> str:
    from hysteresis.data import getCycleIndexes

    try:
        return f"{(len(getCycleIndexes(displacement)) - 1) // 2:,} cycles"
    except Exception as error:  # it raises no narrower kind
        return f"fails: {error}"


def compare(samples: int) -> None:
    displacement, force = cyclic(samples, CYCLES)
    work = partial(analyse, displacement, force)
    ours = seconds(work)
    print(f"{samples:,} samples of {CYCLES} cycles")
    print(f"  analyse, untuned             {ours:7.3f} s  {len(work().cycles)} cycles")
    spacings = {"threshold": 2, "threshold and spacing": samples // CYCLES // 2}
    for name, spacing in spacings.items():
        with get_context("spawn").Pool(1) as pool:
            try:
                theirs, count = pool.apply_async(time_peer, (samples, spacing)).get(PATIENCE)
                outcome = f"{theirs:7.3f} s  {count} cycles  {theirs / ours:.1f} times ours"
            except StillRunning:
                # Half the wait is allowed for starting up.
                least = PATIENCE / 2 / seconds(work, perf_counter)
                outcome = f"stopped at {PATIENCE} s      over {least:.0f} times ours"
        print(f"  peer, {name:<22} {outcome}")
    print(f"  peer, defaults                          {default_count(displacement)}")


def growth(name: str, sizes: list[tuple[int, int]]) -> None:
    print(f"Ten times the {name}")
    before = None
    for samples, cycles in sizes:
        work = partial(analyse, *cyclic(samples, cycles))
        found, time, memory = len(work().cycles), seconds(work), peak_memory(work)
        row = f"  {samples:>10,} samples {cycles:>6,} cycles, {found:>6,} found"
        row += f" {time:7.3f} s {memory / 1e6:6.1f} MB"
        if before:
            row += f"  time x {time / before[0]:.1f}, memory x {memory / before[1]:.1f}"
        print(row)
        before = time, memory


if __name__ == "__main__":
    parts = sys.argv[1:] or ["peer", "growth"]
    if "peer" in parts:
        for samples in (1_000_000, 10_000_000):
            compare(samples)
    if "growth" in parts:
        for name, sizes in GROWTH.items():
            growth(name, sizes)
