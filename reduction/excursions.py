"""Where the runs of a record are.

Every reversal of the displacement is a candidate. The rig meant it as a run if it loads the
specimen its own way, or drives it well to its own side of zero. Two runs the same way have zero
load between them.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf

import numpy as np
from numpy.typing import NDArray

from reduction.arrays import Floats, Indices, first_crossing, median, value_at
from reduction.backbone import Side, backbone_sides
from reduction.noise import load_wander
from reduction.reversals import turning_points
from reduction.smoothing import without_flicker
from reduction.trace import Trace

ZERO_LOAD = 0.10
"""Load below this share of the neighbouring peaks counts as zero."""

# Floors, as shares of the whole record, for disturbances that both channels share. They lie
# well under first cycles of 1% of the last.
_LEAST_TRAVEL = 0.001
_LEAST_LOAD = 0.003

_NEGLIGIBLE = 0.2  # of the load and the travel of the runs around
_LEAST_SIDE = 0.03  # of the travel
_AT_ZERO = 0.15  # of the amplitude of the runs before
FAINT = 12
"""A movement of fewer standard deviations than this may be noise."""

_FEWEST_CONTRARY = 3
_IDLE_SIZE = 4  # times the median contrary movement


@dataclass(frozen=True)
class Excursion:
    """One run's extent, in indices of the trace. `start` and `end` are fractional."""

    direction: int
    start: float
    tip: int
    end: float
    complete: bool
    listed: bool = False
    """True for a side of a backbone, whose tip may come first."""


@dataclass(frozen=True)
class _Push:
    """Movement one way under load: a run, or a piece of one."""

    direction: int
    first: int
    tip: int
    reach: float
    """The greatest load in its own direction."""
    gain: float
    """How much of that load the movement itself brought."""
    amplitude: float
    """How far the tip lies to its own side of zero displacement."""
    travel: float
    """The distance to the tip from zero load, or from zero displacement if that came first."""

    @property
    def passes_zero(self) -> bool:
        return self.amplitude > _LEAST_SIDE * self.travel > 0


def find_excursions(trace: Trace) -> list[Excursion]:
    """The runs of a trace, in order. Each starts where the one before it ends."""
    if sides := backbone_sides(trace.x, trace.y):
        return [_of_a_side(side) for side in sides]
    trace = replace(
        trace, x=without_flicker(trace.x, trace.noise_x), y=without_flicker(trace.y, trace.noise_y)
    )
    wander = load_wander(trace.x, trace.y, trace.noise_y)
    band = max(5 * wander, _LEAST_LOAD * float(np.abs(trace.y).max()))
    pushes = _joined(trace, _pushes(trace, band), band)
    while len(kept := _meant(pushes, band)) < len(pushes):
        pushes = _joined(trace, kept, band)
    if len(pushes) > 1 and _returns_to_zero(pushes):
        pushes.pop()
    kept = [push for index, push in enumerate(pushes) if not _comes_home(pushes, index)]
    if len(kept) < len(pushes):
        pushes = _joined(trace, kept, band)
    if not pushes:
        return []
    end, complete = _last_end(trace, pushes[-1])
    limits = [
        _first_start(trace, pushes[0], band),
        *(_boundary(trace, *pair) for pair in pairwise(pushes)),
        end,
    ]
    return [
        Excursion(
            push.direction, limits[i], push.tip, limits[i + 1], complete or push is not pushes[-1]
        )
        for i, push in enumerate(pushes)
    ]


def _of_a_side(side: Side) -> Excursion:
    start, end = sorted((side.foot, float(side.tip)))
    return Excursion(side.direction, start, side.tip, end, complete=False, listed=True)


def _pushes(trace: Trace, band: float) -> list[_Push]:
    x, y = trace.x, trace.y
    points = turning_points(x, max(4 * trace.noise_x, _LEAST_TRAVEL * float(np.ptp(x))))
    if not len(points):
        return []
    firsts, tips = points[:-1], points[1:]
    direction = np.sign(x[tips] - x[firsts]).astype(int)
    highest = np.maximum(np.maximum.reduceat(y[: tips[-1]], firsts), y[tips])
    lowest = np.minimum(np.minimum.reduceat(y[: tips[-1]], firsts), y[tips])
    reach = np.where(direction > 0, highest, -lowest)
    # A record may begin part of the way up its first run.
    gain = reach - direction * np.append(0.0, y[firsts[1:]])
    # A movement back to where the rig rested at the start has not gone to either side.
    rested = x[0] if abs(y[0]) < ZERO_LOAD * np.abs(y).max() else 0.0
    amplitude = direction * x[tips] - np.maximum(0.0, direction * rested)
    wanted = (reach > band) | (amplitude > FAINT * trace.noise_x)
    return [
        _Push(
            direction=int(direction[i]),
            first=int(firsts[i]),
            tip=int(tips[i]),
            reach=float(reach[i]),
            gain=float(min(reach[i], gain[i])),
            amplitude=float(amplitude[i]),
            travel=_travel(trace, int(direction[i]), int(firsts[i]), int(tips[i])),
        )
        for i in np.flatnonzero(wanted & ~_idle(trace, points, reach))
    ]


