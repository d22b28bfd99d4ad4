"""The stretches in which a channel is still, within its flicker, at one of its extremes."""

from typing import NamedTuple

import numpy as np

from reduction.arrays import Floats, Indices, median
from reduction.noise import coarse_count, roughness
from reduction.scanning import first_outside, resolution

NEAR = 0.01  # of the range
ENOUGH = 8  # samples, to measure their noise
FLICKER = 4  # standard deviations either side of the limit
BANDS = 3  # how many widths of its flicker the channel should have moved

_EARLY = 0.15  # of the greatest load or movement


class Top(NamedTuple):
    """Where a channel is within its flicker of one of its extremes."""

    way: int
    level: float
    band: float
    samples: Indices
    stays: list[tuple[int, int]]
    """The first and last sample of each stretch there."""


def find_tops(readings: Floats, limits: tuple[float, float], way: int, noise: float) -> list[Top]:
    """A hold just under the limit, or the steps of a sparse log, hide it from a wide look."""
    edge = limits[way > 0] - way * NEAR * (limits[1] - limits[0])
    near = np.flatnonzero(readings > edge if way > 0 else readings < edge)
    wide = _top(readings, limits, way, noise, near, NEAR)
    if wide and noise < NEAR * (limits[1] - limits[0]) / FLICKER:
        return [wide]
    close = _top(readings, limits, way, noise, near, NEAR / 10)
    # The highest few of many noisy samples are close together by chance.
    if wide and close and len(close.samples) < max(len(wide.samples) / 2, ENOUGH):
        close = None
    return [top for top in (wide, close) if top]


def _top(
    readings: Floats,
    limits: tuple[float, float],
    way: int,
    noise: float,
    near: Indices,
    within: float,
) -> Top | None:
    whole, extreme = limits[1] - limits[0], limits[way > 0]
    nearest = near[np.abs(readings[near] - extreme) <= within * whole]
    if len(nearest) < 2:
        return None
    spans = _spans(nearest)
    first, last = spans[np.argmax(spans[:, 1] - spans[:, 0])].tolist()
    longest = readings[first : last + 1]
    own = roughness(longest) if len(longest) >= ENOUGH else min(noise, within * whole / 8)
    step = resolution(readings[max(0, first - 50) : last + 50])
    count = step if step < NEAR * whole / 4 else 0.0  # a larger step is movement
    flicker = min(max(FLICKER * own, 1.5 * count), NEAR * whole / 2)
    flicker = max(flicker, coarse_count(readings) / 2)  # one count hides that much of a summit
    level = median(longest)
    # One short stretch may be stiller than the rest, but no summit is read again and again.
    repeated = np.count_nonzero(readings[nearest] == extreme) >= ENOUGH
    if way * (extreme - level) > 1.5 * flicker and not repeated:
        return None
    # A slow climb to the top drags that first level down.
    highest = readings[near][np.abs(readings[near] - extreme) <= 2 * flicker]
    level = way * max(way * level, way * median(highest))
    if len(still := near[np.abs(readings[near] - level) <= flicker]) < 2:
        return None
    spans = _spans(still)
    stays = [(a, b) for a, b in spans[spans[:, 1] > spans[:, 0]].tolist()]
    return Top(way, level, 2 * flicker, still, stays)


def _spans(samples: Indices) -> Indices:
    """A row with the first and last index of each unbroken stretch."""
    breaks = np.flatnonzero(np.diff(samples) > 1)
    return np.column_stack((samples[np.append(0, breaks + 1)], samples[np.append(breaks, -1)]))


def retreat(values: Floats) -> float:
    """How far the values ever fall back from their greatest so far."""
    return float((np.maximum.accumulate(values) - values).max())


def early_slope(readings: Floats, reference: Floats) -> float:
    """How far the channel moves for each unit of the reference, while the specimen is sound."""
    ends = (
        first_outside(each, each[0], _EARLY * np.ptp(each) / 2) or 0
        for each in (reference, readings)
    )
    early = slice(max(2, min(ends)) + 1)
    x, y = reference[early] - reference[early].mean(), readings[early]
    return float(x @ y / (x @ x)) if x.any() else 0.0
