"""What steel can do between two stages, as a check on a column that has no opposite face.

Cracks and yield come as the load nears its peak, and can make a step of any size. As the load comes
off, or goes partly back on, the steel is elastic and keeps in proportion to the other readings.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reduction.arrays import Floats

READING_SCATTER = 3.0
"""Divisions by which the steps of two well-read columns differ."""

WITNESSES = 3

_PART_LOAD = 0.7
_NO_LOAD = 0.05
_FEWEST_STEPS = 6
_DEVIATIONS = 2.5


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
    on_hoop: bool = False
    """A hoop is only ever stretched, and so yields one way."""
    partner: str | None = None
    """The bow of a station's leg, or the station of a bow."""
    swaps: Floats | None = None
    """What each reading would gain if its last two digits were booked in the wrong order."""

    @property
    def steps(self) -> Floats:
        """Into each stage."""
        steps = np.diff(self.values, prepend=np.nan)
        steps[list(self.breaks)] = np.nan
        return steps

    @property
    def yielded(self) -> np.ndarray:
        """Whether its strain has come near yield, by each stage."""
        zero = self.values[np.argmax(~np.isnan(self.values))]
        return np.logical_or.accumulate(np.abs(self.values - zero) > 0.9 * self.yields_at)


class Steps(NamedTuple):
    """Of the step into each stage."""

    misfits: Floats
    judged: np.ndarray
    wrong: np.ndarray


def unloads(force: Floats, before: int, stage: int) -> bool:
    """With no reversal. With the stages swapped, whether the load grows."""
    first, then = force[[before, stage]]
    return bool(abs(then) < 0.8 * abs(first) and then * np.sign(first) > -_NO_LOAD * abs(first))


