"""A channel at the end of its range: still, within its own noise, while the specimen moves."""

from typing import NamedTuple

import numpy as np

from reduction.arrays import Floats, Indices, median
from reduction.noise import roughness, widest_noise
from reduction.reversals import turning_points
from reduction.scanning import cosine, extremes, first_outside, resolution
from reduction.screening import relative_sign

_NEAR = 0.01  # of the range
_ENOUGH = 8  # samples, to measure their noise
_FLICKER = 4  # standard deviations either side of the limit
_FROM_START = 0.1  # of the range; a gauge rests where it began without being at any limit
_BANDS = 3  # how many widths of its flicker the channel should have moved

_EARLY = 0.15  # of the greatest load or movement
_STIFFEST = 12  # times the secant stiffness
_RELAXATION, _PUSHED_ON = 0.3, 0.03  # of the load
_FOLLOWS, _ONE_WAY = 0.9, 0.7
_HALT = 3  # samples
_LATEST = 8  # reversals

_FLAT_TOP = 0.03  # of the greatest displacement
_ABRUPT = 4  # a flat top's length over that of the climb to it; a parabola's is 2
_INSIDE = 0.2  # of a flat top's length, from either end
_STEADY = 0.002  # of the load
_QUIET, _FAR_APART = 0.001, 0.1  # of the load, and of the displacement there


class _Top(NamedTuple):
    """Where a channel is within its flicker of one of its extremes."""

    way: int
    level: float
    band: float
    samples: Indices
    stays: list[tuple[int, int]]
    """The first and last sample of each stretch there."""


def at_limit(
    readings: Floats,
    limits: tuple[float, float],
    reference: Floats,
    noise: float,
    *,
    is_load: bool,
    is_driven: bool = False,
) -> Indices:
    """The samples at which a channel is out of range, at either end. `noise` is the channel's.

    `is_driven` marks the displacement that the rig imposes, which stops only if the rig does.
    """
    tops: list[_Top] = []
    # A backbone may be listed from its tip, so a load rests only near zero.
    rest = float(np.clip(0.0, *limits)) if is_load else readings[0]
    for way in (-1, 1):
        if abs(limits[way > 0] - rest) < _FROM_START * (limits[1] - limits[0]):
            continue
        tops += _tops(readings, limits, way, noise)
    if not tops:
        return np.empty(0, np.intp)
    if np.isnan(reach := extremes(reference)).any():
        if not len(known := np.flatnonzero(np.isfinite(reference))):
            return known
        reference = np.interp(np.arange(len(readings)), known, reference[known])
        reach = extremes(reference)
    clipped = [
        top
        for top in tops
        if (
            _is_quiet(readings, reference, top, noise) or _is_cut_off(readings, reference, top)
            if is_load
            else _ignores_the_load(readings, reference, top, max(map(abs, reach)))
        )
    ]
    if is_driven and not clipped:
        clipped = _halted(readings, reference, tops)
    # A logger's range is the same both ways, so one clipped side gives away the other.
    mirrored = [
        np.flatnonzero(np.abs(readings + top.level) <= top.band / 2)
        for top in clipped
        if abs(limits[top.way < 0] + top.level) <= top.band
    ]
    clipped += [
        top for top in tops if any(abs(top.level + each.level) <= each.band for each in clipped)
    ]
    found = [*(top.samples for top in clipped), *(each for each in mirrored if len(each) > 1)]
    return np.unique(np.concatenate([np.empty(0, np.intp), *found]))


def _tops(readings: Floats, limits: tuple[float, float], way: int, noise: float) -> list[_Top]:
    """A hold just under the limit, or the steps of a sparse log, hide it from a wide look."""
    edge = limits[way > 0] - way * _NEAR * (limits[1] - limits[0])
    near = np.flatnonzero(readings > edge if way > 0 else readings < edge)
    wide = _top(readings, limits, way, noise, near, _NEAR)
    if wide and noise < _NEAR * (limits[1] - limits[0]) / _FLICKER:
        return [wide]
    close = _top(readings, limits, way, noise, near, _NEAR / 10)
    # The highest few of many noisy samples are close together by chance.
    if wide and close and len(close.samples) < max(len(wide.samples) / 2, _ENOUGH):
        close = None
    return [top for top in (wide, close) if top]


