"""A displacement gauge that slips: one step out of pace, after which the cycles are off centre."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reduction.analysis import Analysis
from reduction.arrays import Floats
from reduction.cycles import runs_of
from reduction.findings import MATERIAL
from reduction.scanning import large_steps, new_rows, step_sizes

_RARE = 3
_LEAST = 0.025  # of the greatest amplitude
_OUT_OF_PACE, _FAR_OUT = 1.7, 2.8  # times the greatest of the steps around
_SLIGHT = 0.01  # of the peak force
_SETTLED = 3  # cycles
_SPAN = 3  # samples
_NEARBY, _BESIDE = np.array([-3, -2, -1, 1, 2, 3]), np.array([-1, 0, 1])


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
    if not len(steps):
        return []
    moving = np.flatnonzero(new_rows(displacement, force)[1:])
    places = moving.searchsorted(steps)[:, None]
    around, beside = (moving.take(places + each, mode="clip") for each in (_NEARBY, _BESIDE))

    def usual(values: Floats) -> Floats:
        return np.asarray(np.nan_to_num(step_sizes(values, around)).max(axis=1))

    moves = displacement[beside + 1] - displacement[beside]
    sizes, pace = np.nan_to_num(moves[:, 1] - (moves[:, 0] + moves[:, 2]) / 2), usual(displacement)
    # Where the logger paused, or a curve was digitised unevenly, the load steps too.
    slight = _SLIGHT * max(abs(run.peak_force) for run in analysis.runs)
    alone = step_sizes(force, steps) <= np.maximum(_OUT_OF_PACE * usual(force), slight)
    # A slip against the movement is partly hidden by it.
    backward = (moves[:, 1] * moves[:, 0] < 0) & (moves[:, 1] * moves[:, 2] < 0)
    alone &= np.abs(np.where(backward, sizes, moves[:, 1])) > _OUT_OF_PACE * pace
    alone &= steps < analysis.runs[-1].peak_sample
    far = alone & (np.abs(sizes) > _FAR_OUT * pace)
    # A slip is a rare event, but some digitised curves leave out stretches everywhere. That makes
    # long steps onwards, and never a step back while the load goes on.
    loads = np.sign(force[beside + 1] - force[beside])
    zigzag = backward & (np.abs(loads.sum(axis=1)) == len(_BESIDE))
    common = np.where(zigzag, _common(sizes[far & zigzag]), _common(sizes[far]))
    found = []
    for i in np.flatnonzero(alone & (np.abs(sizes) > _LEAST * reach)):
        step, size = int(steps[i]), float(sizes[i])
        if moves[i, 0] * moves[i, 2] < 0:  # at a reversal, the specimen moved either way
            either = [size, *(moves[i, 1] - moves[i, ::2]).tolist()]
            size = min(either, key=lambda each: _scatter(analysis, step, each))
        moved, stayed = (_scatter(analysis, step, shift) / abs(size) for shift in (size, 0.0))
        if abs(size) <= 1.5 * common[i]:
            likely = certain = bool(far[i]) and moved < 1 / 5 and stayed > 2 / 3
        else:
            certain = moved < 1 / 3
            impossible = zigzag[i] or is_impossible(displacement, force, step + 1)
            likely = far[i] and (stayed >= 1 / 3 or impossible)
        # A step that passes for a run of its own spoils the cycles that would have shown it.
        a_run = any(
            (run.start_sample, run.peak_sample) == (step, step + 1) for run in analysis.runs
        )
        if certain or likely or (a_run and far[i] and backward[i]):
            found.append(Slip(step + 1, size, certain))
    return _each_shift_once(found, analysis)


def _common(sizes: Floats) -> float:
    """The size that several of these steps reach, or 0 if they are rare."""
    return float(np.sort(np.abs(sizes))[-_RARE]) if len(sizes) >= _RARE else 0.0


def _each_shift_once(slips: list[Slip], analysis: Analysis) -> list[Slip]:
    """Of the steps that would explain one move of the cycles, the one that fits it best."""

    def misfit(slip: Slip, *others: Slip) -> float:
        return _scatter(analysis, slip.sample - 1, slip.size, others) / abs(slip.size)

    proven: list[Slip] = []
    for slip in sorted((each for each in slips if each.certain), key=misfit):
        if misfit(slip, *proven) < 1 / 3:
            proven.append(slip)
    return [each for each in slips if each in proven or not each.certain]


def gradual_slip(analysis: Analysis) -> Slip | None:
    """A move of the cycles' centre that later levels keep, however slowly it came about.

    A rig that runs out of stroke is off centre too, but by more at each level.
    """
    tips = np.array(
        [
            [run.peak_displacement for run in runs_of(each, analysis.runs)]
            for each in analysis.cycles
        ]
    ).reshape(-1, 2)
    centres, amplitudes = tips.mean(axis=1), np.ptp(tips, axis=1) / 2
    moves = np.abs(np.diff(centres))
    for last in range(1, len(centres) - 2):
        before = centres[max(0, last - _SETTLED + 1) : last + 1]
        if moves[last] <= max(2 * np.ptp(before), _SLIGHT * amplitudes[last]):
            continue
        for first in range(last + 1, min(last + 2 + _SETTLED, len(centres) - 1)):
            after, reach = centres[first:], amplitudes[first:]
            size = float(np.median(after) - np.median(before))
            steady = max(np.ptp(before), np.ptp(after)) < abs(size) / 5
            # Cycles of another size, or of the size before, show that no amplitude was changed.
            proven = (
                np.ptp(reach) > abs(size) / 2 or abs(reach[0] - amplitudes[last]) < abs(size) / 5
            )
            if steady and proven and abs(size) > _LEAST * amplitudes.max():
                sample = analysis.runs[analysis.cycles[last].second_run - 1].peak_sample
                return Slip(sample, size, certain=False)
    return None


def is_impossible(displacement: Floats, force: Floats, sample: int) -> bool:
    """Whether the load keeps its slope on both sides of a step, but ignores the step itself."""
    if not _SPAN < sample < len(force) - _SPAN:
        return False
    ends = sample + np.array([-1 - _SPAN, -1, 0, _SPAN])
    travel, gain = np.diff(displacement[ends]), np.diff(force[ends])
    steady = travel[0] * travel[2] > 0 and gain[0] * gain[2] > 0
    if not steady or abs(travel[1]) < 2 * np.abs(travel[::2]).max():
        return False
    if travel[1] * travel[0] < 0 < gain[1] * gain[0]:  # it steps back, and the load goes on
        return True
    expected = np.abs(gain / travel)[::2].min() * abs(travel[1])
    return bool(expected > max(5 * abs(gain[1]), MATERIAL * np.nanmax(np.abs(force))))


def leaves_no_shift(displacement: Floats, sample: int, analysis: Analysis) -> bool:
    """Whether the cycles are centred alike either side of a step, as where samples were missed."""
    size = abs(displacement[sample] - displacement[sample - 1])
    return bool(_scatter(analysis, sample - 1, 0.0) < size / 3)


def _scatter(analysis: Analysis, step: int, size: float, others: Sequence[Slip] = ()) -> float:
    """How far apart the cycles around a step are centred, once a slip of this size is taken out.

    The `others` are taken out too.
    """
    before, after = [], []
    for cycle in analysis.cycles:
        runs = runs_of(cycle, analysis.runs)
        centre = sum(run.peak_displacement for run in runs) / 2
        centre -= sum(o.size / 2 for o in others for run in runs if run.peak_sample >= o.sample)
        if later := sum(run.peak_sample > step for run in runs):
            after.append(centre - size * later / 2)
        else:
            before.append(centre)
    centres = [*before[-2:], *after[:2]]
    return float(np.ptp(centres)) if before and after and len(centres) > 2 else np.inf
