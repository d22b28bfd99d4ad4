"""Second opinions on hand readings, in divisions, with one value a stage and NaN for a gap.

A slip of the pen is in one cell. The step into that cell and the step out of it are then wrong by
equal and opposite amounts, and no other column shares them. Yield makes one step that stays.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from reduction.arrays import Floats
from reduction.demec import DAILY_DRIFT

READING_SCATTER = 3.0
"""Divisions by which the steps of two well-read columns differ."""

_WITNESSES = 3


@dataclass(eq=False)
class Column:
    """Readings that rise in tension, less the standard bar's."""

    values: Floats
    opposite: str | None = None
    breaks: frozenset[int] = frozenset()
    """The stages from which it has new studs."""
    yields_at: float = np.inf
    """The change at which its steel yields."""
    feels_axial_load: bool = False


class Suspect(NamedTuple):
    """A `slip` is a wrong cell; `either` this or the opposite one is; a `shift` stays."""

    column: str
    stage: int
    kind: Literal["slip", "either", "shift"]
    size: float


class Fit(NamedTuple):
    """A column's steps beside a witness's, between the `stages` at which both were read."""

    stages: np.ndarray
    slope: float
    steps: Floats
    misfits: Floats
    allowed: Floats
    looseness: float
    fitted: np.ndarray

    def around(self, stage: int) -> list[int]:
        """The steps into and out of a stage."""
        at = int(np.searchsorted(self.stages, stage))
        if at == len(self.stages) or self.stages[at] != stage:
            return []
        return [i for i in (at - 1, at) if 0 <= i < len(self.steps) and self.allowed[i] < np.inf]

    def spikes(self, count: int) -> Floats:
        """At each stage, how many times the allowance a reading lies out and comes back."""
        found = np.full(count, np.nan)
        over = self.misfits / self.allowed
        least = np.minimum(np.abs(over[:-1]), np.abs(over[1:]))
        found[self.stages[1:-1]] = np.where(over[:-1] * over[1:] < 0, least, 0.0)
        return found


