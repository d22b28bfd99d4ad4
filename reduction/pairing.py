"""Which runs make cycles.

The rig drives each level both ways, so the two runs of a cycle are alike in amplitude, and either
both repeat the runs before them or both move on. The pairing that fits this best is found for the
whole record at once. A lost or extra half-cycle is then left over where it happened.
"""

from collections.abc import Sequence
from math import inf, log

from reduction.runs import Run

_ALIKE, _UNLIKE = 0.03, 0.12  # logarithms of the ratio of two amplitudes

# What speaks against a pairing. A drifting zero or a weak direction makes true cycles uneven too,
# so only a pair across two levels is worse than two runs left over.
_UNEVEN, _ACROSS_LEVELS = 0.2, 2.5
_LIKE_STEPS = 1.7
_LEFT_OVER = 0.9
_LEFT_FIRST, _LEFT_LAST = 0.65, 0.55  # logs often start late, and tests stop mid-cycle


def amplitude(run: Run) -> float:
    """How far the run goes to its own side of zero."""
    return run.direction * run.peak_displacement


def group_in_pairs(runs: Sequence[Run], *, evenly: bool = True) -> list[tuple[Run, ...]]:
    """All the runs in order, as cycles of two and runs that are left over.

    Unless `evenly`, it does not matter whether a cycle goes as far one way as the other.
    """
    growth = _growths(runs)

    # The least cost of the runs from each index on, and the size of the group that starts there.
    count = len(runs)
    cost, size = [0.0] * (count + 2), [1] * count
    for i in reversed(range(count)):
        alone = cost[i + 1] + {0: _LEFT_FIRST, count - 1: _LEFT_LAST}.get(i, _LEFT_OVER)
        paired = inf
        if i + 1 < count and _can_pair(runs[i], runs[i + 1]):
            uneven, across = _misfit(runs[i], runs[i + 1], *growth[i : i + 3])
            paired = cost[i + 2] + _ACROSS_LEVELS * across + (_UNEVEN * uneven if evenly else 0.0)
        cost[i], size[i] = (paired, 2) if paired <= alone + 1e-9 else (alone, 1)
    groups, i = [], 0
    while i < count:
        groups.append(tuple(runs[i : i + size[i]]))
        i += size[i]
    return groups


def _growths(runs: Sequence[Run]) -> list[float | None]:
    """Each run's step from the last one its way, over half the swing, which no offset changes."""
    growths: list[float | None] = []
    latest: dict[int, float] = {}
    for run in runs:
        now, before = amplitude(run), latest.get(run.direction)
        swing = max(now, before or now) + latest.get(-run.direction, 0.0)
        growths.append(None if before is None or swing <= 0 else 2 * (now - before) / swing)
        latest[run.direction] = now
    return growths


def _can_pair(first: Run, second: Run) -> bool:
    # A record that stops on the way back has not made another cycle.
    swung = amplitude(second) > abs(first.peak_displacement) / 2
    return first.direction != second.direction and (second.complete or swung)


def _misfit(
    first: Run,
    second: Run,
    grew: float | None,
    second_grew: float | None,
    next_grew: float | None = None,
) -> tuple[float, float]:
    """How unlike a pair's two runs are, and how clearly they lie either side of a change of level.

    The growths are those of the two runs and the next, each over its own direction's last.
    """
    uneven, across = _unlikeness(_log_ratio(amplitude(first), amplitude(second))), 0.0
    if grew is None or second_grew is None:
        return uneven, across
    # At a change of level both directions take about the same step.
    if next_grew and 1 / _LIKE_STEPS < second_grew / next_grew < _LIKE_STEPS:
        moves_on = min(_unlikeness(second_grew), _unlikeness(next_grew))
        across = uneven * max(0.0, moves_on - _unlikeness(grew))
    return uneven + _unlikeness(grew - second_grew), across


def _log_ratio(value: float, other: float | None) -> float | None:
    return log(value / other) if other is not None and min(value, other) > 0 else None


def _unlikeness(log_ratio: float | None) -> float:
    if log_ratio is None:
        return 1.0
    return min(1.0, max(0.0, (abs(log_ratio) - _ALIKE) / (_UNLIKE - _ALIKE)))