def _travel(trace: Trace, way: int, first: int, tip: int) -> float:
    x, load = trace.x[first : tip + 1], way * trace.y[first : tip + 1]
    loaded = first_crossing(load, 0.0)
    start = 0.0 if loaded is None else min(0.0, way * value_at(x, loaded))
    return float(way * x[-1] - max(start, way * x[0]))


def _idle(trace: Trace, reversals: Indices, reach: Floats) -> NDArray[np.bool_]:
    """Which movements are slow noise in the wait before the test.

    There the load goes against the displacement as often as with it, which no specimen does. Those
    contrary movements show how large the noise is.
    """
    load = np.abs(trace.y)
    early = reversals[1:] < (load > ZERO_LOAD * load.max()).argmax()
    travel, gain = np.diff(trace.x[reversals]), np.diff(trace.y[reversals])
    contrary = early & (travel * gain < 0)
    if np.count_nonzero(contrary) < _FEWEST_CONTRARY:
        return np.zeros_like(early)
    usual_travel, usual_gain = (median(np.abs(each[contrary])) for each in (travel, gain))
    return early & (np.abs(travel) < _IDLE_SIZE * usual_travel) & (reach < _IDLE_SIZE * usual_gain)


def _joined(trace: Trace, pushes: list[_Push], band: float) -> list[_Push]:
    """Join pushes the same way that have no return to zero load between them."""
    peak = float(np.abs(trace.y).max())
    # A one-sided test is unloaded to the reading that it began with, which may not be zero.
    one_sided = len({push.direction for push in pushes if push.reach > _NEGLIGIBLE * peak}) == 1
    began = float(trace.y[0]) if one_sided and abs(trace.y[0]) < ZERO_LOAD * peak else 0.0
    seating = 0.03 * peak
    joined: list[_Push] = []
    seen, lowest = 0, inf  # the least load since the last tip, as far as `seen`
    for push in pushes:
        if not joined or joined[-1].direction != push.direction:
            joined.append(push)
            continue
        last, way = joined[-1], push.direction
        if seen <= last.tip:
            seen, lowest = last.tip, inf
        lowest, seen = min(lowest, float((way * trace.y[seen : push.first + 1]).min())), push.first
        smaller = min(last.reach, push.reach)
        # One-sided tests often keep a small seating load on between runs.
        zero = max(ZERO_LOAD * smaller, min(seating, 0.3 * smaller)) + max(0.0, way * began)
        retreat = way * (trace.x[last.tip] - trace.x[push.first])
        stumble = retreat < _NEGLIGIBLE * last.travel and last.reach < _NEGLIGIBLE * push.reach
        if lowest <= zero and smaller - lowest > 1.5 * band and not stumble:
            joined.append(push)
            continue
        further = max(0.0, push.amplitude - last.amplitude)
        reach = max(last.reach, push.reach)
        joined[-1] = replace(
            last,
            tip=push.tip if further else last.tip,
            reach=reach,
            gain=max(push.gain, min(reach, last.gain + reach - last.reach)),
            amplitude=last.amplitude + further,
            travel=max(push.travel, last.travel + further),
        )
    return joined


def _meant(pushes: list[_Push], band: float) -> list[_Push]:
    """Leave out overshoots of zero load, slips, and a resting load's noise.

    Those are negligible beside the runs around them, both in load and in travel.
    """
    kept: list[_Push] = []
    longest, strongest, peak = 0.0, 0.0, max((push.reach for push in pushes), default=0.0)
    for i, push in enumerate(pushes):
        # A jack that slips twice must not pass for a series of small cycles.
        ahead = (2 if push.passes_zero else 4) if kept else 1
        after = pushes[i + 1 : i + 1 + ahead]
        sides = [side for side in (kept[-2:], after) if side]
        load = min((max(each.reach for each in side) for side in sides), default=0.0)
        travel = min((max(each.travel for each in side) for side in sides), default=0.0)
        if push.gain > band:
            meant = (
                push.gain >= _NEGLIGIBLE * load
                or (push.passes_zero and push.travel >= _NEGLIGIBLE * travel)
                or _is_small_cycle(pushes, i, kept[0].amplitude if kept else 0.0)
            )
        elif kept:  # a specimen with no strength left, or one that P-delta pulls along
            plausible = push.gain > band / 2 or strongest > peak / 2
            driven = push.travel >= _NEGLIGIBLE * longest or _trails(pushes, i, longest)
            meant = plausible and push.passes_zero and driven
        else:
            meant = push.gain > band / 2 and _is_small_cycle(pushes, i, 0.0)
        if meant:
            kept.append(push)
            longest, strongest = max(longest, push.travel), max(strongest, push.reach)
    return kept


