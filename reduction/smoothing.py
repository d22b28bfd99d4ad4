"""Estimates from noisy samples that leave clean samples untouched."""

from math import log, sqrt

import numpy as np
from numpy.typing import NDArray

from reduction.arrays import Floats, Indices

_BATCH = 2048  # samples that are smoothed at once


def estimate_peak(values: Floats, noise: float) -> tuple[float, float, int]:
    """The greatest true value: its estimate, the estimate's standard error, and its index.

    The extreme sample of a noisy hold overstates it. Means over 1, 2, 4, ... samples compete
    instead, each marked down by its own uncertainty, so that long means win on a hold and
    single samples at a sharp or clean peak.
    """
    index = int(values.argmax())
    best, width = (float(values[index]), noise, index), 1
    markdown = 1.5 + sqrt(2 * log(len(values)))  # more than the luckiest sample gains
    while noise and len(values) >= 4:
        sums, width = values[1:] + values[:-1], 2 * width
        index = int(sums.argmax())
        mean, error = float(sums[index]) / width, noise / sqrt(width)
        to_beat = best[0] - markdown * best[1]
        if mean <= to_beat:  # and no longer mean can be greater
            break
        if mean - markdown * error > to_beat:
            best = (mean, error, (index + 1) * width // 2)
        values = sums[::2]
    return best


def smooth(values: Floats, noise: float, widest: int, part: slice = slice(None)) -> Floats:
    """Each value from a straight line through its neighbours, where they fit one within noise.

    The widest window that fits is used, up to `widest` samples, so corners and ends stay sharp.
    Only the values in `part` are worked out and returned.
    """
    widest = min(widest, len(values))
    if not noise or widest < 3:
        return values[part]
    halves = 1 << np.arange(((widest - 1) // 2).bit_length())[:, None]
    index, mean = np.arange(len(values)), values.sum() / len(values)
    centred, sums = (values - mean) / noise, np.zeros((3, len(values) + 1))
    sums[0, 1:], sums[1, 1:], sums[2, 1:] = centred, centred * index, centred**2
    sums.cumsum(axis=1, out=sums)
    index, smoothed = index[part], values[part].copy()
    for start in range(0, len(index), _BATCH):
        batch = slice(start, start + _BATCH)
        lines, fits = _local_lines(sums, index[batch], halves)
        for line, fit in zip(mean + noise * lines, fits, strict=True):
            np.copyto(smoothed[batch], line, where=fit)
    return smoothed


def _local_lines(sums: Floats, index: Indices, halves: Indices) -> tuple[Floats, NDArray[np.bool_]]:
    """For each half width, a row of fitted values, and one of whether the line fits unit noise."""
    middle = np.minimum(np.maximum(index, halves), sums.shape[1] - 2 - halves)
    total, moment, squares = sums.take(middle + (halves + 1), 1) - sums.take(middle - halves, 1)
    count = 2.0 * halves + 1
    moment -= middle * total
    level, slope = total * (1 / count), moment * (12 / (count * (count**2 - 1)))
    residual = squares - level * total - slope * moment
    return level + slope * (index - middle), residual <= count - 2 + 3 * np.sqrt(2 * (count - 2))


def without_flicker(values: Floats, noise: float) -> Floats:
    """Each value drawn towards the median of itself and its neighbours, by no more than noise can.

    Electrical noise has heavier tails than a normal distribution.
    """
    if not noise:
        return values
    low, high = np.minimum(values[:-2], values[2:]), np.maximum(values[:-2], values[2:])
    inner, reach = values[1:-1], 10 * noise
    steadied = np.clip(np.clip(inner, low, high), inner - reach, inner + reach)
    return np.concatenate((values[:1], steadied, values[-1:]))