def _top(
    readings: Floats,
    limits: tuple[float, float],
    way: int,
    noise: float,
    near: Indices,
    within: float,
) -> _Top | None:
    whole, extreme = limits[1] - limits[0], limits[way > 0]
    nearest = near[np.abs(readings[near] - extreme) <= within * whole]
    if len(nearest) < 2:
        return None
    spans = _spans(nearest)
    first, last = spans[np.argmax(spans[:, 1] - spans[:, 0])].tolist()
    longest = readings[first : last + 1]
    own = roughness(longest) if len(longest) >= _ENOUGH else min(noise, within * whole / 8)
    step = resolution(readings[max(0, first - 50) : last + 50])
    count = step if step < _NEAR * whole / 4 else 0.0  # a larger step is movement
    flicker = min(max(_FLICKER * own, 1.5 * count), _NEAR * whole / 2)
    level = median(longest)
    still = near[np.abs(readings[near] - level) <= flicker]
    if way * (extreme - level) > 1.5 * flicker or len(still) < 2:
        return None
    spans = _spans(still)
    stays = [(a, b) for a, b in spans[spans[:, 1] > spans[:, 0]].tolist()]
    return _Top(way, level, 2 * flicker, still, stays)


def _spans(samples: Indices) -> Indices:
    """A row with the first and last index of each unbroken stretch."""
    breaks = np.flatnonzero(np.diff(samples) > 1)
    return np.column_stack((samples[np.append(0, breaks + 1)], samples[np.append(breaks, -1)]))


def _ignores_the_load(readings: Floats, load: Floats, top: _Top, peak: float) -> bool:
    """A deformation may rest in a hold, but follows a load that grows or comes off."""
    unfollowed = 0.0
    for first, last in _with_moving_load(top.stays, load, peak):
        own, during = readings[first : last + 1], load[first : last + 1]
        if len(own) > 2 and abs(cosine(own - own.mean(), during - during.mean())) > _FOLLOWS:
            continue
        # Flicker goes up and down. A stiff specimen's gauge creeps back, step after step.
        if len(own) >= _ENOUGH - 2 and abs(np.sign(np.diff(own)).mean()) > _ONE_WAY:
            continue
        during = during * np.sign(during[0])
        back = _retreat(during) - _RELAXATION * during.max()
        unfollowed = max(unfollowed, back, _retreat(-during) - _PUSHED_ON * peak)
    if not unfollowed or len(top.samples) < 3:
        return False
    # A damaged specimen is far softer than it was, as the steps after each stay show.
    ends = np.array([(last + 1, last + 2) for _, last in top.stays]).clip(max=len(load) - 1)
    moved, shed = (np.abs(np.diff(each[ends])).sum() for each in (readings, load))
    least = abs(top.level - readings[0]) / peak / _STIFFEST
    compliance = max(
        abs(_early_slope(readings, load)), moved / shed if shed > _PUSHED_ON * peak else least
    )
    return unfollowed * compliance > _BANDS * top.band