def _is_small_cycle(pushes: list[_Push], index: int, first_amplitude: float) -> bool:
    """Whether a push and its neighbour swing evenly about zero, as widely as the test began."""
    push = pushes[index]
    return push.amplitude > max(0.0, first_amplitude / 2) and any(
        other.direction != push.direction and 0.5 < other.amplitude / push.amplitude < 2
        for other in pushes[max(0, index - 1) : index + 2]
    )


def _trails(pushes: list[_Push], index: int, longest: float) -> bool:
    """Whether a push is half of a smaller cycle, such as protocols put after large ones."""
    return _is_small_cycle(pushes, index, _NEGLIGIBLE * longest)


def _returns_to_zero(pushes: list[_Push]) -> bool:
    """Whether the last push only brings the rig home. In some tests every other push ends there."""
    least = min(push.amplitude for push in pushes[-3:-1])
    last = pushes[-1]
    home = last.direction != pushes[-2].direction and last.amplitude < _AT_ZERO * least
    return home and least > _AT_ZERO * pushes[-2].amplitude / 2 > 0


def _comes_home(pushes: list[_Push], index: int) -> bool:
    """Whether a push only brings the rig back to zero, amid runs that go to both sides."""
    if not 0 < index < len(pushes) - 1:
        return False
    before, push, after = pushes[index - 1 : index + 2]
    around = [*pushes[max(0, index - 2) : index], *pushes[index + 1 : index + 3]]
    alike = [each.amplitude for each in around if each.direction == push.direction]
    at_zero = _AT_ZERO * min(before.amplitude, after.amplitude)
    weak = push.reach < min(before.reach, after.reach) / 2
    home = before.direction != push.direction and push.amplitude < at_zero
    return weak and home and 0 < 2 * at_zero < min(alike, default=0.0)


def _upward_crossings(load: Floats) -> Floats:
    before = np.flatnonzero((load[:-1] <= 0) & (load[1:] > 0))
    return before + load[before] / (load[before] - load[before + 1])


def _first_start(trace: Trace, push: _Push, band: float) -> float:
    load = push.direction * trace.y[: push.tip + 1]
    load = load[: int(load.argmax()) + 1]
    if len(crossings := _upward_crossings(load)):
        return float(crossings[-1])
    resting = np.flatnonzero(load <= load.min() + band / 5)
    return float(resting[len(resting) // 2])


def _boundary(trace: Trace, before: _Push, after: _Push) -> float:
    """The point of zero load between two runs, or the nearest that the load comes to it."""
    load = after.direction * trace.y[before.tip : after.tip + 1]
    if before.direction == after.direction:
        load = load[: after.first - before.tip + 1]
        return before.tip + float(load.argmin())
    load = load[: max(2, int(load.argmax()) + 1)]
    if len(crossings := _upward_crossings(load)):
        return before.tip + float(crossings[len(crossings) // 2])
    # The load never changed sign, so the runs part at mid-swing.
    travel = trace.x[before.tip : after.tip + 1]
    return before.tip + float(np.abs(travel - (travel[0] + travel[-1]) / 2).argmin())


def _last_end(trace: Trace, push: _Push) -> tuple[float, bool]:
    load = push.direction * trace.y[push.tip :]
    if len(crossings := _upward_crossings(-load)):
        return push.tip + float(crossings[0]), True
    retreat = push.direction * (trace.x[push.tip] - trace.x[-1])
    unloaded = load[-1] <= ZERO_LOAD * push.reach and retreat > 4 * trace.noise_x
    return len(trace.y) - 1.0, bool(unloaded)


def unloads_to(trace: Trace, excursion: Excursion, share: float) -> bool:
    """Whether, within a run, the rig backs off to this share of the load and then loads again."""
    inside = slice(int(excursion.start) + 1, int(excursion.end) + 1)
    x, y = excursion.direction * trace.x[inside], excursion.direction * trace.y[inside]
    if not len(y):
        return False
    around = np.minimum(np.maximum.accumulate(y), np.maximum.accumulate(y[::-1])[::-1])
    least = max(2 * FAINT * trace.noise_y, ZERO_LOAD * float(y.max()))
    # In a sparse log, the load may have gone half a step lower than any sample shows.
    lowest = y - np.abs(np.diff(y, prepend=y[0])) / 2
    dipped = (lowest < share * around) & (around - y > least)
    return bool(
        dipped.any() and (np.maximum.accumulate(x) - x)[dipped].max() > FAINT * trace.noise_x
    )
