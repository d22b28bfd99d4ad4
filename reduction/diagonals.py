"""Second opinions on a joint's diagonal gauges: each other, and the drift."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reduction.arrays import Floats, Indices, median, reading_near
from reduction.health import sudden_steps
from reduction.noise import early_roughness, roughness
from reduction.runs import Run
from reduction.scanning import cosine

_CLEAR = 30  # standard deviations of a gauge's noise, in a swing
_UNEVEN = 0.12  # the difference of the two swings over their sum
_LEAST_SLIP = 0.05  # of the greatest reading so far
_OUT_OF_PACE, _CRACK, _GIVES = 2.5, 6, 30  # times the step before
_FALTERS = 0.75  # of the load's step before
LOOSE = 2 / 3
"""A gauge that follows less of the movement than this has surely come loose."""
_UNLIKE = 5 / 8  # as LOOSE, on the evidence of one unloading
_FOLLOWS_LESS = 0.75  # as LOOSE, of what the same gauge followed before
_LOPSIDED = 0.25  # see _one_way
_PERSISTS = 3  # swings
_FULL = 0.6  # of the greatest amplitude so far; a smaller cycle hardly opens the cracks
_FACES_ALIKE = 0.8
_SWELLS = 0.3  # what any diagonal may swell, over what it is sheared
_FEWEST_STEPS = 100
_EARLY, _AS_ONE = 0.05, 0.7
_RUNS_ON = 0.06  # of the strain at a tip
_MOST_SHARE = 1.25


class Loosening(NamedTuple):
    sound_to: int
    """The last sample at which both gauges are known to have been sound."""
    began: int
    """The likeliest sample at which one came loose."""
    share: float
    """How much of the movement it follows; negative if it is the second gauge."""


class _Onset(NamedTuple):
    since: int
    share: float


def reversed_gauge(first: Floats, second: Floats) -> int | None:
    """Which gauge, 0 or 1, is wired in reverse; None if they move against each other.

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


def slips(
    gauge: Floats, other: Floats | None, load: Floats | None = None
) -> list[tuple[int, float]]:
    """The first sample after each step that a gauge takes alone, and that step.

    Shear cancels in the sum of two diagonals, so a slip shows there even while they move fast.
    """
    known = np.flatnonzero(np.isfinite(gauge if other is None else gauge + other))
    own = gauge[known]
    series = own if other is None else own + other[known]
    if len(series) < 3:
        return []
    least = max(12 * roughness(series), 1e-3 * float(np.ptp(own)))
    steps = sudden_steps(series, least, None, 6 if other is None else 3)
    steps = steps[(steps > 1) & (np.diff(known)[steps - 1] == 1)]
    size = series[steps] - series[steps - 1]
    material = np.abs(size) > _LEAST_SLIP * np.maximum.accumulate(np.abs(own))[steps - 1]
    # A crack opens as the diagonal stretches further than ever, and quickens its pace.
    pace = own[steps - 1] - own[steps - 2]
    stretching = own[steps - 1] + pace.clip(0) >= np.maximum.accumulate(own)[steps - 1]
    stretching &= size > 0
    cracks = size <= _CRACK * pace
    if load is not None:
        cracks |= _falters(load[known], steps)
    material &= ~(stretching & cracks)
    steps, size = steps[material], size[material]
    if other is not None:  # it is this gauge's if this one's pace changed by that much
        change = np.diff(own, 2)[steps - 2]
        mine = np.abs(change - size) < np.abs(size) / 3
        mine &= np.abs(size) > _OUT_OF_PACE * np.abs(pace[material])
        # Where the joint yields, the other diagonal quickens too.
        paces = np.abs(np.diff(other[known]))
        mine &= paces[steps - 1] < np.maximum(_OUT_OF_PACE * paces[steps - 2], np.abs(size) / 3)
        steps, size = steps[mine], size[mine]
    return list(zip(known[steps].tolist(), size.tolist(), strict=True))


