"""The four points of a Pinching4 backbone, from key points and the curve that they lie on."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from reduction.pinching4.material import Backbone, Vertex

_STEEPEST = 0.01  # of the deformation at C: the width given to a vertical step
_TILT = 1e-4  # OpenSees misreads a branch that is exactly level
_LEAST_TAIL = 1.1  # of the deformation at C: a curve that ends sooner shows no descent
_LEAST_LOAD = 0.01  # of the peak


def backbone_through(points: Mapping[str, Vertex], curve: Sequence[Vertex] = ()) -> Backbone:
    """A backbone through C and whichever of A, B and D are given, all as magnitudes.

    The curve stands in for missing points. It also carries the line from C through D further,
    since the spring holds its load beyond the fourth point.
    """
    peak = points["C"]
    rising = sorted({points[name] for name in "AB" if name in points and points[name][0] < peak[0]})
    start = [] if rising and "A" in points else [(0.0, 0.0)]  # nothing comes before cracking
    while len(rising) < 2:
        rising = sorted([*rising, _missing_corner([*start, *rising, peak], curve)])
    first, second = rising
    second = second[0], min(second[1], (1 - _TILT) * peak[1])
    first = first[0], min(first[1], (1 - _TILT) * second[1])
    x, y = _last_point(peak, points.get("D"), [each for each in curve if each[0] >= peak[0]])
    return first, second, peak, (x, min(y, (1 - _TILT) * peak[1]))


def departure(backbone: Backbone, curve: Sequence[Vertex]) -> float:
    """The greatest difference in load from a curve, as a share of the peak; steps apart."""
    along = [x for x, _ in curve]
    x, y = np.transpose([point for point in curve if along.count(point[0]) == 1])
    own = np.interp(x, *np.transpose([(0.0, 0.0), *backbone]))
    return float(np.abs(own - y).max() / backbone[2][1])


def _missing_corner(polygon: list[Vertex], curve: Sequence[Vertex]) -> Vertex:
    """The curve's point farthest from the polygon, or else the middle of its last side."""
    (x0, y0), (x1, y1) = polygon[-2:]
    spread = [(x or _STEEPEST * x1, y) for x, y in curve if y > 0]
    gaps = {
        (x, y): abs(y - np.interp(x, (left, right), (low, high)))
        for (left, low), (right, high) in pairwise(polygon)
        for x, y in spread
        if left < x < right and low <= y <= high
    }
    if gaps and max(gaps.values()) > _TILT * y1:
        return max(gaps, key=gaps.__getitem__)
    return (x0 + x1) / 2, (y0 + y1) / 2


def _last_point(peak: Vertex, descent: Vertex | None, tail: list[Vertex]) -> Vertex:
    end = max((x for x, _ in tail), default=peak[0])
    x, y = min(tail, key=lambda point: point[1], default=peak)
    y = max(y, _LEAST_LOAD * peak[1])
    if descent and descent[0] > peak[0] and descent[1] < peak[1]:
        slope = (descent[1] - peak[1]) / (descent[0] - peak[0])
        x = max(descent[0], min(end, peak[0] + (y - peak[1]) / slope))
        return x, peak[1] + slope * (x - peak[0])
    if end < _LEAST_TAIL * peak[0] or y >= peak[1]:
        return max(end, 2 * peak[0]), peak[1]
    return max(x, (1 + _STEEPEST) * peak[0]), y
