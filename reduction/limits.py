"""A channel at the end of its range: still, within its own noise, while the specimen moves."""

from typing import NamedTuple

import numpy as np

from reduction.arrays import Floats, Indices, median
from reduction.noise import roughness, widest_noise
from reduction.preparation import stretches
from reduction.scanning import cosine, first_outside, resolution
from reduction.screening import relative_sign

_NEAR = 0.01  # of the range
_ENOUGH = 8  # samples, to measure their noise
_FLICKER = 4  # standard deviations either side of the limit
_FROM_START = 0.1  # of the range; a gauge rests where it began without being at any limit
_BANDS = 3  # how many widths of its flicker the channel should have moved

_EARLY = 0.15  # of the greatest load or movement
_STIFFEST = 12  # times the secant stiffness
_RELAXATION, _PUSHED_ON = 0.3, 0.03  # of the load
_FOLLOWS = 0.9

_FLAT_TOP = 0.03  # of the greatest displacement
_ABRUPT = 8  # widths of the flicker, lost within half a flat top before it; a parabola loses 3
_QUIET, _FAR_APART = 0.001, 0.1  # of the load, and of the displacement there


class _Top(NamedTuple):
    """Where a channel is within its flicker of one of its extremes."""

    way: int
    level: float
    band: float
    samples: Indices
    stays: list[tuple[int, int]]
    """The first and last sample of each stretch there."""


def at_limit(
    readings: Floats, limits: tuple[float, float], reference: Floats, noise: float, *, is_load: bool
) -> Indices:
    """The samples at which a channel is out of range, at either end. `noise` is the channel's."""
    tops = []
    for way in (-1, 1):
        top = _top(readings, limits, way, noise, _NEAR)
        # A load that relaxes in a hold lingers just under its limit, and hides it from a wide look.
        if top is None and is_load:
            top = _top(readings, limits, way, noise, _NEAR / 10)
        if top:
            tops.append(top)
    if tops and np.isnan(reference).any():
        if not len(known := np.flatnonzero(np.isfinite(reference))):
            return known
        reference = np.interp(np.arange(len(readings)), known, reference[known])
    clipped = [
        top
        for top in tops
        if (
            _is_quiet(readings, reference, top, noise) or _is_cut_off(readings, reference, top)
            if is_load
            else _ignores_the_load(readings, reference, top)
        )
    ]
    # A logger's range is the same both ways, so one clipped side gives away the other.
    if clipped and len(tops) == 2 and abs(tops[0].level + tops[1].level) <= clipped[0].band:
        clipped = tops
    return np.sort(np.concatenate([np.empty(0, np.intp), *(top.samples for top in clipped)]))


def _top(
    readings: Floats, limits: tuple[float, float], way: int, noise: float, within: float
) -> _Top | None:
    whole, extreme = limits[1] - limits[0], limits[way > 0]
    if abs(extreme - readings[0]) < _FROM_START * whole:
        return None
    edge = extreme - way * _NEAR * whole
    near = np.flatnonzero(readings > edge if way > 0 else readings < edge)
    nearest = near[np.abs(readings[near] - extreme) <= within * whole]
    if len(nearest) < 2:
        return None
    first, last = max(stretches(nearest), key=lambda each: each[1] - each[0])
    longest = readings[first : last + 1]
    own = roughness(longest) if len(longest) >= _ENOUGH else min(noise, _NEAR * whole / 8)
    step = resolution(readings[max(0, first - 50) : last + 50])
    count = step if step < _NEAR * whole / 4 else 0.0  # a larger step is movement
    flicker = min(max(_FLICKER * own, 1.5 * count), _NEAR * whole / 2)
    level = median(longest)
    still = near[np.abs(readings[near] - level) <= flicker]
    if way * (extreme - level) > 1.5 * flicker or len(still) < 2:
        return None
    return _Top(way, level, 2 * flicker, still, [(a, b) for a, b in stretches(still) if b > a])


def _ignores_the_load(readings: Floats, load: Floats, top: _Top) -> bool:
    """A deformation may rest in a hold, but follows a load that grows or comes off."""
    unfollowed, peak = 0.0, float(np.abs(load).max())
    for first, last in top.stays:
        own, during = readings[first : last + 1], load[first : last + 1]
        if len(own) > 2 and abs(cosine(own - own.mean(), during - during.mean())) > _FOLLOWS:
            continue
        during = during * np.sign(during[0])
        back = _retreat(during) - _RELAXATION * during.max()
        unfollowed = max(unfollowed, back, _retreat(-during) - _PUSHED_ON * peak)
    if not unfollowed or len(top.samples) < 3:
        return False
    compliance = max(
        abs(_early_slope(readings, load)), abs(top.level - readings[0]) / peak / _STIFFEST
    )
    return unfollowed * compliance > _BANDS * top.band


def _is_cut_off(load: Floats, displacement: Floats, top: _Top) -> bool:
    """A specimen's own plateau ends the moment that the rig turns back, and its summit is round."""
    if not top.stays:
        return False
    reach, stiffness = float(np.abs(displacement).max()), abs(_early_slope(load, displacement))
    if relative_sign(displacement, load) < 0:  # this load cell reads the other way
        displacement = -displacement
    blur = widest_noise(len(top.samples)) * min(roughness(displacement), 2e-3 * reach)
    for first, last in top.stays:
        during = top.way * displacement[first : last + 1]
        # The load may be read a sample after the displacement.
        if len(during) > 3 and (_retreat(during[:-1]) - blur) * stiffness > _BANDS * top.band:
            return True
        travel = float(during[-1] - during[0])
        if travel > _FLAT_TOP * reach and all(
            _lost_within(
                load[edge::step], step * top.way * displacement[edge::step], travel / 2, top
            )
            > bands * top.band
            for edge, step, bands in ((first, -1, _ABRUPT), (last, 1, _BANDS))
        ):
            return True
    return False


def _lost_within(load: Floats, along: Floats, distance: float, top: _Top) -> float:
    """How far the load is below its top after this much travel; 0 if the rig turns before that."""
    end = first_outside(along, along[0], distance)
    if end is None or along[end] < along[0] or along[:end].max() > along[end]:
        return 0.0
    there = np.interp(along[0] + distance, along[end - 1 : end + 1], load[end - 1 : end + 1])
    return float(top.way * (top.level - there))


def _is_quiet(load: Floats, displacement: Floats, top: _Top, noise: float) -> bool:
    """Whether a load keeps to one value, far apart, more closely than its noise would let it."""
    off = np.abs(load[top.samples] - median(load[top.samples]))
    spread = float(np.percentile(off, 75)) / 1.15
    # Readings in coarse counts are often equal by chance.
    least = spread or (resolution(load) / 2 if len(off) >= _ENOUGH else np.inf)
    margin = 2 if len(off) >= _ENOUGH else 10
    if 2 * len(off) < _ENOUGH or least >= min(noise / margin, _QUIET * abs(top.level)):
        return False
    places = displacement[top.samples[off <= 2 * spread]]
    return bool(np.ptp(places) > _FAR_APART * np.abs(places).max())


def _retreat(values: Floats) -> float:
    return float((np.maximum.accumulate(values) - values).max())


def _early_slope(readings: Floats, reference: Floats) -> float:
    """How far the channel moves for each unit of the reference, while the specimen is sound."""
    ends = (
        first_outside(each, each[0], _EARLY * np.ptp(each) / 2) or 0
        for each in (reference, readings)
    )
    early = slice(max(2, min(ends)) + 1)
    x, y = reference[early] - reference[early].mean(), readings[early]
    return float(x @ y / (x @ x)) if x.any() else 0.0
