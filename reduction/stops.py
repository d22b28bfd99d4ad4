"""Where the rig stopped driving the specimen.

A load that falls after that has relaxed or been taken off, even if the gauge creeps on. A load that
falls before it is a loss of strength.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reduction.branch import Branch
from reduction.reversals import turning_points
from reduction.rules import Rules

_STEEP = 2.0  # times the secant stiffness, and times the slope that came before
_SLOW = 0.25  # of the speed at which the rig was driving
_REGAINED = 5  # how many times further a gauge may run on where the load is then regained
_HABIT = 75  # the percentile of a direction's reversals that shows how its rig stops


class _Fall(NamedTuple):
    """A steep fall of the load up to some point of a branch."""

    knee: int
    run_on: float
    loss: float
    """Its height, over the load at the knee."""


class _Habit(NamedTuple):
    """Generous bounds on the falls with which this rig stops, from those that were regained."""

    distance: float
    share: float
    """The same distance, over the branch's reach."""
    loss: float
    slope: float
    """The least steepness."""


def driven_parts(branches: Sequence[Branch], rules: Rules) -> list[Branch]:
    """One direction's branches, each up to where the rig stopped.

    A fall just before a reversal was no loss if the next runs regain the load. Those falls show
    how far this gauge runs on, which decides the falls that nothing follows.
    """
    habit = _habit(branches)
    parts = []
    for i, branch in enumerate(branches):
        end, reach = len(branch.x) - 1, _reach(branch, -1)
        # The rig may also have turned anywhere between the last two samples.
        step = 1.001 * float(branch.x[-1] - branch.x[-2])
        run_on = max(rules.run_on, habit.share) * reach
        widest = max(run_on, _REGAINED * rules.run_on * reach, habit.distance, step)
        knee = _fall(branch, end, widest, habit.slope).knee
        if not _regained(branches, i, knee):
            knee, _, loss = _fall(branch, end, run_on)
            held = loss <= rules.relaxation and _paused(branch, knee, end)
            knee = knee if held or loss <= habit.loss else end
        parts.append(branch.up_to(knee))
    return parts


def _habit(branches: Sequence[Branch]) -> _Habit:
    seen, slopes = np.zeros((len(branches), 3)), []
    for i, branch in enumerate(branches):
        knee, run_on, loss = _fall(branch, len(branch.x) - 1, np.inf)
        if _regained(branches, i, knee):
            seen[i] = run_on, run_on / _reach(branch, -1), loss
            slopes.append((branch.y[knee] - branch.y[-1]) / run_on)
    followed = seen[: max(1, len(seen) - 1)]
    distance, share, loss = 2 * np.percentile(followed, _HABIT, axis=0, method="lower")
    return _Habit(distance, share, loss, float(np.median(slopes)) / 2 if distance else np.inf)


def between_pauses(branch: Branch, least: float, rules: Rules) -> list[Branch]:
    """A branch in pieces, cut where the rig paused, the load fell by `least`, and then came back.

    That is a hold to take readings, or a jack being reset. The falls themselves are left out.
    """
    x, y = branch.x, branch.y
    if (np.maximum.accumulate(y) - y).max() <= least:
        return [branch]
    turns, pieces, start = turning_points(y, least), [], 0
    for trough, crest in pairwise(turns[1:]):
        knee = _fall(branch, trough, rules.run_on * _reach(branch, trough)).knee
        if y[crest] < y[trough] or not start < knee < trough:
            continue
        halfway = (y[knee] + y[trough]) / 2
        back = trough + int((y[trough : crest + 1] >= halfway).argmax())
        # Reloading is at least as stiff as the secant; regaining strength is far slower.
        reloads = y[back] - y[trough] > _secant(branch, knee) / 2 * (x[back] - x[trough])
        if reloads and _paused(branch, knee, trough):
            pieces.append(Branch(*branch.points[:, start : knee + 1]))
            start = trough
    return [*pieces, Branch(*branch.points[:, start:])]


def _fall(branch: Branch, end: int, run_on: float, steep: float = np.inf) -> _Fall:
    """The steep fall that ends at this point and spans no more than `run_on`, if there is one."""
    x, y = branch.x, branch.y
    first = max(1, min(end, int(np.searchsorted(x, x[end] - run_on))))
    slope = min(steep, _STEEP * _secant(branch, end))
    if run_on < np.inf:  # a descending branch may be steep too, but then it has no knee
        before, edge = np.interp([x[end] - 2 * run_on, x[end] - run_on], x, y)
        slope = max(slope, _STEEP * (before - edge) / run_on)
    knee = first + int((y[first : end + 1] + slope * x[first : end + 1]).argmax())
    loss = (y[knee] - y[end]) / y[knee] if y[knee] > 0 else 0.0
    return _Fall(knee, float(x[end] - x[knee]), float(loss))


def _regained(branches: Sequence[Branch], index: int, knee: int) -> bool:
    """Whether the next runs, as far as one that goes further, win back half of a branch's fall."""
    branch = branches[index]
    if knee == len(branch.x) - 1:
        return False
    halfway = (branch.y[knee] + branch.y[-1]) / 2
    for following in range(index + 1, len(branches)):
        later = branches[following]
        if later.y[later.x >= branch.x[knee] / 2].max(initial=-np.inf) > halfway:
            return True
        if later.x[-1] > branch.x[-1] + (branch.x[-1] - branch.x[knee]) + 0.1 * abs(branch.x[-1]):
            break
    return False


def _reach(branch: Branch, index: int) -> float:
    """The distance from zero, or half the travel for a loop that lies to one side of it."""
    return float(max(branch.x[index], (branch.x[index] - branch.x[0]) / 2))


def _secant(branch: Branch, index: int) -> float:
    return float(np.abs(branch.y[: index + 1]).max()) / _reach(branch, index)


def _paused(branch: Branch, first: int, last: int) -> bool:
    """Whether the displacement all but stood still between two points."""
    x = branch.x
    approach = max(
        0, min(first - 1, int(np.searchsorted(x, x[first] - _reach(branch, first) / 10)))
    )
    return _speed(branch, first, last) < _SLOW * _speed(branch, approach, first)


def _speed(branch: Branch, first: int, last: int) -> float:
    samples = abs(branch.position[last] - branch.position[first])
    return float((branch.x[last] - branch.x[first]) / max(samples, 1e-9))
