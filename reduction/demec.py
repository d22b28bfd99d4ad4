"""DEMEC readings, in divisions of the dial, with one value a stage and NaN where there is none."""

from collections.abc import Sequence
from math import ceil

import numpy as np

from reduction.arrays import Floats

FACE_TOLERANCE = 0.10
FACE_FLOOR = 2.0
"""Divisions from their mean within which two faces always agree, however small the strain."""

DAILY_DRIFT = 6.0
"""Divisions by which warmth may move the standard bar's reading in a day."""

_LEAST_SLIP = 60.0  # divisions: a slip in the hundreds, less some real change
_LEAST_PAIRED_SLIP = 25.0


def change(readings: Floats, standard: Floats | None = None) -> Floats:
    """Each reading, less the first, less the change in the standard bar's reading since then.

    Where the standard bar was not read, it is interpolated between the stages at which it was.
    """
    if standard is not None:
        known = np.flatnonzero(~np.isnan(standard))
        readings = readings - np.interp(np.arange(len(readings)), known, standard[known])
    return readings - readings[np.argmax(~np.isnan(readings))]


def restarted(changes: Floats, stage: int, value: float) -> Floats:
    """The changes after new studs were fitted, whose first reading from `stage` on is `value`."""
    first = stage + int(np.argmax(~np.isnan(changes[stage:])))
    return np.concatenate((changes[:stage], changes[stage:] - changes[first] + value))


def face_mean(first: Floats, second: Floats) -> tuple[Floats, np.ndarray]:
    """The mean of opposite faces, and the stages at which they disagree (Renton 1972, A.5.4.1).

    Those stages are NaN. Where only one face was read, it stands for both.
    """
    mean = np.where(
        np.isnan(first), second, np.where(np.isnan(second), first, (first + second) / 2)
    )
    allowed = np.maximum(FACE_TOLERANCE * np.abs(mean), FACE_FLOOR) * (1 + 1e-9)
    disagree = np.abs(first - second) / 2 > allowed
    return np.where(disagree, np.nan, mean), disagree


def slipped_stages(
    readings: Floats, opposite: Floats | None, others: Sequence[Floats]
) -> list[int]:
    """The stages whose reading looks mistyped.

    Such a reading leaps from both neighbours. A real peak does too, but the opposite face, or
    failing that the other gauges, leap with it.
    """
    slipped, ranked = [], np.sort(readings[~np.isnan(readings)]).tolist()
    across, theirs = (
        ({}, {}) if opposite is None else (_leaps(readings - opposite), _leaps(opposite))
    )
    for stage, (leap, usual) in _leaps(readings).items():
        wrong_size = _wrong_size(ranked, readings[stage])
        if opposite is not None and not np.isnan(opposite[stage]):
            apart, ordinary = across.get(stage, (0.0, 0.0))
            own = leap > theirs.get(stage, (0.0, 0.0))[0]
            # The first reading and the last have one neighbour, so they must stand out further.
            times = 1.5 if 0 < stage < len(readings) - 1 else 5
            found = own and apart > max(_LEAST_PAIRED_SLIP, times * ordinary, 0.5 * leap)
        else:
            found = leap > max(_LEAST_SLIP, 3 * usual) and not _shared(stage, others)
            found &= 0 < stage < len(readings) - 1 and usual > 0
        if found or wrong_size:
            slipped.append(stage)
    return slipped


def _leaps(readings: Floats) -> dict[int, tuple[float, float]]:
    """For each reading beyond both neighbours: by how much, and the usual large step elsewhere."""
    stages = np.flatnonzero(~np.isnan(readings))
    steps = np.diff(readings[stages])
    sizes, found = np.abs(steps).tolist(), {}
    ranked = sorted(sizes)
    for index, stage in enumerate(stages if len(stages) > 2 else []):
        own = slice(max(0, index - 1), index + 1)
        if len(steps[own]) == 1 or steps[own].prod() < 0:
            found[int(stage)] = (min(sizes[own]), _large_step(ranked, sizes[own]))
    return found


