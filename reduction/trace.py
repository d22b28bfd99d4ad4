"""The working copy of a record: valid samples, averaged as far as noise calls for."""

from dataclasses import dataclass, replace

import numpy as np

from reduction.arrays import Floats, Indices, block_means
from reduction.noise import estimate_noise
from reduction.omissions import Omissions
from reduction.preparation import Pair
from reduction.scanning import large_steps
from reduction.smoothing import without_flicker

_FEWEST_POINTS = 1000
_FINEST_STEP = 0.001  # of the range; nothing that is reported needs finer steps
_LEAP, _FEWEST_TO_LEAP = 8, 240_000


@dataclass(frozen=True, eq=False)
class Trace:
    """Load `y` against deformation `x`, each point the mean of `width` valid samples."""

    x: Floats
    y: Floats
    noise_x: float
    noise_y: float
    width: int
    omissions: Omissions

    def valid_positions(self, positions: Floats) -> Floats:
        """Fractional indices into the trace, as indices into the valid samples."""
        return (positions + 0.5) * self.width - 0.5

    def samples(self, positions: Floats) -> Indices:
        """The samples of the original record nearest to fractional indices into the trace."""
        return self.omissions.original(np.rint(self.valid_positions(positions)).astype(np.intp))

    def point(self, sample: int) -> int:
        """The point of the trace that holds a sample of the original record, or the next one."""
        return min(self.omissions.kept_before(sample) // self.width, len(self.x) - 1)


def make_trace(pair: Pair) -> Trace:
    """Average neighbouring samples for as long as they differ by little more than noise.

    Clean and sparse records come through unchanged.
    """

    def too_dense(trace: Trace) -> bool:
        return (
            len(trace.x) >= 2 * _FEWEST_POINTS
            and _crawls(trace.x, trace.noise_x, pair.range_x)
            and _crawls(trace.y, trace.noise_y, pair.range_y)
        )

    trace = Trace(pair.x, pair.y, pair.noise_x, pair.noise_y, 1, Omissions(pair.gaps, pair.strays))
    if not (pair.noise_x or pair.noise_y) or not too_dense(trace):
        return trace
    # Several halvings are made at once where the result would still be halved again.
    while len(trace.x) >= _FEWEST_TO_LEAP and too_dense(leapt := _averaged(trace, _LEAP)):
        trace = leapt
    trace = _averaged(trace, 2)
    while too_dense(trace):
        trace = _averaged(trace, 2)
    return trace


def _averaged(trace: Trace, count: int) -> Trace:
    x, y = block_means(trace.x, count), block_means(trace.y, count)
    # Estimated afresh, since filtered noise averages out more slowly than white noise.
    noise_x, noise_y = estimate_noise(x, y)
    return replace(
        trace,
        x=x,
        y=y,
        noise_x=max(noise_x, trace.noise_x / count**0.5),
        noise_y=max(noise_y, trace.noise_y / count**0.5),
        width=count * trace.width,
    )


def _crawls(values: Floats, noise: float, whole_range: float) -> bool:
    limit = max(5 * noise, _FINEST_STEP * whole_range)
    around = large_steps(values, limit) + np.arange(-1, 3)[:, None]
    _, before, after, _ = without_flicker(values.take(around, mode="clip"), noise)
    return bool(np.count_nonzero(np.abs(after - before) > limit) <= 0.001 * len(values))
