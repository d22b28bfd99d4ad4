"""A channel at the end of its range: still, within its own noise, while the specimen moves."""

import numpy as np

from reduction.arrays import Floats, Indices, median
from reduction.noise import roughness
from reduction.preparation import stretches
from reduction.scanning import first_outside, resolution

_NEAR = 0.01  # of the range
_FEWEST = 3  # samples
_FLICKER = 4  # standard deviations either side of the limit
_FROM_START = 0.1  # of the range; a gauge rests where it began without being at any limit
_EARLY = 0.15  # of the greatest load or movement
_RELAXATION, _PUSHED_ON = 0.3, 0.03  # of the load
_BANDS = 3  # how many widths of its flicker the channel should have moved


def at_limit(
    readings: Floats, limits: tuple[float, float], reference: Floats, noise: float, *, is_load: bool
) -> Indices:
    """The samples at which a channel is out of range, at either end. `noise` is the channel's."""
    found = [np.empty(0, dtype=np.intp)]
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
        flicker = _FLICKER * max(roughness(top), min(noise, _NEAR * whole / 8))
        flicker = min(max(flicker, 1.5 * step), _NEAR * whole / 2)
        level = median(top)
        if way * (extreme - level) > 1.5 * flicker:
            continue
        still = near[np.abs(readings[near] - level) <= flicker]
        stays = [(a, b) for a, b in stretches(still) if b - a + 1 >= _FEWEST]
        if _should_have_moved(readings, reference, stays, 2 * flicker, is_load):
            found.append(still)
    return np.sort(np.concatenate(found))


def _should_have_moved(
    readings: Floats, reference: Floats, stays: list[tuple[int, int]], band: float, is_load: bool
) -> bool:
    """A load may rest on a plateau, but falls once the rig turns back. A deformation may rest in a
    hold, but follows a load that grows or comes off. No specimen gets stiffer than it began.
    """
    unexplained = 0.0
    for first, last in stays:
        moved = reference[first : last + 1]
        moved = moved[np.isfinite(moved)]
        if len(moved) < _FEWEST:
            continue
        outward = moved * np.sign(moved[np.abs(moved).argmax()])
        if is_load:
            outward = moved * np.sign(moved[moved.size // 2] - reference[max(0, first - 3)])
        back = float((np.maximum.accumulate(outward) - outward).max())
        on = float((outward - np.minimum.accumulate(outward)).max())
        if is_load:
            unexplained = max(unexplained, back)
        else:
            load = float(np.nanmax(np.abs(reference)))
            unexplained = max(
                unexplained, back - _RELAXATION * outward.max(), on - _PUSHED_ON * load
            )
    if unexplained <= 0:
        return False
    unexplained -= 6 * roughness(np.nan_to_num(reference)) if len(reference) > 1000 else 0.0
    return unexplained * _early_slope(readings, reference) > _BANDS * band


def _early_slope(readings: Floats, reference: Floats) -> float:
    """How far the channel moves for each unit of the reference, while the specimen is sound."""
    known = np.isfinite(reference)
    x, y = reference[known], readings[known]
    ends = (first_outside(each, each[0], _EARLY * np.ptp(each) / 2) or 0 for each in (x, y))
    early = slice(max(2, min(ends)) + 1)
    x, y = x[early] - x[early].mean(), y[early]
    return abs(float(x @ y / (x @ x))) if x.any() else 0.0
