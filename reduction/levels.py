"""Which cycles and runs belong to one level of the loading."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from reduction.noise import common_step
from reduction.pairing import amplitude
from reduction.rules import RULES
from reduction.runs import Run
from reduction.trace import Trace

Group = tuple[Run, ...]
"""The two runs of a cycle, or a run that is left over."""

_OF_A_STEP = 1 / 3
_BY_SERVO = 0.02  # of the amplitude: how closely a controlled rig repeats it
_NEARBY = 3  # levels either side
_MOSTLY = 0.75  # of the tips


def mean_amplitude(group: Group) -> float:
    """Half the displacement from peak to peak, or a lone run's distance from zero."""
    return abs(sum(run.direction * run.peak_displacement for run in group)) / len(group)


def missed_travel(runs: Sequence[Run], trace: Trace) -> dict[int, float]:
    """For each run's number, how far the rig went beyond its furthest sample.

    A rig that keeps one speed turns between two ticks of the logger, where its two ramps meet.
    Nothing is known of a rig that slows at its tips, or of samples that are unevenly spaced.
    """
    tips, ways = np.array([(trace.point(run.peak_sample), run.direction) for run in runs]).T
    near = ways[:, None] * trace.x.take(tips[:, None] + np.arange(-3, 4), mode="clip")
    steps = np.diff(near)[:, [0, 1, 4, 5]] * [1, 1, -1, -1]
    pace = steps.mean(axis=1)
    # The displacement's last figure may be most of a step.
    scatter = np.maximum(_OF_A_STEP * pace, 1.01 * common_step(steps))
    even = (steps.min(axis=1) > 0) & (np.ptp(steps, axis=1) <= scatter)
    if even.mean() < _MOSTLY:
        return {}
    missed = even * np.clip(near[:, [2, 4]].mean(axis=1) + pace - near[:, 3], 0, pace / 2)
    return dict(zip((run.run for run in runs), missed.tolist(), strict=True))


def find_levels(
    groups: Sequence[Group],
    noise: float,
    margin: float = 0.0,
    missed: Mapping[int, float] | None = None,
) -> list[list[Group]]:
    """The groups of each level. `margin` is added to the share by which repeats may differ.

    A rig that is driven by hand repeats an amplitude only roughly, but still far more closely than
    its protocol steps from level to level. So a first count shows how much to allow.
    `missed` is the runs' `missed_travel`.
    """
    if missed:
        driven = [tuple(_further(run, missed[run.run]) for run in group) for group in groups]
        logged = {group[0].run: group for group in groups}
        # Missed tips part repeats. If allowing for them parts more, they were not missed.
        fewest = min((find_levels(each, noise, margin) for each in (groups, driven)), key=len)
        return [[logged[group[0].run] for group in level] for level in fewest]
    cyclic = any(len(group) == 2 for group in groups)
    amplitudes = [_level_amplitude(groups, index, noise, cyclic) for index in range(len(groups))]
    model = 0  # the last group that was not cut short
    for index in range(1, len(groups)):
        if _falls_short(groups[index], groups[model], noise):
            amplitudes[index] = amplitudes[model]
        elif len(groups[index]) == 2:
            model = index
    members = [
        (each, size) for each, size in zip(groups, amplitudes, strict=True) if size is not None
    ]
    if not members:
        return []
    sizes = np.maximum([size for _, size in members], np.finfo(float).tiny)
    if _is_ramp(sizes):
        return [[group] for group, _ in members]
    exact = _gathered(sizes, np.maximum((_BY_SERVO + margin) * sizes, 2 * noise))
    if _is_staircase(exact, sizes):
        return [[members[index][0] for index in level] for level in exact]
    least = RULES.same_amplitude
    strict = _gathered(sizes, np.maximum(least * sizes, 2 * noise))
    leading = np.unique(np.maximum.accumulate([sizes[level].mean() for level in strict]))
    shares = np.full(len(sizes), least)
    if len(steps := np.diff(np.log(leading))):
        usual = [
            np.percentile(steps[max(0, i - _NEARBY) : i + _NEARBY], 60) for i in range(len(leading))
        ]
        shares = np.clip(_OF_A_STEP * np.interp(sizes, leading, usual), least, 2 * least)
    levels = _gathered(sizes, np.maximum((shares + margin) * sizes, 2 * noise))
    return [[members[index][0] for index in level] for level in levels]