def knock(shear: Floats, load: Floats, displacement: Floats) -> tuple[int, float] | None:
    """The first sample after a step of the shear strain alone, and the sum of such steps.

    A joint cannot give without moving the rig or shedding load, so its gauges were moved together.
    """
    known = np.flatnonzero(np.isfinite(shear + load + displacement))
    own = shear[known]
    if len(own) < 3:
        return None
    least = max(12 * roughness(own), 1e-3 * float(np.ptp(own)))
    steps = sudden_steps(own, least, load[known])
    steps = steps[np.isin(steps, sudden_steps(own, least, displacement[known]))]
    sizes = np.abs(own[steps] - own[steps - 1])
    material = sizes > _LEAST_SLIP * np.maximum.accumulate(np.abs(own))[steps - 1]
    material &= np.diff(known)[steps - 1] == 1
    # As it cracks or yields, a joint takes up all of the movement while the load falters.
    gives = sizes < _GIVES * np.abs(own[steps - 1] - own[steps - 2]) + least
    gains = np.diff(np.abs(load[known][steps[:, None] + np.arange(-2, 1)]))
    material &= ~(gives & (gains[:, 1] < _FALTERS * gains[:, 0]))
    return (
        (int(known[steps[material][0]]), float(sizes[material].sum())) if material.any() else None
    )


def _falters(load: Floats, steps: Indices) -> NDArray[np.bool_]:
    """Whether a load that is greater than ever loses pace at each step. No slip can cause that."""
    size = np.abs(load)
    before, during = size[steps - 1] - size[steps - 2], size[steps] - size[steps - 1]
    greatest = size[steps] >= np.fmax.accumulate(size)[steps]
    clear = before - during > 4 * early_roughness(load)
    return np.asarray(greatest & clear & (during < _FALTERS * before))


def uneven_from(first: Floats, second: Floats, runs: Sequence[Run]) -> Loosening | None:
    """Where one diagonal comes to move less than the other, if it does."""
    noise = _noise(first, second)
    record = first, second, runs, noise
    if not (onset := _unloads_less(*record) or _swings_less(*record)):
        return _uneven_at_the_end(*record)
    since, share = onset
    slack, live = (each[since:] for each in (first, second)[:: 1 if share > 0 else -1])
    # A slight difference does not show where it began.
    parted = _parting(slack, live, (1 + abs(share)) / 2, noise) if abs(share) < LOOSE else 0
    return Loosening(max(1, since), max(1, since + parted), share)


def _swings_less(first: Floats, second: Floats, runs: Sequence[Run], noise: float) -> _Onset | None:
    """From where one diagonal swings less than the other, which may be from the start.

    A panel swells as it is damaged, whichever way it is loaded. Swelling that comes and goes with
    the load is a gauge that does not follow.
    """
    tips = _at_tips(first, second, runs)
    even, swollen, swells = 0, 0.0, max(_SWELLS, _breathing(first, second, runs, noise))
    later: list[tuple[bool, float, float]] = []
    for i, swings in _swings(tips, runs, noise):
        three, uneven = tips[:, i - 1 : i + 2], abs(swings[0] - swings[1]) / swings.sum()
        beyond_so_far = sum(each[0] for each in later)
        # A lopsided swing is even also if its swelling and a loose gauge cancel.
        cancels = beyond_so_far and abs(_one_way(three[0] - three[1])) > _LOPSIDED
        if uneven <= _UNEVEN / 2 and beyond_so_far < _PERSISTS and not cancels:
            even, swollen, later = i, float(three.mean(axis=0).min()), []
            continue
        # Cracks that open mostly one way add to the swing of the diagonal across them. A loose
        # gauge fakes that bias in the shear, and swelling in the other gauge: the lesser counts.
        live = three[swings.argmax()] - swollen
        shear = np.sign(swings[0] - swings[1]) * (three[0] - three[1])
        bias = max(0.0, min(_one_way(live), _one_way(shear)))
        later.append((uneven > _UNEVEN + swells * bias, *swings))
    loose = np.array([swings for beyond, *swings in later if beyond])
    way = -1 if len(loose) and loose[-1, 0] > loose[-1, 1] else 1
    # A loose gauge never again swings further than the other. Swelling favours each in turn.
    leads = sum(way * (one - two) > _UNEVEN / 2 * (one + two) for _, one, two in later)
    # Lasting swelling grows at each new level, and is gone from the swings of its repeats.
    in_a_row = max((len(list(each)) for on, each in groupby(e[0] for e in later) if on), default=0)
    persists = in_a_row >= _PERSISTS and len(loose) >= leads
    if 2 * len(loose) < max(1, len(later)) and not persists:
        return None
    share = float(np.median(loose.min(axis=1) / loose.max(axis=1)))
    return _Onset(runs[even - 1].peak_sample if even else 0, way * share)


