"""A displacement gauge that slips: one step out of pace, after which the cycles are off centre."""

from typing import NamedTuple

import numpy as np

from reduction.analysis import Analysis
from reduction.arrays import Floats
from reduction.scanning import large_steps, step_sizes

_RARE = 3
_LEAST = 0.025  # of the greatest amplitude
_OUT_OF_PACE, _FAR_OUT = 1.7, 3.0  # times the greatest of the steps around
_NEARBY = np.array([-3, -2, -1, 1, 2, 3])


class Slip(NamedTuple):
    sample: int
    """The first one after the step."""
    size: float
    certain: bool
    """True if the cycles after it have moved by as much; False if they cannot tell."""


def find_slips(displacement: Floats, force: Floats, analysis: Analysis) -> list[Slip]:
    """The steps that the specimen did not take."""
    reach = max(abs(run.peak_displacement) for run in analysis.runs)
    steps = large_steps(displacement, _LEAST / 2 * reach)
    steps = steps[(steps > 0) & (steps < len(displacement) - 2)]
    around = np.clip(steps[:, None] + _NEARBY, 0, len(displacement) - 2)

    def out_of_pace(values: Floats, times: float) -> np.ndarray:
        usual = np.nan_to_num(step_sizes(values, around)).max(axis=1)
        return np.asarray(step_sizes(values, steps) > times * usual)

    # Where the logger paused, or a curve was digitised unevenly, the load steps too.
    alone = out_of_pace(displacement, _OUT_OF_PACE) & ~out_of_pace(force, _OUT_OF_PACE)
    moves = np.diff(displacement[steps[alone, None] + np.arange(-1, 3)])
    sizes = np.nan_to_num(moves[:, 1] - (moves[:, 0] + moves[:, 2]) / 2)
    # A slip is a rare event. An unevenly digitised curve has such steps everywhere.
    usual = np.sort(np.abs(sizes))[-_RARE] if len(sizes) >= _RARE else 0.0
    found = []
    for step, size, far in zip(
        steps[alone].tolist(),
        sizes.tolist(),
        out_of_pace(displacement, _FAR_OUT)[alone],
        strict=True,
    ):
        if abs(size) > max(1.5 * usual, _LEAST * reach) and step < analysis.runs[-1].peak_sample:
            moved, stayed = (_scatter(analysis, step, shift) for shift in (size, 0.0))
            certain = moved < abs(size) / 3
            if certain or (far and stayed >= abs(size) / 3):
                found.append(Slip(step + 1, size, certain))
    return found


def _scatter(analysis: Analysis, step: int, size: float) -> float:
    """How far apart the cycles around a step are centred, once a slip of this size is taken out."""
    before, after = [], []
    for cycle in analysis.cycles:
        runs = [analysis.runs[number - 1] for number in (cycle.first_run, cycle.second_run)]
        centre = sum(run.peak_displacement for run in runs) / 2
        if later := sum(run.peak_sample > step for run in runs):
            after.append(centre - size * later / 2)
        else:
            before.append(centre)
    centres = [*before[-2:], *after[:2]]
    return float(np.ptp(centres)) if before and after and len(centres) > 2 else np.inf
