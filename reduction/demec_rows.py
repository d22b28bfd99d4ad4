"""Faults of a whole stage, which its gauges share and so cannot show in one another.

A row may be copied from the one above, or change places with the next. The DEMEC gauge itself may
be knocked between two stages. Only the load and the bows bear witness to these.
"""

from collections.abc import Sequence

import numpy as np

from reduction.arrays import Floats
from reduction.demec_steps import Column, Loading, judge

_FEWEST_COLUMNS = 3
_MARKED_CHANGE = 0.2  # of the greatest load


def copied(typed: Sequence[Floats], force: Floats) -> list[int]:
    """The stages whose readings are all those of the stage before, under a very different load."""
    steps = np.diff(typed)
    same = ((steps == 0).sum(axis=0) >= _FEWEST_COLUMNS) & ~(np.abs(steps) > 0).any(axis=0)
    # Uncracked concrete may carry the first loads with no strain that can be read.
    moving = np.cumsum((np.abs(steps) > 3).any(axis=0)) > 0
    changed = np.abs(np.diff(np.abs(force))) > _MARKED_CHANGE * np.nan_to_num(np.abs(force)).max()
    return [int(step) + 1 for step in np.flatnonzero(same & moving & changed)]


def against_the_load(columns: Sequence[Column], force: Floats, least: float) -> list[int]:
    """The stages into which most columns move against the load, or far too much for it."""
    loading = Loading(force)
    odd = np.array([_odd_steps(each, loading, least) for each in columns])
    read = np.sum([~np.isnan(each.steps) for each in columns], axis=0)
    most = (2 * odd.sum(axis=0) > read) & (odd.sum(axis=0) >= _FEWEST_COLUMNS)
    return np.flatnonzero(most).tolist()


def overnight(
    legs: Sequence[tuple[Column, Column]], force: Floats, days: np.ndarray, least: float
) -> list[int]:
    """The first stages of days into which the stations of `legs` all step, and their bows do not.

    The standard bar then has not followed the gauge, or one of its few readings is wrong.
    """
    if len(legs) < _FEWEST_COLUMNS:
        return []
    loading = Loading(force)
    steps = [judge(station, bow, [], loading, least) for station, bow in legs]
    shared = np.zeros(len(force))
    for stage in range(len(force)):
        misfits = [each.misfits[stage] for each in steps if each.judged[stage]]
        shared[stage] = abs(np.median(misfits)) if len(misfits) >= _FEWEST_COLUMNS else 0
    morning = np.diff(days, prepend=days[0]) != 0
    return np.flatnonzero(morning & (shared > max(least, *shared[~morning]))).tolist()


def _odd_steps(column: Column, loading: Loading, least: float) -> np.ndarray:
    steps, change = column.steps, loading.change
    elastic = (loading.off | loading.back_on) & ~np.isnan(steps)
    odd, stages = np.full(len(steps), False), np.arange(len(steps))
    for stage in np.flatnonzero(elastic | loading.on):
        like = elastic & (loading.side == loading.side[stage]) & (np.abs(stages - stage) > 1)
        if like.sum() < 2:
            continue
        guesses = steps[like] / change[like] * change[stage]
        way = np.sign(np.median(guesses))
        most = 2 * np.abs(guesses).max() if elastic[stage] else np.inf
        odd[stage] = way * steps[stage] < -least or abs(steps[stage]) > most + least
    return odd
