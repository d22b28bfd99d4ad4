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
    test.aimed_at = [n for each in test.gauges if len(each["demec"]) == 2 for n in each["demec"]]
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
    if "strains.raw" not in doubts and (wrong := _wrong(test, data, "stages.sample" in doubts)):
        return Outcome("silently wrong", f"{done}: {wrong}")
    said = " ".join([*doubts.values(), *data["warnings"]])
    return Outcome("doubted" if doubts else "warned" if said else "right", f"{done}: {said}")


def _wrong(test: Test, data: ResultData, ties_doubted: bool) -> str | None:
    """The first number that is out by more than the tolerance, or is missing with no reason."""
    if len(data["strains"]) != len(test.booked) * len(test.gauges):
        return f"{len(data['stages'])} stages for {len(test.booked)}"
    for stage, found in zip(test.booked, data["stages"], strict=True):
        force = np.inf if found["force"] is None else found["force"]
        if not ties_doubted and abs(force - test.loads[stage]) > 5:
            return f"stage {stage} has a force of {force:.0f} kN for {test.loads[stage]:.0f}"
    allowed = TOLERANCE * test.strength
    for row in data["strains"]:
        name, stage = row["gauge"], test.booked[row["stage_index"]]
        strain, stress = test.strains[name][stage] * 1e6, test.stresses[name][stage]
        where = f"{name} at stage {stage}"
        if None in (row["strain"], row["stress"]) and not row["flag"]:
            return f"{where} is missing, with no reason"
        if row["strain"] is not None:
            low, high = row["corrected_range"] or [row["strain"]] * 2
            if max(low - strain, strain - high) > allowed / MODULUS * 1e6:
                return f"{where} is {row['strain']:.0f} microstrain for {strain:.0f}"
        known = row["stress"] is not None and not row["corrected_range"]
        if known and abs((row["stress"] or 0) - stress) > allowed:
            return f"{where} is {row['stress']:.0f} MPa for {stress:.0f}"
    return None
