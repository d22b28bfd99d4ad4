"""What a description declares about stretches of a channel: resets, an end, and exclusions."""

from collections.abc import Sequence

import numpy as np

from labdata.errors import InputError
from labdata.pipeline.channels.columns import TimeBase
from reduction.arrays import Floats
from reduction.calibration import step_between

_RESET_SEARCH = 10  # samples either side of the one stated


def sample_at(moment: int | float, base: TimeBase) -> int:
    """The sample that a moment of the description means: itself, or the nearest in time."""
    if isinstance(moment, int):
        if moment >= base.length:
            raise InputError(f"there is no sample {moment}; the last is {base.length - 1}")
        return moment
    if base.seconds is None:
        raise InputError(
            f"the log has no time in which to find {moment:g} s; give a sample instead"
        )
    times, samples = base.in_order
    first, last = times[0], times[-1]
    if not first <= moment <= last:
        raise InputError(
            f"{moment:g} s is outside the log, which runs from {first:g} to {last:g} s"
        )
    later = int(np.searchsorted(times, moment))
    near = slice(max(0, later - 1), later + 1)
    return int(samples[near][np.abs(times[near] - moment).argmin()])


def stretch_at(moments: Sequence[int | float], base: TimeBase) -> tuple[int, int]:
    first, last = (sample_at(moment, base) for moment in moments)
    if first > last:
        raise InputError(f"the stretch from sample {first} to {last} runs backwards; swap its ends")
    return first, last


def blanked(values: Floats, stretches: Sequence[tuple[int, int]]) -> Floats:
    """The values with gaps over these stretches, ends included."""
    if not stretches:
        return values
    values = values.copy()
    for first, last in stretches:
        values[first : last + 1] = np.nan
    return values


def without_reset(values: Floats, first: int, last: int) -> tuple[Floats, int, float]:
    """The values made continuous, the first sample that was shifted, and the shift.

    A reset at one moment is the largest step near it. One over a stretch leaves a gap there, and
    the specimen is taken to have stood still meanwhile.
    """
    if first == last:
        start = max(0, first - _RESET_SEARCH)
        near = start + np.flatnonzero(~np.isnan(values[start : first + _RESET_SEARCH + 1]))
        if len(near) < 2:
            raise InputError(f"there are no readings around the reset at sample {first}")
        resume = int(near[np.abs(np.diff(values[near])).argmax() + 1])
        step = step_between(values[:resume], values[resume:], moving=True)
        values = values.copy()
    else:
        resume, step = last + 1, step_between(values[:first], values[last + 1 :])
        values = blanked(values, [(first, last)])
    values[resume:] -= step
    return values, resume, -step
