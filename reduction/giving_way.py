"""Whether it was the joint that gave way, or a member that limited the load."""

from dataclasses import dataclass

import numpy as np

from reduction.arrays import Floats, reading_near
from reduction.joint_response import JointDirection
from reduction.key_points import DESCENT

_AT_END = 0.95  # of the greatest displacement; noise moves a flat peak by a little
JOINT_SHARE = 0.25
"""A joint that takes this share of the drift is a weak link."""
DISTRESSED_STRAIN = 0.01
_KEEPS_PACE = 0.5  # the strain's growth over the displacement's


@dataclass(frozen=True)
class Verdict:
    """What the strain shows of one direction, after the peak load."""

    rising: bool
    """True if the test ended before any peak."""
    gave_way: bool | None
    """None if the strain was not measured past the peak."""
    narrow: bool = False
    """True if the evidence is weak."""
    sample: int = 0
    """The last sample that the verdict rests on."""


def judge(
    response: JointDirection, displacement: Floats, strain: Floats | None, sway: float | None
) -> Verdict:
    """What fails takes up the displacement that is added after the peak, while the rest unloads.

    `sway` is the displacement that unit strain causes, if the geometry is known.
    """
    overall, points = response.overall, response.key_points
    top = overall.peak
    if "D" in points and points["D"].pinned:
        return Verdict(rising=False, gave_way=True)
    if overall.x[top] >= _AT_END * overall.x[-1] and "D" not in points and not points["C"].pinned:
        return Verdict(rising=True, gave_way=False)
    if strain is None:
        return Verdict(rising=False, gave_way=None)

    fallen = np.flatnonzero(overall.y[top:] <= DESCENT * overall.y[top])
    end = top + int(fallen[0]) if len(fallen) else len(overall.x) - 1
    first, last = int(overall.sample[top]), int(overall.sample[end])
    if cut_short := bool(np.isnan(reading_near(strain, last))):
        last = int(response.envelope.sample[-1]) if response.envelope else first
    gain, travel = (
        response.sign * (reading_near(each, last) - reading_near(each, first))
        for each in (strain, displacement)
    )
    least = (1 - _AT_END) * overall.x[top] if cut_short else 0.0
    if not (np.isfinite(gain) and travel > least):
        return Verdict(rising=False, gave_way=None)
    before = response.sign * strain[overall.sample[: top + 1]]
    keeps_pace = gain / travel >= _KEEPS_PACE * np.fmax.reduce(before) / overall.x[top]
    if sway is None:
        gave_way, narrow = bool(keeps_pace), False
    else:
        share, large = gain * sway / travel, abs(reading_near(strain, last)) >= DISTRESSED_STRAIN
        gave_way = bool(share >= JOINT_SHARE or (keeps_pace and large))
        narrow = not gave_way and share >= JOINT_SHARE / 2
    if cut_short and not gave_way:  # the gauges came off too soon to tell
        return Verdict(rising=False, gave_way=None)
    return Verdict(False, gave_way, narrow, last)
