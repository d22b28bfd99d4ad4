"""The warnings of an analysis about its record and its runs."""

from collections.abc import Sequence

import numpy as np

from reduction.directions import DIRECTION_NAMES, Direction
from reduction.excursions import Excursion
from reduction.preparation import Pair, sample_list
from reduction.reversals import turning_points
from reduction.runs import Run
from reduction.screening import UNLOADED
from reduction.trace import Trace

_FAINT = 12  # standard deviations of the noise
_NOTABLE_UNLOADING = 0.25  # of the run's peak force


def screening_warnings(pair: Pair) -> list[str]:
    """What was left out of the record, or changed in it."""
    found = []
    if len(pair.gaps):
        found.append(
            f"Samples without a force or a displacement were left out: {len(pair.gaps)}, at "
            f"{sample_list(pair.gaps)} (counted from 0)."
        )
    if len(pair.strays):
        found.append(
            f"Stray samples that leap away from both neighbours were left out: "
            f"{len(pair.strays)}, at {sample_list(pair.strays)} (counted from 0)."
        )
    if pair.sign < 0:
        found.append(
            "Force and displacement were recorded with opposite signs. The sign of the force was "
            "reversed."
        )
    return found


def start_warnings(preload: float, offset: float, zero: float) -> list[str]:
    """A displacement or a load that was not zero before the test."""
    if zero:
        return [
            f"The displacement read {zero:.4g} before loading. That was taken as its zero and "
            "subtracted."
        ]
    if offset:
        return [
            f"The displacement reads {offset:.4g} before loading, and was left so. If that is an "
            "offset and not an earlier test's residual, zero the channel."
        ]
    if preload > UNLOADED:
        return [
            f"The record starts loaded to {preload:.0%} of the peak force. If that is an offset "
            "and not a real load, zero the channel."
        ]
    return []


def run_warnings(
    trace: Trace,
    excursions: Sequence[Excursion],
    runs: Sequence[Run],
    directions: dict[int, Direction | None],
) -> list[str]:
    """Runs that may not be what they seem, and directions that have none."""
    found = []
    partial = [
        run.run
        for run, excursion in zip(runs, excursions, strict=True)
        if _unloads_partly(trace, excursion, abs(run.peak_force))
    ]
    if partial:
        found.append(
            "Unloading that stops short of zero load was not counted as a new run, in run "
            f"{sample_list(np.array(partial))}."
        )
    faint = [
        run.run
        for run in runs
        if abs(run.peak_force) < _FAINT * trace.noise_y
        or abs(run.peak_displacement - run.start_displacement) < _FAINT / 2 * trace.noise_x
    ]
    if faint:
        found.append(
            f"Run {sample_list(np.array(faint))} barely rises above the noise. Check on the "
            "loading history that it is real."
        )
    if not runs[-1].complete:
        found.append(
            f"The record stops during run {runs[-1].run}, which is kept and marked incomplete."
        )
    for sign, name in DIRECTION_NAMES.items():
        if directions[sign] is None:
            loaded = any(run.direction == sign for run in runs)
            cause = "moved past zero displacement" if loaded else "loaded"
            found.append(f"The specimen was never {cause} in the {name} direction: no envelope.")
    return found


def _unloads_partly(trace: Trace, excursion: Excursion, peak: float) -> bool:
    inside = slice(int(excursion.start), int(excursion.end) + 1)
    x, y = excursion.direction * trace.x[inside], excursion.direction * trace.y[inside]
    least = max(_NOTABLE_UNLOADING * peak, 10 * trace.noise_y)
    top = int(y.argmax())
    if all(
        (np.maximum.accumulate(side) - side).max() <= least
        for side in (y[: top + 1], y[top:][::-1])
    ):
        return False  # the usual run, with one rise and one fall
    points = turning_points(y, least)[:-1]
    falls = np.diff(y[points]) < 0
    return bool((falls & (np.diff(x[points]) < -4 * trace.noise_x)).any())
