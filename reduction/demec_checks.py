"""Second opinions on hand readings, in divisions, with one value a stage and NaN for a gap.

A slip of the pen is in one cell. The step into that cell and the step out of it are then wrong by
equal and opposite amounts, and no other column shares them. Yield makes one step that stays.
"""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from reduction.arrays import Floats
from reduction.demec import DAILY_DRIFT
from reduction.demec_steps import (
    READING_SCATTER,
    WITNESSES,
    Column,
    Loading,
    Steps,
    judge,
    slope,
    unloads,
)

_LEAST_SWAP = 9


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


def fit(column: Column, witness: Column, least: float) -> Fit:
    """The allowance is `least`, and more on large steps as far as the two differ elsewhere."""
    stages = np.flatnonzero(~np.isnan(column.values + witness.values))
    steps, theirs = np.diff(column.values[stages]), np.diff(witness.values[stages])
    whole = np.full(len(steps), True)
    for stage in column.breaks | witness.breaks:
        whole &= ~((stages[:-1] < stage) & (stage <= stages[1:]))
    ratio = slope(steps[whole], theirs[whole])
    misfits = np.where(whole, steps - ratio * theirs, 0.0)
    size = np.abs(ratio * theirs) + least
    shares = np.sort((np.maximum(np.abs(misfits) - READING_SCATTER, 0) / size)[whole])
    # The worst quarter, and always the two steps of one slip, do not set the allowance.
    looseness = shares[-1 - max(2, len(shares) // 4)] if len(shares) > 4 else np.inf
    allowed = np.where(whole, least + 3 * looseness * size, np.inf)
    return Fit(stages, ratio, steps, misfits, allowed, float(looseness), whole)


def filled(column: Column, opposite: Column, force: Floats | None = None) -> Floats:
    """The readings, with each gap filled from the way that the opposite face moved.

    Two legs need not yield alike, so a gap is filled across a step that unloads, if it has one.
    """
    both = fit(column, opposite, 1.0)
    if not len(both.stages):
        return column.values
    ratio = both.slope if len(both.stages) > 3 and 0.5 < both.slope < 2 else 1.0
    apart = column.values - ratio * opposite.values
    guess = np.interp(np.arange(len(apart)), both.stages, apart[both.stages])
    for before in range(len(apart) - 1):
        if force is not None and unloads(force, before, before + 1):
            for gap, beside in ((before, before + 1), (before + 1, before)):
                if np.isnan(apart[gap]) and not np.isnan(apart[beside]):
                    guess[gap] = apart[beside]
    return np.where(np.isnan(column.values), ratio * opposite.values + guess, column.values)


def swap_gains(readings: Floats) -> Floats:
    """What exchanging the last two digits adds to each whole reading: a multiple of nine."""
    size = np.abs(readings)
    gains = np.sign(readings) * _LEAST_SWAP * (size % 10 - size // 10 % 10)
    return np.where((size % 1 == 0) & (size >= 10), gains, 0.0)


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
        swap, lone = swap_gains(standard)[stage], len(today) <= 2
        swapped = abs(leap + swap) <= DAILY_DRIFT
        # With a reading a day, two swapped digits can pass for drift. Only the gauges then tell.
        if hidden := lone and abs(leap) <= DAILY_DRIFT and abs(swap) == _LEAST_SWAP and swapped:
            leap = -swap
        if abs(leap) <= DAILY_DRIFT or len(read) < 2:
            continue
        if swapped and not lone and abs(leap + swap) <= READING_SCATTER:
            found.append(stage)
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
        usual = lone and abs(leap) <= 2 * DAILY_DRIFT and not swapped
        needed = max(WITNESSES, 0.8 * len(moved)) if hidden else len(moved) * (1 if usual else 0.5)
        if unshared.sum() >= needed:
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
        self._force, self._loading = force, Loading(force)
        loads = (np.abs(force), force, np.maximum(force, 0), np.minimum(force, 0))
        self._loads = [Column(each) for each in loads if not np.isnan(each).all()]

    def stations(self) -> list[tuple[str, ...]]:
        faces = ({name, each.opposite or name} for name, each in self._columns.items())
        return list(dict.fromkeys(tuple(sorted(each)) for each in faces))

    def _witnesses(self, name: str) -> list[Fit]:
        """The closest fits to other stations and to the load, or else to standing still."""
        column = self._columns[name]
        fits = [
            min(
                (fit(column, self._columns[face], self._least) for face in faces),
                key=lambda each: float(np.abs(each.misfits).sum()) / max(1, len(each.steps)),
            )
            for faces in self.stations()
            if name not in faces
        ]
        fits += [fit(column, load, self._least) for load in self._loads]
        fits = [each for each in fits if each.looseness < np.inf]
        fits.sort(key=_usual_misfit)
        return fits[:WITNESSES] or [fit(column, Column(np.zeros(self._count)), self._least)]

    def worst(self, faces: tuple[str, ...]) -> list[Suspect]:
        return self._worst_of_two(faces) if len(faces) == 2 else self._worst_alone(faces[0])

    def _steps(self, name: str) -> Steps:
        column = self._columns[name]
        partner = self._columns.get(column.partner or "")
        stations = ([self._columns[face] for face in faces] for faces in self.stations())
        others = [
            max(faces, key=lambda each: np.sum(~np.isnan(each.values)))
            for faces in stations
            if column not in faces and partner not in faces
        ]
        return judge(column, partner, others, self._loading, self._least)

    def _worst_alone(self, name: str) -> list[Suspect]:
        """With no opposite face, a slip is a wrong step that the next or the last one undoes."""
        misfits, judged, wrong = self._steps(name)
        size = np.minimum(np.abs(misfits[:-1]), np.abs(misfits[1:]))
        # A yield can make up for most of a stud's move, but seldom for all of it.
        may_flow = (self._columns[name].yielded & ~judged)[1:]
        slack = np.maximum(np.where(may_flow, size / 10, size / 4), self._least)
        undone = np.abs(misfits[:-1] + misfits[1:]) < slack
        undone &= (wrong[:-1] | wrong[1:]) & (size > self._least)
        # A step that is undone on both sides does not say which of its readings is wrong.
        undone &= ~np.append(undone[1:], False) & ~np.append(False, undone[:-1])
        undone[-1:] &= wrong[-2:-1]  # or else the last reading may be the wrong one
        if undone.any():
            stage = int(np.where(undone, size, 0).argmax())
            return [Suspect(name, stage, "slip", size[stage])]
        if (swapped := self._swapped(name, misfits, judged)) is not None:
            return [Suspect(name, swapped, "slip", _LEAST_SWAP)]
        # Where the load does not tell elastic steps, it is a leap that most witnesses lack.
        fits = self._witnesses(name)
        spikes = np.array([each.spikes(self._count) for each in fits])
        score = np.sort(np.nan_to_num(spikes), 0)[(len(fits) - 1) // 2]
        score[(spikes[0] < 0.5) | judged | np.append(judged[1:], False)] = 0
        if not (column := self._columns[name]).partner:
            # Its crack may open a stage before the others': the reading then rises with the load.
            rises = (column.steps > 0) & (np.diff(np.abs(self._force), prepend=np.nan) > 0)
            score[rises & np.append(rises[1:], False)] = 0
        if score.max() <= 1 or not any(each.slope for each in fits):
            return []
        stage = int(score.argmax())
        return [Suspect(name, stage, "slip", self._stands_out(fits, stage))]

    def _swapped(self, name: str, misfits: Floats, judged: np.ndarray) -> int | None:
        """The least slip of all passes for scatter, unless its digits show how it was made."""
        if (swaps := self._columns[name].swaps) is None:
            return None
        for stage in np.flatnonzero(np.abs(swaps[:-1]) == _LEAST_SWAP).tolist():
            own = slice(stage, stage + 2)
            mended = misfits[own] + swaps[stage] * np.array([1, -1])
            others = np.abs(np.delete(misfits, own)[np.delete(judged, own)])
            fits = judged[stage] and (np.abs(mended) <= READING_SCATTER).all()
            if fits and len(others) > WITNESSES and np.quantile(others, 0.75) <= READING_SCATTER:
                return stage
        return None

    def _pair(self, faces: tuple[str, ...]) -> Fit:
        """Fitted so that a wild reading is among the steps, where it cannot widen its allowance."""
        a, b = (self._columns[face] for face in faces)
        first, second = fit(a, b, self._least), fit(b, a, self._least)
        return first._replace(allowed=np.minimum(first.allowed, second.allowed))

    def _worst_of_two(self, faces: tuple[str, ...]) -> list[Suspect]:
        pair = self._pair(faces)
        score = np.nan_to_num(pair.spikes(self._count))
        for step in np.flatnonzero(score[pair.stages[1:-1]] > 1).tolist():
            # Where yield could have made one of the steps, a slip must undo itself exactly.
            flows = [self._may_flow(faces, pair, at) for at in (step, step + 1)]
            exact = abs(pair.misfits[step : step + 2].sum()) <= READING_SCATTER
            if all(flows) or (any(flows) and not exact):
                score[pair.stages[step + 1]] = 0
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
        wrong, other = faces if min(a) > min(b) else faces[::-1]
        # Two faces that were booked in each other's place are both wrong.
        both = self._steps(other).wrong[stage]
        return [Suspect(each, stage, "slip", size) for each in (faces if both else [wrong])]

    def _stands_out(self, fits: Sequence[Fit], stage: int) -> float:
        """By a step that unloads, or else by the lesser, since yield may be in the other."""
        sizes = []
        for each in fits:
            steps = each.around(stage)
            elastic = [at for at in steps if unloads(self._force, *each.stages[at : at + 2])]
            if steps:
                sizes.append(np.abs(each.misfits[elastic or steps]).min())
        return float(np.median(sizes)) if sizes else 0.0

    def _flows(self, faces: tuple[str, ...], pair: Fit) -> Floats:
        """The part of each of a pair's steps that yield may have made."""
        a, b = (self._columns[face] for face in faces)
        mean = ((a.values + b.values) / 2)[pair.stages]
        if a.on_hoop:
            # Bowing may hide some of the strain, so yield is looked for a little early.
            reached = np.maximum.accumulate(np.append(mean[:1] + 0.8 * a.yields_at, mean[1:]))
            flows = np.diff(reached)
            for each in (a, b):
                flows[np.diff(each.values[pair.stages]) < -READING_SCATTER] = 0
        else:
            flows = np.abs(np.diff(mean)) * (a.yielded | b.yielded)[pair.stages[1:]]
        off = [unloads(self._force, *pair.stages[at : at + 2]) for at in range(len(flows))]
        return np.where(pair.fitted & ~np.array(off, dtype=bool), flows, 0)

    def _unlikeness(self, faces: tuple[str, ...], stage: int) -> float:
        """The greatest share of a flow by which two legs differ, but for the step in question."""
        shares = [0.0]
        for others in (each for each in self.stations() if len(each) == 2):
            pair = self._pair(others)
            flows = self._flows(others, pair)
            told = (flows > 2 * self._least) & ((pair.stages[1:] != stage) | (others != faces))
            shares += ((np.abs(pair.misfits[told]) - READING_SCATTER) / flows[told]).tolist()
        return max(shares)

    def _may_flow(self, faces: tuple[str, ...], pair: Fit, step: int) -> bool:
        """Legs may yield as unequally as they share the load, or twice as they do elsewhere."""
        if not (flow := self._flows(faces, pair)[step]):
            return False
        share = max(abs(1 - pair.slope), 2 * self._unlikeness(faces, pair.stages[step + 1]))
        allowed = pair.allowed[step] + 2 * READING_SCATTER
        return bool(abs(pair.misfits[step]) <= max(allowed, self._least + share * flow))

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
        name, steps = faces[0], self._steps(faces[0])
        return self._wrong_zero(name) + [
            Suspect(name, stage, "shift", abs(size))
            for stage in np.flatnonzero(steps.wrong).tolist()
            for size in [np.nan_to_num(steps.misfits[stage], nan=self._columns[name].steps[stage])]
        ]

    def _wrong_zero(self, name: str) -> list[Suspect]:
        """The zero has only one step to check it, which must be too early for yield."""
        column = self._columns[name]
        read = np.flatnonzero(~np.isnan(column.values))[:2].tolist()
        if len(read) < 2 or read[0] or column.feels_axial_load or not self._is_early(read[1]):
            return []
        fits = [each for each in self._witnesses(name) if each.stages[:2].tolist() == read]
        # However loosely it follows a witness later, it stands still while that does.
        sizes = [
            abs(each.misfits[0])
            for each in fits
            if abs(each.misfits[0])
            > min(each.allowed[0], self._least + 3 * abs(each.steps[0] - each.misfits[0]))
            + READING_SCATTER
        ]
        if fits and len(sizes) == len(fits):
            return [Suspect(name, 0, "shift", min(sizes))]
        return []

    def _is_early(self, stage: int) -> bool:
        """Whether the load is known to be too small for any steel to have yielded."""
        loads = np.abs(self._force)
        return bool(loads[stage] < 0.6 * np.nan_to_num(loads).max())
