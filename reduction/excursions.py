"""Where the runs of a record are.

Every reversal of the displacement is a candidate, and the load decides: a run must load the
specimen in its own direction, and two runs the same way must have zero load between them.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf

import numpy as np
from numpy.typing import NDArray

from reduction.arrays import Floats, Indices, median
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


@dataclass(frozen=True)
class _Push:
    """Movement one way under load: a run, or a piece of one."""

    direction: int
    first: int
    tip: int
    reach: float
    sweeps: bool


def find_excursions(trace: Trace) -> list[Excursion]:
    """The runs of a trace, in order. Each starts where the one before it ends."""
    trace = replace(
        trace, x=without_flicker(trace.x, trace.noise_x), y=without_flicker(trace.y, trace.noise_y)
    )
    wander = load_wander(trace.x, trace.y, trace.noise_y)
    band = max(5 * wander, _LEAST_LOAD * float(np.abs(trace.y).max()))
    pushes = _joined(trace, _pushes(trace, band), band)
    while len(kept := _significant(trace, pushes, band)) < len(pushes):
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
    sweeps = np.isin(tips, [*_sweep_tips(trace, points, 0.01), *_sweep_tips(trace, points, 0.15)])
    return [
        _Push(int(direction[i]), int(firsts[i]), int(tips[i]), float(reach[i]), bool(sweeps[i]))
        for i in np.flatnonzero(((reach > band) | sweeps) & ~_idle(trace, points, reach))
    ]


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


def _sweep_tips(trace: Trace, reversals: Indices, slip: float) -> list[int]:
    """Ends of wide swings through zero displacement: runs even if the specimen has no strength.

    Reversals smaller than `slip`, a share of the range, do not interrupt a swing.
    """
    x = trace.x[reversals]
    points = turning_points(x, max(12 * trace.noise_x, slip * float(np.ptp(x))))
    if not len(points):
        return []
    before, after = x[points[:-1]], x[points[1:]]
    travel = np.abs(after - before)
    both_sides = (before * after < 0) & (np.minimum(abs(before), abs(after)) > 0.2 * travel)
    return list(reversals[points[1:]][both_sides & (travel > 0.3 * np.maximum.accumulate(travel))])


def _joined(trace: Trace, pushes: list[_Push], band: float) -> list[_Push]:
    """Join pushes the same way that have no return to zero load between them."""
    seating = 0.03 * float(np.abs(trace.y).max())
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
        zero = max(ZERO_LOAD * smaller, min(seating, 0.3 * smaller))
        if lowest <= zero and smaller - lowest > 1.5 * band:
            joined.append(push)
            continue
        further = way * (trace.x[push.tip] - trace.x[last.tip]) > 0
        joined[-1] = replace(
            last,
            tip=push.tip if further else last.tip,
            reach=max(last.reach, push.reach),
            sweeps=last.sweeps or push.sweeps,
        )
    return joined


def _significant(trace: Trace, pushes: list[_Push], band: float) -> list[_Push]:
    """Leave out overshoots of zero load, slips, and a resting load's noise."""
    kept: list[_Push] = []
    # The least and greatest load since the last push that was kept, as far as `seen`.
    seen, least, most = 0, inf, -inf
    for i, push in enumerate(pushes):
        neighbours = [other.reach for other in (*kept[-1:], *pushes[i + 1 : i + 2])]
        load, seen = trace.y[seen : push.tip + 1], push.tip
        least, most = min(least, float(load.min())), max(most, float(load.max()))
        rise = push.reach - (least if push.direction > 0 else -most)
        overshoot = push.reach < ZERO_LOAD * min(neighbours, default=0.0)
        slip = any(
            push.reach < ZERO_LOAD * earlier.reach
            and _travel(trace, push) < 0.02 * _travel(trace, earlier)
            for earlier in kept[-2:]
        )
        if push.sweeps or not (overshoot or slip or rise <= 1.5 * band):
            kept.append(push)
            least, most = inf, -inf
    return kept


def _travel(trace: Trace, push: _Push) -> float:
    return abs(float(trace.x[push.tip] - trace.x[push.first]))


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
