"""A channel at the end of its range: still, within its own noise, while the specimen moves."""

import numpy as np

from reduction.arrays import Floats, Indices, median
from reduction.noise import roughness
from reduction.preparation import stretches
from reduction.scanning import first_outside, resolution

_NEAR = 0.01  # of the range
_FEWEST, _ENOUGH = 2, 8  # samples in a stay, and to measure its noise
_STIFFEST = 12  # times the secant stiffness
_FLICKER = 4  # standard deviations either side of the limit
_FROM_START = 0.1  # of the range; a gauge rests where it began without being at any limit
_EARLY = 0.15  # of the greatest load or movement
_RELAXATION, _PUSHED_ON = 0.3, 0.03  # of the load
_FLAT_TOP = 0.015  # of the range of the displacement
_ABRUPT = 8  # widths of the flicker, lost within half a stay before it; a parabola loses 3
_QUIET, _FAR_APART = 0.001, 0.1  # of the load, and of the greatest displacement
_BANDS = 3  # how many widths of its flicker the channel should have moved

Stays = list[tuple[int, int]]
"""The first and last sample of each stretch at the limit."""


def at_limit(
    readings: Floats, limits: tuple[float, float], reference: Floats, noise: float, *, is_load: bool
) -> Indices:
    """The samples at which a channel is out of range, at either end. `noise` is the channel's."""
    at_ends: dict[int, tuple[Indices, float, float, bool]] = {}
    whole = limits[1] - limits[0]
    for way, extreme in ((-1, limits[0]), (1, limits[1])):
        if abs(extreme - readings[0]) < _FROM_START * whole:
            continue
        edge = extreme - way * _NEAR * whole
        near = np.flatnonzero(readings > edge if way > 0 else readings < edge)
        first, last = max(stretches(near), key=lambda each: each[1] - each[0])
        if last - first + 1 < _FEWEST:
            continue
        top = readings[first : last + 1]
        step = resolution(readings[max(0, first - 50) : last + 50])
        own = roughness(top) if len(top) >= _ENOUGH else min(noise, _NEAR * whole / 8)
        flicker = min(max(_FLICKER * own, 1.5 * step), _NEAR * whole / 2)
        level = median(top)
        still = near[np.abs(readings[near] - level) <= flicker]
        stays = [(a, b) for a, b in stretches(still) if b - a + 1 >= _FEWEST]
        if way * (extreme - level) > 1.5 * flicker or not len(still):
            continue
        slope = _early_slope(readings, reference) if stays else 0.0
        if is_load:
            clipped = _is_quiet(readings[still], reference[still], reference, noise) or (
                bool(stays)
                and _load_is_clipped(readings, reference, stays, way, 2 * flicker, slope)
            )
        else:
            slope = max(slope, abs(level - readings[0]) / np.nanmax(np.abs(reference)) / _STIFFEST)
            clipped = _unfollowed_load(reference, stays) * slope > _BANDS * 2 * flicker
        at_ends[way] = still, level, flicker, clipped
    found = [np.empty(0, dtype=np.intp)]
    for way, (still, level, flicker, clipped) in at_ends.items():
        # A logger's range is the same both ways, so one clipped side gives away the other.
        _, opposite, _, too = at_ends.get(-way, (still, level, flicker, False))
        if clipped or (too and abs(level + opposite) <= flicker):
            found.append(still)
    return np.sort(np.concatenate(found))


def _unfollowed_load(load: Floats, stays: Stays) -> float:
    """A deformation may rest in a hold, but follows a load that grows or comes off."""
    most, peak = 0.0, float(np.nanmax(np.abs(load)))
    for first, last in stays:
        during = load[first : last + 1]
        if len(during := during[np.isfinite(during)]) >= _FEWEST:
            during = during * np.sign(during[0])
            back = _retreat(during) - _RELAXATION * during.max()
            most = max(most, back, _retreat(-during) - _PUSHED_ON * peak)
    return most


