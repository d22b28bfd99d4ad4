"""Stretches of a test that the log did not see, though the rig went on."""

from heapq import nlargest
from typing import NamedTuple

import numpy as np

from reduction.analysis import Analysis
from reduction.arrays import Floats, Indices
from reduction.findings import MATERIAL_LOAD
from reduction.preparation import stretches
from reduction.rules import RULES
from reduction.scanning import step_sizes
from reduction.tops import retreat

_PAUSE = 5  # times the longest interval nearby
_OUT_OF_PACE = 3  # times the longest step nearby
_MOST_GAPS = 200  # a channel that is logged less often than the others has thousands
_RECENT = 5  # runs
_NEARBY = np.array([-4, -3, -2, -1, 1, 2, 3, 4])


class BlindSpot(NamedTuple):
    before: int
    after: int
    """The samples on either side. At an end of the record, its first or last."""


def pauses(time: Floats, *channels: Floats) -> list[BlindSpot]:
    """Where an even clock skips, and one of the channels with it."""
    if len(time) <= len(_NEARBY):
        return []
    ticks = np.diff(time)
    found = np.flatnonzero(ticks[1:] > _PAUSE * ticks[:-1]) + 1
    found = found[(found > len(_NEARBY) / 2) & (found < len(ticks) - len(_NEARBY) / 2)]
    around = found[:, None] + _NEARBY
    leaps = [
        step_sizes(each, found) > _OUT_OF_PACE * step_sizes(each, around).max(axis=1)
        for each in channels
    ]
    skips = (ticks[found] > _PAUSE * ticks[around].max(axis=1)) & np.any(leaps, axis=0)
    return [BlindSpot(sample, sample + 1) for sample in found[skips].tolist()]


def gaps(missing: Indices, length: int) -> list[BlindSpot]:
    """The longest stretches of missing samples, in order. One sample alone hides nothing."""
    found = sorted(nlargest(_MOST_GAPS, stretches(missing), key=lambda each: each[1] - each[0]))
    return [BlindSpot(max(0, a - 1), min(length - 1, b + 1)) for a, b in found if b > a]


def hides_a_tip(spot: BlindSpot, displacement: Floats, force: Floats, analysis: Analysis) -> bool:
    """Whether the rig turned in there, or may have, by more than a repeat differs."""
    within = slice(spot.before, spot.after + 1)
    begun = [run for run in analysis.runs if run.start_sample <= spot.after] or analysis.runs[:1]
    arriving, across, leaving = np.diff(
        displacement.take([spot.before - 3, *spot, spot.after + 3], mode="clip")
    )
    # A rig that went one way through the spot arrives, crosses and leaves that way.
    turned = bool(arriving * leaving < 0 or arriving * across < 0)
    turns = turned or any(run.peak_sample in spot for run in begun)
    usual = np.median([abs(run.peak_displacement) for run in begun[-_RECENT:]])
    if arriving * leaving < 0 and np.abs(displacement[list(spot)]).max() < usual / 2:
        return True  # far from any tip
    for values, reach in (
        (displacement, max(abs(run.peak_displacement) for run in begun)),
        (force, max(abs(run.peak_force) for run in begun)),
    ):
        seen, least = values[within][np.isfinite(values[within])], RULES.same_amplitude * reach
        if not len(seen):
            continue
        # The channel that is left may show the turn itself.
        if min(retreat(seen), retreat(-seen)) > 4 * least:
            return True
        if np.ptp(seen) > 2 * least and turns:
            return True
        if spot.after == len(values) - 1 and np.abs(seen).max() > (1 + MATERIAL_LOAD) * reach:
            return True
    return False
