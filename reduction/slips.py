"""A displacement gauge that slips: one step out of pace, after which the cycles are off centre."""

from typing import NamedTuple

import numpy as np

from reduction.analysis import Analysis
from reduction.arrays import Floats
from reduction.scanning import large_steps, step_sizes

_LEAST = 0.015  # of the greatest amplitude
_OUT_OF_PACE, _FAR_OUT = 1.7, 3.0  # times the greatest of the steps around
_NEARBY = np.array([-3, -2, -1, 1, 2, 3])


class Slip(NamedTuple):
    sample: int
    """The first one after the step."""
    size: float
    certain: bool
    """True if the cycles after it have moved by as much; False if there are none to tell."""


def find_slips(displacement: Floats, force: Floats, analysis: Analysis) -> list[Slip]:
    """The steps that the specimen did not take."""
    reach = max(abs(run.peak_displacement) for run in analysis.runs)
    steps = large_steps(displacement, _LEAST * reach)
    steps = steps[(steps > 0) & (steps < len(displacement) - 2)]
    around = np.clip(steps[:, None] + _NEARBY, 0, len(displacement) - 2)

    def out_of_pace(values: Floats, times: float) -> np.ndarray:
        usual = np.nan_to_num(step_sizes(values, around)).max(axis=1)
        return np.asarray(step_sizes(values, steps) > times * usual)

    # Where the logger paused, or a curve was digitised unevenly, the load steps too.
    alone = out_of_pace(displacement, _OUT_OF_PACE) & ~out_of_pace(force, _OUT_OF_PACE)
    found = []
    for step, far in zip(
        steps[alone].tolist(), out_of_pace(displacement, _FAR_OUT)[alone], strict=True
    ):
        before, own, after = np.diff(displacement[step - 1 : step + 3])
        size = float(own - (before + after) / 2)
        shifted = _shifts_the_cycles(analysis, step, size)
        if shifted or (shifted is None and far and np.isfinite(size)):
            found.append(Slip(step + 1, size, bool(shifted)))
    return found


def _shifts_the_cycles(analysis: Analysis, step: int, size: float) -> bool | None:
    before, centres = None, []
    for cycle in analysis.cycles:
        runs = [analysis.runs[number - 1] for number in (cycle.first_run, cycle.second_run)]
        centre = sum(run.peak_displacement for run in runs) / 2
        if later := sum(run.peak_sample > step for run in runs):
            centres.append((centre, size * later / 2))
        else:
            before = centre
    if before is None or not centres:
        return None
    return all(abs(centre - before - shift) < abs(shift) / 2 for centre, shift in centres[:2])