def _load_is_clipped(
    load: Floats, displacement: Floats, stays: Stays, way: int, band: float, stiffness: float
) -> bool:
    """A specimen's own plateau ends the moment that the rig turns back, and its summit is round."""
    known = np.flatnonzero(np.isfinite(displacement))
    x = (
        np.interp(np.arange(len(load)), known, displacement[known])
        if len(known) < len(load)
        else displacement
    )
    noise, span = min(roughness(x), 1e-3 * np.ptp(x)), np.ptp(x)
    outward = [np.sign(x[first] - x[max(0, first - 3)]) or way for first, _ in stays]
    travels = []
    for (first, last), sense in zip(stays, outward, strict=True):
        during, after = sense * x[first : last + 1], sense * x[last + 1 : last + 3]
        travels.append(during.max() - during[0])
        if (_retreat(during) - 6 * noise) * stiffness > _BANDS * band:
            return True
        if len(after) == 2 and after[1] + 12 * noise < after[0] < during.max():
            # Unloading that is traced back to the reversal starts from the true load.
            level, (near, far) = way * load[first], way * load[last + 1 : last + 3]
            traced = near + (near - far) / (after[0] - after[1]) * (during.max() - after[0])
            if (
                traced - level > _BANDS * band + _PUSHED_ON * level
                and travels[-1] > _FLAT_TOP * span
            ):
                return True

    longest = int(np.argmax(travels))
    (first, last), travel, x = stays[longest], travels[longest], outward[longest] * x
    if travel <= _FLAT_TOP * span:
        return False
    tip, pace = x[first : last + 1].max(), travel / (last - first)
    after = x[last + 1 : last + 4]
    turns = not len(after) or after[-1] < tip - 6 * noise
    stops = after.max(initial=tip) < tip + pace and x[max(first, last - 2)] < tip - pace / 2
    place = x[first] - travel / 2
    before = int(np.flatnonzero(x[: first + 1] <= place).max(initial=0))
    entry = np.interp(place, x[before : before + 2], load[before : before + 2])
    if way * (load[first] - entry) <= _ABRUPT * band:
        return False
    if turns or stops:
        return False
    # A plateau that slopes gently leaves the band as slowly as it crossed it.
    beyond = x[last:] >= tip + travel / 2
    leaves = last + int(beyond.argmax()) if beyond.any() else len(x) - 1
    lowest = (way * load[last : leaves + 1])[
        : int((x[last : leaves + 1] < tip - 6 * noise).argmax()) or None
    ].min()
    return bool(way * load[last] - lowest > _BANDS * band)


def _is_quiet(load: Floats, places: Floats, displacement: Floats, noise: float) -> bool:
    """Whether a load keeps to one value, far apart, more closely than its noise would let it."""
    spread = float(np.percentile(np.abs(load - median(load)), 75)) / 1.15
    margin = 2 if len(load) >= _ENOUGH else 10
    if 2 * len(load) < _ENOUGH or spread >= min(noise / margin, _QUIET * abs(load[0])):
        return False
    close = places[np.abs(load - median(load)) <= 2 * spread]
    return bool(np.nanmax(close) - np.nanmin(close) > _FAR_APART * np.nanmax(np.abs(displacement)))


def _retreat(values: Floats) -> float:
    return float((np.maximum.accumulate(values) - values).max())


def _early_slope(readings: Floats, reference: Floats) -> float:
    """How far the channel moves for each unit of the reference, while the specimen is sound.

    No specimen gets stiffer than it began.
    """
    known = np.isfinite(reference)
    x, y = reference[known], readings[known]
    ends = (first_outside(each, each[0], _EARLY * np.ptp(each) / 2) or 0 for each in (x, y))
    early = slice(max(2, min(ends)) + 1)
    x, y = x[early] - x[early].mean(), y[early]
    return abs(float(x @ y / (x @ x))) if x.any() else 0.0