def _breathing(first: Floats, second: Floats, runs: Sequence[Run], noise: float) -> float:
    """How far the cracks close as the load comes off, over the shear that is recovered.

    That favours each diagonal in turn, so a loose gauge cannot fake it.
    """
    back = _unloadings(first, second, runs)
    clear = back.sum(axis=0) > _CLEAR * noise
    ways = np.array([run.direction for run in runs])
    sides = [back[:, clear & (ways == way)] for way in (1, -1)]
    if not all(side.size for side in sides):
        return 0.0
    one, other = (np.median((side[0] - side[1]) / side.sum(axis=0)) for side in sides)
    return float(abs(one - other) / 2)


def _unloadings(first: Floats, second: Floats, runs: Sequence[Run]) -> Floats:
    """A row for each series with how far it moves back in every run."""
    return np.abs(
        [
            [
                reading_near(each, run.peak_sample) - reading_near(each, run.end_sample)
                for run in runs
            ]
            for each in (first, second)
        ]
    )


def _unloads_less(
    first: Floats, second: Floats, runs: Sequence[Run], noise: float
) -> _Onset | None:
    """From where one diagonal moves back less than it did, beside the other, in both directions.

    Cracks that close favour each diagonal in turn, so they cannot change both directions alike.
    """
    back = _unloadings(first, second, runs)
    reach = np.abs([run.peak_displacement for run in runs])
    full = reach > _FULL * np.maximum.accumulate(reach)
    kept = np.flatnonzero(full & (back.sum(axis=0) > _CLEAR / 2 * noise) & back.all(axis=0))
    ratios = np.log(back[0, kept] / back[1, kept])
    ways = np.array([run.direction for run in runs])[kept]
    if len(set(ways)) < 2:
        return None
    # For each split and direction: the step across it, and that of the medians either side.
    changes = []
    for way in (1, -1):
        own = ratios[ways == way]
        steps = [(0.0, 0.0)] * (len(own) + 1)
        for i in np.flatnonzero(np.abs(np.diff(own)) > -np.log(_FOLLOWS_LESS)) + 1:
            steps[i] = own[i] - own[i - 1], median(own[i:]) - median(own[:i][-_PERSISTS:])
        changes.append(np.array(steps)[np.cumsum(ways == way)])
    change = np.hstack(changes)
    least = np.maximum(change.min(axis=1), -change.max(axis=1))
    if least[last := int(least.argmax())] < -np.log(_FOLLOWS_LESS):
        return None
    mean = change[last, 1::2].mean()
    return _Onset(runs[int(kept[last])].peak_sample, float(-np.sign(mean) * np.exp(-abs(mean))))


def _uneven_at_the_end(
    first: Floats, second: Floats, runs: Sequence[Run], noise: float
) -> Loosening | None:
    """No swing follows the last run, but a panel unloads much as it did in the last like cycle."""
    # A smaller cycle in between leaves the cracks of the other direction open.
    way, least = runs[-1].direction, abs(runs[-1].peak_displacement) / 2
    alike = [run for run in runs if run.direction == way and way * run.peak_displacement > least]
    alike = alike[-2:]
    if len(alike) < 2 or not alike[-1].complete:
        return None
    back = _unloadings(first, second, alike)
    if not (back.sum(axis=0).min() > _CLEAR * noise and back.all()):
        return None
    earlier, last = back[0] / back[1]
    change = last / earlier
    if _UNLIKE < change < 1 / _UNLIKE or abs(np.log(last)) < abs(np.log(earlier)):
        return None
    since = alike[0].end_sample
    return Loosening(since, since, float(change if change < 1 else -1 / change))


