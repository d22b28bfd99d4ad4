"""Small array helpers shared by the package."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


def value_at(values: Floats, position: float) -> float:
    """The value at a fractional index, by linear interpolation."""
    below = min(int(position), len(values) - 2)
    return float(values[below] + (position - below) * (values[below + 1] - values[below]))


def reading_near(values: Floats, index: int) -> float:
    """The value at an index or, if that one sample was left out, beside it. NaN in a longer gap."""
    near = values[np.clip([index, index - 1, index + 1], 0, len(values) - 1)]
    return float(near[np.isfinite(near).argmax()])


def last_reading(values: Floats) -> int:
    """The index of the last value that is no gap; -1 if there is none."""
    if len(values) and np.isfinite(values[-1]):
        return len(values) - 1
    return int(np.flatnonzero(np.isfinite(values)).max(initial=-1))


def first_crossing(values: Floats, level: float) -> float | None:
    """The fractional index where `values` first rise to `level`; None if they never do."""
    reached = values >= level
    index = int(reached.argmax())
    if not reached[index]:
        return None
    if index == 0:
        return 0.0
    return index - float((values[index] - level) / (values[index] - values[index - 1]))


def block_means(values: Floats, width: int) -> Floats:
    """Means of consecutive blocks of `width` values; a last, short block is left out."""
    blocks = in_blocks(values, width)
    # Both forms are several times faster than `mean` along so short an axis.
    means: Floats = blocks[:, 0] + blocks[:, 1] if width == 2 else np.einsum("ij->i", blocks)
    means /= width
    return means


def in_blocks(values: Floats, width: int) -> Floats:
    """A row for each whole block of `width` values."""
    return values[: len(values) // width * width].reshape(-1, width)


def median(values: Floats) -> float:
    """The median of values that hold no NaN, in a third of the time of `numpy.median`."""
    half = len(values) // 2
    parted = np.partition(values, half)
    return float(parted[half] if len(values) % 2 else (parted[:half].max() + parted[half]) / 2)


def ratio(numerator: float | None, denominator: float | None) -> float | None:
    """The quotient, or None where a term is unknown or the denominator is zero."""
    if numerator is None or not denominator:
        return None
    return numerator / denominator


def telling_samples(x: Floats, y: Floats, most: int) -> Indices:
    """About `most` indices or fewer, which keep the extremes of both series in every stretch."""
    if len(x) <= most:
        return np.arange(len(x))
    width = -(-4 * len(x) // most)
    found = [block_extremes(each, width).ravel() for each in (x, y)]
    return np.unique(np.concatenate([[0, len(x) - 1], *found]))


def block_extremes(values: Floats, width: int) -> Indices:
    """Indices of the least and the greatest value of each block, as two rows.

    The last block may be short. Gaps are passed over, unless a block holds nothing else.
    """
    whole = in_blocks(values, width)
    parts = [part for part in (whole, values[None, whole.size :]) if part.size]
    return np.hstack([_row_extremes(part) for part in parts]) + np.arange(0, len(values), width)


def _row_extremes(rows: Floats) -> Indices:
    found = np.array([rows.argmin(axis=1), rows.argmax(axis=1)])
    gapped = np.isnan(rows[np.arange(len(rows)), found[0]])
    found[0, gapped] = np.fmin(rows[gapped], np.inf).argmin(axis=1)
    found[1, gapped] = np.fmax(rows[gapped], -np.inf).argmax(axis=1)
    return found
