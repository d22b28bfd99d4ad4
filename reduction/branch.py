"""The loading branch of one run, free of noise and partial unloading."""

from dataclasses import dataclass
from math import ceil

import numpy as np

from reduction.arrays import Floats, block_means, first_crossing, value_at
from reduction.smoothing import estimate_peak, smooth
from reduction.trace import Trace

_MOST_NOISY_POINTS = 400
_SMOOTHING_SPAN = 0.12  # of the branch
_NEAR_TIP = 20  # standard deviations of the noise: further than smoothing moves a point


@dataclass(frozen=True, eq=False)
class Branch:
    """Load `y` against strictly growing deformation `x`, both counted in the run's direction."""

    x: Floats
    y: Floats
    position: Floats
    """Where in the trace each point lies."""
    run_on: float = 0.0
    """How much further the gauge went once the rig had stopped."""

    @property
    def tip(self) -> float:
        """The greatest deformation of the run."""
        return float(self.x[-1]) + self.run_on

    @property
    def peak_load(self) -> float:
        return float(self.y.max())

    @property
    def early_stiffness(self) -> float:
        """The secant from the start to 40% of the peak load; zero if the branch starts above it."""
        travel = self.x_at(0.4 * self.peak_load) - float(self.x[0])
        return 0.4 * self.peak_load / travel if travel > 0 else 0.0

    @property
    def seated_stiffness(self) -> float:
        """The chord from 10% to 40% of the peak load, which the rig's bedding in does not sway."""
        if self.y[0] > 0.1 * self.peak_load:
            return self.early_stiffness
        travel = self.x_at(0.4 * self.peak_load) - self.x_at(0.1 * self.peak_load)
        return 0.3 * self.peak_load / travel if travel > 0 else 0.0

    @property
    def points(self) -> Floats:
        """Deformation, load and position, as three rows."""
        return np.array([self.x, self.y, self.position])

    def up_to(self, index: int) -> "Branch":
        """The branch as far as this point."""
        part, run_on = slice(index + 1), self.tip - float(self.x[index])
        return Branch(self.x[part], self.y[part], self.position[part], run_on)

    def x_at(self, load: float) -> float:
        """The deformation where the load first reaches a value no greater than its peak."""
        return value_at(self.x, first_crossing(self.y, load) or 0.0)


def loading_branch(
    trace: Trace, direction: int, start: float, end: float, reversal: int | None = None
) -> Branch | None:
    """The branch from a run's zero-load start to its greatest deformation; None if it has none.

    An `end` before the `start` reads the trace backwards. `reversal` is where loading stopped, if
    another channel tells that better: a local strain creeps on while the actuator is held.
    """
    inside = (
        np.arange(int(start) + 1, int(end) + 1)
        if start <= end
        else np.arange(ceil(start) - 1, int(end) - 1, -1)
    )
    if not len(inside):
        return None
    position = np.concatenate(([start], inside))
    x = direction * np.concatenate(([value_at(trace.x, start)], trace.x[inside]))
    y = direction * np.concatenate(([value_at(trace.y, start)], trace.y[inside]))

    tip, _, _ = estimate_peak(x, trace.noise_x)
    arrival = _arrival(x, tip, trace.noise_x) if reversal is None else abs(reversal - int(start))
    if arrival <= 0:
        return None
    points = _denoised(np.array([x, y, position])[:, : arrival + 1], trace)
    points = _advancing(points, tip if reversal is None else float(points[0].max()))
    if points.shape[1] < 2:
        return None

    # The greatest load may come in a hold, or just after the reversal.
    peak, error, index = estimate_peak(y, trace.noise_y)
    peak -= 3 * error  # only what noise cannot explain may overrule the smoothed branch
    if peak > points[1].max():
        nearest = 1 + int(np.abs(points[0, 1:] - x[index]).argmin())
        points[1:, nearest] = peak, position[index]
    return Branch(*points)


def _arrival(x: Floats, tip: float, noise: float) -> int:
    """The first point at the tip; a lone noisy sample on the way there does not count."""
    near = np.flatnonzero(x >= tip - _NEAR_TIP * noise)
    first, last = int(near[0]), int(near[-1])
    steadied = smooth(x, noise, int(_SMOOTHING_SPAN * len(x) / 2), slice(first, last + 1))
    return first + int((steadied >= min(tip - noise / 2, steadied.max())).argmax())


def _denoised(points: Floats, trace: Trace) -> Floats:
    if not (trace.noise_x or trace.noise_y):
        return points
    width = max(1, points.shape[1] // _MOST_NOISY_POINTS)
    if width > 1:
        skipped = points.shape[1] % width  # at the foot, where nothing depends on them
        points = np.array([block_means(row[skipped:], width) for row in points])
    widest = int(_SMOOTHING_SPAN * points.shape[1])
    x = smooth(points[0], trace.noise_x / width**0.5, widest)
    y = smooth(points[1], trace.noise_y / width**0.5, widest)
    return np.array([x, y, points[2]])


def _advancing(points: Floats, tip: float) -> Floats:
    """The points that pass all before them, the last of which is placed at the tip."""
    x = np.minimum(points[0], tip)
    x[-1] = tip
    passes = np.concatenate(([True], x[1:] > np.maximum.accumulate(x)[:-1]))
    return np.vstack((x, points[1:]))[:, passes]
