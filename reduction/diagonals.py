"""Second opinions on a joint's diagonal gauges: each other, and the drift."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from reduction.arrays import Floats, median, reading_near
from reduction.health import sudden_steps
from reduction.noise import roughness
from reduction.runs import Run

_CLEAR = 30  # standard deviations of a gauge's noise, in a swing
_UNEVEN, _GROWN_UNEVEN = 0.22, 0.11  # the difference of the two swings over their sum
_LIKE_LOADS = 0.6
_MOST_SHARE = 1.25


def slip(gauge: Floats, other: Floats | None) -> tuple[int, float] | None:
    """The first sample after the greatest step that a gauge takes alone, and that step.

    Shear cancels in the sum of two diagonals, so a slip shows there even while they move fast.
    """
    known = np.flatnonzero(np.isfinite(gauge if other is None else gauge + other))
    own = gauge[known]
    series = own if other is None else own + other[known]
    if len(series) < 3:
        return None
    least = max(12 * roughness(series), 1e-3 * float(np.ptp(own)))
    steps = sudden_steps(series, least, None)
    steps = steps[(steps > 1) & (np.diff(known)[steps - 1] == 1)]
    size = series[steps] - series[steps - 1]
    if other is not None:  # it is this gauge's if this one's pace changed by that much
        change = np.diff(own, 2)[steps - 2]
        mine = np.abs(change - size) < np.abs(size) / 2
        steps, size = steps[mine], size[mine]
    if not len(steps):
        return None
    return int(known[steps[0]]), float(size[np.abs(size).argmax()])


def uneven_from(first: Floats, second: Floats, runs: Sequence[Run]) -> tuple[int, float] | None:
    """The sample from which one diagonal swings less than the other, and what share it follows.

    A panel swells as it is damaged, whichever way it is loaded. Swelling that comes and goes with
    the load is a gauge that does not follow. The share is negative if that is the second gauge.
    """
    tips = np.array(
        [[reading_near(each, run.peak_sample) for run in runs] for each in (first, second)]
    )
    noise = max(roughness(each[np.isfinite(each)]) for each in (first, second))
    sound: list[float] = []
    for i in range(1, len(runs) - 1):
        before, run, after = runs[i - 1 : i + 2]
        loads = abs(before.peak_force), abs(run.peak_force)
        reverses = before.direction == after.direction != run.direction
        # Out and back, so that steady swelling cancels.
        swings = np.abs(2 * tips[:, i] - tips[:, i - 1] - tips[:, i + 1])
        if not (reverses and swings.sum() > 2 * _CLEAR * noise and swings.sum() > 0):
            continue
        uneven = float((swings[0] - swings[1]) / swings.sum())
        usual = median(np.array(sound)) if len(sound) >= 3 else uneven
        alike = min(loads) > _LIKE_LOADS * max(loads)
        if abs(uneven) > abs(usual) + _GROWN_UNEVEN or (alike and abs(uneven) > _UNEVEN):
            last = np.flatnonzero(np.isfinite(tips.sum(axis=0)))[-1] - 1
            late = np.abs(2 * tips[:, last] - tips[:, last - 1] - tips[:, last + 1])
            if abs(late[0] - late[1]) > _GROWN_UNEVEN * late.sum():  # a loose gauge stays loose
                share = float(late.min() / late.max())
                return before.start_sample, share if late[0] < late[1] else -share
        sound.append(uneven)
    return None


def beyond_drift(strain: Floats, sway: float, runs: Sequence[Run]) -> int | None:
    """The sample from which the joint's swing is more than the whole specimen's, if it ever is.

    `sway` is the displacement that unit strain causes. Swings ignore what earlier runs left.
    """
    noise = sway * roughness(strain[np.isfinite(strain)])
    for before, run in pairwise(runs):
        own = sway * abs(strain[run.peak_sample] - strain[before.peak_sample])
        whole = abs(run.peak_displacement - before.peak_displacement)
        if before.direction != run.direction and own > _MOST_SHARE * whole + 6 * noise:
            return before.peak_sample
    return None
