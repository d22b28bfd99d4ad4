"""Straight legs of an envelope."""

from typing import NamedTuple

import numpy as np

from reduction.envelope import Envelope

_FEWEST = 3
_STRAIGHT = 0.001  # of the peak load, beyond the noise


class Line(NamedTuple):
    slope: float
    intercept: float


def straight_line(envelope: Envelope, start: float, end: float) -> Line | None:
    """The line through the envelope between two deformations; None if it curves beyond noise."""
    if end <= start:
        return None
    x = np.linspace(start, end, 100)
    y = np.interp(x, envelope.x, envelope.y)
    centred = x - x.mean()
    slope = float(centred @ y / (centred @ centred))
    noise = np.hypot(envelope.noise_y, slope * envelope.noise_x)
    if np.std(y - slope * centred) > 1.2 * noise + _STRAIGHT * envelope.y.max():
        return None
    return Line(slope, float(y.mean() - slope * x.mean()))


def legs_meet(
    envelope: Envelope, left: float, x: float, right: float
) -> tuple[float, float] | None:
    """Where the legs on both sides of a corner near `x` meet; None unless both are straight."""
    before, after = _leg(envelope, left, x), _leg(envelope, x, right)
    if not before or not after or before.slope <= after.slope:
        return None
    meeting = (after.intercept - before.intercept) / (before.slope - after.slope)
    return meeting, before.slope * meeting + before.intercept


def _leg(envelope: Envelope, start: float, end: float) -> Line | None:
    # The ends of a leg are left out, since smoothing and sparse samples round the corners.
    length = end - start
    first = np.clip(envelope.neighbours(start)[1] - start, 0.1 * length, 0.45 * length)
    last = np.clip(end - envelope.neighbours(end)[0], 0.1 * length, 0.45 * length)
    # Two samples always lie on a line.
    if envelope.samples_within(start, end) < _FEWEST:
        return None
    return straight_line(envelope, start + float(first), end - float(last))
