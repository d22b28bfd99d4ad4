"""Checks on a pair of channels before they are reduced: strays, relative sign and zero."""

import numpy as np

from reduction.arrays import Floats, Indices
from reduction.backbone import backbone_sides
from reduction.noise import roughness
from reduction.scanning import (
    Outline,
    cosine,
    extremes,
    first_outside,
    large_steps,
    span,
    step_sizes,
)

_STRAY_SIZE = 0.02  # of the channel's range
_STRAY_STEPS = 4.0  # times the steps around it
_NEARBY_STEPS = np.array([-5, -4, -3, -2, 1, 2, 3, 4])
_BURST_WIDTHS, _CALM = (2, 3), 6  # samples
_BURST_STEPS = 3.0  # times the greatest of the steps around
_EARLY = 0.2  # of the greatest deformation and load
_RESTING = np.array([0.002, 0.03])  # least and most of the range by which a resting load wavers
CLEAR_SIGN = 0.5
UNLOADED = 0.02  # of the peak load


def stray_samples(values: Floats, bounds: Outline | None = None) -> Indices:
    """Samples, up to three in a row, that leap away and back far faster than the signal moves."""
    if len(values) < 12:
        return np.empty(0, dtype=np.intp)
    # Even an end sample must step by a quarter of the range to be one.
    if bounds and bounds.greatest_step <= _STRAY_SIZE * (bounds.most - bounds.least):
        return np.empty(0, dtype=np.intp)
    last = len(values) - 1
    least, most = extremes(values[1:-1])
    whole_range = float(np.ptp([least, most, values[0], values[last]]))
    large = large_steps(values, _STRAY_SIZE * whole_range)
    if len(large):
        large = large[step_sizes(values, large) > 8 * roughness(values)]
    bursts, found = _bursts(values, large), large[1:][np.diff(large) == 1]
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
    return np.unique(np.concatenate([found, bursts, np.array(ends, dtype=np.intp)]))


def _bursts(values: Floats, large: Indices) -> Indices:
    """Two or three samples that leap away together, between two of the `large` steps."""
    found = [large[:0]]
    sizes = step_sizes(values, large)
    for width in _BURST_WIDTHS:
        out = large[np.isin(large + width, large)]
        out = out[(out >= _CALM) & (out + width + _CALM < len(values) - 1)]
        # The two leaps are singled out first, since in a sparse log every step is large.
        out = out[sizes[large.searchsorted(out)] > _BURST_STEPS * step_sizes(values, out - 1)]
        steps = np.diff(values[out[:, None] + np.arange(-_CALM, width + _CALM + 2)])
        leaps = steps[:, [_CALM, _CALM + width]]
        usual = np.abs(np.delete(steps, [_CALM, _CALM + width], axis=1)).max(axis=1)
        least = np.abs(leaps).min(axis=1)
        stray = least > np.maximum(_BURST_STEPS * usual, 2 * np.abs(leaps.sum(axis=1)))
        found.append((out[stray, None] + np.arange(1, width + 1)).ravel())
    return np.concatenate(found)


def relative_sign(deformation: Floats, load: Floats) -> int:
    """1 if load and deformation were wired with the same sign, -1 if not."""
    early, whole = sign_evidence(deformation, load)
    return -1 if (early if abs(early) > CLEAR_SIGN else early + whole) < 0 else 1


def sign_evidence(deformation: Floats, load: Floats) -> tuple[float, float]:
    """How well the two agree early in the test, and over all of it, each from -1 to 1.

    A specimen is stiff at first. Later, P-delta can turn the actuator's force against the
    displacement, so the whole record counts only by the work done, which P-delta gives back.
    """
    stride = max(1, len(load) // 20_000)
    x, y = deformation[::stride].copy(), load[::stride].copy()
    if backbone_sides(x, y):
        return (cosine(x, y),) * 2
    x, y = x - x[0], y - y[0]
    moved = (np.abs(each) >= _EARLY * np.abs(each).max() for each in (x, y))
    early = slice(max(int(each.argmax()) for each in moved) + 1)
    # A record may start under load or after a shift, so neither origin is trusted alone.
    a, b = x[early], y[early]
    agreement = (cosine(a, b) + 2 * cosine(a - a.mean(), b - b.mean())) / 3
    work = np.diff(x) * (y[1:] + y[:-1])
    return agreement, float(work.sum() / (np.abs(work).sum() or 1.0))


def resting_samples(load: Floats) -> int:
    """How many samples at the start were surely taken before the load first changed."""
    # On a sparse record the roughness is that of the loading itself.
    reach = float(np.clip(6 * roughness(load[:50]), *(_RESTING * span(load))))
    # The later ones may belong to the foot of the first ramp.
    return max(1, (first_outside(load, load[0], reach) or 0) // 2)


def starts_unloaded(load: Floats) -> bool:
    """Whether the record begins at practically zero load."""
    return starting_share(load, resting_samples(load)) <= UNLOADED


def starting_share(load: Floats, resting: int) -> float:
    """The load in the first `resting` samples, over the peak load."""
    peak = max(map(abs, extremes(load)))
    return abs(float(load[:resting].mean())) / peak if peak else 0.0
