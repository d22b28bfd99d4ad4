"""Checks on a pair of channels before they are reduced: strays, relative sign and zero."""

import numpy as np

from reduction.arrays import Floats, Indices
from reduction.noise import roughness
from reduction.scanning import cosine, extremes, first_outside, large_steps, span, step_sizes

_STRAY_SIZE = 0.02  # of the channel's range
_STRAY_STEPS = 4.0  # times the steps around it
_NEARBY_STEPS = np.array([-5, -4, -3, -2, 1, 2, 3, 4])
UNLOADED = 0.02  # of the peak load


def stray_samples(values: Floats) -> Indices:
    """Lone samples that leap away from both neighbours, far faster than the signal moves."""
    if len(values) < 12:
        return np.empty(0, dtype=np.intp)
    last = len(values) - 1
    least, most = extremes(values[1:-1])
    whole_range = float(np.ptp([least, most, values[0], values[last]]))
    large = large_steps(values, _STRAY_SIZE * whole_range)
    if len(large):
        large = large[step_sizes(values, large) > 8 * roughness(values)]
    found = large[1:][np.diff(large) == 1]
    found = found[(values[found] > values[found - 1]) != (values[found + 1] > values[found])]
    around = found[:, None] + _NEARBY_STEPS
    around = np.where((around < 0) | (around >= last), found[:, None] - _NEARBY_STEPS, around)
    # The third largest, so that a second stray nearby does not hide this one.
    usual = np.sort(step_sizes(values, np.clip(around, 0, last - 1)), axis=1)[:, -3]
    leap = np.minimum(step_sizes(values, found - 1), step_sizes(values, found))
    across = np.abs(values[found + 1] - values[found - 1])
    found = found[leap > np.maximum(_STRAY_STEPS * usual, 1.5 * across)]
    # An end sample has one neighbour, so it must also lie far outside all the others.
    ends = [
        end
        for end, nearby in ((0, values[1:10]), (last, values[-10:-1]))
        if max(least - values[end], values[end] - most)
        > max(0.5 * (most - least), _STRAY_STEPS * np.abs(np.diff(nearby)).max())
    ]
    return np.union1d(found, np.array(ends, dtype=np.intp))


def relative_sign(deformation: Floats, load: Floats) -> int:
    """1 if load and deformation were wired with the same sign, -1 if not.

    Two signs are weighed: that of their product, which is clear in thin loops, and that of the
    work done, which is clear in fat ones.
    """
    stride = max(1, len(load) // 20_000)
    x, y = deformation[::stride].copy(), load[::stride].copy()
    # A record may start under load or with an offset, so neither origin is trusted alone.
    score = cosine(x - x[0], y - y[0]) + cosine(x - x.mean(), y - y.mean()) / 2
    score += cosine(np.diff(x), (y[1:] + y[:-1]) / 2 - y[0])
    return -1 if score < 0 else 1


def resting_samples(load: Floats) -> int:
    """How many samples at the start were surely taken before the load first changed."""
    moved = first_outside(load, load[0], max(6 * roughness(load[:50]), 0.002 * span(load)))
    # The later ones may belong to the foot of the first ramp.
    return max(1, (moved or 0) // 2)


def starts_unloaded(load: Floats) -> bool:
    """Whether the record begins at practically zero load."""
    return starting_share(load, resting_samples(load)) <= UNLOADED


def starting_share(load: Floats, resting: int) -> float:
    """The load in the first `resting` samples, over the peak load."""
    peak = max(map(abs, extremes(load)))
    return abs(float(load[:resting].mean())) / peak if peak else 0.0
