"""Spoils synthetic DEMEC sheets, and counts the strains that are silently wrong."""

import argparse
import sys
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import get_args

from numpy.random import Generator

from benchmarks.trust.demec.joints import Test
from benchmarks.trust.demec.slips import SLIPS, cell
from benchmarks.trust.demec.trial import Verdict, run, slip_of

_SIZES = {"one of two faces": (10, 20, 30), "a lone face": (20, 50, 100), "a bow": (0.2, 0.5, 1)}


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.trust.demec", description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="the first sheet's")
    parser.add_argument("--count", type=int, default=300, help="spoilt sheets (default: 300)")
    parser.add_argument("--sound", type=int, default=100, help="sound sheets (default: 100)")
    parser.add_argument("--sizes", type=int, default=0, help="sheets for each size of slip")
    parser.add_argument("--lone", action="store_true", help="spoil gauges that have one face")
    options = parser.parse_args(arguments)
    planned = [(slip_of(seed), seed) for seed in range(options.seed, options.seed + options.count)]
    planned += [("sound", options.seed + each) for each in range(options.sound)]
    counts: dict[str, Counter[str]] = {name: Counter() for name in ("sound", *SLIPS)}
    failed = False
    for name, seed in planned:
        verdict, account = run(seed, SLIPS.get(name), options.lone)
        counts[name][verdict] += 1
        if verdict in ("silently wrong", "refused") or (name == "sound" and verdict != "right"):
            failed = True
            print(f"{seed}, {name}, {verdict}: {account}", flush=True)
    for place, sizes in _SIZES.items() if options.sizes else ():
        for size in sizes:
            seeds = range(options.seed, options.seed + options.sizes)
            slip, lone = partial(_sized, place, size), place == "a lone face"
            counts[f"{size} in {place}"] = Counter(run(s, slip, lone).verdict for s in seeds)
    print(f"{'':32}", *(f"{verdict:>14}" for verdict in get_args(Verdict)))
    for name, found in counts.items():
        if found:
            print(f"{name:32}", *(f"{found[verdict]:14}" for verdict in get_args(Verdict)))
    return int(failed)


def _sized(place: str, size: float, test: Test, _: dict[str, str], random: Generator) -> str:
    """One reading out by so many divisions, or a bow by so many millimetres."""
    name, stage = cell(test, random, "Bow" if place == "a bow" else "H")
    test.columns[name][stage] += size * random.choice([-1, 1])
    return f"{name} at stage {stage}"


if __name__ == "__main__":
    sys.exit(main())
