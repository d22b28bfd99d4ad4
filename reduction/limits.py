"""A channel at the end of its range: still, within its own noise, while the specimen moves."""

import numpy as np

from reduction.arrays import Floats, Indices
from reduction.findings import MATERIAL
from reduction.load_limits import is_load_limit
from reduction.noise import coarse_count
from reduction.reversals import turning_points
from reduction.scanning import cosine, extremes
from reduction.tops import BANDS, ENOUGH, Top, early_slope, find_tops, retreat

_FROM_START = 0.1  # of the range; a gauge rests where it began without being at any limit
_STIFFEST = 12  # times the secant stiffness
_RELAXATION, _PUSHED_ON = 0.3, 0.03  # of the load
_FOLLOWS, _ONE_WAY = 0.9, 0.7
_HALT = 3  # samples
_LATEST = 8  # reversals


def at_limit(
    readings: Floats,
    limits: tuple[float, float],
    reference: Floats,
    noise: float,
    *,
    is_load: bool,
    is_driven: bool = False,
    reach: tuple[float, float] | None = None,
) -> Indices:
    """The samples at which a channel is out of range, at either end. `noise` is the channel's.

    `is_driven` marks the displacement that the rig imposes, which stops only if the rig does.
    `reach` is the reference's `extremes`, if those are known.
    """
    tops: list[Top] = []
    # A backbone may be listed from its tip, so a load rests only near zero.
    rest = float(np.clip(0.0, *limits)) if is_load else readings[0]
    for way in (-1, 1):
        if abs(limits[way > 0] - rest) < _FROM_START * (limits[1] - limits[0]):
            continue
        tops += find_tops(readings, limits, way, noise)
    if not tops:
        return np.empty(0, np.intp)
    if np.isnan(reach := reach or extremes(reference)).any():
        if not len(known := np.flatnonzero(np.isfinite(reference))):
            return known
        reference = np.interp(np.arange(len(readings)), known, reference[known])
        reach = extremes(reference)
    clipped = [
        top
        for top in tops
        if (
            is_load_limit(readings, reference, top, noise)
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


def _ignores_the_load(readings: Floats, load: Floats, top: Top, peak: float) -> bool:
    """A deformation may rest in a hold, but follows a load that grows or comes off."""
    unfollowed, stays = 0.0, _with_moving_load(top.stays, load, peak)
    slope = early_slope(readings, load) if stays else 0.0
    for first, last in stays:
        during = load[first : last + 1]
        if _is_moving(top.way * readings[first : last + 1], during):
            continue
        if _is_a_turn(readings, first, last):
            continue
        if top.way * slope * during[0] < 0:  # P-delta has turned the load, so unloading adds to it
            unfollowed = max(unfollowed, float(np.ptp(during)) - _RELAXATION * peak)
            continue
        during = during * np.sign(during[0])
        back = retreat(during) - _RELAXATION * during.max()
        unfollowed = max(unfollowed, back, retreat(-during) - _PUSHED_ON * peak)
    if not unfollowed or len(top.samples) < 3:
        return False
    # A damaged specimen is far softer than it was, as the steps after each stay show.
    ends = np.array([(last + 1, last + 2) for _, last in top.stays]).clip(max=len(load) - 1)
    count = coarse_count(readings)  # a step of one is only the rounding
    moved = np.maximum(np.abs(np.diff(readings[ends])) - count, 0.0).sum()
    shed = np.abs(np.diff(load[ends])).sum()
    least = abs(top.level - readings[0]) / peak / _STIFFEST
    if shed:  # too little for a measure may still be enough for a bound
        least = min(least, (moved + top.band * len(ends)) / shed)
    compliance = max(abs(slope), moved / shed if shed > _PUSHED_ON * peak else least)
    return unfollowed * compliance > BANDS * max(top.band, count)


def _is_a_turn(readings: Floats, first: int, last: int) -> bool:
    """Whether a stay of a few samples hides little, even had the gauge kept the pace it came at."""
    pace = np.abs(np.diff(readings[max(0, first - 2) : first + 1])).max(initial=0.0)
    little = pace * (last - first) / 2 < MATERIAL / 2 * abs(readings[first] - readings[0])
    return bool(last - first <= _HALT and little)


def _is_moving(own: Floats, load: Floats) -> bool:
    """Flicker has no order. A stiff specimen's gauge rises to a crest, and creeps back from it."""
    crest = int(own.argmax())
    steps = np.sign(np.diff(own))
    steps[crest:] *= -1
    if len(own) >= ENOUGH - 2 and steps.mean() > _ONE_WAY:
        return True
    # From the crest on, only values that are more than a limit's three counts can show a trend.
    parts = [0, crest] if len(np.unique(own[crest:])) > 3 else [0]
    return len(own) > 2 and any(
        abs(cosine(own[at:] - own[at:].mean(), load[at:] - load[at:].mean())) > _FOLLOWS
        for at in parts
    )


def _halted(readings: Floats, load: Floats, tops: list[Top]) -> list[Top]:
    """The tops at which a displacement stops dead, in a log that turns at once everywhere else.

    Holds are a habit of the rig, and show at smaller reversals too. One pause at the last peak is
    no habit, but then the load relaxes, and fastest at first.
    """
    halts: list[tuple[Top, int, bool]] = []
    for top in tops:
        for first, last in top.stays:
            if not (first and (count := last - first + 1) >= _HALT and last + 1 < len(readings)):
                continue
            during = load[first : last + 1] * np.sign(load[first])
            # At the pace of its arrival, it would have left the band in half of that time.
            moved = abs(readings[first] - readings[max(0, first - count // 2 - 1)])
            change = np.ptp(during)
            if moved > BANDS * top.band and change > _PUSHED_ON * np.abs(during).max():
                late = during[count // 2] - (during[0] + during[-1]) / 2 > change / 4
                halts.append((top, count, late or during[-1] > during[0]))
    if len(halts) < 2 and not any(driven for *_, driven in halts):
        return []
    band, level = halts[0][0].band, min(abs(top.level) for top, *_ in halts)
    longest = max(count for _, count, _ in halts)
    turns = turning_points(readings, level / 4)
    # A one-sided test is not held where it has been unloaded.
    outward = np.diff(readings[turns]) * readings[turns[1:]] > 0
    turns = turns[1:-1][outward[:-1]]
    turns = turns[np.abs(readings[turns]) < level - band][-_LATEST:]
    near = readings.take(turns[:, None] + np.arange(-longest, longest + 1), mode="clip")
    stills = (np.abs(near - readings[turns, None]) <= band).sum(axis=1)
    # Holds differ in length, so a stop that looks like one needs less to be part of a habit.
    like_holds = not any(driven for *_, driven in halts)
    least = min(count for _, count, _ in halts) / 3 if like_holds else longest / 2
    rare = len(turns) >= _LATEST / 2 and np.median(stills) < least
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
