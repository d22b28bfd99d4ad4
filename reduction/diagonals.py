"""Second opinions on a joint's diagonal gauges: each other, and the drift."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from reduction.arrays import Floats, reading_near
from reduction.health import sudden_steps
from reduction.noise import roughness
from reduction.runs import Run
from reduction.scanning import cosine

_CLEAR = 30  # standard deviations of a gauge's noise, in a swing
_UNEVEN = 0.12  # the difference of the two swings over their sum
_SWELLS = 0.4  # the most that a diagonal swells, over what it is sheared
_FIRST_READINGS, _MOST_STEPS = 200, 2000
_EARLY, _AS_ONE = 0.05, 0.7
_MOST_SHARE = 1.25


def reversed_gauge(first: Floats, second: Floats) -> int | None:
    """Which gauge, 0 or 1, is wired in reverse; None if they move against each other as they should.

    It is the one whose reversal makes the panel swell, not shrink.
    """
    both = np.isfinite(first + second)
    first, second = first[both], second[both]
    if len(first) < 3:
        return None
    # The first cycles tell, before swelling can lengthen both.
    moved = np.abs(first) + np.abs(second)
    clear = max(_CLEAR * roughness(first), _EARLY * moved.max())
    early = slice(int((moved >= min(clear, moved.max())).argmax()) + 1)
    if cosine(first[early], second[early]) < _AS_ONE:
        return None
    return int(first.sum() > second.sum())


def slips(gauge: Floats, other: Floats | None) -> list[tuple[int, float]]:
    """The first sample after each step that a gauge takes alone, and that step.

    Shear cancels in the sum of two diagonals, so a slip shows there even while they move fast.
    """
    known = np.flatnonzero(np.isfinite(gauge if other is None else gauge + other))
    own = gauge[known]
    series = own if other is None else own + other[known]
    if len(series) < 3:
        return []
    least = max(12 * roughness(series), 1e-3 * float(np.ptp(own)))
    steps = sudden_steps(series, least, None)
    steps = steps[(steps > 1) & (np.diff(known)[steps - 1] == 1)]
    size = series[steps] - series[steps - 1]
    if other is not None:  # it is this gauge's if this one's pace changed by that much
        change = np.diff(own, 2)[steps - 2]
        mine = np.abs(change - size) < np.abs(size) / 2
        steps, size = steps[mine], size[mine]
    return list(zip(known[steps].tolist(), size.tolist(), strict=True))


def uneven_from(first: Floats, second: Floats, runs: Sequence[Run]) -> tuple[int, float] | None:
    """The sample from which one diagonal swings less than the other, and what share it follows.

    A panel swells as it is damaged, whichever way it is loaded. Swelling that comes and goes with
    the load is a gauge that does not follow. The share is negative if that is the second gauge.
    """
    tips = np.array(
        [[reading_near(each, run.peak_sample) for run in runs] for each in (first, second)]
    )
    noise = max(roughness(each[np.isfinite(each)][:_FIRST_READINGS]) for each in (first, second))
    sound, swollen, last = None, 0.0, None
    for i in range(1, len(runs) - 1):
        three = tips[:, i - 1 : i + 2]
        # Out and back, so that steady swelling cancels.
        swings = np.abs(np.diff(three, 2)[:, 0])
        reverses = runs[i - 1].direction == runs[i + 1].direction != runs[i].direction
        if not (reverses and swings.sum() > 2 * _CLEAR * noise):
            continue
        # Cracks that open mostly one way do swell with the load. The livelier gauge shows how much.
        bias = abs(np.diff(np.abs(three[swings.argmax()] - swollen), 2)[0]) / swings.max()
        uneven = abs(swings[0] - swings[1]) / swings.sum() - _SWELLS * bias
        last = swings if uneven > _UNEVEN else None
        if uneven <= _UNEVEN / 2:
            sound, swollen = i, float(three.mean(axis=0).min())
    if last is None:  # a loose gauge stays loose
        return None
    share, way = last.min() / last.max(), 1 if last[0] < last[1] else -1
    since = runs[sound - 1].peak_sample if sound else 0
    slack, live = (each[since:] for each in (first, second)[::way])
    return since + _parting(slack, live, (1 + share) / 2), float(way * share)


def _parting(slack: Floats, live: Floats, pace: float) -> int:
    """The index up to which one series keeps at least this share of the other's pace."""
    known = np.flatnonzero(np.isfinite(slack + live))[:: max(1, len(live) // _MOST_STEPS)]
    lead = np.cumsum(np.abs(np.diff(slack[known])) - pace * np.abs(np.diff(live[known])))
    return int(known[max(0, int(lead.argmax()) - 1)]) if len(lead) else 0


def beyond_drift(strain: Floats, sway: float, runs: Sequence[Run]) -> int | None:
    """The sample from which the joint's swing is more than the whole specimen's, if it ever is.

    `sway` is the displacement that unit strain causes. Swings ignore what earlier runs left.
    """
    noise = sway * roughness(strain[np.isfinite(strain)])
    for before, run in pairwise(runs):
        own = sway * abs(strain[run.peak_sample] - strain[before.peak_sample])
        whole = abs(run.peak_displacement - before.peak_displacement)
        if before.direction != run.direction and own > _MOST_SHARE * whole + 6 * noise:
            return before.peak_sample
    return None
