"""From a transducer's reading to the quantity that it measures."""

from collections.abc import Sequence

import numpy as np

from reduction.arrays import Floats
from reduction.noise import roughness

_SETTLING = 12  # samples on each side of a reset


def polynomial(reading: Floats, coefficients: Sequence[float]) -> Floats:
    """c0 + c1 x + c2 x² + ..."""
    value = 0.0 * reading  # keeps the gaps
    for coefficient in reversed(coefficients[1:]):
        value += coefficient
        value *= reading
    value += coefficients[0]
    return value


def tabulated(reading: Floats, points: Sequence[Sequence[float]]) -> Floats:
    """Straight lines through (reading, value) points.

    The end lines go on for 5% of the table's span, so that noise about a first point at zero is
    kept. Readings beyond that are NaN.
    """
    x, y = np.array(sorted(map(tuple, points)), dtype=float).T
    margin = 0.05 * (x[-1] - x[0])
    slopes = np.diff(y) / np.diff(x)
    x, y = (
        [x[0] - margin, *x, x[-1] + margin],
        [y[0] - margin * slopes[0], *y, y[-1] + margin * slopes[-1]],
    )
    return np.interp(reading, x, y, left=np.nan, right=np.nan)


def bridge_strain(output: Floats, gauge_factor: float, active_arms: int) -> Floats:
    """Strain from a balanced Wheatstone bridge's output [V/V], which is positive in tension.

    With two or four active arms, neighbouring arms strain equally and oppositely, as in bending.
    A single active arm is slightly non-linear: r = kε / (4 + 2kε).
    """
    if active_arms == 1:
        return 4 * output / (gauge_factor * (1 - 2 * output))
    return 4 * output / (gauge_factor * active_arms)


def step_between(before: Floats, after: Floats, *, moving: bool = False) -> float:
    """By how much a channel's level changed across a break, such as a reset.

    If the specimen kept `moving` over one sample, the movement is not part of the step.
    """
    before, after = before[~np.isnan(before)][-_SETTLING:], after[~np.isnan(after)][:_SETTLING]
    if not len(before) or not len(after):
        return 0.0
    steps = np.concatenate((np.diff(before[-4:]), np.diff(after[:4])))
    travel = float(np.median(steps)) if moving and len(steps) else 0.0
    return _level(after) - _level(before[::-1]) - travel


def _level(values: Floats) -> float:
    """The first value, or the mean if the channel was at rest."""
    resting = len(values) > 5 and np.ptp(values) <= 5 * roughness(values)
    return float(values.mean() if resting else values[0])