def _further(run: Run, travel: float) -> Run:
    return replace(run, peak_displacement=run.peak_displacement + run.direction * travel)


def _falls_short(cycle: Group, before: Group, noise: float) -> bool:
    """Whether a cycle repeats an earlier one one way, and is turned back early the other way."""
    if len(cycle) != 2 or len(before) != 2:
        return False
    earlier = {run.direction: amplitude(run) for run in before}
    short, whole = sorted(cycle, key=lambda run: amplitude(run) - earlier[run.direction])
    tolerance = max(2 * RULES.same_amplitude * mean_amplitude(before), 2 * noise)
    repeats = abs(amplitude(whole) - earlier[whole.direction]) <= tolerance
    early = amplitude(short) < min(
        earlier[short.direction] - tolerance, amplitude(whole) + tolerance
    )
    return repeats and early


def _is_ramp(amplitudes: np.ndarray) -> bool:
    """Whether every cycle is a like step beyond the last, however small, so that none repeats."""
    steps = np.diff(amplitudes)
    return bool(len(steps) > 2 * _NEARBY and steps.min() > _OF_A_STEP * steps.max())


def _is_staircase(levels: list[list[int]], amplitudes: np.ndarray) -> bool:
    """Whether many rising levels are each repeated as often, which no scatter would bring about."""
    counts = {len(level) for level in levels[:-1]}
    rising = (np.diff([amplitudes[level].mean() for level in levels]) > 0).all()
    return bool(len(levels) > 2 * _NEARBY and rising and counts == {max(2, *map(len, levels))})


def _gathered(amplitudes: np.ndarray, tolerances: np.ndarray) -> list[list[int]]:
    """Each joins the latest level of its amplitude, unless a larger one has come since."""
    levels: list[list[int]] = []
    totals: list[float] = []
    open_levels: list[int] = []  # ever smaller towards the end
    for index, (size, tolerance) in enumerate(
        zip(amplitudes.tolist(), tolerances.tolist(), strict=True)
    ):
        while open_levels:
            excess = size - totals[open_levels[-1]] / len(levels[open_levels[-1]])
            if excess <= tolerance:
                break
            open_levels.pop()
        if not open_levels or excess < -tolerance:
            open_levels.append(len(levels))
            levels.append([])
            totals.append(0.0)
        levels[open_levels[-1]].append(index)
        totals[open_levels[-1]] += size
    return levels


def _level_amplitude(
    groups: Sequence[Group], index: int, noise: float, cyclic: bool
) -> float | None:
    """The amplitude by which a group finds its level; None for a run that belongs to none.

    A run left over goes with a cycle beside it that goes as far that way. Otherwise it is a level
    if the rig was loading one way only, and none if it is a trial push or an unfinished cycle.
    """
    group = groups[index]
    if len(group) == 2 or not cyclic:
        return mean_amplitude(group)
    (run,), before, after = group, groups[max(0, index - 1) : index], groups[index + 1 : index + 2]
    for beside in (*before, *after):
        twin = next((each for each in beside if each.direction == run.direction), None)
        if twin and len(beside) == 2:
            apart = abs(twin.peak_displacement - run.peak_displacement)
            if apart <= max(2 * RULES.same_amplitude * mean_amplitude(beside), 2 * noise):
                return mean_amplitude(beside)
    neighbours = [*(each[-1] for each in before), *(each[0] for each in after)]
    one_way = bool(before) and any(each.direction == run.direction for each in neighbours)
    alone = bool(before and after) and all(len(each) == 1 for each in (*before, *after))
    first = next(i for i, each in enumerate(groups) if len(each) == 2)
    if index < first:  # no trial push is larger than the test's first cycle
        size, cycle = mean_amplitude(group), mean_amplitude(groups[first])
        return size if size > (cycle / 2 if one_way or alone else cycle) else None
    return mean_amplitude(group) if one_way or alone else None
