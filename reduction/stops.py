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
from reduction.rules import RULES, Rules

_STEEP = 2.0  # times the secant stiffness, and times the slope that came before
_GENTLE = 0.25  # of the secant stiffness; a fall less steep is a descending branch
_LAG = 2  # samples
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
    """The least steepness; 0 where the rig has no such habit."""


def driven_parts(branches: Sequence[Branch], rules: Rules) -> list[Branch]:
    """One direction's branches, each up to where the rig stopped.

    A fall just before a reversal was no loss if the next runs regain the load. Those falls show
    how far this gauge runs on, which decides the falls that nothing follows.
    """
    habit = _habit(branches)
    return [each.up_to(_stop(branches, i, habit, rules)) for i, each in enumerate(branches)]


def _stop(branches: Sequence[Branch], index: int, habit: _Habit, rules: Rules) -> int:
    """The point of one of the branches at which the rig stopped."""
    branch = branches[index]
    end, reach = len(branch.x) - 1, _reach(branch, -1)
    usual, steep = max(rules.run_on, habit.share) * reach, _STEEP * _secant(branch, end)
    # The rig may also have turned anywhere between the last two samples.
    step = 1.001 * float(branch.x[-1] - branch.x[-2])
    near = _fall(branch, end, max(usual, habit.distance, step), min(steep, habit.slope or steep))
    far = _fall(branch, end, np.inf, max(steep, habit.slope / 4))
    # A gauge that is read a sample or two after the load makes unloading look gentle.
    late = _fall(branch, end, np.inf, _GENTLE * _secant(branch, end)).knee
    late = late if near.knee - late <= _LAG else end
    # That, or a long fall, was unloading only if the next run carries the old load at that place.
    brief = far.run_on <= _REGAINED * rules.run_on * reach and not habit.distance
    for knee, in_place in ((late, True), (far.knee, not brief)):
        if knee < near.knee and _regained(branches, index, knee, rules, in_place=in_place):
            return knee
    if _regained(branches, index, near.knee, rules):
        return near.knee
    knee, _, loss = _fall(branch, end, usual, steep)
    held = loss <= rules.relaxation and paused(branch, knee, end)
    return knee if held or loss <= habit.loss else end


def _habit(branches: Sequence[Branch]) -> _Habit:
    seen, slopes = np.zeros((len(branches), 3)), []
    for i, branch in enumerate(branches):
        knee, run_on, loss = _fall(branch, len(branch.x) - 1, np.inf, _STEEP * _secant(branch, -1))
        if _regained(branches, i, knee, RULES):
            seen[i] = run_on, run_on / _reach(branch, -1), loss
            slopes.append((branch.y[knee] - branch.y[-1]) / run_on)
    followed = seen[: max(1, len(seen) - 1)]
    distance, share, loss = 2 * np.percentile(followed, _HABIT, axis=0, method="lower")
    return _Habit(distance, share, loss, float(np.median(slopes)) / 2 if distance else 0.0)


def between_pauses(branch: Branch, least: float, rules: Rules) -> list[Branch]:
    """A branch in pieces, cut where the rig paused, the load fell by `least`, and then came back.

    That is a hold to take readings, or a jack being reset. The falls themselves are left out.
    """
    x, y = branch.x, branch.y
    if (np.maximum.accumulate(y) - y).max() <= least:
        return [branch]
    turns, pieces, start = turning_points(y, least), [], 0
    for trough, crest in pairwise(turns[1:]):
        knee = _fall(
            branch, trough, rules.run_on * _reach(branch, trough), _STEEP * _secant(branch, trough)
        ).knee
        if y[crest] < y[trough] or not start < knee < trough:
            continue
        halfway = (y[knee] + y[trough]) / 2
        back = trough + int((y[trough : crest + 1] >= halfway).argmax())
        # Reloading is at least as stiff as the secant; regaining strength is far slower.
        reloads = y[back] - y[trough] > _secant(branch, knee) / 2 * (x[back] - x[trough])
        if reloads and paused(branch, knee, trough):
            pieces.append(Branch(*branch.points[:, start : knee + 1]))
            start = trough
    return [*pieces, Branch(*branch.points[:, start:])]


def _fall(branch: Branch, end: int, run_on: float, slope: float) -> _Fall:
    """The fall, steeper than `slope`, that ends at this point and spans at most `run_on`."""
    x, y = branch.x, branch.y
    first = max(1, min(end, int(np.searchsorted(x, x[end] - run_on))))
    if run_on < np.inf:  # a descending branch may be steep too, but then it has no knee
        before, edge = np.interp([x[end] - 2 * run_on, x[end] - run_on], x, y)
        slope = max(slope, _STEEP * (before - edge) / run_on)
    knee = first + int((y[first : end + 1] + slope * x[first : end + 1]).argmax())
    loss = (y[knee] - y[end]) / y[knee] if y[knee] > 0 else 0.0
    return _Fall(knee, float(x[end] - x[knee]), float(loss))


def _regained(
    branches: Sequence[Branch], index: int, knee: int, rules: Rules, *, in_place: bool = False
) -> bool:
    """Whether the next runs, as far as one that goes further, win back most of a branch's fall."""
    branch = branches[index]
    if knee == len(branch.x) - 1:
        return False
    enough = branch.y[knee] - rules.unregained * (branch.y[knee] - branch.y[-1])
    for following in range(index + 1, len(branches)):
        later = branches[following]
        if in_place:
            if (
                np.interp(branch.x[-1], later.x, later.y, right=-np.inf)
                > (enough + branch.y[knee]) / 2
            ):
                return True
        elif later.y[later.x >= branch.x[knee] / 2].max(initial=-np.inf) > enough:
            return True
        if later.x[-1] > branch.x[-1] + (branch.x[-1] - branch.x[knee]) + 0.1 * abs(branch.x[-1]):
            break
    return False


def _reach(branch: Branch, index: int) -> float:
    """The distance from zero, or half the travel for a loop that lies to one side of it."""
    return float(max(branch.x[index], (branch.x[index] - branch.x[0]) / 2))


def _secant(branch: Branch, index: int) -> float:
    return float(np.abs(branch.y[: index + 1 or None]).max()) / _reach(branch, index)


def paused(branch: Branch, first: int, last: int) -> bool:
    """Whether the displacement all but stood still between two points."""
    x = branch.x
    approach = max(
        0, min(first - 1, int(np.searchsorted(x, x[first] - _reach(branch, first) / 10)))
    )
    return _speed(branch, first, last) < _SLOW * _speed(branch, approach, first)


def _speed(branch: Branch, first: int, last: int) -> float:
    samples = abs(branch.position[last] - branch.position[first])
    return float((branch.x[last] - branch.x[first]) / max(samples, 1e-9))