def _halted(readings: Floats, load: Floats, tops: list[_Top]) -> list[_Top]:
    """The tops at which a displacement stops dead, in a log that turns at once everywhere else.

    Holds are a habit of the rig, and show at smaller reversals too. One pause at the last peak is
    no habit, but then the load relaxes, and fastest at first.
    """
    halts: list[tuple[_Top, int, bool]] = []
    for top in tops:
        for first, last in top.stays:
            if not (first and (count := last - first + 1) >= _HALT and last + 1 < len(readings)):
                continue
            during = load[first : last + 1] * np.sign(load[first])
            # At the pace of its arrival, it would have left the band in half of that time.
            moved = abs(readings[first] - readings[max(0, first - count // 2 - 1)])
            change = np.ptp(during)
            if moved > _BANDS * top.band and change > _PUSHED_ON * np.abs(during).max():
                late = during[count // 2] - (during[0] + during[-1]) / 2 > change / 4
                halts.append((top, count, late or during[-1] > during[0]))
    if len(halts) < 2 and not any(driven for *_, driven in halts):
        return []
    band, level = halts[0][0].band, min(abs(top.level) for top, *_ in halts)
    longest = max(count for _, count, _ in halts)
    turns = turning_points(readings, level / 4)[1:-1]
    turns = turns[np.abs(readings[turns]) < level - band][-_LATEST:]
    near = readings.take(turns[:, None] + np.arange(-longest, longest + 1), mode="clip")
    stills = (np.abs(near - readings[turns, None]) <= band).sum(axis=1)
    rare = len(turns) >= _LATEST / 2 and np.median(stills) < longest / 2
    return [top for top, *_ in halts] if rare else []


def _with_moving_load(
    stays: list[tuple[int, int]], load: Floats, peak: float
) -> list[tuple[int, int]]:
    """Noise makes hundreds of short stays, in most of which the load has no time to change."""
    if not stays:
        return stays
    firsts, lasts = np.array(stays).T
    lengths = lasts - firsts + 1
    starts = np.cumsum(lengths) - lengths
    during = load[np.repeat(firsts - starts, lengths) + np.arange(lengths.sum())]
    low, high = np.minimum.reduceat(during, starts), np.maximum.reduceat(during, starts)
    steady = high - low <= np.minimum(_RELAXATION * np.maximum(low, -high), _PUSHED_ON * peak)
    return [stay for stay, each in zip(stays, steady.tolist(), strict=True) if not each]


def _is_cut_off(load: Floats, displacement: Floats, top: _Top) -> bool:
    """A specimen's summit is round. Its own plateau lasts, and ends as the rig turns back."""
    if not top.stays:
        return False
    if relative_sign(displacement, load) < 0:  # this load cell reads the other way
        displacement = -displacement
    x, below = top.way * displacement, top.way * (top.level - load)
    reach, stiffness = float(np.abs(x).max()), abs(_early_slope(load, displacement))
    blur = widest_noise(len(top.samples)) * min(roughness(displacement), 2e-3 * reach)
    # The load may be read a sample after the displacement.
    stays = [x[first:last] for first, last in top.stays if last - first > 2]
    if any((_retreat(each) - blur) * stiffness > _BANDS * top.band for each in stays):
        return True

    # The end samples of a stay may still be on the way up or down.
    inside = np.concatenate([np.arange(first + 1, last) for first, last in top.stays])
    longest = max(last - first + 1 for first, last in top.stays)
    if max(len(inside), longest) < _ENOUGH or not _is_flicker(
        x[inside], below[inside], abs(top.level)
    ):
        return False

    if _hides_nothing(x, below, top, blur):
        return False
    aims = _aims(x, below, top, stiffness)
    if sum(each > _PUSHED_ON for each in aims) > 1 or min(aims, default=0.0) > 2 * _NEAR:
        return True

    def climb(edge: int, bands: int = _BANDS) -> float:
        return _travel_to(below[edge::-1], x[edge::-1], bands * top.band)

    if all(x[b] - x[a] <= max(_FLAT_TOP * reach, _ABRUPT * climb(a)) for a, b in top.stays):
        return False
    # Run after run aims at a specimen's own plateau, or a little under it.
    if len(aims) > 2 and np.abs(aims).max() < _NEAR / 2:
        return False
    flat, summit = x[top.samples], x[below <= _BANDS * top.band]
    if summit.max() + blur < (1 - _FLAT_TOP) * x.max():
        return bool(np.ptp(summit) < 1.5 * np.ptp(flat))
    # A specimen's own plateau starts from its elastic line, or gradually, or is rejoined only
    # where it was left.
    start = top.stays[0][0]
    elastic = _BANDS * top.band / stiffness if stiffness else np.inf
    cornered = 2 * elastic < climb(start) < climb(start, 4 * _BANDS) / 3
    return cornered and any(
        x[first] + blur < x[:first].max() - _NEAR * reach for first, _ in top.stays
    )


def _hides_nothing(x: Floats, below: Floats, top: _Top, blur: float) -> bool:
    """Whether the load leaves the top as soon as the rig stops, at the tips well inside it.

    Behind a limit there would be a summit, whose excess must come off first.
    """
    start, end = x[top.stays[0][0]], x[top.samples].max()
    margin, verdicts = _INSIDE * (end - start), []
    for first, last in top.stays:
        if last + 2 >= len(x) or x[last + 2] > x[last] + blur:
            continue
        tip = x[first : last + 2].max()
        arrival = first + int((x[first : last + 2] >= tip - blur).argmax())
        back, fall = tip - x[last + 1 : last + 3], below[last + 1 : last + 3]
        if back[1] - back[0] > blur:  # the line of the unloading, drawn back to the tip
            excess = back[0] * (fall[1] - fall[0]) / (back[1] - back[0]) - fall[0]
            at_once = back[0] > 0 and abs(excess) < _NEAR * abs(top.level)
        else:  # a hold, in which a load relaxes fastest at first
            falls = np.diff(below[arrival : arrival + 3], append=0.0)
            at_once = falls[0] > max(falls[1], top.band / _FLICKER)
        if at_once and tip >= x.max() - 2 * blur:
            return True
        if start + margin < tip < end - margin:
            # A load that stayed through a hold may have been relaxing behind the limit.
            verdicts.append(at_once and last - arrival < _HALT)
    return bool(verdicts) and all(verdicts)


def _aims(x: Floats, below: Floats, top: _Top, stiffness: float) -> list[float]:
    """How far above the top each reloading run aims, at the earlier tip, as a share of the top.

    A softened specimen reloads towards the point where it was left, which a limit hides.
    """
    aims, unloaded = [], np.flatnonzero(below > abs(top.level) / 2)
    reached = np.maximum.accumulate(x)
    for first, _ in top.stays[1:]:
        near, far = first - 1, max(0, first - 3)
        gain, travel = below[far] - below[near], x[near] - x[far]
        began = unloaded[unloaded < first]
        if (
            len(began)
            and began[-1] > top.stays[0][0]
            and top.band / 2 < gain < stiffness / 2 * travel
        ):
            miss = (reached[began[-1]] - x[near]) * gain / travel - below[near]
            aims.append(float(miss / abs(top.level)))
    return aims


def _travel_to(below: Floats, along: Floats, depth: float) -> float:
    """The travel in which a load that is at its top comes to be this far `below` it."""
    if (end := first_outside(below, 0.0, depth)) is None:
        return np.inf
    # The sample at the top may lie well past the corner, so the slope is taken beside it.
    start = min(1, end)
    end = min(max(end, start + 1), len(below) - 1)
    fall = below[end] - below[start]
    return float(abs(along[end] - along[start]) * depth / fall) if fall > 0 else np.inf


def _is_flicker(x: Floats, load: Floats, level: float) -> bool:
    """Whether a load scatters little, and goes with the displacement no more than by chance."""
    trend = abs(cosine(x - x.mean(), load - load.mean()))
    scatter = float(load.std()) / level
    return scatter < _STEADY and (trend < 2.2 / len(x) ** 0.5 or trend * scatter < _STEADY / 8)


def _is_quiet(load: Floats, displacement: Floats, top: _Top, noise: float) -> bool:
    """Whether a load keeps to one value, far apart, more closely than its noise would let it."""
    off = np.abs(load[top.samples] - median(load[top.samples]))
    spread = float(np.percentile(off, 75)) / 1.15
    # Readings in coarse counts are often equal by chance.
    least = spread or (resolution(load) / 2 if len(off) >= _ENOUGH else np.inf)
    margin = 1.6 + 4 / len(off) ** 0.5 if len(off) >= _ENOUGH else 10
    if 2 * len(off) < _ENOUGH or least >= min(noise / margin, _QUIET * abs(top.level)):
        return False
    # The luckiest samples of a noisy plateau are close together too, with as many just under them.
    if np.count_nonzero(np.abs(load - top.level) <= 1.5 * top.band) > 2 * len(off):
        return False
    places = displacement[top.samples[off <= 2 * spread]]
    return bool(np.ptp(places) > _FAR_APART * np.abs(places).max())


def _retreat(values: Floats) -> float:
    return float((np.maximum.accumulate(values) - values).max())


def _early_slope(readings: Floats, reference: Floats) -> float:
    """How far the channel moves for each unit of the reference, while the specimen is sound."""
    ends = (
        first_outside(each, each[0], _EARLY * np.ptp(each) / 2) or 0
        for each in (reference, readings)
    )
    early = slice(max(2, min(ends)) + 1)
    x, y = reference[early] - reference[early].mean(), readings[early]
    return float(x @ y / (x @ x)) if x.any() else 0.0
