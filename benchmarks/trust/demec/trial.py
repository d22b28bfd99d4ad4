"""One sheet, reduced and set beside its truth."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, NamedTuple

import numpy as np

import labdata
from benchmarks.trust.demec import booking
from benchmarks.trust.demec.joints import MODULUS, Test, simulate
from benchmarks.trust.demec.slips import SLIPS, Slip
from labdata.result.schema import ResultData
from labdata.result.schema.gauges import StrainData

TOLERANCE = 0.1
"""Of the yield strain, and of the yield strength."""

Verdict = Literal["right", "warned", "doubted", "refused", "silently wrong"]


class Outcome(NamedTuple):
    """`warned` is right wherever it gives a number. A warning never excuses a wrong one."""

    verdict: Verdict
    account: str


def slip_of(seed: int) -> str:
    return list(SLIPS)[seed % len(SLIPS)]


def run(seed: int, slip: Slip | None, lone: bool = False) -> Outcome:
    """`lone` leaves a hoop with studs on one face, and aims the slip there."""
    random = np.random.default_rng(seed)
    test = simulate(random)
    test.aimed_at = [n for each in test.gauges for n in each["demec"]]
    if lone:
        test.aimed_at = ["H2 N"]
        test.keep_one_face(test.gauges[1], "H2 N")
    habits = booking.choose(test, random)
    done = f"{slip(test, habits, random) if slip else 'sound'} ({', '.join(habits.values())})"
    with TemporaryDirectory() as folder:
        booking.write(test, habits, path := Path(folder, "demec.xlsx"))
        description = {
            "specimen": {"synthetic": True, "hoops": {"yield_strength": f"{test.strength} MPa"}},
            "demec": {"path": str(path), **test.demec},
            "gauges": test.gauges,
        }
        try:
            data = labdata.reduce(description, logs=test.log).view
        except labdata.InputError as error:
            return Outcome("refused", f"{done}: {error}")
    doubts = {each["about"]: each["reason"] for each in data["doubts"] or []}
    if wrong := _wrong_stage(test, data) or _wrong_strain(test, data) or _wrong_yield(test, data):
        return Outcome("silently wrong", f"{done}: {wrong}")
    said = " ".join([*doubts.values(), *data["warnings"]])
    return Outcome("doubted" if doubts else "warned" if said else "right", f"{done}: {said}")


def _raised(data: ResultData) -> set[str]:
    return {each["about"] for each in data["doubts"] or []}


def _doubts(data: ResultData, row: StrainData) -> set[str]:
    """A doubt excuses only the strains that name it."""
    return _raised(data) & set(row["doubts"] or [])


def _wrong_stage(test: Test, data: ResultData) -> str | None:
    if len(data["strains"]) != len(test.booked) * len(test.gauges):
        return f"{len(data['stages'])} stages for {len(test.booked)}"
    marked = {mark["stage_index"] for mark in data["sheet"]["marks"]} if data["sheet"] else set()
    for index, (stage, found) in enumerate(zip(test.booked, data["stages"], strict=True)):
        force = np.inf if found["force"] is None else found["force"]
        excused = "stages.sample" in _raised(data) and (found["sample"] is None or index in marked)
        if not excused and abs(force - test.loads[stage]) > 5:
            return f"stage {stage} has a force of {force:.0f} kN for {test.loads[stage]:.0f}"
    return None


def _wrong_strain(test: Test, data: ResultData) -> str | None:
    """The first number that is out by more than the tolerance, or is missing with no reason."""
    allowed = TOLERANCE * test.strength
    for row in data["strains"]:
        name, stage = row["gauge"], test.booked[row["stage_index"]]
        strain, stress = test.strains[name][stage] * 1e6, test.stresses[name][stage]
        where, doubts = f"{name} at stage {stage}", _doubts(data, row)
        if None in (row["strain"], row["stress"]) and not row["flag"]:
            return f"{where} is missing, with no reason"
        if row["strain"] is not None and "strains.raw" not in doubts:
            low, high = row["corrected_range"] or [row["strain"]] * 2
            if max(low - strain, strain - high) > allowed / MODULUS * 1e6:
                return f"{where} is {row['strain']:.0f} microstrain for {strain:.0f}"
        if row["stress"] is not None and not doubts:
            low, high = row["stress_range"] or [row["stress"]] * 2
            if max(low - stress, stress - high) > allowed:
                return f"{where} is {row['stress']:.0f} MPa for {stress:.0f}"
    return None


def _wrong_yield(test: Test, data: ResultData) -> str | None:
    """A hoop that is said to have yielded and did not, or the reverse, by over the tolerance."""
    yielded = {each["gauge"] for each in data["yields"]}
    for name, strains in test.strains.items():
        reached = strains.max() * MODULUS / test.strength
        if any(_doubts(data, row) for row in data["strains"] if row["gauge"] == name):
            continue
        if abs(reached - 1) > TOLERANCE and (name in yielded) != (reached > 1):
            return f"{name} reached {reached:.2f} of yield, and is reported otherwise"
    return None
