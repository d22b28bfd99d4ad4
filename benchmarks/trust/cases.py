"""Which tests are spoilt by which faults, and how each one fares.

A case's id is the name of a sound test, such as `fe12`, `sine12` or `peer_005`, or that name, a
fault and a seed, such as `fe12:creep:7`.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from zlib import crc32

import numpy as np

import labdata
from benchmarks.trust.faults import FAULTS, DoesNotApply
from benchmarks.trust.instruments import simulated_trial
from benchmarks.trust.paces import PACES
from benchmarks.trust.records import Record, measured_trial
from benchmarks.trust.scoring import Miss, Verdict, misses, verdict
from benchmarks.trust.trial import Trial

SOUND = "none"
_SEEDS_PER_BASE = 100_000
_CASES_PER_SIMULATION = 6
_MEASURED_SHARE = 0.35


class UnknownCase(Exception):
    """An id that names no case."""


@dataclass(frozen=True)
class Outcome:
    case: str
    fault: str
    synthetic: bool
    summary: str
    misses: list[Miss]
    doubts: list[str]
    warnings: list[str]

    @property
    def verdict(self) -> Verdict:
        return verdict(self.misses)


def simulation_seeds(base: int, count: int) -> range:
    first = base * _SEEDS_PER_BASE
    return range(first, first + max(8, count // _CASES_PER_SIMULATION))


def simulated_names(base: int, count: int, paces: Sequence[str] = tuple(PACES)) -> list[str]:
    """The sound tests of a run. They take the paces at random."""
    return [
        f"{np.random.default_rng([seed, 3_000]).choice(paces)}{seed}"
        for seed in simulation_seeds(base, count)
    ]


def plan(
    base: int, count: int, faults: Sequence[str], simulated: Sequence[str], records: Sequence[str]
) -> list[list[str]]:
    """For each spoilt test, the ids to try until the fault applies to one."""
    planned = []
    for number in range(count):
        seed, fault = base * _SEEDS_PER_BASE + number, faults[number % len(faults)]
        random = np.random.default_rng([seed, 2_000])
        names = list(random.permutation(simulated))
        if records and random.random() < _MEASURED_SHARE:
            names = [*random.permutation(records)[:4], *names]
        planned.append([f"{name}:{fault}:{seed}" for name in names])
    return planned


def build(case: str, records: dict[str, Record]) -> tuple[Trial, str]:
    """The case's test, and what was done to it."""
    parts = re.fullmatch(r"([^:]+)(?::(\w+):(\d+))?", case)
    if not parts or (parts[2] and parts[2] not in FAULTS):
        raise UnknownCase(f"{case!r} is not an id such as fe12 or fe12:creep:7.")
    name, fault, seed = parts.groups()
    if simulated := re.fullmatch(rf"({'|'.join(PACES)})(\d+)", name):
        trial = simulated_trial(int(simulated[2]), simulated[1])
    elif name in records:
        trial = measured_trial(records[name])
    else:
        raise UnknownCase(f"There is no record called {name!r}.")
    if not fault:
        return trial, "sound"
    return FAULTS[fault](trial, np.random.default_rng([int(seed), crc32(name.encode())]))


def run_first(candidates: Sequence[str], records: dict[str, Record]) -> Outcome | None:
    for case in candidates:
        try:
            return judge(case, *build(case, records))
        except DoesNotApply:
            continue
    return None


def judge(case: str, trial: Trial, done: str) -> Outcome:
    fault = case.split(":")[1] if ":" in case else SOUND
    about = (case, fault, trial.synthetic, f"{trial.summary}; {done}")
    try:
        result = trial.reduce().to_dict()
    except Exception as error:
        # A refusal tells the user that something is amiss. A crash must fail the run.
        refused = isinstance(error, labdata.InputError)
        miss = Miss("result", "a result", f"{type(error).__name__}: {error}", doubted=refused)
        return Outcome(*about, [miss], doubts=[], warnings=[str(error)])
    doubts = [f"{doubt['about']}: {doubt['reason']}" for doubt in result.get("doubts", [])]
    return Outcome(*about, misses(result, trial.truth), doubts, result["warnings"])
