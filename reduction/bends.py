"""Where an envelope loses stiffness.

A bend is the point farthest above the chord of some stretch. It counts only if it stands out from
the scatter of the envelope, and the stiffness after it is clearly less than before.
"""

from typing import NamedTuple

import numpy as np

from reduction.arrays import Floats
from reduction.envelope import Envelope

_APART = 1.4  # the least stress at yield over that at cracking, where no sample lies between
_FEWEST_BEYOND, _MOST_FITTED = 3, 300  # samples
_STEADYING = 8  # samples
_SURE = 4  # standard errors
_CYCLING = 0.001  # of the load: the scatter that joining runs leaves
_SEATING = 0.1  # of the peak load, below which the rig and the gauges are still bedding in


class Point(NamedTuple):
    x: float
    y: float


class Least(NamedTuple):
    """The least that counts as a bend."""

    stiffness_ratio: float
    """The stiffness after the point over that before it."""
    height: float
    """Over the chord, beyond the noise, as a share of the load. Cycling leaves that much."""


ORIGIN = Point(0.0, 0.0)
CRACKING, YIELDING = Least(0.7, 0.012), Least(0.5, 0.012)
DILUTED = Least(0.94, 0.004)
"""Cracking as the whole specimen shows it, since the members stay as stiff as they were."""


def first_bend(envelope: Envelope, end: Point, least: Least) -> Point | None:
    """Where the envelope first leaves its initial straight line, short of `end`.

    The most prominent bend may come later than that, so the stretch before it is searched again.
    """
    found, start = None, seated(envelope)
    while earlier := bend_between(envelope, start, found or end, least):
        # A corner that noise has blunted, or the samples have cut off, is one bend and not two.
        if found and (
            _is_on_initial_line(envelope, earlier, found, least) or is_cut(envelope, earlier, found)
        ):
            break
        found = earlier
    return found


def _is_on_initial_line(envelope: Envelope, end: Point, point: Point, least: Least) -> bool:
    """Whether the straight line through the samples up to `end` passes through a later point."""
    known = envelope.x if envelope.measured is None else envelope.measured
    start, stop = known.searchsorted([seated(envelope).x, end.x], side="right")
    # Where few samples lie past the seating, the last ones before it steady the line.
    x = known[max(0, min(start - 1, stop - _STEADYING)) : stop]
    y = np.interp(x, envelope.x, envelope.y)
    if not (spread := float(np.sum((y - y.mean()) ** 2))):
        return False
    on_line = x.mean() + (point.y - y.mean()) * (x @ (y - y.mean())) / spread
    error = envelope.noise_x * np.sqrt(1 + (point.y - y.mean()) ** 2 / spread)
    return bool(point.x - on_line < (1 - least.stiffness_ratio) / 2 * point.x + _SURE * error)


def faint_bend(envelope: Envelope, end: Point) -> Point | None:
    """A bend short of `end` that no one sample shows above the noise, but many together do."""
    known = envelope.x if envelope.measured is None else envelope.measured
    x = known[(known > seated(envelope).x) & (known <= envelope.neighbours(end.x)[0])]
    if len(x) < 3 * _FEWEST_BEYOND:
        return None
    x = x[:: 1 + len(x) // _MOST_FITTED]
    y = np.interp(x, envelope.x, envelope.y)
    # Two lines are fitted, with each sample in turn as the place where they meet.
    knots = x[_FEWEST_BEYOND:-_FEWEST_BEYOND]
    if not len(knots):
        return None
    line = np.column_stack([np.ones(len(x)), x])
    series = np.column_stack([y, np.maximum(x[:, None] - knots, 0.0)])
    fits = np.linalg.lstsq(line, series)[0]
    left = series - line @ fits
    sizes = np.linalg.norm(left[:, 1:], axis=0)
    evidence = -left[:, 0] @ left[:, 1:] / sizes
    best = int(evidence.argmax())
    lost = evidence[best] / sizes[best]
    slope = fits[1, 0] + lost * fits[1, 1 + best]
    noise = np.hypot(envelope.noise_y, slope * envelope.noise_x) + _CYCLING * end.y
    if evidence[best] < _SURE * noise or lost < (1 - DILUTED.stiffness_ratio) * slope:
        return None
    return Point(float(knots[best]), envelope.y_at(knots[best]))


def seated(envelope: Envelope) -> Point:
    """Where the initial line begins. Below it, slack and the gauges' zeros distort the envelope."""
    load = _SEATING * float(envelope.y.max())
    return Point(envelope.x_rising_to(load) or 0.0, load)


def is_cut(envelope: Envelope, first: Point, second: Point) -> bool:
    """Whether two bends are the samples either side of one corner."""
    return second.x <= envelope.neighbours(first.x)[1] and second.y < _APART * first.y


def bend_between(envelope: Envelope, left: Point, right: Point, least: Least) -> Point | None:
    """The most prominent bend between two points, if there is one."""
    inside = (envelope.x > left.x) & (envelope.x < right.x)
    if not inside.any():
        return None
    points = np.array([envelope.x[inside], envelope.y[inside]])
    heights = 2 * lift(left, points, right) / (right.x - left.x)
    point = Point(*points[:, heights.argmax()].tolist())
    slope = (right.y - left.y) / (right.x - left.x)
    noise = np.hypot(envelope.noise_y, slope * envelope.noise_x)
    ratio = slope_ratio(left, point, right)
    stands_out = heights.max() > 3 * noise + least.height * abs(right.y)
    return point if stands_out and ratio is not None and ratio < least.stiffness_ratio else None


def lift(left: Point, points: Floats, right: Point) -> Floats:
    """Area of the triangle that each point makes over the chord from `left` to `right`."""
    across, up = right.x - left.x, right.y - left.y
    return (across * (points[1] - left.y) - up * (points[0] - left.x)) / 2


def slope_ratio(left: Point, point: Point, right: Point) -> float | None:
    """The slope after a point over that before it; None if the envelope was not rising."""
    if point.y <= left.y or right.x <= point.x or point.x <= left.x:
        return None
    return (right.y - point.y) / (right.x - point.x) * (point.x - left.x) / (point.y - left.y)
