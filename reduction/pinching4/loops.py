"""Measured loops in a form that does not depend on how densely they were sampled."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from reduction.arrays import Floats
from reduction.noise import widest_noise
from reduction.preparation import prepare
from reduction.reversals import turning_points
from reduction.trace import make_trace

_LEAST_LEG = 0.01  # of the range of deformation
_FEWEST_STATIONS, _STATIONS_PER_LEG = 2000, 20


@dataclass(frozen=True, eq=False)
class Loops:
    """A record from rest. Travel is the deformation summed without regard to its sign."""

    x: Floats
    y: Floats
    peak: float
    reversals: Floats
    """The deformation at the end of each leg."""
    work: Floats
    """Done on the specimen up to the end of each leg."""
    stations: Floats
    """Evenly spaced travels."""
    loads: Floats
    """At the stations."""

    def read(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """The `loads` and `work` of another response to the same reversals."""
        travel = _travel(x)
        ends = _travel(np.append(0.0, self.reversals))[1:]
        return np.interp(self.stations, travel, y), np.interp(ends, travel, _work(x, y))


def measured_loops(deformation: Floats, load: Floats) -> Loops:
    """Gaps and strays are left out. A reversal within noise, or 1% of the range, starts no leg."""
    trace = make_trace(prepare(deformation, load, sign=1))
    x, y = np.append(0.0, trace.x), np.append(0.0, trace.y)
    least = max(_LEAST_LEG * np.ptp(x), widest_noise(len(x)) * trace.noise_x)
    ends = np.append(0, turning_points(x, min(least, np.ptp(x) / 2))[1:])
    # Within a leg, only the samples that break new ground tell the load at a deformation.
    advancing = [ends[:1]]
    for first, last in pairwise(ends):
        reached = np.maximum.accumulate(np.sign(x[last] - x[first]) * x[first : last + 1])
        advancing.append(first + 1 + np.flatnonzero(np.diff(reached)))
    kept = np.concatenate(advancing)
    travel = _travel(x[kept])
    count = max(_FEWEST_STATIONS, _STATIONS_PER_LEG * len(ends))
    stations = (np.arange(count) + 0.5) * travel[-1] / count
    loads = np.interp(stations, travel, y[kept])
    return Loops(x, y, float(np.abs(y).max()), x[ends[1:]], _work(x, y)[ends[1:]], stations, loads)


def _travel(x: Floats) -> Floats:
    return np.append(0.0, np.cumsum(np.abs(np.diff(x))))


def _work(x: Floats, y: Floats) -> Floats:
    return np.append(0.0, np.cumsum(np.diff(x) * (y[1:] + y[:-1]) / 2))