def slope(steps: Floats, theirs: Floats) -> float:
    """A weighted median of the ratios, in which no wild step weighs more than an ordinary one."""
    moved = (theirs != 0) & ~np.isnan(theirs)
    if not moved.any():
        return 0.0
    ratios, weights = steps[moved] / theirs[moved], np.abs(theirs[moved])
    order = np.argsort(ratios)
    total = np.cumsum(np.minimum(weights, np.sort(weights)[len(weights) // 2])[order])
    return float(ratios[order][np.searchsorted(total, total[-1] / 2)])


class Loading:
    """What the load did on the way to each stage. `force` is NaN where it is not known."""

    def __init__(self, force: Floats) -> None:
        self.force, count = force, len(force)
        self.change = np.diff(force, prepend=np.nan)
        self.side = np.sign(force + np.append(np.nan, force[:-1]))
        self.off = np.array([i > 0 and unloads(force, i - 1, i) for i in range(count)])
        self.on = np.array([i > 0 and unloads(force, i, i - 1) for i in range(count)])
        self.partly_on, self.back_on = np.full((2, count), False)
        for stage in np.flatnonzero(self.on):
            along = np.nan_to_num(force * np.sign(force[stage]))
            coming = along[stage:][np.logical_and.accumulate(along[stage:] > 0)].max()
            self.partly_on[stage] = along[stage] < _PART_LOAD * coming
            # Under a load that it has carried before, the concrete does not crack.
            self.back_on[stage] = self.partly_on[stage] and along[stage] < along[:stage].max()


def judge(
    column: Column,
    partner: Column | None,
    others: Sequence[Column],
    loading: Loading,
    least: float,
) -> Steps:
    """The steps that the steel cannot have made. A misfit under `least` is never wrong."""
    steps, yielded, limit = column.steps, column.yielded, column.yields_at
    elastic = (loading.off | loading.back_on) & ~np.isnan(_regular(column, loading, least))
    alike = [_regular(each, loading, least) for each in others if each.on_hoop == column.on_hoop]
    witnesses = [loading.change, *alike, *([partner.steps] if partner else [])]
    guesses = np.array([_guess(column, each, elastic, loading.side) for each in witnesses])
    misfits, unexplained = _beside_witnesses(steps, guesses, elastic, least, paired=bool(partner))
    shortens = column.on_hoop & loading.on & (steps < 0)
    wrong = unexplained & (elastic | shortens)
    if not column.on_hoop:
        wrong |= loading.off & (np.abs(steps) > 2 * limit)
        # Lost bond can leave a bar pulled by a load that once pushed it, but not the reverse.
        for own in (loading.off & (loading.side == way) for way in (1, -1)):
            wrong |= own & (steps > 2 * least) & (np.cumsum(own & (steps < -2 * least)) > 0)
    else:
        # A first yield comes near a peak, and the steel then springs well back.
        back = np.append(np.where(loading.off, -steps, np.nan)[1:], np.nan)
        unloaded = np.abs(np.roll(loading.force, -1)) < np.abs(loading.force) / 4
        stays = unloaded & (back < limit / 2) & (steps - back > limit)
        early = loading.partly_on & ~loading.back_on & (steps > limit)
        wrong |= unexplained & ~np.roll(yielded, 1) & (stays | early)
    bounded = loading.off & ~elastic & ~np.isnan(steps)
    return Steps(misfits, (elastic & ~np.isnan(misfits)) | bounded, wrong)


def _regular(column: Column, loading: Loading, least: float) -> Floats:
    """Its steps. A bar with a set flows back when it is pushed, and so keeps no proportion."""
    if column.on_hoop:
        return column.steps
    return np.where(_has_set(column, loading, least), np.nan, column.steps)


def _has_set(column: Column, loading: Loading, least: float) -> np.ndarray:
    """From the first yield that left a strain behind. One high reading may be only a slip."""
    values = column.values
    rests = np.flatnonzero(~np.isnan(values) & (loading.off | (np.arange(len(values)) == 0)))
    for before, rest in pairwise(rests):
        beyond = np.abs(values[before:rest] - values[rests[0]]) > 0.9 * column.yields_at
        if beyond.any() and abs(values[rest] - values[before]) > least:
            return np.arange(len(values)) >= before + beyond.argmax()
    return np.full(len(values), False)


def _beside_witnesses(
    steps: Floats, guesses: Floats, elastic: np.ndarray, least: float, *, paired: bool
) -> tuple[Floats, np.ndarray]:
    """Each step's misfit to its best witness, and whether it is too large and others show it.

    The first row of `guesses` is the load's, and the last is its own leg's if it is `paired`.
    """
    misfits, unexplained = np.full(len(steps), np.nan), np.full(len(steps), False)
    if elastic.sum() < _FEWEST_STEPS:
        return misfits, unexplained
    off, sizes = steps - guesses, np.abs(guesses) + least
    scatter = np.array([_scatter(each[elastic]) for each in off / sizes])
    allowed = least + READING_SCATTER + _DEVIATIONS * scatter[:, None] * sizes
    usable = np.flatnonzero(scatter < np.inf).tolist()
    ranked = sorted(usable, key=lambda row: np.nanmean(allowed[row, elastic]))
    own = len(guesses) - 1 if paired else None
    for stage in range(len(steps)):
        if not (rows := [row for row in ranked if not np.isnan(off[row, stage])]):
            continue
        lead = own if own is not None and own in rows else rows[0]
        misfits[stage] = misfit = off[lead, stage]
        if abs(misfit) > allowed[lead, stage]:
            agree = off[:, stage] / misfit > 0.5
            rest = [row for row in rows if row != lead][:WITNESSES]
            # Only its own leg cracks when it does. Another may have fitted so far by chance.
            most = agree[0] or 2 * agree[rest].sum() >= len(rest)
            unexplained[stage] = most if lead == own else agree[[0, *rest[:2]]].all()
    return misfits, unexplained


def _guess(column: Column, theirs: Floats, elastic: np.ndarray, side: Floats) -> Floats:
    """In proportion to a witness's steps, which may differ with the way of loading.

    It always does for a bar, which the concrete helps in compression.
    """
    steps = column.steps
    whole = slope(steps[elastic], theirs[elastic]) * theirs
    by_side = whole.copy() if column.on_hoop else np.full(len(steps), np.nan)
    for way in (1, -1):
        if (own := elastic & (side == way) & ~np.isnan(theirs)).sum() > _FEWEST_STEPS / 2:
            by_side[side == way] = slope(steps[own], theirs[own]) * theirs[side == way]
    one, two = (np.nansum(np.abs(steps - each)[elastic]) for each in (whole, by_side))
    return by_side if two < 0.75 * one or not column.on_hoop else whole


def _scatter(shares: Floats) -> float:
    """Their root mean square, without the two steps of one slip."""
    ranked = np.sort(np.abs(shares[~np.isnan(shares)]))
    return float(np.sqrt(np.mean(ranked[:-2] ** 2))) if len(ranked) >= _FEWEST_STEPS else np.inf