def _large_step(ranked: list[float], left_out: list[float]) -> float:
    """The 85th percentile of sorted steps, without one or two of them."""
    if len(ranked) == len(left_out):
        return 0.0
    place = ceil(0.85 * (len(ranked) - len(left_out) - 1))
    for step in sorted(left_out):
        place += step <= ranked[place]
    return ranked[place]


def _wrong_size(ranked: list[float], reading: float) -> bool:
    """Whether a digit was dropped or doubled, in a column whose readings are all of one size."""
    least = ranked[1 if reading == ranked[0] else 0]
    most = ranked[-2 if reading == ranked[-1] else -1]
    return least >= 100 and most <= 3 * least and not least / 3 < reading < 3 * most


def _shared(stage: int, others: Sequence[Floats]) -> bool:
    leaps = [_leaps(each).get(stage, (0.0, 0.0)) for each in others]
    standing_out = sum(leap > max(2 * usual, _LEAST_SLIP / 3) for leap, usual in leaps)
    return standing_out > len(leaps) / 4


def unwrapped(readings: Floats, turn: float) -> Floats:
    """Readings that rise in tension, counted on where the dial passed its end and began again.

    A reading is set beside the two before it, so that one wild cell does not turn all that follow.
    """
    found, turns = readings.copy(), 0
    recent: list[float] = []
    for stage in np.flatnonzero(~np.isnan(readings)):
        if recent:
            away = {
                k: min(abs(readings[stage] + k * turn - each) for each in recent)
                for k in (turns - 1, turns, turns + 1)
            }
            best = min(away, key=away.__getitem__)
            # Steel can stretch by half a turn in one stage, but does not shorten so.
            stretched = best < turns and away[best] > turn / 4
            if away[turns] > turn / 2 and not stretched:
                turns = best
        found[stage] += turns * turn
        recent = [*recent[-1:], found[stage]]
    return found


def long_stretches(
    readings: Floats, turn: float, opposite: Floats | None, bow: Floats | None
) -> list[int]:
    """The stages at which a hoop's dial seems to fall for good, because it rose by most of a turn.

    A hoop never shortens by a quarter of a turn. Unless a stud moved, the opposite face leaps too;
    with no such face, the leg's bow does.
    """
    read, found = np.flatnonzero(~np.isnan(readings)), []
    for at in range(1, len(read) if turn else 0):
        step = read[at - 1 : at + 1]
        before, after = readings[read[max(0, at - 2) : at]], readings[read[at : at + 2]]
        if np.diff(readings[step])[0] > -turn / 4 or after.max() > before.min() - turn / 8:
            continue
        if opposite is not None:
            shared = abs(np.diff(opposite[step])[0]) > turn / 4
        else:
            shared = bow is not None and np.diff(bow[step])[0] > _upper_quartile_step(bow) * 2
        if shared:
            found.append(int(read[at]))
    return found


def _upper_quartile_step(values: Floats) -> float:
    steps = np.abs(np.diff(values[~np.isnan(values)]))
    return float(np.quantile(steps, 0.75)) if len(steps) else np.inf


def unseen_drift(standard: Floats, days: np.ndarray) -> Floats:
    """How far the standard bar may have moved before a day's first reading, or since its last."""
    drift = np.full(len(days), DAILY_DRIFT)
    for day in np.unique(days[~np.isnan(standard)]):
        own = np.flatnonzero(days == day)
        read = own[~np.isnan(standard[own])]
        drift[own] *= np.abs(own - np.clip(own, read[0], read[-1])) / max(1, len(own) - 1)
    return drift


def standard_by_day(standard: Floats, days: np.ndarray) -> Floats:
    """The standard bar at every stage, interpolated within each day on which it was read."""
    stages, known = np.arange(len(standard)), ~np.isnan(standard)
    found = np.interp(stages, stages[known], standard[known])
    for day in np.unique(days[known]):
        own = days == day
        found[own] = np.interp(stages[own], stages[own & known], standard[own & known])
    return np.asarray(found)
