"""Noise of a load-deformation record, estimated from the record itself.

Second differences measure white noise well, but on sparsely sampled cycles they measure the
motion, and they miss filtered noise. They are used only where they change sign as white noise
does. The other measure holds in every case: a specimen's load and deformation reverse together,
so a wiggle in one channel that the other does not follow is noise.
"""

import numpy as np

from reduction.arrays import Floats, median
from reduction.reversals import turning_points

# Median of the least of three successive swings of white noise, in standard deviations.
_MEDIAN_LEG = 0.91
_FEWEST_WIGGLES = 8
_LEAST_PREVALENCE = 0.04  # wiggles per sample, below which they are events and not noise
_WHOLE_RUNS = 0.1  # of the range
_FEWEST_BENDS, _FIRST_READINGS = 100, 200
_WINDOWS, _WINDOW_LENGTH = 64, 1024


def estimate_noise(deformation: Floats, load: Floats) -> tuple[float, float]:
    """Standard deviations of the noise on both channels; zero for a clean channel.

    The two must already agree in sign.
    """
    deformation, load = _excerpt(deformation), _excerpt(load)
    bends = np.diff(deformation, 2), np.diff(load, 2)
    return (
        max(_white(deformation, *bends), _unfollowed(deformation, load, may_relax=False)),
        max(_white(load, *bends[::-1]), _unfollowed(load, deformation, may_relax=True)),
    )


def load_wander(deformation: Floats, load: Floats, noise: float) -> float:
    """The load's noise, raised to cover its slow part, which neighbouring samples share."""
    for _ in range(8):
        if not noise or not len(_wiggles(load, deformation, 5 * noise, may_relax=True)):
            break
        noise *= 1.3
    return noise


def widest_noise(count: int) -> float:
    """A range, in standard deviations, that so many samples of noise all but never exceed."""
    return float(2 * (np.sqrt(2 * np.log(count)) + 1.5))


def early_roughness(values: Floats) -> float:
    """That of a gauge's first readings, gaps aside, before cracking adds to it."""
    known = values[np.isfinite(values)]
    return max(roughness(known[:_FIRST_READINGS]), rounding(known))


def roughness(values: Floats) -> float:
    """Standard deviation of white noise from second differences: an upper bound on the noise.

    A channel that mostly stands on one count shows none, but still has the error of its rounding.
    """
    if len(values) < 3:
        return 0.0
    steps = np.diff(_excerpt(values))
    return max(_deviation(np.abs(np.diff(steps))), _count(steps) / 12**0.5)


def rounding(values: Floats) -> float:
    """Standard deviation of the error that a channel's coarse counts make, or else zero."""
    return coarse_count(values) / 12**0.5


def coarse_count(values: Floats) -> float:
    """The least step of a channel that often stands still, takes that step, and stands again."""
    return _count(np.diff(_excerpt(values)))


def wavering(values: Floats) -> float:
    """As `rounding`, also for a channel that never rests, but skips or repeats a count at times."""
    steps = np.diff(_excerpt(values))
    if count := common_step(steps):
        whole = (steps / count).round()
        odd = (whole[:-2] == whole[2:]) & (np.abs(whole[1:-1] - whole[2:]) == 1)
        if np.count_nonzero(odd) >= _FEWEST_WIGGLES:
            return count / 12**0.5
    return _count(steps) / 12**0.5


def common_step(steps: Floats) -> float:
    """The least of these steps if all the others are multiples of it, or else zero."""
    size = np.abs(steps)
    if not len(moves := size[size > 1e-9 * size.max(initial=0.0)]):
        return 0.0
    counts = moves / (least := float(moves.min()))
    return least if np.allclose(counts, counts.round(), rtol=0, atol=1e-3) else 0.0


def _count(steps: Floats) -> float:
    steps = np.abs(steps)
    moves = steps > 1e-9 * steps.max(initial=0.0)
    lone = moves[1:-1] > (moves[:-2] | moves[2:])
    if np.count_nonzero(lone) < _FEWEST_WIGGLES:
        return 0.0
    least = float(steps[moves].min())
    single = np.count_nonzero(steps[1:-1][lone] < 1.01 * least)
    return least if single >= _FEWEST_WIGGLES else 0.0


def _deviation(bend_sizes: Floats) -> float:
    return float(median(bend_sizes) / 0.6745 / 6**0.5)


def _white(values: Floats, bends: Floats, other_bends: Floats) -> float:
    size, whole_range = np.abs(bends), np.ptp(values)
    bent = size > 1e-9 * whole_range
    if (count := np.count_nonzero(bent)) < _FEWEST_BENDS:
        return 0.0
    upward = (bends > 0)[bent]
    # White noise changes sign at 73% of the steps, motion at few, and a sawtooth at all.
    white = 0.6 < np.count_nonzero(upward[1:] != upward[:-1]) / (count - 1) < 0.85
    # Uneven steps along a clean curve, as in digitised records, bend both channels together.
    product = bends * other_bends
    together = np.count_nonzero(bent & (product > 0)) - np.count_nonzero(bent & (product < 0))
    if not white or together / count > 0.1:
        return 0.0
    deviation = _deviation(size)
    return deviation if deviation < 0.02 * whole_range else 0.0


def _unfollowed(values: Floats, other: Floats, *, may_relax: bool) -> float:
    sizes = _wiggles(values, other, 0.0, may_relax)
    if not len(sizes) or len(sizes) < min(_LEAST_PREVALENCE * len(values), 40):
        return 0.0
    # Late in a test, P-delta can turn the load against whole runs. Noise is there from the start.
    if median(sizes) > _WHOLE_RUNS * np.ptp(values) and len(values) >= 8 * _FEWEST_WIGGLES:
        early = slice(len(values) // 2)
        if not len(_wiggles(values[early], other[early], 0.0, may_relax)):
            return 0.0
    return median(sizes) / _MEDIAN_LEG


def _wiggles(values: Floats, other: Floats, least: float, may_relax: bool) -> Floats:
    """Sizes of the swings above `least` that `other` does not follow; none if they are few."""
    points = turning_points(values, least)
    turns = values[points]
    legs = np.diff(turns)
    stray = legs * np.diff(other[points]) <= 0
    if may_relax:
        # Load does fall by itself, in holds and as cracks form; it never grows by itself.
        stray &= np.diff(np.abs(turns)) > 0
    if np.count_nonzero(stray) < max(_FEWEST_WIGGLES, 0.02 * len(legs)):
        return legs[:0]
    # A long real movement may go unfollowed on a plateau of load; the wiggle beside it is small.
    size = np.concatenate(([np.inf], np.abs(legs), [np.inf]))
    return np.minimum(size[1:-1], np.minimum(size[:-2], size[2:])).compress(stray)


def _excerpt(values: Floats) -> Floats:
    """Evenly spread stretches of a long record, which tell as much as the whole."""
    stride = len(values) // _WINDOWS
    if stride <= _WINDOW_LENGTH:
        return values
    return values[: stride * _WINDOWS].reshape(_WINDOWS, stride)[:, :_WINDOW_LENGTH].ravel()