def fit(column: Column, witness: Column, least: float, into: np.ndarray | None = None) -> Fit:
    """The allowance is `least`, and more on large steps as far as the two differ elsewhere.

    `into` is True at the stages whose steps alone are to be fitted.
    """
    stages = np.flatnonzero(~np.isnan(column.values + witness.values))
    steps, theirs = np.diff(column.values[stages]), np.diff(witness.values[stages])
    whole = np.full(len(steps), True) if into is None else into[stages[1:]] & (np.diff(stages) == 1)
    for stage in column.breaks | witness.breaks:
        whole &= ~((stages[:-1] < stage) & (stage <= stages[1:]))
    slope = _slope(steps[whole], theirs[whole])
    misfits = np.where(whole, steps - slope * theirs, 0.0)
    size = np.abs(slope * theirs) + least
    shares = np.sort((np.maximum(np.abs(misfits) - READING_SCATTER, 0) / size)[whole])
    # The worst quarter, and always the two steps of one slip, do not set the allowance.
    looseness = shares[-1 - max(2, len(shares) // 4)] if len(shares) > 4 else np.inf
    allowed = np.where(whole, least + 3 * looseness * size, np.inf)
    return Fit(stages, slope, steps, misfits, allowed, float(looseness), whole)


def _slope(steps: Floats, theirs: Floats) -> float:
    """A weighted median of the ratios, in which no wild step weighs more than an ordinary one."""
    moved = theirs != 0
    if not moved.any():
        return 0.0
    ratios, weights = steps[moved] / theirs[moved], np.abs(theirs[moved])
    order = np.argsort(ratios)
    total = np.cumsum(np.minimum(weights, np.sort(weights)[len(weights) // 2])[order])
    return float(ratios[order][np.searchsorted(total, total[-1] / 2)])


def filled(column: Column, opposite: Column, force: Floats | None = None) -> Floats:
    """The readings, with each gap filled from the way that the opposite face moved.

    Two legs need not yield alike, so a gap is filled across a step that unloads, if it has one.
    """
    both = fit(column, opposite, 1.0)
    if not len(both.stages):
        return column.values
    slope = both.slope if len(both.stages) > 3 and 0.5 < both.slope < 2 else 1.0
    apart = column.values - slope * opposite.values
    guess = np.interp(np.arange(len(apart)), both.stages, apart[both.stages])
    for before in range(len(apart) - 1):
        if force is not None and _unloads(force, before, before + 1):
            for gap, beside in ((before, before + 1), (before + 1, before)):
                if np.isnan(apart[gap]) and not np.isnan(apart[beside]):
                    guess[gap] = apart[beside]
    return np.where(np.isnan(column.values), slope * opposite.values + guess, column.values)


def _unloads(force: Floats, before: int, stage: int) -> bool:
    first, then = force[[before, stage]]
    return bool(abs(then) < 0.8 * abs(first) and then * np.sign(first) > -0.05 * abs(first))


def standard_slips(
    standard: Floats, gauges: Sequence[Floats], witnesses: Sequence[Floats], days: np.ndarray
) -> list[int]:
    """The stages at which the standard bar leaps and the gauges, as typed, do not leap with it.

    `witnesses` follow the gauges and owe nothing to their dial, as the load and the bows do.
    """
    read, found = np.flatnonzero(~np.isnan(standard)).tolist(), []
    others = [Column(each) for each in (np.zeros(len(days)), *witnesses)]
    for stage in read:
        today = [each for each in read if days[each] == days[stage]]
        beside = sorted(today if len(today) > 2 else read, key=lambda each: abs(each - stage))[:5]
        leap = standard[stage] - np.median(standard[beside])
        if abs(leap) <= DAILY_DRIFT:
            continue
        # Heat or a knock to the gauge moves every reading alike, in the step to the next reading.
        at = max(1, read.index(stage))
        step, way = standard[read[at]] - standard[read[at - 1]], 1 if read[at] == stage else -1
        fits = (
            min((fit(Column(each), other, 1.0) for other in others), key=_usual_misfit)
            for each in gauges
        )
        moved = np.array([each.misfits[to[0]] for each in fits if (to := each.around(read[at]))])
        unshared = np.abs(moved - (step - way * leap)) < np.abs(moved - step)
        # It drifts overnight, so a small leap between days needs every gauge against it.
        usual = len(today) <= 2 and abs(leap) <= 2 * DAILY_DRIFT
        if unshared.sum() >= len(moved) * (1 if usual else 0.5):
            found.append(stage)
    return found


def _usual_misfit(each: Fit) -> float:
    return (
        float(np.quantile(np.abs(each.misfits[each.fitted]), 0.75)) if each.fitted.any() else np.inf
    )


def suspects(columns: Mapping[str, Column], force: Floats, least: float) -> list[Suspect]:
    """The readings that the others do not bear out. Slips are taken out of `columns`.

    `force` is NaN where it is not known, and `least` is the smallest slip worth finding.
    """
    screen = _Screen(columns, force, least)
    found: list[Suspect] = []
    for faces in sorted(screen.stations(), key=len, reverse=True):
        while slips := screen.worst(faces):
            for each in slips:
                columns[each.column].values[each.stage] = np.nan
            found += slips
    return found + [each for faces in screen.stations() for each in screen.shifts(faces)]


class _Screen:
    def __init__(self, columns: Mapping[str, Column], force: Floats, least: float) -> None:
        self._columns, self._least, self._count = columns, least, len(force)
        self._force = force
        self._unloaded = np.array(
            [i > 0 and _unloads(self._force, i - 1, i) for i in range(len(force))]
        )
        loads = (np.abs(force), force, np.maximum(force, 0), np.minimum(force, 0))
        self._loads = [Column(each) for each in loads if not np.isnan(each).all()]

    def stations(self) -> list[tuple[str, ...]]:
        faces = ({name, each.opposite or name} for name, each in self._columns.items())
        return list(dict.fromkeys(tuple(sorted(each)) for each in faces))

    def _witnesses(self, name: str, into: np.ndarray | None = None) -> list[Fit]:
        """The closest fits to other stations and to the load, or else to standing still."""
        column = self._columns[name]
        fits = [
            min(
                (fit(column, self._columns[face], self._least, into) for face in faces),
                key=lambda each: float(np.abs(each.misfits).sum()) / max(1, len(each.steps)),
            )
            for faces in self.stations()
            if name not in faces
        ]
        fits += [fit(column, load, self._least, into) for load in self._loads]
        fits = [each for each in fits if each.looseness < np.inf]
        fits.sort(key=_usual_misfit)
        if into is not None:
            return fits[:_WITNESSES]
        return fits[:_WITNESSES] or [fit(column, Column(np.zeros(self._count)), self._least)]

    def worst(self, faces: tuple[str, ...]) -> list[Suspect]:
        return self._worst_of_two(faces) if len(faces) == 2 else self._worst_alone(faces[0])

    def _worst_alone(self, name: str) -> list[Suspect]:
        """With no opposite face, a slip is what most of its witnesses fail to explain."""
        fits = self._witnesses(name)
        spikes = np.array([each.spikes(self._count) for each in fits])
        # The closest witness can clear a reading alone.
        score = np.where(
            spikes[0] < 0.5, 0, np.sort(np.nan_to_num(spikes), 0)[(len(fits) - 1) // 2]
        )
        if score.max() <= 1 or not any(each.slope for each in fits):
            return []
        stage = int(score.argmax())
        return [Suspect(name, stage, "slip", self._stands_out(fits, stage))]

    def _pair(self, faces: tuple[str, ...]) -> Fit:
        """Fitted so that a wild reading is among the steps, where it cannot widen its allowance."""
        a, b = (self._columns[face] for face in faces)
        first, second = fit(a, b, self._least), fit(b, a, self._least)
        return first._replace(allowed=np.minimum(first.allowed, second.allowed))

    def _worst_of_two(self, faces: tuple[str, ...]) -> list[Suspect]:
        pair = self._pair(faces)
        score = np.nan_to_num(pair.spikes(self._count))
        over = np.abs(pair.misfits) / (pair.allowed + 2 * READING_SCATTER)
        # The first and last readings have one step each, which must then be alone in its misfit.
        for end, inner in ((0, 1), (-1, -2)) if len(over) > 2 else ():
            if over[inner] <= 1 and not (end and self._may_flow(faces, pair, len(over) - 1)):
                score[pair.stages[end]] = over[end]
        if score.max() <= 1:
            return []
        stage = int(score.argmax())
        size = float(np.abs(pair.misfits[pair.around(stage)]).min())
        fits = [self._witnesses(face) for face in faces]
        a, b = ([self._stands_out([each], stage) for each in own] for own in fits)
        # Keeping the wrong face would double the error, so all the witnesses must agree.
        if abs(np.median(a) - np.median(b)) < size / 2 or (min(a) < max(b) and min(b) < max(a)):
            return [Suspect(face, stage, "either", size) for face in faces]
        return [Suspect(faces[0] if min(a) > min(b) else faces[1], stage, "slip", size)]

    def _stands_out(self, fits: Sequence[Fit], stage: int) -> float:
        """By a step that unloads, or else by the lesser, since yield may be in the other."""
        sizes = []
        for each in fits:
            steps = each.around(stage)
            elastic = [at for at in steps if _unloads(self._force, *each.stages[at : at + 2])]
            if steps:
                sizes.append(np.abs(each.misfits[elastic or steps]).min())
        return float(np.median(sizes)) if sizes else 0.0

    def _unlikeness(self) -> float:
        """The share of a step past yield by which two legs may differ: at most the whole step."""
        shares = []
        for faces in (each for each in self.stations() if len(each) == 2):
            pair = self._pair(faces)
            large = pair.fitted & (np.abs(pair.steps) > self._columns[faces[0]].yields_at)
            shares += np.abs(pair.misfits[large] / pair.steps[large]).tolist()
        # The worst is left out, since it may be the step in question.
        return min(1.0, 3 * sorted(shares)[-2]) if len(shares) > 4 else 1.0

    def _may_flow(self, faces: tuple[str, ...], pair: Fit, step: int) -> bool:
        """Past yield, one leg may take more of a step than the other, as elsewhere on the sheet."""
        before, stage = pair.stages[step : step + 2]
        columns = [self._columns[face] for face in faces]
        a, b = (each.values[stage] - each.values[before] for each in columns)
        yielded = any(
            np.ptp(each.values[pair.stages[: step + 2]]) > each.yields_at for each in columns
        )
        alike = a * b > 0 and abs(pair.misfits[step]) <= self._unlikeness() * min(abs(a), abs(b))
        return bool(yielded and alike and not _unloads(self._force, before, stage))

    def shifts(self, faces: tuple[str, ...]) -> list[Suspect]:
        """Steps that stay, and that yield cannot have made."""
        if len(faces) == 2:
            pair, found = self._pair(faces), []
            # One step is weaker evidence than two, and each face brings its own scatter to it.
            out = np.abs(pair.misfits) > pair.allowed + 2 * READING_SCATTER
            for step in np.flatnonzero(out).tolist():
                if not self._may_flow(faces, pair, step):
                    stage, size = int(pair.stages[step + 1]), abs(pair.misfits[step])
                    found += [Suspect(face, stage, "shift", size) for face in faces]
            return found
        fits, column, found = self._witnesses(faces[0]), self._columns[faces[0]], []
        read = np.flatnonzero(~np.isnan(column.values))
        # Unloading is elastic, so those steps are more alike among themselves than with the rest.
        elastic = self._witnesses(faces[0], self._unloaded) or fits
        for before, stage in pairwise(read.tolist()):
            first = before == 0 and not column.feels_axial_load and self._is_early(stage)
            if first or (stage == before + 1 and _unloads(self._force, before, stage)):
                steps = [
                    (each, at) for each in (fits if first else elastic) for at in each.around(stage)
                ]
                seen = [
                    (abs(each.misfits[at]), each.allowed[at] + READING_SCATTER)
                    for each, at in steps
                    if tuple(each.stages[at : at + 2]) == (before, stage)
                ]
                if seen and all(size > allowed for size, allowed in seen):
                    found.append(Suspect(faces[0], 0 if first else stage, "shift", min(seen)[0]))
        return found

    def _is_early(self, stage: int) -> bool:
        """Whether the load is known to be too small for any steel to have yielded."""
        loads = np.abs(self._force)
        return bool(loads[stage] < 0.6 * np.nan_to_num(loads).max())