def _one_way(tips: Floats) -> float:
    """1 for a swing out and back that stays above zero, -1 for one below, 0 for one about it."""
    return float(np.diff(np.abs(tips), 2)[0] / (np.diff(tips, 2)[0] or np.inf))


def faces_part(first: Floats, second: Floats, runs: Sequence[Run]) -> tuple[int, float] | None:
    """The sample from which two faces swing differently, and the lesser over the greater."""
    tips, noise = _at_tips(first, second, runs), _noise(first, second)
    shares = [(i, swings.min() / swings.max()) for i, swings in _swings(tips, runs, noise)]
    alike = max((i for i, share in shares if share > (1 + _FACES_ALIKE) / 2), default=0)
    least = min((share for i, share in shares if i > alike), default=1.0)
    return (runs[alike].peak_sample if alike else 1, float(least)) if least < _FACES_ALIKE else None


def faces_step(first: Floats, second: Floats) -> tuple[int, float] | None:
    """The first sample after a step that one face takes alone, and the sum of such steps."""
    known = np.flatnonzero(np.isfinite(first + second))
    apart = (first - second)[known]
    if len(known) < 3:
        return None
    steps = sudden_steps(
        apart, max(12 * roughness(apart), 1e-3 * float(np.ptp(first[known]))), None, 3
    )
    reach = np.maximum.accumulate(np.abs(first[known]))
    sizes = np.abs(apart[steps] - apart[steps - 1])
    material = np.flatnonzero(sizes > _LEAST_SLIP * reach[steps])
    if not len(material):
        return None
    return int(known[steps[material[0]]]), float(sizes[material].sum())


def _at_tips(first: Floats, second: Floats, runs: Sequence[Run]) -> Floats:
    """A row for each series with its value at every run's tip."""
    pair = first, second
    return np.array([[reading_near(each, run.peak_sample) for run in runs] for each in pair])


def _noise(first: Floats, second: Floats) -> float:
    return max(early_roughness(first), early_roughness(second))


def _swings(tips: Floats, runs: Sequence[Run], noise: float) -> Iterator[tuple[int, Floats]]:
    """Both series' movement out to each run's tip and back, in which steady swelling cancels."""
    for i in range(1, len(runs) - 1):
        swings = np.abs(np.diff(tips[:, i - 1 : i + 2], 2)[:, 0])
        reverses = runs[i - 1].direction == runs[i + 1].direction != runs[i].direction
        if reverses and swings.sum() > 2 * _CLEAR * noise:
            yield i, swings


def _parting(slack: Floats, live: Floats, pace: float, noise: float) -> int:
    """The index up to which one series keeps at least this share of the other's pace."""
    known = np.flatnonzero(np.isfinite(slack + live))
    if len(known) < 2:
        return 0
    # Steps are made long enough to stand out from the noise.
    while len(known) > _FEWEST_STEPS and np.abs(np.diff(live[known])).mean() < _CLEAR / 2 * noise:
        known = known[::2]
    lead = np.cumsum(np.abs(np.diff(slack[known])) - pace * np.abs(np.diff(live[known])))
    return int(known[max(0, int(lead.argmax()) - 1)])


def lag(strain: Floats, runs: Sequence[Run]) -> int | None:
    """By how many samples the strain turns late, if it grows materially as the load comes off."""
    late, gains = [], []
    for run in runs:
        back = run.direction * strain[run.peak_sample : run.end_sample + 1]
        if len(back) > 2 and np.isfinite(back).all() and back[0] > 0:
            late.append(int(back.argmax()))
            gains.append(back.max() / back[0] - 1)
    later = slice(len(gains) // 2, None)  # the first runs are lost in the noise
    lags = len(gains) > 2 * _PERSISTS and np.median(gains[later]) > _RUNS_ON
    return int(np.median(late[later])) if lags else None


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
