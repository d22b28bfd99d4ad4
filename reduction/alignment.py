"""The time between two loggers, from a channel that both recorded."""

from dataclasses import dataclass

import numpy as np

from reduction.arrays import Floats
from reduction.errors import ReductionError
from reduction.scanning import cosine, dot

_GRID_POINTS = 50_000
_LEAST_OVERLAP = 0.4  # of the shorter record
_LEAST_CORRELATION = 0.95
_CANDIDATES = 12


@dataclass(frozen=True)
class Match:
    """`offset` is added to the second record's time to give the first's."""

    offset: float
    correlation: float
    """Negative if the two were wired with opposite signs."""


def find_offsets(first: tuple[Floats, Floats], second: tuple[Floats, Floats]) -> list[Match]:
    """The offset at which two (time, value) records agree best, then any that are as good.

    Scale, zero and sign may differ. Cycles of one amplitude agree at several offsets.
    """
    from scipy.signal import correlate, find_peaks

    first, second = _valid(first), _valid(second)
    step = max(
        min(float(np.median(np.diff(time))) for time, _ in (first, second)),
        max(float(np.ptp(time)) for time, _ in (first, second)) / _GRID_POINTS,
    )
    a, b = (np.interp(np.arange(t[0], t[-1], step), t, v - v.mean()) for t, v in (first, second))
    ones_a, ones_b = np.ones(len(a)), np.ones(len(b))
    count = np.maximum(1, correlate(ones_a, ones_b))
    sum_a, sum_b = correlate(a, ones_b), correlate(ones_a, b)
    spread_a = correlate(a * a, ones_b) - sum_a**2 / count
    spread_b = correlate(ones_a, b * b) - sum_b**2 / count
    # An overlap that holds only the wait before or after the test matches anything.
    usable = (
        (count >= _LEAST_OVERLAP * min(len(a), len(b)))
        & (np.minimum(spread_a, spread_b) > 0)
        & (np.maximum(spread_a / dot(a, a), spread_b / dot(b, b)) > 0.3)
    )
    fit = np.zeros(len(count))
    fit[usable] = np.abs(correlate(a, b) - sum_a * sum_b / count)[usable] / np.sqrt(
        (spread_a * spread_b)[usable]
    )
    peaks = find_peaks(np.pad(fit, 1))[0] - 1
    peaks = peaks[np.argsort(-fit[peaks])][:_CANDIDATES]
    lags = (peaks - len(b) + 1) * step + first[0][0] - second[0][0]
    matches = sorted(
        (_refined(first, second, lag, step) for lag in lags), key=lambda m: -abs(m.correlation)
    )
    if not matches or abs(matches[0].correlation) < _LEAST_CORRELATION:
        raise ReductionError("the two channels do not agree at any offset")
    misfit = 1.5 * (1 - abs(matches[0].correlation)) + 1e-6
    rivals = [
        match
        for match in matches[1:]
        if 1 - abs(match.correlation) <= misfit and abs(match.offset - matches[0].offset) > 5 * step
    ]
    return [matches[0], *rivals]


def _valid(record: tuple[Floats, Floats]) -> tuple[Floats, Floats]:
    present = np.isfinite(record[0]) & np.isfinite(record[1])
    time, values = record[0][present], record[1][present]
    if len(time) < 10 or not np.ptp(values) or not np.median(np.diff(time)) > 0:
        raise ReductionError("one of the two channels holds no history to match")
    return time, values


def _refined(
    first: tuple[Floats, Floats], second: tuple[Floats, Floats], lag: float, step: float
) -> Match:
    from scipy.optimize import minimize_scalar

    time, values = (each[:: max(1, len(second[0]) // _GRID_POINTS)] for each in second)
    inside = (time + lag - step >= first[0][0]) & (time + lag + step <= first[0][-1])
    time, values = time[inside], values[inside] - values[inside].mean()

    def correlation(offset: float) -> float:
        other = np.interp(time + offset, *first)
        other -= other.mean()
        return cosine(other, values)

    best = minimize_scalar(
        lambda shift: -abs(correlation(lag + shift * step)), bounds=(-1, 1), options={"xatol": 1e-3}
    )
    return Match(float(lag + best.x * step), correlation(lag + best.x * step))
